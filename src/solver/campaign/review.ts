import { extent, formatNumber } from '../../shared/numbers';
import {
  describeInputs,
  type ErrorFound,
  type Measurement,
  type Residual,
  type UpdateReport,
} from '../../shared/results/design';
import { fineShare } from '../uncertainty/hypotheses';
import { readFrom } from '../uncertainty/reading';
import type { Campaign, MeasuredValue, Posterior } from './campaign';

/** Scatter below this fraction of the stated error is rounding, and not worth a warning. */
const NOTABLE_SCATTER = 0.02;
/** Errors are correlated, so many points are hardly more than one draw, and this many deviations are rare in one. */
const CONTRADICTION = 2.5;
/** Residuals this many times the stated error may point to other units or conventions. */
const IMPLAUSIBLE_ERROR = 6;
/** An error is fine when this much of its variance lies in detail under an eighth of an input's range. */
const FINE_SHARE = 0.3;
const MOST_LISTED = 10;

const place = ({ source, inputs }: Pick<Measurement, 'source' | 'inputs'>) =>
  `${describeInputs(inputs)}${source ? ` (${source})` : ''}`;

function outlierWarnings(residuals: readonly Residual[]): string[] {
  const outliers = residuals
    .filter(({ outlier }) => outlier)
    .sort((a, b) => Math.abs(b.score) - Math.abs(a.score));
  const listed = outliers.slice(0, MOST_LISTED).map((residual) => {
    const { coefficient, measured, score, used } = residual;
    const cure = used
      ? 'It was used. Correct it, remove it, or set design.outliers to exclude.'
      : 'It was left out.';
    return (
      `${coefficient} = ${formatNumber(measured)} at ${place(residual)} looks like an outlier: it lies ` +
      `${formatNumber(Math.abs(score), 2)} standard deviations from what the model and the other points predict. ${cure}`
    );
  });
  const rest = outliers.slice(MOST_LISTED);
  if (rest.length === 0) return listed;
  return [
    ...listed,
    `${rest.length} more values look like outliers, of which ${rest.filter(({ used }) => !used).length} were left out.`,
  ];
}

/** A point far outside the grid says little of the path, so its inputs are probably misread. */
function remoteWarnings(campaign: Campaign, measurements: readonly Measurement[]): string[] {
  return [...campaign.lengths].flatMap(([input, length]) => {
    const [low, high] = extent(campaign.axis(input).values);
    const known = campaign.coefficients.flatMap(
      ({ inputs, nominal }) => nominal.dataRange?.[inputs.indexOf(input)] ?? [],
    );
    const { min, max } = campaign.range(input);
    const [from, to] = extent([min, max, ...known]);
    const remote = measurements.filter(({ inputs }) => {
      const value = Object.hasOwn(inputs, input) ? inputs[input] : low;
      return value < from - 3 * length || value > to + 3 * length;
    });
    if (remote.length === 0) return [];
    return [
      `${remote.length} of the measurements, the first at ${place(remote[0])}, lie too far from the flight ` +
        `(${input} ${formatNumber(low)} to ${formatNumber(high)}) to say much of it. Check the unit of ${input}.`,
    ];
  });
}

const rootMeanSquare = <One>(items: readonly One[], value: (item: One) => number) =>
  Math.sqrt(items.reduce((sum, item) => sum + value(item) ** 2, 0) / items.length);

/** One channel's values against the stated error. */
function compareWithStated(campaign: Campaign, { layered }: Posterior, values: readonly MeasuredValue[]) {
  const g = campaign.groups.findIndex((group) => group.includes(values[0].terms[0].coefficient));
  const [prior, learned] = [campaign.posterior([]).layered.processes[g], layered.processes[g]];
  const sample = values.filter((_, i) => i % Math.ceil(values.length / 500) === 0);
  const stated = rootMeanSquare(sample, (one) => prior.priorDeviation(one));
  const declared = rootMeanSquare(sample, ({ variance, bias, level }) =>
    Math.hypot(Math.sqrt(variance), bias * level),
  );
  const [seen, scatter] = [rootMeanSquare(sample, ({ residual }) => residual), Math.sqrt(learned.scatter)];
  const found: ErrorFound = {
    stated,
    found: seen,
    typical: rootMeanSquare(sample, ({ level, residual }) => level - residual),
    larger: seen > CONTRADICTION * Math.hypot(stated, declared),
    finer: fineShare(learned.hypothesis) > FINE_SHARE && seen > CONTRADICTION * declared,
  };
  const scatters =
    scatter > declared && scatter > NOTABLE_SCATTER * Math.max(stated, seen) && values.length > 3;
  return { found, scatter: scatters ? scatter : undefined };
}

/** Each measured value against the model, with whatever looks wrong. */
export function reviewMeasurements(campaign: Campaign, measurements: readonly Measurement[]): UpdateReport {
  const posterior = campaign.posterior(measurements);
  const { values, verdicts, errors } = posterior;
  const residuals = values.map(({ name, measurement, level, residual, terms }, i): Residual => {
    const { values: _all, ...point } = measurement;
    const model = { nominal: level - residual, updated: readFrom(errors.surfaces, terms) };
    return { ...point, coefficient: name, measured: level, ...model, ...verdicts[i] };
  });
  const warnings = [...remoteWarnings(campaign, measurements), ...outlierWarnings(residuals)];
  const [estimatedNoise, errorsFound] = [new Map<string, number>(), new Map<string, ErrorFound>()];
  for (const name of new Set(values.map((value) => value.name))) {
    const used = values.filter((value, i) => value.name === name && verdicts[i].used);
    if (used.length === 0) continue;
    const { found, scatter } = compareWithStated(campaign, posterior, used);
    errorsFound.set(name, found);
    if (found.larger && found.found > IMPLAUSIBLE_ERROR * found.stated && used.length > 1) {
      warnings.push(
        `The measurements of ${name} differ from the nominal model by over ${IMPLAUSIBLE_ERROR} times its stated ` +
          'error. Real tables can be that far out. Check their sign, axes and reference area all the same.',
      );
    }
    if (scatter === undefined) continue;
    estimatedNoise.set(name, scatter);
    warnings.push(
      `The measurements of ${name} scatter by about ${formatNumber(scatter, 2)}, more than the study's noise, so the ` +
        'update smooths them. That is noise, or detail finer than their spacing.',
    );
  }
  const counts = new Map<number, number>();
  for (const { round } of measurements) counts.set(round, (counts.get(round) ?? 0) + 1);
  return {
    rounds: [...counts].sort(([a], [b]) => a - b).map(([round, count]) => ({ round, count })),
    residuals,
    estimatedNoise: Object.fromEntries(estimatedNoise),
    errors: Object.fromEntries(errorsFound),
    warnings,
  };
}
