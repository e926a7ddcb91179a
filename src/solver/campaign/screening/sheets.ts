import { listed, number, percent } from '../../../shared/figures/words';
import { DEGREES_IN_A_RADIAN, median } from '../../../shared/numbers';
import { grouped } from '../../../shared/records';
import type { Doubt } from '../../../shared/results/design';
import type { Field } from '../../uncertainty/field';
import { Column } from './column';
import { bestRereading, type Rereading } from './rereadings';
import type { MeasuredValue } from './values';

/** A factor is constant if it leaves under this part of the values, and this part of their error. */
const [STEADY, STEADY_ERROR] = [0.1, 0.3];
/** No two honest tests of one place differ by this factor. */
const GROSS_FACTOR = 3;
/** A factor beyond this needs naming even if the table's own error leaves this part of the values. */
const [HUGE_FACTOR, ROUGH] = [8, 0.35];
/** Factors within this part of each other are one. The table's own error blurs a gross one more. */
const [SAME_FACTOR, SAME_GROSS_FACTOR] = [0.06, 0.25];
/** In ranges: how near other values must be to contradict a sheet. Drag can treble in little more than the second. */
const [REACH, FACTOR_REACH] = [0.25, 0.08];

const KNOWN_FACTORS: [factor: number, cause: string][] = [
  [
    DEGREES_IN_A_RADIAN,
    'That is the number of degrees in a radian: is one per degree and the other per radian?',
  ],
  [2, 'Is it a half model, or a dynamic pressure without its ½?'],
  [1 / 0.3048, 'Is a reference length in feet in one, and in metres in the other?'],
  [1 / 0.3048 ** 2, 'Is the reference area in square feet in one, and in square metres in the other?'],
  [144, 'Is the reference area in square inches in one, and in square feet in the other?'],
  [10, 'Has the decimal point slipped?'],
  [100, 'Is one in per cent?'],
  [1000, 'Is one in thousandths?'],
  [10_000, 'Is one in counts?'],
];

/** What may be wrong with some columns of one sheet. `gross` if it could not be a real error of the table's. */
interface Suspicion {
  cause: Doubt['cause'];
  columns: Column[];
  gross: boolean;
  /** `against` is what the values disagree with. */
  say(against: string): string;
}

const namesOf = (columns: readonly Column[]) => listed(columns.map(({ name }) => name));
const sizeOf = (factor: number) => Math.max(Math.abs(factor), 1 / Math.abs(factor));
const isNear = (a: number, b: number) =>
  Math.abs(Math.log(a / b)) < (sizeOf(a) > GROSS_FACTOR ? SAME_GROSS_FACTOR : SAME_FACTOR);

function ofInputs(
  { kind, inputs, explained }: Rereading & { explained: Column[] },
  all: Column[],
): Suspicion {
  const [names, are] = [listed(inputs), inputs.length > 1 ? 'Are' : 'Is'];
  const agree = `${namesOf(explained)} would agree far better with the table`;
  const text = {
    radians: `${agree} if ${names} were 57.3 times as large. ${are} ${names} in radians? If so, put (rad) in the heading.`,
    degrees: `${agree} if ${names} were 57.3 times as small. ${are} ${names} in degrees, where the study has radians? If so, put (deg) in the heading.`,
    swapped: `${agree} if ${names} changed places. Are the two columns swapped? If so, correct their headings.`,
    sign: `${agree} if ${names} had the opposite sign. Is its sign convention different? If so, set the option "negate".`,
  }[kind];
  const columns = all.filter((column) => column.inputs.some((input) => inputs.includes(input)));
  return { cause: kind === 'degrees' ? 'radians' : kind, columns, gross: true, say: () => text };
}

function swaps(columns: readonly Column[]): Suspicion[] {
  const taken = new Set<Column>();
  // Among many columns, a few rows match another's by chance.
  const isReally = (a: Column, b: Column) =>
    2 ** a.sample.length > columns.length ** 2 && a.isExplainedBy(a.predict((inputs) => inputs, b));
  return columns.flatMap((a, i) => {
    const b = columns
      .slice(i + 1)
      .find((b) => !taken.has(a) && !taken.has(b) && isReally(a, b) && isReally(b, a));
    if (!b) return [];
    taken.add(a).add(b);
    const say = () =>
      `${a.name} looks like the table's ${b.name}, and ${b.name} like its ${a.name}. Are the two columns swapped? If so, correct their headings.`;
    return [{ cause: 'swapped' as const, columns: [a, b], gross: true, say }];
  });
}

function ofSign(columns: Column[], inputs: readonly string[]): Suspicion {
  const [have, also] = [columns.length > 1 ? 'have' : 'has', inputs.map((input) => `, or that of ${input},`)];
  return {
    cause: 'sign',
    columns,
    gross: true,
    say: (against) =>
      `${namesOf(columns)} ${have} the opposite sign to ${against}, and much the same shape. Is the sign convention different? ` +
      `Check their sign${also.join('')} and if it is wrong, set the option "negate".`,
  };
}

/** `every value of CL and CD is about 1.29 times` */
function multiple(columns: readonly Column[]): string {
  const factor = median(columns.map((column) => column.factor())) ?? 1;
  const isEvery = columns.every(({ measured, nominal }) =>
    measured.every((value, i) => Math.abs(value - factor * nominal[i]) <= STEADY * Math.abs(value)),
  );
  return isEvery
    ? `every value of ${namesOf(columns)} is about ${number(factor)} times`
    : `the values of ${namesOf(columns)} are mostly about ${number(Number(factor.toPrecision(2)))} times`;
}

