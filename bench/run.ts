/** The time and peak memory of `leadline run` as a whole process. */
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { installedPath } from '../src/main/installation';
import { temporaryFolder } from '../test/support/folders';
import { median, report } from './support/figures';

const REPEATS = 5;
const STUDIES = [
  { name: 'Zermelo', path: 'resources/examples/zermelo.yaml', seconds: 1.5 },
  { name: 'Aurora', path: '../shared/studies/aurora-glide.yaml', seconds: 15, megabytes: 500 },
  { name: 'X-43', path: 'resources/examples/x43.yaml', seconds: 20 },
];
/** Only the process itself can tell its peak, in kilobytes. */
const TELL_PEAK = `data:text/javascript,process.on('exit', () => console.error(process.resourceUsage().maxRSS))`;

function measure(study: string, out: string) {
  const args = ['--import', TELL_PEAK, installedPath('out/main/cli.js'), 'run', study, '--out', out];
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
  if (status !== 0) throw new Error(stderr);
  const peak = Number(stderr.trim().split('\n').at(-1));
  return { seconds: (performance.now() - start) / 1000, megabytes: (peak * 1024) / 1e6 };
}

for (const { name, path, seconds, megabytes } of STUDIES) {
  if (!existsSync(installedPath(path))) {
    console.log(`${name}: skipped, because ${path} is absent`);
    continue;
  }
  const out = temporaryFolder();
  const runs = Array.from({ length: REPEATS }, () => measure(installedPath(path), out.path));
  out.remove();
  report(`${name}, median of ${REPEATS} runs`, median(runs.map((run) => run.seconds)), '<=', seconds, ' s');
  const peak = Math.max(...runs.map((run) => run.megabytes));
  if (megabytes === undefined) console.log(`${name}, peak memory: ${Math.round(peak)} MB`);
  else report(`${name}, peak memory`, peak, '<=', megabytes, ' MB');
}
