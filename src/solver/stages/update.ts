import { byName, own } from '../../shared/records';
import type { Measurement } from '../../shared/results/design';
import type { Improvement, RoundSummary } from '../../shared/results/run';
import { reviewMeasurements } from '../campaign/review';
import { ClosedLoop } from '../prediction/closed-loop';
import { valueAt } from '../surrogate/surface';
import type { Analysis, ModelledPlan } from '../analysis/analysis';
import { withMargins } from './margins';
import { planOn, type StudyModels, type TracedPlan } from '../analysis/plan';

/** Plain JSON. */
export interface Update extends Omit<
  Improvement,
  'source' | 'plan' | 'path' | 'margins' | 'flight' | 'rehearsed'
> {
  plan: TracedPlan;
}

/** Plans again from the nominal plan, on the model that the measurements give. */
export function replan(
  analysis: Analysis,
  measurements: readonly Measurement[],
  onProgress?: (message: string) => void,
): ModelledPlan {
  const { models, campaign, nominal } = analysis;
  const { errors } = campaign.posterior(measurements);
  const { surfaces } = errors;
  const warmStart = (nominal.backoff?.plain ?? nominal).trajectory;
  const plan = { ...planOn(models, surfaces, { warmStart, onProgress }), surfaces };
  return { ...withMargins(analysis, plan, errors, onProgress), surfaces };
}

/** What the measurements did to the model and to the plan, and the feedback to expect from them alone. */
export function updateAndReplan(
  analysis: Analysis,
  measurements: readonly Measurement[],
  onProgress?: (message: string) => void,
): Update {
  const { campaign, models, nominal } = analysis;
  const { surfaces, ...plan } = replan(analysis, measurements, onProgress);
  const update = reviewMeasurements(campaign, measurements);
  if (plan.result.status !== 'solved') return { plan, update, changes: {} };
  const { errors } = campaign.posterior(measurements);
  const predictedRange = ClosedLoop.about(analysis, { ...plan, surfaces })?.range(errors);
  const untested = ClosedLoop.about(analysis, nominal);
  return {
    plan,
    update,
    changes: changesAlong(plan, models),
    predictedEffort: predictedRange?.expected,
    predictedRange,
    untestedEffort: untested && {
      asStated: untested.effort(campaign.prior),
      asMeasured: untested.effort(errors),
    },
  };
}

function changesAlong({ path }: TracedPlan, { model, nominal }: StudyModels): Update['changes'] {
  return byName(model.coefficients, ({ name, inputs }, k) => {
    let most: Update['changes'][string] = { absolute: 0, relative: 0 };
    own(path.coefficients, name)?.forEach((to, t) => {
      const at = inputs.map((input) => path.inputs[input][t]);
      const from = valueAt(nominal[k], at);
      const absolute = Math.abs(to - from);
      if (!(absolute > most.absolute)) return;
      const place = Object.fromEntries(inputs.map((input, i) => [input, at[i]]));
      most = { absolute, relative: absolute / (Math.abs(from) || absolute), at: place, from, to };
    });
    return most;
  });
}

/** Each round as it stood at the time, on its own plan, so that no figure changes later. `latest` is the last round's. */
export function summariseRounds(
  analysis: Analysis,
  measurements: readonly Measurement[],
  latest: Update,
): RoundSummary[] {
  const rounds = [...new Set([0, ...measurements.map(({ round }) => round)])].sort((a, b) => a - b);
  return rounds.map((round) => {
    const known = measurements.filter((measured) => measured.round <= round);
    const summary = ({ result }: TracedPlan, predictedEffort: number | null = null): RoundSummary => ({
      round,
      measurements: known.length,
      objective: result.status === 'solved' ? result.objective : null,
      predictedEffort,
    });
    if (known.length === 0) return summary(analysis.nominal, latest.untestedEffort?.asStated);
    if (known.length === measurements.length) return summary(latest.plan, latest.predictedEffort);
    const plan = replan(analysis, known);
    const loop = plan.result.status === 'solved' ? ClosedLoop.about(analysis, plan) : undefined;
    return summary(plan, loop?.effort(analysis.campaign.posterior(known).errors));
  });
}
