/** What the number of measured rows costs an X-43 run. */
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '../src/main/installation';
import type { LoadedStudy } from '../src/main/study/load';
import { Random } from '../src/shared/random';
import { valueAt } from '../src/solver/surrogate/surface';
import { temporaryFolder } from '../test/support/folders';
import { loadExample } from './support/examples';
import { median, report } from './support/figures';
import { measureRun } from './support/process';

const COUNTS = [20, 20_000, 100_000];
const REPEATS = Number(process.argv[2] ?? 3);
const NOISE = 0.005;

/** Points anywhere in the two tunnels' ranges, so that none repeats another. */
function sheetOf({ study, truth = [] }: LoadedStudy, count: number): string {
  const random = new Random(1);
  const rows = Array.from({ length: count }, (_, i) => {
    const [mach, alpha, beta] = [
      2.5 + 4.5 * random.uniform(),
      10 * random.uniform(),
      4 * random.uniform() - 2,
    ];
    const at: Record<string, number> = { mach, alpha, beta };
    const values = [...study.coefficients.values()].map(
      ({ inputs }, k) =>
        valueAt(
          truth[k],
          inputs.map((input) => at[input]),
        ) *
        (1 + NOISE * random.normal()),
    );
    const numbers = [mach, alpha, beta, ...values].map((value) => value.toPrecision(6));
    return [1 + Math.floor(i / 25), mach < 4.75 ? 'supersonic' : 'hypersonic', ...numbers].join();
  });
  return [['run', 'facility', 'mach', 'alpha', 'beta', ...study.coefficients.keys()].join(), ...rows].join(
    '\n',
  );
}

async function main() {
  const x43 = await loadExample('x43');
  const folder = temporaryFolder();
  cpSync(installedPath('resources/examples'), folder.path, { recursive: true });
  const text = readFileSync(join(folder.path, 'x43.yaml'), 'utf8');
  const [few, many, most] = COUNTS.map((count) => {
    const path = join(folder.path, `${count}.yaml`);
    writeFileSync(join(folder.path, `${count}.csv`), sheetOf(x43, count));
    writeFileSync(path, `${text}measurements: [{ file: ${count}.csv }]\n`);
    const runs = Array.from({ length: REPEATS }, () => measureRun(path, join(folder.path, 'out')));
    const seconds = median(runs.map((run) => run.processorSeconds));
    const megabytes = Math.max(...runs.map((run) => run.megabytes));
    console.log(`${count} rows: ${seconds.toFixed(1)} s of processor time, ${Math.round(megabytes)} MB`);
    return { seconds, megabytes };
  });
  folder.remove();

  report('20,000 rows over 20, in time', many.seconds / few.seconds, '<=', 2);
  report('20,000 rows, peak memory', many.megabytes, '<=', 500, ' MB');
  report('100,000 rows over 20,000, in time', most.seconds / many.seconds, '<=', 5);
}

void main();
