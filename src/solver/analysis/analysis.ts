import type { Measurement } from '../../shared/results/design';
import type { Flights, GridAxis } from '../../shared/results/run';
import { Campaign } from '../campaign/campaign';
import type { Round } from '../design/choice';
import { checksOf } from '../requirements/checks';
import { Gauge } from '../requirements/gauge';
import { sensitivityGrid } from '../sensitivity/grid';
import { analyseSensitivities } from '../sensitivity/hdsa';
import type { SensitivityOutput } from '../sensitivity/output';
import { statedErrors } from '../uncertainty/stated';
import type { Surface } from '../surrogate/surface';
import { flyPlan } from '../tracking/flight-report';
import { scheduleGains, type GainPiece } from '../tracking/lqr';
import { Reference } from '../tracking/reference';
import { defaultControlWeight, lqrWeights, type LqrWeights } from '../tracking/weights';
import type { TrajectoryData } from '../trajectory/trajectory';
import type { StudyModels, TracedPlan } from './plan';

/** A solved plan, with the coefficients that it was made on. */
export interface ModelledPlan extends TracedPlan {
  surfaces: readonly Surface[];
}

const flownInputs = ({ path }: TracedPlan) => new Map(Object.entries(path.inputs));

/**
 * What the nominal plan settles for everything after it: the scales, the tracking weights and the lengths of the
 * update. Later plans keep them, so that efforts before and after a test are in the same units.
 */
export class Analysis {
  readonly nominal: ModelledPlan;
  readonly controlWeight: number;
  readonly weights: LqrWeights;
  readonly grid: Map<string, GridAxis>;
  readonly campaign: Campaign;
  private compiledGauge?: Gauge;
  private readonly schedules = new WeakMap<TrajectoryData, { surfaces: object; gains?: GainPiece[] }>();

  constructor(
    readonly models: StudyModels,
    plan: TracedPlan,
  ) {
    const { study, nominal } = models;
    this.nominal = { ...plan, surfaces: nominal };
    this.controlWeight = study.tracking.controlWeight ?? defaultControlWeight(this.reference(this.nominal));
    this.weights = lqrWeights(study, this.controlWeight);
    this.grid = this.gridFor(plan);
    this.campaign = new Campaign(study, statedErrors(models), this.grid);
  }

  /** Reads the requirements and the study's own limits. */
  get gauge(): Gauge {
    const { model } = this.models;
    return (this.compiledGauge ??= new Gauge(model, checksOf(model, this.nominal.result)));
  }

  reference({
    surfaces,
    trajectory,
  }: {
    surfaces: readonly Surface[];
    trajectory: TrajectoryData;
  }): Reference {
    return new Reference(this.models.model, surfaces, trajectory, this.nominal.result.scales);
  }

  /** The LQR about a plan. Undefined if none holds it. */
  gains(plan: Pick<ModelledPlan, 'surfaces' | 'trajectory'>): GainPiece[] | undefined {
    const { surfaces, trajectory } = plan;
    let known = this.schedules.get(trajectory);
    if (known?.surfaces !== surfaces)
      known = { surfaces, gains: scheduleGains(this.reference(plan), this.weights) };
    this.schedules.set(trajectory, known);
    return known.gains;
  }

  gridFor(plan: TracedPlan): Map<string, GridAxis> {
    const { study, model, nominal } = this.models;
    return sensitivityGrid(study, model, nominal, flownInputs(plan));
  }

  sensitivities(plan: ModelledPlan): SensitivityOutput {
    return analyseSensitivities({
      errors: this.campaign.coefficients,
      reference: this.reference(plan),
      controlWeight: this.controlWeight,
      grid: this.gridFor(plan),
      flown: flownInputs(plan),
      sampleCount: plan.result.time.length,
    });
  }

  /** What is known when a round is designed for `plan`, which `measurements` led to. */
  round(
    plan: ModelledPlan,
    measurements: readonly Measurement[],
    sensitivity = this.sensitivities(plan),
  ): Round {
    return { campaign: this.campaign, measurements, sensitivity, flown: plan.path.inputs };
  }

  fly(plan: ModelledPlan, truth: readonly Surface[]): Flights {
    const { clip } = this.models.study.tracking;
    const { pathConstraints } = plan.result;
    return flyPlan(this.reference(plan), truth, { gains: this.gains(plan), clip, pathConstraints });
  }
}
