import { counted } from '../../shared/figures/words';
import { extent, formatNumber } from '../../shared/numbers';
import { grouped } from '../../shared/records';
import {
  describeInputs,
  type Doubt,
  type ErrorFound,
  type Measurement,
  type UpdateReport,
} from '../../shared/results/design';
import type { GaussianProcess } from '../uncertainty/gaussian-process';
import { fineShare } from '../uncertainty/hypotheses';
import type { Campaign, Posterior } from './campaign';
import { listResiduals, type Judged, judgedValues, tallyRounds } from './residuals';
import { driftDoubts, facilityDoubts, settingsOf } from './screening/agreement';
import { sampleOf, testingOrder, type MeasuredValue } from './screening/values';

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

/** Wild values first. Those that a doubt accounts for, and those that the user has ruled on, are passed over. */
function outlierWarnings(judged: readonly Judged[], { doubts }: Posterior): string[] {
  const explained = new Set(doubts.flatMap(({ contradicted }) => contradicted));
  const outliers = judged
    .filter(({ value, verdict, reason }) => verdict.outlier && reason === undefined && !explained.has(value))
    .sort(
      ({ verdict: a }, { verdict: b }) =>
        Number(b.wild) - Number(a.wild) || Math.abs(b.score) - Math.abs(a.score),
    );
  const listed = outliers.slice(0, MOST_LISTED).map(({ value, verdict: { score, expected, wild, used } }) => {
    const cure = !used
      ? 'It was left out. Correct the sheet, or restore the value if it is real.'
      : `It was used${wild ? '' : ', as it may be real'}. If it is not, correct or exclude it.`;
    return (
      `${value.name} = ${formatNumber(value.level)} at ${place(value.measurement)} looks like an outlier: it lies ` +
      `${formatNumber(Math.abs(score), 2)} standard deviations from the ${formatNumber(expected)} that the model and the other points predict. ${cure}`
    );
  });
  const rest = outliers.slice(MOST_LISTED);
  if (rest.length === 0) return listed;
  const leftOut = rest.filter(({ verdict }) => !verdict.used).length;
  return [...listed, `${rest.length} more values look like outliers, of which ${leftOut} were left out.`];
}

/** The sheets' doubts, each with what became of its values. */
function sheetDoubts({ doubts, values, verdicts }: Posterior): Doubt[] {
  const unused = new Set(values.filter((_, i) => !verdicts[i].used));
  return doubts.map(({ contradicted, text, ...doubt }) => {
    const count = contradicted.filter((value) => unused.has(value)).length;
    const fate =
      count > 0
        ? `Other measurements there agree with the table, so ${counted(count, 'value')} ${count > 1 ? 'were' : 'was'} left out.`
        : 'The values were used as they are.';
    return { ...doubt, text: `${text} ${fate}` };
  });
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
function compareWithStated(
  prior: GaussianProcess,
  learned: GaussianProcess,
  values: readonly MeasuredValue[],
) {
  const sample = sampleOf(values, 500);
  const stated = rootMeanSquare(sample, (one) => prior.priorDeviation(one));
  const declared = rootMeanSquare(sample, ({ variance, bias, level }) =>
    Math.hypot(Math.sqrt(variance), bias * level),
  );
  const [seen, scatter] = [rootMeanSquare(sample, ({ residual }) => residual), Math.sqrt(learned.scatter)];
  // Detail between the points cannot be told from scatter.
  const isFine = fineShare(learned.hypothesis) > FINE_SHARE || scatter > Math.max(seen / 2, declared);
  const found: ErrorFound = {
    stated,
    found: seen,
    typical: rootMeanSquare(sample, ({ level, residual }) => level - residual),
    larger: seen > CONTRADICTION * Math.hypot(stated, declared),
    finer: isFine && seen > CONTRADICTION * declared,
  };
  const scatters =
    scatter > declared && scatter > NOTABLE_SCATTER * Math.max(stated, seen) && values.length > 3;
  return { found, scatter: scatters ? scatter : undefined };
}

/** Each measured value against the model, with whatever looks wrong. */
export function reviewMeasurements(campaign: Campaign, measurements: readonly Measurement[]): UpdateReport {
  const posterior = campaign.posterior(measurements);
  const [judged, order] = [judgedValues(campaign, measurements), testingOrder(measurements)];
  const spans = campaign.inputs.map(
    (input) => [input, campaign.range(input).max - campaign.range(input).min] as const,
  );
  const settings = settingsOf(measurements, new Map(spans));
  const doubts = sheetDoubts(posterior);
  const warnings = [...remoteWarnings(campaign, measurements), ...outlierWarnings(judged, posterior)];
  const [estimatedNoise, errorsFound] = [new Map<string, number>(), new Map<string, ErrorFound>()];
  const usedValues = posterior.values.filter((_, i) => posterior.verdicts[i].used);
  for (const [name, used] of grouped(usedValues, (value) => value.name)) {
    const g = campaign.groups.findIndex((group) => group.includes(used[0].terms[0].coefficient));
    const [prior, learned] = [campaign.posterior([]).layered.processes[g], posterior.layered.processes[g]];
    const isDoubted = () => doubts.some(({ coefficients }) => coefficients.includes(name));
    doubts.push(...facilityDoubts(used, learned), ...driftDoubts(used, learned, order, settings));
    const { found, scatter } = compareWithStated(prior, learned, used);
    errorsFound.set(name, found);
    if (found.larger && found.found > IMPLAUSIBLE_ERROR * found.stated && used.length > 1 && !isDoubted()) {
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
  return {
    rounds: tallyRounds(measurements, judged),
    residuals: listResiduals(judged, posterior.errors.surfaces, order),
    doubts,
    estimatedNoise: Object.fromEntries(estimatedNoise),
    errors: Object.fromEntries(errorsFound),
    warnings: [...doubts.map(({ text }) => text), ...warnings],
  };
}
