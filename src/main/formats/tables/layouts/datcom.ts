import { InputError } from '../../../../shared/problems';
import { checkCount, LIMITS } from '../cells/limits';
import { parseNumber } from '../cells/numbers';
import { ColumnBuilder, newPart, previewOf, type Part } from '../columns/part';
import { LineReader } from '../cells/text';

const PAGE_TITLE = 'CHARACTERISTICS AT ANGLE OF ATTACK AND IN SIDESLIP';
const CASE_START = 'LIST OF ALL INPUT CARDS FOR THIS CASE';
/** Fields may touch, and a field that overflows is filled with stars. */
const FIELD = /[-+]?(?:\d{1,20}\.\d{0,20}|\.\d{1,20})(?:E[-+ ]\d\d)?|\*+|NDM|NaN|NA|[-+]?Inf(?:inity)?/g;
const DERIVATIVES = /^(?:CLA|CMA|CYB|CNB|CLB)$/;
const LINES_IN_A_PAGE = 80;

/** The static coefficients of one configuration at one flight condition. */
interface Page {
  titles: string[];
  headings: string[];
  units: (string | undefined)[];
  rows: number[][];
}

export function isDatcom(text: string): boolean {
  return (
    text.includes(PAGE_TITLE) ||
    /USAF STABILITY AND CONTROL DIGITAL DATCOM|AUTOMATED MISSILE DATCOM/.test(text.slice(0, 20_000))
  );
}

/** Digital DATCOM's printed output: one part for each case and configuration, with all its flight conditions. */
export function readDatcom(text: string): Part[] {
  const reader = new LineReader(text);
  const cases = new Map<string, { number: number; pages: Page[] }>();
  let number = 0;
  for (let line; (line = reader.next()) !== undefined;) {
    if (line.includes(CASE_START)) number++;
    const page = line.includes(PAGE_TITLE)
      ? readPage(reader.peek(LINES_IN_A_PAGE), reader.number)
      : undefined;
    if (!page) continue;
    const key = [number, ...page.titles, ...page.headings, ...page.units].join('\n');
    if (!cases.has(key)) cases.set(key, { number, pages: [] });
    cases.get(key)?.pages.push(page);
    checkCount('cases', cases.size, LIMITS.parts);
  }
  if (cases.size === 0)
    throw new InputError(
      `only Digital DATCOM's pages headed "${PAGE_TITLE}" can be read, and this output has none`,
    );

  const found = [...cases.values()];
  const parts = found.map(({ pages }) => toPart(pages));
  // BUILD prints every component before the whole aircraft, which has the most words in its name.
  const completeness = (i: number) => parts[i].family?.split('\n')[0].split('-').length ?? 0;
  const hasValues = (i: number) =>
    parts[i].columns.some(({ name, values }) => /^C[LD]$/.test(name) && values.some(Number.isFinite));
  const usable = [...parts.keys()].filter(hasValues);
  const ofFirstCase = usable.filter((i) => found[i].number === found[usable[0]].number);
  if (usable.length > 0)
    parts[ofFirstCase.reduce((a, b) => (completeness(b) > completeness(a) ? b : a))].preferred = true;
  return parts;
}

function readPage(printed: string[], titleLine: number): Page | undefined {
  // The first character of a line tells the printer how far to advance: 1 starts the next page.
  const end = printed.findIndex((line) => /^[1\f]/.test(line) || line.includes(PAGE_TITLE));
  const lines = printed
    .slice(0, end < 0 ? undefined : end)
    .map((line) => line.slice(0, 200).replace(/^[0+]/, ' '));
  const conditionsAt = lines.findIndex((line) => line.includes('FLIGHT CONDITIONS'));
  const headerAt = lines.findIndex((line) => /^\s*ALPHA\s+CD\s+CL\b/.test(line));
  if (conditionsAt < 0 || headerAt < conditionsAt) return undefined;
  const above = lines.slice(conditionsAt + 1, headerAt);
  const flight = above.find((line) => /^\s*\d*\.\d/.test(line));
  if (flight === undefined)
    throw new InputError({ line: titleLine, message: 'this DATCOM page does not give its Mach number' });

  const stated = underHeadings(above.find((line) => line.includes('MACH')) ?? '', flight);
  const conditions = ['MACH', 'ALTITUDE', 'REYNOLDS'].map((name) => stated.get(name) ?? NaN);
  const lengthUnit = /^\s*(FT|IN|M|CM)\s/
    .exec(above.find((line) => line.includes('/SEC')) ?? '')?.[1]
    .toLowerCase();
  const perAngle = above.some((line) => line.includes('PER RADIAN')) ? '1/rad' : '1/deg';
  const names = lines[headerAt].trim().split(/\s+/);
  const rows = [];
  for (const line of lines.slice(headerAt + 1)) {
    if (line.trim() === '') continue;
    if (line.replace(FIELD, '').trim() !== '') break;
    const values = underHeadings(lines[headerAt], line);
    rows.push([...conditions, ...names.map((name) => values.get(name) ?? NaN)]);
  }
  return {
    titles: lines
      .slice(0, conditionsAt)
      .map((line) => line.trim())
      .filter(Boolean),
    headings: ['MACH', 'altitude', 'Reynolds', ...names],
    units: [
      undefined,
      lengthUnit,
      undefined,
      ...names.map((name) => (name === 'ALPHA' ? 'deg' : DERIVATIVES.test(name) ? perAngle : undefined)),
    ],
    rows,
  };
}

/** Blank fields leave no mark, so each value goes to the heading that it stands nearest to. */
function underHeadings(header: string, line: string): Map<string, number> {
  const middle = (match: RegExpExecArray) => match.index + match[0].length / 2;
  const headings = [...header.matchAll(/\S+/g)];
  const values = new Map<string, number>();
  for (const field of headings.length > 0 ? line.matchAll(FIELD) : []) {
    const value = parseNumber(field[0].replace(' ', '+'));
    const distance = (heading: RegExpExecArray) => Math.abs(middle(heading) - middle(field));
    if (!Number.isNaN(value))
      values.set(headings.reduce((a, b) => (distance(b) < distance(a) ? b : a))[0], value);
  }
  return values;
}

function toPart(pages: Page[]): Part {
  const [{ titles, headings, units }] = pages;
  const builder = new ColumnBuilder(headings.length, 'point');
  for (const { rows } of pages) for (const row of rows) builder.add(row, 0);
  const columns = builder
    .finish(headings)
    .columns.map((column, i) => ({
      ...column,
      unit: units[i],
      named: i > 3,
      role: i > 3 ? ('coefficient' as const) : undefined,
    }))
    .filter(({ values }, i) => (i !== 1 && i !== 2) || !values.some(Number.isNaN));
  const describesModel = (title: string) => /CONFIGURATION$|EFFECTS|GROUND/.test(title);
  const configuration = titles.filter(describesModel);
  const name =
    [...titles.filter((title) => !describesModel(title)), ...configuration].join('; ') || 'untitled';
  const notes = [`Case: ${name}.`, `Derivatives are in ${units.at(-1) ?? '1/deg'}, as printed.`];
  return newPart(name, columns, {
    family: [...configuration, ...units].join('\n'),
    preview: previewOf(columns),
    notes,
  });
}
