import type { MarginReport } from '../../shared/results/requirements';
import type { PlanPath } from '../../shared/results/run';
import type { ControlProblem } from '../model/problem';
import type { Surface } from '../surrogate/surface';
import { Reference } from '../tracking/reference';
import { Planner, type Plan } from '../trajectory/planner';
import type { TrajectoryData } from '../trajectory/trajectory';
import type { StudyModels } from '../uncertainty/stated';
import { NO_PATH, tracePath } from './path';
import { readAlong } from './readings';

export type { StudyModels };

/** Plain JSON. */
export interface TracedPlan extends Plan {
  path: PlanPath;
  /** With `plan.margins: auto`. `margins` are by check, and `plain` is the plan that has none. */
  backoff?: {
    margins: number[];
    report: MarginReport;
    plain: { trajectory: TrajectoryData; objective: number };
  };
}

export type Restriction = (problem: ControlProblem) => ControlProblem;

export function planOn(
  { study, model, nominal }: StudyModels,
  surfaces: readonly Surface[],
  options: {
    warmStart?: TrajectoryData;
    onProgress?: (message: string) => void;
    restrict?: Restriction;
  } = {},
): TracedPlan {
  const { result, trajectory } = new Planner(model, study.plan, options.restrict).plan(surfaces, options);
  if (result.status !== 'solved') return { result, trajectory, path: NO_PATH };
  const reference = new Reference(model, surfaces, trajectory, result.scales);
  const path = tracePath(reference, result.time, nominal);
  return { result, trajectory, path: { ...path, ...readAlong(study, reference, surfaces, result.time) } };
}
