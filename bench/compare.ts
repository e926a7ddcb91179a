/** The designs against random and space-filling ones. `-- compare speed x43` runs only those parts. */
import { execFileSync } from 'node:child_process';
import { compareInParallel } from '../src/main/trials/parallel';
import { installedPath } from '../src/main/installation';
import { formatNumber } from '../src/shared/numbers';
import { DEFAULT_COMPARISON, type CompareResult } from '../src/shared/results/compare';
import { unknownName } from '../src/shared/suggest';
import { loadExample } from './support/examples';
import { report } from './support/figures';

const SMALL = { random: 30, truths: 20, seed: 1 };

/** Prints the named designs, and returns them in the order hdsa, expected-effort, space-filling, along-path. */
function show(title: string, { designs, untested, medianRandomEffort, random, truths }: CompareResult) {
  const figure = (value: number | null) => formatNumber(value ?? NaN, 3);
  const failed = designs.reduce((sum, design) => sum + design.failed, untested.failed);
  console.log(`${title}: ${random} random designs, ${truths} truths, ${failed} failed trials`);
  const named = designs.filter(({ kind }) => kind !== 'random');
  for (const { name, meanEffort, randomBeaten, failed } of named) {
    console.log(`  ${name}: mean effort ${figure(meanEffort)}, beats ${randomBeaten}, ${failed} failed`);
  }
  console.log(`  median random ${figure(medianRandomEffort)}, no test ${figure(untested.meanEffort)}`);
  return named;
}

async function zermelo(): Promise<void> {
  for (const length of [0.4, 0.8]) {
    const result = await compareInParallel(
      await loadExample('zermelo', { design: { length } }),
      DEFAULT_COMPARISON,
    );
    const [hdsa, expected] = show(`Zermelo, length ${length}`, result);
    if (length === 0.4) report('Random designs that hdsa beats', hdsa.randomBeaten, '>=', 51);
    report('Random designs that expected-effort beats', expected.randomBeaten, '>=', 95);
  }
}

/** The built command as a whole process, since workers that start from source spend seconds on that. */
async function speed(): Promise<void> {
  const timed = (truths: number) => {
    const [one, two] = [1, 2].map((workers) => {
      const flags = ['--json', '--quiet', '--truths', `${truths}`, '--workers', `${workers}`];
      const args = [installedPath('out/main/cli.js'), 'compare', 'resources/examples/zermelo.yaml', ...flags];
      const start = performance.now();
      const output = execFileSync(process.execPath, args, { maxBuffer: Infinity });
      return { output, seconds: (performance.now() - start) / 1000 };
    });
    if (!one.output.equals(two.output)) throw new Error('One worker and two gave different numbers.');
    return [one.seconds, two.seconds];
  };
  const [one, two] = timed(100);
  console.log(`Zermelo, 10,400 trials on one worker: ${formatNumber(one, 3)} s`);
  report('On two workers', two, '<=', 60, ' s');
  report('Two workers against one', one / two, '>=', 1.7, '×');
  const [longOne, longTwo] = timed(400);
  console.log(
    `  with four times the truths, so that starting each worker matters less: ${formatNumber(longOne / longTwo, 3)}×`,
  );
}

async function x43(): Promise<void> {
  const result = await compareInParallel(await loadExample('x43'), SMALL);
  const [, expected, spaceFilling] = show('X-43', result).map(({ meanEffort }) => meanEffort ?? NaN);
  report(
    'expected-effort against the median random design',
    expected / (result.medianRandomEffort ?? NaN),
    '<=',
    0.5,
  );
  report('expected-effort against the space-filling design', expected / spaceFilling, '<=', 0.7);
  const half = await compareInParallel(await loadExample('x43', { design: { budget: 4, noise: 0.005 } }), {
    ...SMALL,
    random: 0,
  });
  const [ours, byHand] = [show('X-43, 4 points', half)[1], result.designs[result.designs.length - 1]].map(
    ({ meanEffort }) => meanEffort ?? NaN,
  );
  report('4 points against 8 along the path', ours / byHand, '<=', 1);
}

const other = (name: string) => async () =>
  void show(name, await compareInParallel(await loadExample(name), SMALL));

const parts = new Map(
  Object.entries({ zermelo, speed, x43, shuttle: other('shuttle'), reactor: other('reactor') }),
);

async function main(asked: string[]): Promise<void> {
  for (const name of asked.length > 0 ? asked : parts.keys()) {
    const part = parts.get(name);
    if (!part) throw new Error(unknownName('part', name, parts.keys()));
    await part();
  }
}

void main(process.argv.slice(2));
