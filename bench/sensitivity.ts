/** The time for the d_i, against the number of basis functions. */
import { formatNumber } from '../src/shared/numbers';
import { perturbationsOf } from '../src/solver/sensitivity/hdsa';
import { resolveSensitivities } from '../src/solver/sensitivity/resolve';
import { Analysis } from '../src/solver/analysis/analysis';
import { planOn } from '../src/solver/analysis/plan';
import { loadExample } from './support/examples';
import { median, report, timeOf } from './support/figures';

const ROUNDS = 5;

/** Everything from the plan to the d_i: choosing the time steps, factoring and sweeping. */
async function prepare(example: string, grid: object) {
  const loaded = await loadExample(example, { sensitivity: { grid } });
  const analysis = new Analysis(loaded, planOn(loaded, loaded.nominal));
  const perturbations = perturbationsOf({ errors: analysis.campaign.coefficients, grid: analysis.grid });
  const reference = analysis.reference(analysis.nominal);
  const work = () => resolveSensitivities(reference, analysis.controlWeight, perturbations);
  const { values, problem } = work();
  return { work, count: values.flat().length, steps: problem.steps.length, times: [] as number[] };
}

async function measure(label: string, example: string, grid: (factor: number) => object): Promise<void> {
  const sizes = [await prepare(example, grid(1)), await prepare(example, grid(10))];
  for (let round = 0; round < ROUNDS; round++) for (const { work, times } of sizes) times.push(timeOf(work));
  for (const { count, steps, times } of sizes) {
    console.log(`  ${count} basis functions on ${steps} steps: ${formatNumber(median(times), 3)} ms`);
  }
  report(
    `${label}: time for ten times as many`,
    median(sizes[1].times) / median(sizes[0].times),
    '<=',
    12,
    '×',
  );
}

async function main(): Promise<void> {
  const range = { from: 0, to: 2.5 };
  await measure('Zermelo, of one width', 'zermelo', (factor) => ({
    x1: { ...range, count: 300 * factor, width: 0.1 },
  }));
  await measure('Zermelo, narrowing', 'zermelo', (factor) => ({ x1: { ...range, count: 100 * factor } }));
  await measure('X-43, narrowing in Mach', 'x43', (factor) => ({ mach: { count: 10 * factor } }));
}

void main();
