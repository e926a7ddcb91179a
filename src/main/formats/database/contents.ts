import { SIGMA_SUFFIX, type DatabaseSummary } from '../../../shared/database';
import type { UpdatedTable } from '../../../solver/database/updated-table';

/** An updated table and where it came from. */
export type Database = Pick<UpdatedTable, 'axes' | 'points' | 'coefficients'> &
  Pick<DatabaseSummary, 'provenance'>;

export interface Column {
  name: string;
  unit?: string;
  values: number[];
}

export const axisColumns = ({ axes, points }: Database): Column[] =>
  axes.map(({ name, unit }, axis) => ({ name, unit, values: points.map((point) => point[axis]) }));

/** Each coefficient, with its standard deviation beside it. */
export const resultColumns = ({ coefficients }: Database): Column[] =>
  coefficients.flatMap(({ name, values, sigmas }) => [
    { name, values },
    { name: name + SIGMA_SUFFIX, values: sigmas },
  ]);

/** Text that cannot break out of its line, in any of the formats. */
export const oneLine = (text: string) =>
  text.replace(/[\p{Cs}\p{Cc}\p{Zl}\p{Zp}\ufffe\uffff]+/gu, ' ').trim();

/** Gives each name a distinct one of ASCII letters, digits and underscores, as MATLAB and XML's IDs need. */
export function identifiers(reserved: string[] = []): (name: string) => string {
  const taken = new Set(reserved);
  const GREEK: Record<string, string> = {
    α: 'alpha',
    β: 'beta',
    γ: 'gamma',
    δ: 'delta',
    Δ: 'd',
    θ: 'theta',
    φ: 'phi',
  };
  return (name) => {
    const plain = name
      .replace(/\P{ASCII}/gu, (letter) => GREEK[letter] ?? '_')
      .replace(/\W+/g, '_')
      .replace(/^(?![A-Za-z])/, 'x')
      .slice(0, 58);
    let id = plain;
    for (let count = 2; taken.has(id); count++) id = `${plain}_${count}`;
    taken.add(id);
    return id;
  };
}
