import { InputError } from '../../../shared/problems';
import { own } from '../../../shared/records';
import { coefficientInputs } from '../../../shared/study/campaign';
import type { Study } from '../../../shared/study/schema';
import { quantitiesOf } from '../../../solver/campaign/reads';
import { DEGREES_IN_A_RADIAN } from '../tables/columns/angles';
import { nameColumns } from '../tables/columns/naming';
import { newColumn, newPart, type RawColumn } from '../tables/columns/part';
import {
  isAngle,
  isQualified,
  MEASURED_WORD,
  parseHeading,
  standardName,
  tidyUnit,
  type Heading,
} from '../tables/columns/vocabulary';

/** Something that a study wants a column for. */
export interface Wanted {
  name: string;
  /** What the reader would call a column of this name, in a table of all the study's names. */
  meaning: string;
  /** What the study's own tables call it. */
  aliases: string[];
  unit?: string;
}

type Named = Heading & Pick<RawColumn, 'heading'>;

const squeeze = (name: string) => name.toLowerCase().replace(/[\s_]/g, '');
const isMoment = (name: string) => name === 'CLL' || name === 'CLN';
const meaningOf = (name: string) => (standardName(name) ?? name).replace(/^CLM$/, 'CM');

/** The study's inputs and coefficients, and the sums that its balances read. */
export function wantedBy(study: Study): Wanted[] {
  const names = [...coefficientInputs(study.coefficients), ...quantitiesOf(study).keys()];
  const part = newPart(
    '',
    names.map((name) => newColumn(name, new Float64Array())),
  );
  nameColumns(part, {});
  const tables = [...study.coefficients].flatMap(([name, { nominal, inputs }]) =>
    typeof nominal === 'string' ? [] : { name, inputs, ...nominal },
  );
  return names.map((name, i) => {
    const fed = tables.filter(({ inputs }) => inputs.includes(name));
    // An increment's table may call it by the name of the whole.
    const headed = tables.filter((table) => table.name === name && !/^(?:d|delta|Δ)/i.test(name));
    const aliases = [...fed.map(({ map }) => own(map, name)), ...headed.map(({ column }) => column)].filter(
      (alias) => alias !== undefined,
    );
    // A table's angles are in degrees, so an unlabelled alpha or beta that feeds a table is too.
    const isTabulatedAngle =
      fed.length > 0 && [name, ...aliases].some((one) => isAngle(standardName(one) ?? ''));
    const unit =
      (study.states.get(name) ?? study.controls.get(name) ?? study.parameters.get(name))?.unit ??
      (isTabulatedAngle ? 'deg' : undefined);
    return {
      name,
      meaning: meaningOf(isMoment(part.columns[i].name) ? part.columns[i].name : name),
      aliases,
      unit,
    };
  });
}

/** From this distance on, only the study's tables link a column to a name. */
export const BY_ALIAS = 5;

/** How well a column stands for a name of the study: 0 is exactly, and Infinity not at all. */
export function distanceOf(column: Named, { name, meaning, aliases }: Wanted): number {
  const written = parseHeading(column.heading).name.replace(MEASURED_WORD, '');
  // The reader has looked at the other columns and the numbers, so its word on Cl and Cn is final.
  if (isMoment(column.name) && /^C[LN]$/.test(name) && meaning !== column.name) return Infinity;
  if (isQualified(column) && column.heading !== name) return Infinity;
  // It may also have given the name to a better column: RASAero II's plain CD is not the drag.
  const keepsName = column.name !== 'CD0' || name === 'CD0';
  if (keepsName && column.heading === name) return 0;
  if (column.name === name || (keepsName && written === name)) return column.name === name ? 1 : 1.5;
  const named = column.name.replace(MEASURED_WORD, '');
  if (meaningOf(named) === meaning && column.name === meaning) return 2;
  if (squeeze(named) === squeeze(name)) return 3;
  if (meaningOf(named) === meaning) return 4;
  return aliases.some((alias) => meaningOf(alias) === meaningOf(named) || squeeze(alias) === squeeze(named))
    ? BY_ALIAS
    : Infinity;
}

/**
 * The column of each name that has one. A column goes to the name that it is closest to, so a sheet with both
 * CN and Cn is read as meant. `ambiguous` lists names that two columns fit equally well.
 */
export function matchColumns<Column extends Named>(all: readonly Column[], wanted: readonly Wanted[]) {
  const distances = all.map((column) => wanted.map((one) => distanceOf(column, one)));
  const columns = new Map<string, Column>();
  const ambiguous: string[] = [];
  wanted.forEach(({ name }, n) => {
    const fits = distances.map((row) => (row[n] === Math.min(...row) ? row[n] : Infinity));
    const best = fits.reduce((least, fit) => Math.min(least, fit), Infinity);
    if (best === Infinity) return;
    const index = fits.indexOf(best);
    if (best === BY_ALIAS && distances[index].filter((fit) => fit === best).length > 1) return;
    if (fits.lastIndexOf(best) !== index) ambiguous.push(name);
    columns.set(name, all[index]);
  });
  return { columns, ambiguous };
}

/** Whether these columns give some coefficient with all its inputs. */
export function holdsResults(study: Study, columns: ReadonlyMap<string, unknown>): boolean {
  return [...quantitiesOf(study)].some(([name, { inputs }]) =>
    [name, ...inputs].every((one) => columns.has(one)),
  );
}

const DEGREES_IN = new Map([
  ['deg', 1],
  ['rad', DEGREES_IN_A_RADIAN],
  ['mrad', DEGREES_IN_A_RADIAN / 1000],
]);
/** These change a number that the study may well have left unlabelled. */
const RESCALING_UNIT = /^(m?rad|%|percent|counts?|cts|[x×*].*10.*)$/i;

/** What turns a column's numbers into the study's unit. Only angles are converted; other mismatches are refused. */
export function unitFactor(name: string, sheetUnit?: string, studyUnit?: string): number {
  const [given, wanted] = [sheetUnit, studyUnit].map(tidyUnit);
  if (given === undefined || given.toLowerCase() === wanted?.toLowerCase() || MEASURED_WORD.test(` ${given}`))
    return 1;
  const [from, to] = [given, wanted].map((unit) => DEGREES_IN.get(unit ?? ''));
  if (from !== undefined && to !== undefined) return from / to;
  if (wanted === undefined && !RESCALING_UNIT.test(given)) return 1;
  const theirs = wanted === undefined ? 'the study gives it no unit' : `the study has it in ${wanted}`;
  throw new InputError(
    `${name} is in ${given} here, and ${theirs}; give the column in the study's unit, without a label`,
  );
}
