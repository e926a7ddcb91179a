/** The X-43's eight points against seeded truths other than its own: `npm run bench -- x43-truths [COUNT]`. */
import { installedPath } from '../src/main/installation';
import { runStudy } from '../src/main/run-study';
import { loadStudyFile } from '../src/main/study/disk';
import { formatNumber } from '../src/shared/numbers';
import { keyedRandom } from '../src/shared/random';
import { testPoints } from '../src/shared/results/design';
import type { FlightResult } from '../src/shared/results/run';
import { drawTruth } from '../src/solver/compare/truths';
import { Analysis } from '../src/solver/analysis/analysis';
import { planOn } from '../src/solver/analysis/plan';
import { replan } from '../src/solver/stages/update';
import { median, report } from './support/figures';

const SEED = 1;
const count = Number(process.argv[2] ?? 50);

interface Trial {
  before: FlightResult;
  /** Absent if the updated model had no plan. */
  after?: FlightResult;
}

/** A failure after the tests counts as no cut at all, and one that they cured as an endless one. */
function cutOf({ before, after }: Trial): number {
  if (after?.status !== 'completed') return 0;
  return before.status === 'completed' ? before.effort / after.effort : Infinity;
}

async function main(): Promise<void> {
  const loaded = await loadStudyFile(installedPath('resources/examples/x43.yaml'));
  const { design, failure } = await runStudy(loaded, { until: 'design' });
  if (!design) throw new Error(failure);
  const analysis = new Analysis(loaded, planOn(loaded, loaded.nominal));
  const { campaign } = analysis;

  const trials = Array.from({ length: count }, (_, index): Trial => {
    const truth = drawTruth(analysis, SEED, index);
    const measurements = campaign.measure(testPoints(design), truth, 1, keyedRandom(SEED, index));
    const improved = replan(analysis, measurements);
    return {
      before: analysis.fly(analysis.nominal, truth).closedLoop,
      after: improved.result.status === 'solved' ? analysis.fly(improved, truth).closedLoop : undefined,
    };
  });

  const cuts = trials.map(cutOf).sort((a, b) => a - b);
  const spread = [0, 10, 25, 75, 90, 100].map(
    (percent) => `${percent}%: ${formatNumber(cuts[Math.round((percent / 100) * (count - 1))], 3)}`,
  );
  const tally = (test: (trial: Trial) => unknown) => trials.filter(test).length;
  console.log(
    `Effort before over effort after, ${count} truths with noisy measurements: ${spread.join(', ')}`,
  );
  console.log(
    `Cut at least 3-fold: ${tally((trial) => cutOf(trial) >= 3)}; made worse: ${tally((trial) => cutOf(trial) < 1)}`,
  );
  console.log(
    `Inside the control bounds: ${tally(({ before }) => before.withinBounds)} before, ` +
      `${tally(({ after }) => after?.withinBounds)} after`,
  );
  console.log(
    `Diverged: ${tally(({ before }) => before.status !== 'completed')} before, ` +
      `${tally(({ after }) => after && after.status !== 'completed')} after; no plan: ${tally(({ after }) => !after)}`,
  );
  report('Median cut', median(cuts), '>=', 3, '×');
}

void main();
