/** The predicted ±2σ feedback band against Monte Carlo flights. `-- feedback-band x43` runs one example. */
import { loadHighs } from '../src/main/highs';
import { formatNumber } from '../src/shared/numbers';
import { testPoints } from '../src/shared/results/design';
import { runPipeline } from '../src/solver/pipeline';
import { Analysis } from '../src/solver/analysis/analysis';
import { planOn } from '../src/solver/analysis/plan';
import { loadExample } from './support/examples';
import { report } from './support/figures';
import { checkBand } from './support/monte-carlo';

const FLIGHTS = new Map([
  ['zermelo', 2000],
  ['reactor', 1000],
  ['x43', 200],
]);

async function check(example: string): Promise<void> {
  // The flights plan again without margins, so the band must have none either.
  const loaded = await loadExample(example, { plan: { margins: 'none' } });
  const { feedback, design, failure } = await runPipeline({ ...loaded, loadHighs }, { until: 'design' });
  if (!feedback || !design) throw new Error(failure);
  const analysis = new Analysis(loaded, planOn(loaded, loaded.nominal));
  const flights = FLIGHTS.get(example) ?? 200;
  for (const when of ['before', 'after'] as const) {
    const band = { ...feedback[when], time: feedback.time };
    const points = when === 'after' ? testPoints(design) : [];
    const { effort, coverage, widthError, failed } = checkBand(analysis, band, points, flights);
    console.log(
      `  ${flights} flights, ${failed} failed; effort ${formatNumber(band.effort, 3)} predicted and ` +
        `${formatNumber(effort, 3)} flown; width out by up to ${formatNumber(100 * widthError, 2)}% of its peak`,
    );
    report(`${example}, ${when} the design: feedback inside the band`, 100 * coverage, '>=', 90, '%');
  }
}

async function main(asked: string[]): Promise<void> {
  for (const example of asked.length > 0 ? asked : FLIGHTS.keys()) await check(example);
}

void main(process.argv.slice(2));
