import { unescapeCell } from '../../../shared/csv';
import { InputError } from '../../../shared/problems';
import { DEGREES_IN_A_RADIAN } from '../tables/columns/angles';
import { parseHeading, standardName, tidyUnit } from '../tables/columns/vocabulary';
import type { Cell } from '../tables/cells/numbers';

export interface MatchedColumn {
  index: number;
  heading: string;
  unit?: string;
}

/** `CL measured` and `CL (result)` are CL; `predicted CL` and `CL (predicted)` are not. */
const RESULT_WORD = /^(measured|result|actual)[\s_]+|[\s_,]+(measured|result|actual)$/i;
const squeeze = (name: string) => name.toLowerCase().replace(/[\s_]/g, '');

/** How well a heading stands for each of a study's names: 0 is exactly, and Infinity not at all. */
function distancesOf(heading: string, names: readonly string[]): number[] {
  const { name: full, unit = '' } = parseHeading(heading);
  const name = full.replace(RESULT_WORD, '');
  const standard = standardName(name);
  return names.map((wanted) => {
    if (heading === wanted) return 0;
    if (/predict|nominal|plann|expect|sigma|std|error/i.test(unit)) return Infinity;
    if (name === wanted) return 1;
    if (squeeze(name) === squeeze(wanted)) return 2;
    return standard !== undefined && standardName(wanted) === standard ? 3 : Infinity;
  });
}

/**
 * The column of each name that has one. A heading goes to the name that it is closest to, so a sheet with both
 * CN and Cn is read as meant. `ambiguous` lists names that two columns fit equally well.
 */
export function matchHeadings(cells: readonly Cell[], names: readonly string[]) {
  const headings = cells.map((cell) => unescapeCell(String(cell)));
  const distances = headings.map((heading) => distancesOf(heading, names));
  const columns = new Map<string, MatchedColumn>();
  const ambiguous: string[] = [];
  names.forEach((name, n) => {
    const fits = distances.map((row) => (row[n] === Math.min(...row) ? row[n] : Infinity));
    const best = fits.reduce((least, fit) => Math.min(least, fit), Infinity);
    if (best === Infinity) return;
    const index = fits.indexOf(best);
    if (fits.lastIndexOf(best) !== index) ambiguous.push(name);
    columns.set(name, { index, heading: headings[index], unit: parseHeading(headings[index]).unit });
  });
  return { columns, ambiguous };
}

const DEGREES_IN = new Map([
  ['deg', 1],
  ['rad', DEGREES_IN_A_RADIAN],
]);
/** These change a number that the study may well have left unlabelled. */
const RESCALING_UNIT = /^(m?rad|%|percent|counts?|cts|[x×*].*10.*)$/i;

/** What turns a column's numbers into the study's unit. Only angles are converted; other mismatches are refused. */
export function unitFactor(name: string, sheetUnit?: string, studyUnit?: string): number {
  const [given, wanted] = [sheetUnit, studyUnit].map(tidyUnit);
  if (given === undefined || given.toLowerCase() === wanted?.toLowerCase() || RESULT_WORD.test(` ${given}`))
    return 1;
  const [from, to] = [given, wanted].map((unit) => DEGREES_IN.get(unit ?? ''));
  if (from !== undefined && to !== undefined) return from / to;
  if (wanted === undefined && !RESCALING_UNIT.test(given)) return 1;
  const theirs = wanted === undefined ? 'the study gives it no unit' : `the study has it in ${wanted}`;
  throw new InputError(
    `${name} is in ${given} here, and ${theirs}; give the column in the study's unit, without a label`,
  );
}
