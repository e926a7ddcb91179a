/** The time and peak memory of `leadline run` as a whole process. */
import { existsSync } from 'node:fs';
import { installedPath } from '../src/main/installation';
import { temporaryFolder } from '../test/support/folders';
import { median, report } from './support/figures';
import { measureRun } from './support/process';

const REPEATS = 5;
const STUDIES = [
  { name: 'Zermelo', path: 'resources/examples/zermelo.yaml', seconds: 1.5 },
  { name: 'Aurora', path: '../shared/studies/aurora-glide.yaml', seconds: 15, megabytes: 500 },
  { name: 'X-43', path: 'resources/examples/x43.yaml', seconds: 20 },
];

for (const { name, path, seconds, megabytes } of STUDIES) {
  if (!existsSync(installedPath(path))) {
    console.log(`${name}: skipped, because ${path} is absent`);
    continue;
  }
  const out = temporaryFolder();
  const runs = Array.from({ length: REPEATS }, () => measureRun(installedPath(path), out.path));
  out.remove();
  report(`${name}, median of ${REPEATS} runs`, median(runs.map((run) => run.seconds)), '<=', seconds, ' s');
  const peak = Math.max(...runs.map((run) => run.megabytes));
  if (megabytes === undefined) console.log(`${name}, peak memory: ${Math.round(peak)} MB`);
  else report(`${name}, peak memory`, peak, '<=', megabytes, ' MB');
}
