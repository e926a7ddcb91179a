import { denoised, extent, magnitude } from '../numbers';
import { grouped, own } from '../records';
import type { Residual, UpdateReport } from '../results/design';
import type { Likeness } from '../results/likeness';
import type { StudySummary } from '../results/run';
import { tallyOf } from '../results/tally';
import { lineOf } from '../rounds';
import type { Axis, Figure, Layer, Role } from './chart/figure';
import { counted, describePoint, inputAxis, inputLabel, number, type TextTable } from './words';

/** Beyond this many points, each is drawn smaller and has no text of its own. */
const MOST_DETAILED = 300;

/** Whether a value needs the user's eye, or has had it. */
export const standsOut = ({ outlier, reason }: Residual) => outlier || reason !== undefined;

export function statusOf({ outlier, wild, used, reason }: Residual): string {
  if (reason !== undefined) return `${used ? 'restored' : 'excluded'}: ${reason}`;
  return outlier ? `${wild ? 'wild' : 'outlier'}, ${used ? 'used' : 'left out'}` : '';
}

/** What awaits the user first, the worst at the top; then what they have ruled on; then the rest as measured. */
export function byUrgency(residuals: readonly Residual[]): Residual[] {
  const urgency = ({ outlier, reason, score }: Residual) =>
    reason !== undefined ? 1 : outlier ? 2 + Math.abs(score) : 0;
  return residuals.toSorted((a, b) => urgency(b) - urgency(a));
}

export function describeTally(update: UpdateReport, round?: number): string {
  const { values, outliers, leftOut, excluded } = tallyOf(update, round);
  return [
    counted(values, 'value'),
    leftOut > 0 && `${number(leftOut, 9)} left out`,
    outliers > leftOut && `${counted(outliers - leftOut, 'outlier')} used`,
    excluded > 0 && `${number(excluded, 9)} excluded by you`,
  ]
    .filter(Boolean)
    .join(', ');
}

export function describeLikeness({ kind, round, changed, total }: Likeness): string {
  return {
    corrected: `This looks like round ${round} corrected: ${number(changed, 9)} of its ${counted(total, 'value')} ${changed === 1 ? 'has' : 'have'} changed.`,
    completed: `This holds every value of round ${round}, and each counts once.`,
    repeated: `This has the points of round ${round} with other values, so it is a repeat or a correction.`,
  }[kind];
}

/** One row for each of `residuals`, in their order. */
export function residualsTable(residuals: readonly Residual[], study: StudySummary): TextTable {
  const sizes = new Map(
    [...grouped(residuals, (one) => one.coefficient)].map(([name, all]) => [
      name,
      magnitude(all.flatMap((one) => [one.measured, one.nominal])),
    ]),
  );
  const value = (key: 'measured' | 'nominal' | 'updated') => (one: Residual) =>
    number(denoised(one[key], sizes.get(one.coefficient) ?? 0), 4);
  const optional: [heading: string, cell: (one: Residual) => string][] = [
    ['Facility', ({ facility }) => facility ?? ''],
    ['Run', ({ run }) => run ?? ''],
    ['Line', ({ source }) => String(lineOf(source) ?? '')],
  ];
  const columns: typeof optional = [
    ['Point', (one) => describePoint(one.inputs, study)],
    ['Round', ({ round }) => String(round)],
    ...optional.filter(([, cell]) => residuals.some(cell)),
    ['Coefficient', ({ coefficient }) => coefficient],
    ['Measured', value('measured')],
    ['Nominal', value('nominal')],
    ['Updated', value('updated')],
    [
      'Surprise (σ)',
      ({ score }) => number(Math.abs(score) < 10 ? Number(score.toFixed(1)) : Math.round(score), 9),
    ],
  ];
  if (residuals.some(standsOut)) columns.push(['Status', statusOf]);
  return {
    headings: columns.map(([heading]) => heading),
    rows: residuals.map((one) => columns.map(([, cell]) => cell(one))),
  };
}

