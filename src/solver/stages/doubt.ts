import { extent } from '../../shared/numbers';
import type { Measurement } from '../../shared/results/design';
import type { Campaign } from '../campaign/campaign';
import type { SensitivityOutput } from '../sensitivity/output';
import { deviationAt } from '../uncertainty/error-model';

/** Of the peak sensitivity: no doubt could make a centre below this show on a map. */
const UNSEEN = 1e-5;

/** Adds how much of each error the measurements leave at the centres, against what was stated. */
export function withDoubtLeft(
  sensitivity: SensitivityOutput,
  campaign: Campaign,
  measurements: readonly Measurement[],
): SensitivityOutput {
  if (measurements.length === 0) return sensitivity;
  const { errors } = campaign.posterior(measurements);
  const coefficients = sensitivity.coefficients.map((one, coefficient) => {
    const peak = extent(one.values)[1];
    const doubtLeft = one.centres.map((at, i) => {
      if (!(one.values[i] > UNSEEN * peak)) return 0;
      const left =
        deviationAt(errors, { coefficient, at }) / deviationAt(campaign.prior, { coefficient, at });
      return Number.isFinite(left) ? left : 0;
    });
    return { ...one, doubtLeft };
  });
  return { ...sensitivity, coefficients };
}
