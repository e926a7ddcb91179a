import { utilityProcess } from 'electron';
import type { SpawnWorker } from '../jobs/messages';

export const spawnUtilityWorker: SpawnWorker = (script, { onMessage, onExit }) => {
  const child = utilityProcess.fork(script, [], { serviceName: 'Leadline solver' });
  child.on('message', onMessage);
  // Out of memory comes this way, and an `error` that nobody hears would be thrown in main.
  child.on('error', (type) => onExit(type));
  child.on('exit', (code) => onExit(`exit code ${code}`));
  return {
    send: (message) => child.postMessage(message),
    kill() {
      // Until it has spawned, there is no process to kill.
      if (!child.kill()) child.once('spawn', () => child.kill());
    },
  };
};