/** Without the value itself, since the update passes through a lone point whatever it reads. */
const predicted = ({ expected, updated }: Residual) => expected ?? updated;
const missOf = (one: Residual) => one.measured - predicted(one);

/** Measured against predicted, and what is left against each input and the order of testing. */
export function residualFigures(update: UpdateReport, name: string, study: StudySummary): Figure[] {
  const all = update.residuals.filter(({ coefficient }) => coefficient === name);
  const used = all.filter((one) => one.used);
  if (used.length === 0) return [];
  // A wild value would flatten all the others.
  const inScale = (value: (one: Residual) => number, reach: number) => {
    const [low, high] = extent(used.map(value));
    return all.filter(
      (one) => Math.abs(value(one) - (low + high) / 2) <= (0.5 + reach) * (high - low) || one.used,
    );
  };
  const noteOn = (shown: Residual[]) =>
    shown.length < all.length
      ? `${counted(all.length - shown.length, 'unused value')} off the scale.`
      : undefined;
  const points = (
    layer: string,
    role: Role,
    rows: Residual[],
    x: (one: Residual) => number,
    y = missOf,
  ): Layer[] => {
    if (rows.length === 0) return [];
    const isFew = rows.length <= MOST_DETAILED;
    const where = (one: Residual) =>
      describePoint(one.inputs, study) + (one.source ? ` (${one.source})` : '');
    const details = isFew ? rows.map(where) : undefined;
    return [
      { kind: 'points', name: layer, role, x: rows.map(x), y: rows.map(y), size: isFew ? 7 : 4, details },
    ];
  };
  const byStatus = (rows: Residual[], x: (one: Residual) => number, y = missOf) => [
    ...points(
      // The first release stored no prediction that leaves the value out.
      used.some(({ expected }) => expected !== undefined)
        ? 'From the other measurements'
        : 'From the updated model',
      'after',
      rows.filter((one) => one.used && !one.outlier),
      x,
      y,
    ),
    ...points(
      'Outlier, used',
      'limit',
      rows.filter((one) => one.used && one.outlier),
      x,
      y,
    ),
    ...points(
      'Not used',
      'forbidden',
      rows.filter((one) => !one.used),
      x,
      y,
    ),
  ];

  const measured = (one: Residual) => one.measured;
  const [onScale, missesOnScale] = [inScale(measured, 0.5), inScale(missOf, 5)];
  const ends = extent(used.flatMap((one) => [one.measured, one.nominal]));
  const agreement: Figure = {
    title: `${name}: measured against predicted`,
    note: noteOn(onScale),
    x: { label: `Predicted ${name}` },
    y: { label: `Measured ${name}` },
    layers: [
      { kind: 'line', name: 'Agreement', role: 'faint', unlisted: true, x: ends, y: ends },
      ...points('From the table', 'before', used, (one) => one.nominal, measured),
      ...byStatus(onScale, predicted, measured),
    ],
  };
  const against = (title: string, x: Axis, at: (one: Residual) => number | undefined): Figure[] => {
    const rows = missesOnScale.filter((one) => at(one) !== undefined);
    if (new Set(rows.map(at)).size < 2) return [];
    const layers: Layer[] = [
      { kind: 'level', name: 'Agreement', role: 'faint', unlisted: true, y: 0, inView: true },
      ...byStatus(rows, (one) => at(one) ?? NaN),
    ];
    const y = { label: 'Measured less predicted', leastSpan: magnitude(ends) / 1000 };
    return [{ title: `${name}: residuals against ${title}`, note: noteOn(missesOnScale), x, y, layers }];
  };
  const inputs = [...new Set(all.flatMap((one) => Object.keys(one.inputs)))];
  return [
    agreement,
    ...inputs.flatMap((input) =>
      against(inputLabel(input), inputAxis(input, study), (one) => own(one.inputs, input)),
    ),
    ...against('run order', { label: 'Point, in the order of testing', whole: true }, ({ order }) => order),
  ];
}
