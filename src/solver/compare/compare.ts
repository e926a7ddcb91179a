import { median } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import type { CompareResult, CompareSettings, Outcome } from '../../shared/results/compare';
import type { TestPoint } from '../../shared/results/design';
import { billFor } from '../campaign/offer';
import type { PipelineInput } from '../pipeline';
import { AnalysisFailure } from '../sensitivity/steps';
import { Analysis } from '../analysis/analysis';
import { checkAnalysisKeys } from '../analysis/check';
import { coarseStart } from '../analysis/coarse';
import { extrapolationWarnings } from '../tracking/extrapolation';
import { planOn } from '../analysis/plan';
import { enterDesigns } from './entrants';
import type { Trial, TrialOutcome, TrialSetup } from './trials';

/** Returns the outcome of each trial, in their order. The host decides where they run. It may be called again meanwhile. */
export type TrialExecutor = (setup: TrialSetup, trials: Trial[]) => Promise<TrialOutcome[]>;

/** The paper's comparison: designs of one cost, each judged by the closed-loop effort it leaves, on the same truths. */
export async function compareDesigns(
  input: PipelineInput,
  settings: CompareSettings,
  execute: TrialExecutor,
): Promise<CompareResult> {
  const { study, model } = input;
  if (model.coefficients.length === 0 || model.controls.length === 0) {
    const missing = model.coefficients.length === 0 ? 'coefficients' : 'controls';
    throw new InputError({
      path: [missing],
      message: `a study with no ${missing} has no designs to compare`,
    });
  }
  if (settings.truth === 'study' && !input.truth) {
    const message =
      'no coefficient has a "truth" to judge the designs against; give one, or compare on random truths';
    throw new InputError({ path: ['coefficients'], message });
  }
  checkAnalysisKeys(study, model);
  const plan = planOn(input, input.nominal);
  if (plan.result.status !== 'solved')
    throw new AnalysisFailure(`The plan was not solved. ${plan.result.message}`);
  const analysis = new Analysis(input, plan);
  const { truths, seed, truth = 'random' } = settings;
  const setup = { plan, warmStart: coarseStart(analysis), seed, truth };
  const flights = new Map<readonly TestPoint[], Promise<TrialOutcome[]>>();
  const fly = (designs: TestPoint[][]) => {
    const added = designs.filter((points) => !flights.has(points));
    const flown = execute(
      setup,
      added.flatMap((points) => Array.from({ length: truths }, (_, truth) => ({ points, truth }))),
    );
    added.forEach((points, i) =>
      flights.set(
        points,
        flown.then((all) => all.slice(i * truths, (i + 1) * truths)),
      ),
    );
    // A failure is met below, once every design is entered.
    Promise.all(flights.values()).catch(() => {});
  };
  const { entrants, warnings } = await enterDesigns(input, analysis, settings, fly);
  const designs = [[], ...entrants.map(({ points }) => points)];
  fly(designs);
  const outcomes = await Promise.all(designs.map((points) => flights.get(points) ?? []));
  const [untested, ...results] = outcomes.map(summarise);

  const random = results.filter((_, i) => entrants[i].kind === 'random');
  return {
    study: { name: study.name, illustrative: study.illustrative },
    random: random.length,
    truths,
    seed,
    truth,
    designs: entrants.map(({ name, kind, points }, i) => ({
      name,
      kind,
      points: points.map(({ inputs }) => inputs),
      cost: billFor(analysis.campaign, points),
      ...results[i],
      randomBeaten: random.filter((other) => isBetter(results[i], other)).length,
    })),
    untested,
    medianRandomEffort: median(random.flatMap(({ meanEffort }) => meanEffort ?? [])) ?? null,
    warnings: [
      ...new Set([
        ...(input.warnings ?? []),
        ...extrapolationWarnings('The plan', plan.path, plan.result.finalTime, study.time.unit),
        ...warnings,
        ...failureWarnings(outcomes.flat()),
      ]),
    ],
  };
}

function summarise(outcomes: TrialOutcome[]): Outcome {
  const flown = outcomes.filter((outcome) => 'effort' in outcome);
  const mean = (figure: 'effort' | 'trackingError') =>
    flown.length === 0 ? null : flown.reduce((sum, outcome) => sum + outcome[figure], 0) / flown.length;
  return {
    meanEffort: mean('effort'),
    meanTrackingError: mean('trackingError'),
    failed: outcomes.length - flown.length,
    efforts: outcomes.map((outcome) => ('effort' in outcome ? outcome.effort : null)),
  };
}

/** Failures come first, or a design would gain by failing on the hardest truths. */
function isBetter(design: Outcome, other: Outcome): boolean {
  if (design.failed !== other.failed) return design.failed < other.failed;
  return (design.meanEffort ?? Infinity) < (other.meanEffort ?? Infinity);
}

function failureWarnings(outcomes: TrialOutcome[]): string[] {
  const count = (failure: string) =>
    outcomes.filter((outcome) => 'failure' in outcome && outcome.failure === failure).length;
  const [plans, flights] = [count('plan'), count('flight')];
  if (plans + flights === 0) return [];
  return [
    `Of ${outcomes.length} trials, ${plans} could not be re-planned and ${flights} diverged in flight. ` +
      'They count as failed, and each mean is over the rest.',
  ];
}
