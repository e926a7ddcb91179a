import type { EffortRange } from '../../shared/results/prediction';
import { axesOf } from '../sensitivity/grid';
import { pickSteps } from '../sensitivity/response';
import { resolveBasis } from '../sensitivity/steps';
import type { Analysis, ModelledPlan } from '../analysis/analysis';
import { valueAt } from '../surrogate/surface';
import type { ErrorModel } from '../uncertainty/error-model';
import { FeedbackPredictor, placesOf, type Samples } from './band';
import { Outlook, type OutlookData } from './outlook';

/** By trajectory, the last loop about it: every stage after the plan asks for the same one. */
const built = new WeakMap<
  object,
  { analysis: Analysis; surfaces: object; like?: ClosedLoop; loop?: ClosedLoop }
>();

/** The LQR's feedback about one plan, linearised. */
export class ClosedLoop {
  private constructor(
    readonly predictor: FeedbackPredictor,
    readonly samples: Samples[],
    private readonly plan: ModelledPlan,
    private readonly groups: readonly (readonly number[])[],
  ) {}

  /** Undefined if no LQR holds the plan. With `like`, errors are sampled as far through the flight as they are there. */
  static about(analysis: Analysis, plan: ModelledPlan, like?: ClosedLoop): ClosedLoop | undefined {
    const known = built.get(plan.trajectory);
    if (known?.analysis === analysis && known.surfaces === plan.surfaces && known.like === like)
      return known.loop;
    const loop = ClosedLoop.build(analysis, plan, like);
    built.set(plan.trajectory, { analysis, surfaces: plan.surfaces, like, loop });
    return loop;
  }

  private static build(analysis: Analysis, plan: ModelledPlan, like?: ClosedLoop): ClosedLoop | undefined {
    const { campaign } = analysis;
    const reference = analysis.reference(plan);
    const gains = analysis.gains(plan);
    if (!gains) return undefined;
    const grid = analysis.gridFor(plan);
    const axes = campaign.coefficients.map(({ inputs }) => axesOf(grid, inputs));
    const steps = like ? [] : resolveBasis(reference, axes);
    const samples = axes.map((own, k) => {
      if (like) {
        const theirs = like.predictor.reference.trajectory;
        const times = like.samples[k].times.map((time) => reference.trajectory.timeMatching(theirs, time));
        return { times, points: times.map((time) => [...reference.observe(time).inputs[k]]) };
      }
      const picked = pickSteps(steps, k, own);
      return { times: picked.map(({ time }) => time), points: picked.map(({ inputs }) => [...inputs[k]]) };
    });
    const points = samples.map((one) => one.points);
    const prior = campaign.groups.map((group) => campaign.prior.covariance(placesOf(group, points)));
    const predictor = new FeedbackPredictor(reference, gains, samples, campaign.groups, prior);
    return Number.isFinite(predictor.priorEffort)
      ? new ClosedLoop(predictor, samples, plan, campaign.groups)
      : undefined;
  }

  /** With no other plan in view. */
  get outlook(): OutlookData {
    return {
      samples: this.samples,
      grams: this.groups.map((group) => [...this.predictor.gram(group)]),
      plans: [],
    };
  }

  /** For a plan that was made on the best estimate of `errors`. */
  range(errors: ErrorModel): EffortRange {
    const outlook = new Outlook(this.outlook, this.groups);
    return outlook.range(errors, [outlook.present]);
  }

  /** The root mean square effort, with whatever `errors` knows that the plan did not. */
  effort(errors: ErrorModel): number {
    const points = this.samples.map((one) => one.points);
    const meanSquares = this.groups.map((group) => {
      const places = placesOf(group, points);
      const known = places.map(
        ({ coefficient: k, at }) => valueAt(errors.surfaces[k], at) - valueAt(this.plan.surfaces[k], at),
      );
      return errors
        .covariance(places)
        .map((value, i) => value + known[i % known.length] * known[Math.floor(i / known.length)]);
    });
    return this.predictor.effort(meanSquares);
  }
}