/** Each of `groups` shares a factor. */
function ofFactors(groups: Column[][]): Suspicion {
  const columns = groups.flat();
  const factor = columns[0].factor();
  const [size, isAlone] = [sizeOf(factor), groups.length === 1];
  const known = KNOWN_FACTORS.filter(([usual]) => isAlone && isNear(size, usual));
  const questions = known.map(([, question]) => question).join(' ');
  const share = (columns[0].stated * Math.abs(factor - 1)) / columns[0].error;
  const stated = isAlone ? ` of about ${percent(Number(share.toPrecision(1)))}` : '';
  const causes =
    size > GROSS_FACTOR && questions
      ? questions
      : 'Real tables can be that far out, but so can a wrong reference area or length, dynamic pressure or balance ' +
        `calibration. ${questions || "Are those the same as the table's?"}`;
  return {
    cause: known.some(([usual]) => usual === DEGREES_IN_A_RADIAN) ? 'radians' : 'factor',
    columns,
    gross: size > GROSS_FACTOR,
    say: () => `${listed(groups.map(multiple))} the table's, far beyond the stated error${stated}. ${causes}`,
  };
}

function factors(columns: readonly Column[]): Suspicion[] {
  const steady = columns.filter((column) => {
    const factor = column.factor();
    const left = column.misfit(column.nominal, factor);
    const scaled = column.nominal.map((value) => factor * value);
    const isSteady =
      left < (sizeOf(factor) > HUGE_FACTOR && column.sample.length > 5 ? ROUGH : STEADY) &&
      left < STEADY_ERROR * column.misfit(column.nominal, 1);
    return isSteady && (factor > 0 || column.follows(scaled));
  });
  const alike = grouped(steady, (column) => steady.find((other) => isNear(other.factor(), column.factor())));
  // Factors that real tables can be out by make one question between them.
  const asked = grouped(alike.values(), ([first]) =>
    sizeOf(first.factor()) > GROSS_FACTOR ? first : undefined,
  );
  return [...asked.values()].map(ofFactors);
}

/** Each column gets one explanation at most, and the simplest comes first. */
function suspicions(fields: readonly Field[], columns: Column[], mayBeAngle: (input: string) => boolean) {
  let open = columns.filter(({ isOff }) => isOff);
  if (open.length === 0) return [];
  const found: Suspicion[] = [];
  const add = (more: Suspicion[]) => {
    found.push(...more);
    open = open.filter((column) => !more.some((one) => one.columns.includes(column)));
  };
  const isReversed = (column: Column) => column.isReversed;
  const rereading = bestRereading(fields, columns, mayBeAngle);
  // A coefficient that is odd in an input cannot tell whose sign is wrong.
  const either = rereading?.kind === 'sign' && rereading.explained.every(isReversed) ? rereading.inputs : [];
  if (rereading && either.length === 0) add([ofInputs(rereading, columns)]);
  add(swaps(open));
  const reversed = open.filter(isReversed);
  if (reversed.length > 0) add([ofSign(reversed, either)]);
  add(factors(open));
  return found;
}

function origin({ sample: [{ measurement }] }: Column, withFacility: boolean): string {
  const { facility, round } = measurement;
  return withFacility && facility !== null ? `facility ${facility} (round ${round})` : `round ${round}`;
}

/** `contradicted` holds the doubt's values if other measurements of the same places side with the table. */
export interface SheetDoubt extends Doubt {
  contradicted: readonly MeasuredValue[];
}

/** Compares each facility's part of each sheet with the nominal model, as a whole, before any of it is used. */
export function screenSheets(
  fields: readonly Field[],
  values: readonly MeasuredValue[],
  mayBeAngle: (input: string) => boolean,
): SheetDoubt[] {
  const parts = grouped(
    values,
    ({ measurement: { round, entry, facility } }) => `${round} ${entry} ${facility}`,
  );
  const sheets = [...parts.values()].map((part) =>
    [...grouped(part, ({ name }) => name).values()].map((column) => new Column(fields, column)),
  );
  const found = sheets.flatMap((columns) => suspicions(fields, columns, mayBeAngle));
  const accused = new Set(found.filter(({ gross }) => gross).flatMap(({ columns }) => columns));
  const sound = sheets.flat().filter((column) => !accused.has(column));
  const withFacility = new Set(sheets.map(([column]) => column.sample[0].measurement.facility)).size > 1;
  return found.map(({ cause, columns, gross, say }) => {
    const reach = cause === 'factor' ? FACTOR_REACH : REACH;
    const witnesses = columns.map((column) =>
      sound.find((other) => gross && other.name === column.name && column.isContradictedBy(other, reach)),
    );
    const witness = witnesses.find(Boolean);
    const against = witness ? `the table and to ${origin(witness, withFacility)}` : 'the table';
    const { facility, round } = columns[0].sample[0].measurement;
    return {
      cause,
      coefficients: columns.map(({ name }) => name),
      facility,
      round,
      text: `In the results of ${origin(columns[0], withFacility)}, ${say(against)}`,
      contradicted: columns.flatMap((column, c) => (witnesses[c] ? column.values : [])),
    };
  });
}
