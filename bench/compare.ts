/** The designs against random and space-filling ones. `-- compare speed x43` runs only those parts. */
import { compareInParallel } from '../src/main/compare/parallel';
import { formatNumber } from '../src/shared/numbers';
import { DEFAULT_COMPARISON, type CompareResult } from '../src/shared/results/compare';
import { unknownName } from '../src/shared/suggest';
import { loadExample } from './support/examples';
import { report } from './support/figures';

const SMALL = { random: 30, truths: 20, seed: 1 };

/** Prints the named designs, and returns them in the order hdsa, expected-effort, space-filling. */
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

async function speed(): Promise<void> {
  const loaded = await loadExample('zermelo');
  const timed = async (workers: number) => {
    const start = performance.now();
    let halfway = start;
    const onProgress = (done: number, total: number) => {
      if (2 * done <= total) halfway = performance.now();
    };
    const result = JSON.stringify(
      await compareInParallel(loaded, DEFAULT_COMPARISON, { workers, onProgress }),
    );
    const end = performance.now();
    return { result, seconds: (end - start) / 1000, secondHalf: end - halfway };
  };
  // So that neither timing pays for loading HiGHS.
  await compareInParallel(loaded, { random: 0, truths: 1, seed: 1 });
  const [one, two] = [await timed(1), await timed(2)];
  if (one.result !== two.result) throw new Error('One worker and two gave different numbers.');
  console.log(`Zermelo, 10,400 trials on one worker: ${formatNumber(one.seconds, 3)} s`);
  report('On two workers', two.seconds, '<=', 60, ' s');
  report('Two workers against one', one.seconds / two.seconds, '>=', 1.7, '×');
  const warm = formatNumber(one.secondHalf / two.secondHalf, 3);
  console.log(`  over the second half of the trials, once each worker has compiled its code: ${warm}×`);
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
