import { extent, formatNumber } from '../../shared/numbers';
import {
  describeInputs,
  type Measurement,
  type Residual,
  type UpdateReport,
} from '../../shared/results/design';
import { valueAt } from '../surrogate/surface';
import type { Campaign } from './campaign';

/** Scatter below this fraction of the prior error is rounding, and not worth a warning. */
const NOTABLE_SCATTER = 0.02;
/** Residuals this many times the prior error point to other units or conventions. */
const IMPLAUSIBLE_ERROR = 6;

const place = ({ source, inputs }: Pick<Measurement, 'source' | 'inputs'>) =>
  `${describeInputs(inputs)}${source ? ` (${source})` : ''}`;

function outlierWarning(residual: Residual): string {
  const { coefficient, measured, score, used } = residual;
  const cure = used
    ? 'It was used. Correct it, remove it, or set design.outliers to exclude.'
    : 'It was left out.';
  return (
    `${coefficient} = ${formatNumber(measured)} at ${place(residual)} looks like an outlier: it lies ` +
    `${formatNumber(Math.abs(score), 2)} standard deviations from what the model and the other points predict. ${cure}`
  );
}

/** A point far outside the grid changes nothing along the path, so its inputs are probably misread. */
function remoteWarnings(campaign: Campaign, measurements: readonly Measurement[]): string[] {
  return [...campaign.lengths].flatMap(([input, length]) => {
    const [low, high] = extent(campaign.axis(input).values);
    const remote = measurements.filter(({ inputs }) => {
      const value = Object.hasOwn(inputs, input) ? inputs[input] : low;
      return value < low - 3 * length || value > high + 3 * length;
    });
    if (remote.length === 0) return [];
    return [
      `${remote.length} of the measurements, the first at ${place(remote[0])}, lie too far from the flight ` +
        `(${input} ${formatNumber(low)} to ${formatNumber(high)}) to change the plan. Check the unit of ${input}.`,
    ];
  });
}

/** Each measured value against the model, with whatever looks wrong. */
export function reviewMeasurements(campaign: Campaign, measurements: readonly Measurement[]): UpdateReport {
  const surfaces = campaign.update(measurements);
  const warnings = remoteWarnings(campaign, measurements);
  const estimatedNoise = new Map<string, number>();
  const residuals = campaign.coefficients.flatMap(({ name, nominal, spread }, k) => {
    const observations = campaign.observations(k, measurements);
    const verdicts = campaign.judge(k, observations);
    const rows = observations.flatMap(({ measurement, at }, i): Residual[] => {
      if (!measurement) return [];
      const { values, ...point } = measurement;
      const used = !verdicts[i].outlier || campaign.study.design.outliers === 'keep';
      const model = { nominal: valueAt(nominal, at), updated: valueAt(surfaces[k], at) };
      return [{ ...point, coefficient: name, measured: values[name], ...model, ...verdicts[i], used }];
    });
    warnings.push(...rows.filter(({ outlier }) => outlier).map(outlierWarning));

    const wild = observations.filter(
      ({ residual, at }) => Math.abs(residual) > IMPLAUSIBLE_ERROR * spread(at),
    );
    if (wild.length > 1 && wild.length > rows.length / 2) {
      warnings.push(
        `Most measurements of ${name} differ from the nominal model by over ${IMPLAUSIBLE_ERROR} times its stated ` +
          `error. Check their sign, axes and reference area, or raise coefficients.${name}.error.`,
      );
    }

    const { scatter } = campaign.fit(measurements)[k];
    const noise = Math.sqrt(scatter.variance);
    const declared = observations.reduce((sum, { variance }) => sum + variance, 0) / observations.length;
    const priorError = observations.reduce((sum, { at }) => sum + spread(at), 0) / observations.length;
    if (noise > NOTABLE_SCATTER * priorError && scatter.variance > declared) {
      estimatedNoise.set(name, noise);
      warnings.push(
        `The measurements of ${name} scatter by about ${formatNumber(noise, 2)}, more than the study's noise, ` +
          'so the update smooths them. If that is not noise, shorten design.length.',
      );
    }
    return rows;
  });

  const rounds = [...new Set(measurements.map(({ round }) => round))]
    .sort((a, b) => a - b)
    .map((round) => ({ round, count: measurements.filter((one) => one.round === round).length }));
  return { rounds, residuals, estimatedNoise: Object.fromEntries(estimatedNoise), warnings };
}
