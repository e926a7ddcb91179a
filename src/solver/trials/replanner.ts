import type { Random } from '../../shared/random';
import type { Measurement, TestPoint } from '../../shared/results/design';
import type { Loss } from '../../shared/results/risk';
import { backedOff } from '../requirements/margins';
import type { GuidedPlan } from '../requirements/nonlinear-flight';
import type { Analysis } from '../analysis/analysis';
import { coarsePlanner } from '../analysis/coarse';
import type { Surface } from '../surrogate/surface';
import { scheduleGains } from '../tracking/lqr';
import type { Planner } from '../trajectory/planner';
import type { TrajectoryData } from '../trajectory/trajectory';

/** The part of a trial that comes before its flight: measure a truth, update the model, plan again and build the LQR. */
export class Replanner {
  /** To be tried in turn: with the margins, and then without. */
  private readonly planners: { planner: Planner; margins?: readonly number[] }[];

  /** `earlier` are the real measurements so far. */
  constructor(
    private readonly analysis: Analysis,
    private readonly warmStart: TrajectoryData,
    private readonly earlier: readonly Measurement[] = [],
    margins?: readonly number[],
  ) {
    const { models } = analysis;
    this.planners = [{ planner: coarsePlanner(models) }];
    if (!margins) return;
    const planner = coarsePlanner(models, 'quick', (problem) =>
      backedOff(problem, analysis.gauge.checks, margins),
    );
    this.planners.unshift({ planner, margins });
  }

  after(
    points: readonly TestPoint[],
    truth: readonly Surface[],
    chance: (key: string) => Random,
  ): GuidedPlan | Loss {
    const { analysis, earlier } = this;
    const { campaign } = analysis;
    const known = earlier.length > 0 ? campaign.posterior(earlier).errors : campaign.prior;
    const { surfaces } = campaign.trusting(campaign.measure(points, truth, 1, chance), known);
    for (const { planner, margins } of this.planners) {
      const { status, trajectory } = planner.replan(surfaces, this.warmStart);
      if (status === 'solved') return guide(analysis, { surfaces, trajectory }, margins);
    }
    return 'plan';
  }
}

export function guide(
  analysis: Analysis,
  plan: { surfaces: readonly Surface[]; trajectory: TrajectoryData },
  margins?: readonly number[],
): GuidedPlan | Loss {
  const reference = analysis.reference(plan);
  const gains = scheduleGains(reference, analysis.weights, 'quick');
  return gains ? { reference, gains, surfaces: plan.surfaces, margins } : 'flight';
}
