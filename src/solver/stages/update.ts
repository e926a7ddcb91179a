import { byName, own } from '../../shared/records';
import type { Measurement } from '../../shared/results/design';
import type { Improvement } from '../../shared/results/run';
import { valueAt } from '../surrogate/surface';
import type { Baseline } from './baseline';
import { planOn, type StudyModels, type TracedPlan } from './plan';

/** Plain JSON. */
export interface Update extends Pick<Improvement, 'update' | 'changes'> {
  plan: TracedPlan;
}

/** Fits the model to the measurements, and plans again from the nominal plan. */
export function updateAndReplan(
  { models, campaign, nominal }: Baseline,
  measurements: readonly Measurement[],
  onProgress?: (message: string) => void,
): Update {
  const plan = planOn(models, campaign.update(measurements), { warmStart: nominal.trajectory, onProgress });
  const changes = plan.result.status === 'solved' ? changesAlong(plan, models) : {};
  return { plan, update: campaign.review(measurements), changes };
}

function changesAlong({ path }: TracedPlan, { model, nominal }: StudyModels): Update['changes'] {
  return byName(model.coefficients, ({ name, inputs }, k) => {
    let [absolute, size] = [0, 0];
    own(path.coefficients, name)?.forEach((updated, t) => {
      const before = valueAt(
        nominal[k],
        inputs.map((input) => path.inputs[input][t]),
      );
      if (!Number.isFinite(before)) return;
      absolute = Math.max(absolute, Math.abs(updated - before));
      size = Math.max(size, Math.abs(before));
    });
    return { absolute, relative: absolute / (size || absolute || 1) };
  });
}

/** Round 0, which is no measurements, and then each round with all that was known by its end. */
export function roundsOf(measurements: readonly Measurement[]): { round: number; known: Measurement[] }[] {
  const rounds = [...new Set([0, ...measurements.map(({ round }) => round)])].sort((a, b) => a - b);
  return rounds.map((round) => ({
    round,
    known: measurements.filter((measured) => measured.round <= round),
  }));
}

/** The objective of the plan after each of `roundsOf`. `latest` is the plan after them all. */
export function objectivesByRound(
  baseline: Baseline,
  measurements: readonly Measurement[],
  latest: TracedPlan,
): (number | null)[] {
  return roundsOf(measurements).map(({ known }) => {
    const planned = () =>
      known.length === measurements.length ? latest : updateAndReplan(baseline, known).plan;
    const { result } = known.length === 0 ? baseline.nominal : planned();
    return result.status === 'solved' ? result.objective : null;
  });
}
