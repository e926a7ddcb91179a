import { number, percent } from '../../../shared/figures/words';
import { grouped, own } from '../../../shared/records';
import type { Doubt, Measurement } from '../../../shared/results/design';
import type { GaussianProcess } from '../../uncertainty/gaussian-process';
import { BIAS } from '../../uncertainty/kernel';
import { sampleOf, type MeasuredValue } from './values';

/** In standard deviations of what the study declares. */
const BEYOND = 3;
/** Facilities nearer than this agree, whatever is declared. */
const LEAST_BIAS = 0.005;
/** Two rows repeat each other if they share one of this many cells along each range. */
const REPEAT_CELLS = 100;
/** Rows nearer than this in the order of testing are one visit to their place. */
const SAME_VISIT = 3;
const [FEWEST_REPEATS, MOST_REPEATS] = [3, 500];
const DRIFT_SCORE = 4.5;

const mean = <One>(items: readonly One[], value: (item: One) => number) =>
  items.reduce((sum, item) => sum + value(item), 0) / items.length;
const lastRound = (values: readonly MeasuredValue[]) =>
  values.reduce((last, { measurement }) => Math.max(last, measurement.round), 0);
const facilityOf = (values: readonly MeasuredValue[]) => values[0].measurement.facility;

/** Each facility against the one that read most. `values` are the used ones of one quantity, which `process` holds. */
export function facilityDoubts(values: readonly MeasuredValue[], process: GaussianProcess): Doubt[] {
  const [first, ...others] = [...grouped(values, ({ channel }) => channel).values()].sort(
    (a, b) => b.length - a.length,
  );
  if (others.length === 0 || process.hypothesis.variances[BIAS] === 0) return [];
  const biases = process.biases();
  // A bias is a part of what is read, so the truth is the rest.
  const gain = ([{ channel }]: MeasuredValue[]) => 1 / (1 - (biases.get(channel) ?? 0));
  const called = (ours: MeasuredValue[]) =>
    facilityOf(ours) === null ? 'the unnamed facility' : `facility ${facilityOf(ours)}`;
  return others.flatMap((ours) => {
    const [ratio, { name, bias }] = [gain(ours) / gain(first), ours[0]];
    if (!(Math.abs(ratio - 1) > Math.max(LEAST_BIAS, BEYOND * Math.hypot(bias, first[0].bias)))) return [];
    const size = Number(Math.abs(ratio - 1).toPrecision(Math.abs(ratio - 1) < 0.1 ? 1 : 2));
    const how =
      ratio < 0
        ? 'with the opposite sign to'
        : size < 0.5
          ? `about ${percent(size)} ${ratio > 1 ? 'above' : 'below'}`
          : `about ${number(ratio, 2)} times`;
    const text =
      `In ${name}, ${called(ours)} reads ${how} ${called(first)}. Do they use the same references and corrections? ` +
      'Either may be off, so the update trusts both less and predicts more effort. If one is known to be right, exclude or correct the other.';
    const round = Math.max(lastRound(ours), lastRound(first));
    return [{ cause: 'facility' as const, coefficients: [name], facility: facilityOf(ours), round, text }];
  });
}

/** The same text for rows that repeat each other. `spans` holds the width of each input's range. */
export function settingsOf(rows: readonly Measurement[], spans: ReadonlyMap<string, number>) {
  const settingOf = ({ facility, inputs }: Measurement) => {
    let key = facility ?? '';
    for (const [input, span] of spans)
      key += ` ${Math.round((REPEAT_CELLS * (own(inputs, input) ?? NaN)) / span)}`;
    return key;
  };
  return new Map(rows.map((row) => [row, settingOf(row)]));
}

/** Whether places that one facility came back to read differently the last time than the first. */
export function driftDoubts(
  values: readonly MeasuredValue[],
  process: GaussianProcess,
  order: ReadonlyMap<Measurement, number>,
  settings: ReadonlyMap<Measurement, string>,
): Doubt[] {
  const when = ({ measurement }: MeasuredValue) => order.get(measurement) ?? 0;
  const inTurn = values.toSorted((a, b) => when(a) - when(b));
  const places = grouped(inTurn, (value) => settings.get(value.measurement));
  const repeats = [...places.values()].flatMap((rows) => {
    const isReturn = (row: MeasuredValue, i: number) =>
      i > 0 &&
      (when(row) - when(rows[i - 1]) >= SAME_VISIT ||
        row.measurement.round !== rows[i - 1].measurement.round);
    return rows.some(isReturn) ? [{ early: rows[0], late: rows[rows.length - 1] }] : [];
  });

  return [...grouped(repeats, ({ early }) => early.channel).values()].flatMap((all) => {
    if (all.length < FEWEST_REPEATS) return [];
    const [ours, expected] = [sampleOf(all, MOST_REPEATS), process.expectedResiduals()];
    const noise = Math.sqrt(mean(ours, ({ early }) => early.variance));
    // The model carries each reading to the other's place.
    const miss = (value: MeasuredValue) => value.residual - expected(value);
    const changes = ours.map(({ early, late }) => miss(late) - miss(early));
    const levels = ours.map(({ early }) => early.level);
    const typical = Math.sqrt(mean(levels, (level) => level ** 2));
    // A zero may wander, or a gain.
    const [{ shift, score, isGain }] = [levels.map(() => 1), levels.map((level) => level / typical)]
      .map((shape, isGain) => {
        const shift = mean([...shape.keys()], (i) => shape[i] * changes[i]);
        const squares = changes.reduce((sum, change, i) => sum + (change - shift * shape[i]) ** 2, 0);
        const freedom = ours.length - 1;
        const variance = Math.max(2 * noise ** 2, (squares / freedom) * (1 + 8 / freedom));
        return { shift, isGain, score: Math.abs(shift) / Math.sqrt(variance / ours.length) || 0 };
      })
      .sort((a, b) => b.score - a.score);
    if (score < DRIFT_SCORE || Math.abs(shift) < 2 * noise) return [];
    const { name, measurement } = ours[0].late;
    const { facility } = measurement;
    const size = isGain
      ? `${percent(Number((Math.abs(shift) / typical).toPrecision(2)))} ${shift > 0 ? 'larger' : 'smaller'}`
      : `${number(Math.abs(shift), 2)} ${shift > 0 ? 'higher' : 'lower'}`;
    const text =
      `At ${number(all.length, 6)} points that ${facility === null ? 'were repeated' : `facility ${facility} repeated`}, ${name} reads about ${size} ` +
      `the last time than the first, where the noise is ${number(noise, 2)}. Did the balance drift, or the model change? The update averages them.`;
    const round = lastRound(all.map(({ late }) => late));
    return [{ cause: 'drift' as const, coefficients: [name], facility, round, text }];
  });
}
