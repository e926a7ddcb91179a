import { countPurchases } from '../../shared/figures/purchases';
import { linspace } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { testPoints } from '../../shared/results/design';
import type { RiskResult, RiskSettings } from '../../shared/results/risk';
import { requiredProbability } from '../../shared/study/requirements';
import { runPipeline, type DesignedRound, type PipelineInput, type PipelineOptions } from '../pipeline';
import { ClosedLoop } from '../prediction/closed-loop';
import { LinearFlights } from '../requirements/linear-flights';
import { AnalysisFailure } from '../sensitivity/steps';
import { coarseStart } from '../analysis/coarse';
import { NO_GAINS } from '../tracking/flight-report';
import { summariseFlights } from './summary';
import type { RiskOutcome, RiskSetup, RiskTrial } from './trials';

/** Returns the outcome of each trial, in their order. The host decides where they run. */
export type RiskExecutor = (setup: RiskSetup, trials: RiskTrial[]) => Promise<RiskOutcome[]>;

const HISTORY_POINTS = 81;

/** Flies truths drawn from the error model: on the present plan, and on the plan that measuring each would lead to. */
export async function assessRisk(
  input: PipelineInput,
  { flights, seed }: RiskSettings,
  execute: RiskExecutor,
  options: Pick<PipelineOptions, 'onProgress' | 'cache'> = {},
): Promise<RiskResult> {
  if (input.model.coefficients.length === 0) {
    const message =
      'a study with no uncertain coefficients flies its plan exactly; give it some, to have a risk';
    throw new InputError({ path: ['coefficients'], message });
  }
  let designed: DesignedRound | undefined;
  const run = await runPipeline(input, {
    ...options,
    until: 'design',
    onDesigned: (round) => (designed = round),
  });
  if (!designed || !run.design) throw new AnalysisFailure(run.failure);
  const { analysis, plan, marginsAfter } = designed;
  const loop = ClosedLoop.about(analysis, plan);
  if (!loop) throw new AnalysisFailure(NO_GAINS);

  const plain = ({ result, trajectory, path, backoff }: typeof plan) => ({
    result,
    trajectory,
    path,
    backoff,
  });
  const points = testPoints(run.design);
  const time = linspace(0, plan.result.finalTime, HISTORY_POINTS);
  const setup: RiskSetup = {
    nominal: plain(analysis.nominal),
    present: plain(plan),
    measurements: input.measurements ?? [],
    warmStart: coarseStart(analysis, plan),
    points,
    margins: marginsAfter,
    times: time,
    samples: loop.samples,
    seed,
  };
  // Side by side, so that progress is even.
  const kinds = points.length > 0 ? [false, true] : [false];
  const trials = Array.from({ length: flights }).flatMap((_, truth) =>
    kinds.map((tested) => ({ truth, tested })),
  );
  const outcomes = await execute(setup, trials);

  const linear = new LinearFlights(loop.predictor, analysis.gauge, plan.surfaces);
  const [before, after = before] = kinds.map((tested) => ({
    ...summariseFlights(
      input,
      linear,
      outcomes.filter((_, i) => trials[i].tested === tested),
    ),
    margins: tested ? run.outcomes?.marginsAfter : plan.backoff?.report,
  }));
  return {
    study: run.study,
    flights,
    seed,
    probability: requiredProbability(input.study),
    design: {
      points,
      bought: countPurchases(run.design),
      cost: run.design.cost,
      obstacle: run.design.obstacle,
    },
    errors: run.prediction?.errors ?? [],
    time,
    before,
    after,
    linear: run.outcomes,
    warnings: run.warnings,
  };
}
