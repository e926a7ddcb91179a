import { denoised, formatNumber, magnitude } from '../numbers';
import { own } from '../records';
import type { TimeSpan } from '../results/plan';
import type { StudySummary } from '../results/run';
import type { Axis } from './chart/figure';

/** What a step found, for someone who has not read the method. */
export interface Finding {
  text: string;
  detail?: string;
  tone: 'neutral' | 'good' | 'warning' | 'failed';
}

/** The finding, with its notes run into its detail, where there is no room to set them apart. */
export function withNotes({ detail, ...finding }: Finding, notes: Fact[]): Finding {
  return { ...finding, detail: [detail, ...notes.map(({ value }) => value)].filter(Boolean).join(' ') };
}

/** A headline number. */
export interface Fact {
  label: string;
  value: string;
  hint?: string;
}

/** Text for display. A row's first cell names it. */
export interface TextTable {
  headings: string[];
  rows: string[][];
}

/** A table that is wider than `width` characters as several, each with the first column. */
export function splitTable({ headings, rows }: TextTable, width: number, gap = 2): TextTable[] {
  const widths = headings.map(
    (heading, i) => gap + magnitude([heading.length, ...rows.map((row) => row[i]?.length)]),
  );
  const parts: number[][] = [[0]];
  for (let i = 1; i < headings.length; i++) {
    const last = parts[parts.length - 1];
    const used = last.reduce((sum, column) => sum + widths[column], 0);
    if (last.length > 1 && used + widths[i] - gap > width) parts.push([0, i]);
    else last.push(i);
  }
  return parts.map((columns) => {
    const pick = (cells: string[]) => columns.map((i) => cells[i] ?? '');
    return { headings: pick(headings), rows: rows.map(pick) };
  });
}

const FORCES = {
  CN: 'Normal force',
  CA: 'Axial force',
  CY: 'Side force',
  CL: 'Lift',
  CD: 'Drag',
  CM: 'Pitching moment',
  dCM: 'Elevator moment',
  CMq: 'Pitch damping',
};

const SYMBOLS = { mach: 'Mach', alpha: 'α', beta: 'β' };

/** A whole number with its thousands marked. `toLocaleString` takes 20 ms to start. */
const withCommas = (whole: number) => String(whole).replace(/\B(?=(\d{3})+$)/g, ',');

export function number(value: number | null | undefined, digits = 3): string {
  if (value === null || value === undefined || !Number.isFinite(value)) return '–';
  const size = Math.abs(value);
  const text = size >= 1e4 && size < 1e9 ? withCommas(Math.round(value)) : formatNumber(value, digits);
  return text.replace(/^-/, '−');
}

export function percent(share: number): string {
  if (share > 0 && share < 0.001) return '<0.1%';
  const fine = (Math.abs(share) < 0.1 && share !== 0) || (share > 0.99 && share < 1);
  return `${formatNumber(Number((100 * share).toFixed(fine ? 1 : 0)))}%`;
}

export function withUnit(value: number, unit: string | undefined, digits = 3): string {
  return number(value, digits) + (unit === 'deg' ? '°' : unit ? ` ${unit}` : '');
}

const PREFIXED = { m: ['km'], Pa: ['kPa', 'MPa'], N: ['kN', 'MN'], 'W/m²': ['kW/m²', 'MW/m²'] };

/** The same, but metres turn into kilometres, and so on. */
export function measure(value: number, unit: string | undefined, digits = 3): string {
  const larger = own(PREFIXED, unit ?? '') ?? [];
  const step = larger.findLastIndex((_, i) => Math.abs(value) >= 1000 ** (i + 1));
  return withUnit(value / 1000 ** (step + 1), larger[step] ?? unit, digits);
}

export const counted = (count: number, noun: string) =>
  `${number(count, 9)} ${noun}${count === 1 ? '' : 's'}`;

export function listed(names: string[]): string {
  return names.length < 2 ? names.join('') : `${names.slice(0, -1).join(', ')} and ${names.at(-1)}`;
}

/** "by 62%", or "5.5-fold" for a deep cut. */
export function cut(before: number, after: number): string {
  return after > 0 && before / after >= 3
    ? `${number(before / after, 2)}-fold`
    : `by ${percent(1 - after / before)}`;
}

export function during(spans: TimeSpan[], study: StudySummary): string {
  const [from, to] = [spans[0]?.from ?? 0, spans.at(-1)?.to ?? 0];
  const end = withUnit(to, study.timeUnit);
  return number(from) === number(to) ? `at t = ${end}` : `between t = ${number(from)} and ${end}`;
}

export const inputLabel = (input: string) => own(SYMBOLS, input) ?? input;

/** CA means axial force only where the study is about flight. */
export function coefficientLabel(name: string, study: StudySummary): string {
  const inputs = study.coefficients.find((coefficient) => coefficient.name === name)?.inputs ?? [];
  const force = inputs.some((input) => input === 'mach' || input === 'alpha') && own(FORCES, name);
  return force ? `${force} (${name})` : name;
}

export function inputAxis(input: string, study: StudySummary): Axis {
  return { label: inputLabel(input), unit: own(study.inputUnits, input) };
}

export const timeAxis = (study: StudySummary): Axis => ({ label: 'Time', unit: study.timeUnit, time: true });

export function describePoint(point: Record<string, number>, study: StudySummary): string {
  const sizeOf = (input: string) =>
    magnitude(
      study.coefficients.flatMap(({ inputs, dataRange }) => dataRange?.[inputs.indexOf(input)] ?? []),
    );
  return Object.entries(point)
    .map(
      ([input, value]) =>
        `${inputLabel(input)} ${withUnit(denoised(value, sizeOf(input)), own(study.inputUnits, input), 4)}`,
    )
    .join(', ');
}
