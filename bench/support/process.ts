import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { installedPath } from '../../src/main/installation';

/** Only the process itself can tell its peak, in kilobytes, and its processor time, in microseconds. */
const TELL_USE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

export const measureRun = (study: string, out: string) => measureCommand(['run', study, '--out', out]);

/** The time and peak memory of a `leadline` command as a whole process, as it is built under `root`. */
export function measureCommand(command: string[], root = installedPath('.')) {
  const args = ['--import', TELL_USE, join(root, 'out/main/cli.js'), ...command];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const used: NodeJS.ResourceUsage = JSON.parse(stderr.trim().split('\n').at(-1) ?? '');
  return {
    seconds: (performance.now() - start) / 1000,
    processorSeconds: (used.userCPUTime + used.systemCPUTime) / 1e6,
    megabytes: (used.maxRSS * 1024) / 1e6,
  };
}
