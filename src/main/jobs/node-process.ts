import { fork } from 'node:child_process';
import type { SpawnWorker } from './messages';

export const spawnNodeWorker: SpawnWorker = (script, { onMessage, onExit }) => {
  try {
    // Whatever a worker prints goes to standard error, since standard output carries the server's address.
    const child = fork(script, { execArgv: [], serialization: 'advanced', stdio: ['ignore', 2, 2, 'ipc'] });
    child.on('message', onMessage);
    child.on('error', (error) => onExit(error.message));
    child.on('exit', (code, signal) => onExit(signal ?? `exit code ${code}`));
    return { send: (message) => child.send(message), kill: () => child.kill('SIGKILL') };
  } catch (error) {
    // Most failures to start come as an event, but lack of memory is thrown.
    setImmediate(onExit, (error as Error).message);
    return { send() {}, kill() {} };
  }
};
