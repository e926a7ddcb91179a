import { spawnSync } from 'node:child_process';
import { installedPath } from '../../src/main/installation';

/** Only the process itself can tell its peak, in kilobytes, and its processor time, in microseconds. */
const TELL_USE = `data:text/javascript,process.on('exit', () => console.error(JSON.stringify(process.resourceUsage())))`;

/** The time and peak memory of `leadline run` as a whole process. */
export function measureRun(study: string, out: string) {
  const args = ['--import', TELL_USE, installedPath('out/main/cli.js'), 'run', study, '--out', out];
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
