import type { Flights, GridAxis } from '../../shared/results/run';
import { Campaign } from '../campaign/campaign';
import { sensitivityGrid } from '../sensitivity/grid';
import { analyseSensitivities } from '../sensitivity/hdsa';
import type { SensitivityOutput } from '../sensitivity/output';
import { deviation, priorErrors } from '../uncertainty/stated';
import { valueAt, type Surface } from '../surrogate/surface';
import { flyPlan } from '../tracking/flight-report';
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
export class Baseline {
  readonly nominal: ModelledPlan;
  readonly controlWeight: number;
  readonly weights: LqrWeights;
  readonly grid: Map<string, GridAxis>;
  readonly campaign: Campaign;

  constructor(
    readonly models: StudyModels,
    plan: TracedPlan,
  ) {
    const { study, model, nominal } = models;
    this.nominal = { ...plan, surfaces: nominal };
    this.controlWeight = study.tracking.controlWeight ?? defaultControlWeight(this.reference(this.nominal));
    this.weights = lqrWeights(study, this.controlWeight);
    this.grid = this.gridFor(plan);
    const priors = priorErrors(study, model).map((error, k) => ({
      name: model.coefficients[k].name,
      inputs: model.coefficients[k].inputs,
      nominal: nominal[k],
      deviation: (at: readonly number[]) => deviation(error(at), valueAt(nominal[k], at)),
    }));
    this.campaign = new Campaign(study, priors, this.grid);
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

  gridFor(plan: TracedPlan): Map<string, GridAxis> {
    const { study, model, nominal } = this.models;
    return sensitivityGrid(study, model, nominal, flownInputs(plan));
  }

  sensitivities(plan: ModelledPlan): SensitivityOutput {
    return analyseSensitivities({
      study: this.models.study,
      nominal: this.models.nominal,
      reference: this.reference(plan),
      controlWeight: this.controlWeight,
      grid: this.gridFor(plan),
      flown: flownInputs(plan),
      sampleCount: plan.result.time.length,
    });
  }

  fly(plan: ModelledPlan, truth: readonly Surface[]): Flights {
    const { clip } = this.models.study.tracking;
    const { pathConstraints } = plan.result;
    return flyPlan(this.reference(plan), truth, { weights: this.weights, clip, pathConstraints });
  }
}
