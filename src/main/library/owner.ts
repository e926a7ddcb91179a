import { hostname, uptime } from 'node:os';

/** The process that is working on a run. */
export interface Owner {
  host: string;
  pid: number;
}

export const thisProcess = (): Owner => ({ host: hostname(), pid: process.pid });

/** Whether the process that started a run at `startedAt` can still be working on it. */
export function isAlive({ host, pid }: Owner, startedAt: string): boolean {
  // Process ids are used again: after the machine restarts, and by every start of a container.
  const earliest = pid === process.pid ? performance.timeOrigin : Date.now() - 1000 * uptime();
  if (host !== hostname() || Date.parse(startedAt) < earliest) return false;
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}
