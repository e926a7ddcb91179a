import type { StudyOutline } from '../../shared/api/responses';
import { number } from '../../shared/figures/words';
import type { KeyPath } from '../../shared/problems';
import type { RunResult } from '../../shared/results/run';
import type { Settled } from '../../shared/study/aircraft';
import type { TemplateName } from '../../shared/study/templates';
import type { Context, NotationName } from './notation';

/** All that the forms are made from. */
export interface StudyView {
  template?: TemplateName;
  get(path: KeyPath): unknown;
  keys(path: KeyPath): string[];
  list(path: KeyPath): unknown[];
  /** These three are known, as far as they can be, even while the study has problems. */
  coefficients: { name: string; inputs: string[] }[];
  states: string[];
  controls: string[];
  /** What a template took, or its file states, for the keys that may be left out. */
  settled?: Partial<Settled>;
  /** Only while the study is valid. */
  outline?: StudyOutline;
  /** The last run, while its plan or its design is still that of the study. */
  planned?: RunResult;
  designed?: RunResult;
}

/** One key of a study, as a field of a form. */
export interface FieldSpec extends Context {
  path: KeyPath;
  label: string;
  /** What an empty field means. */
  placeholder?: string;
  hint?: string;
  notation?: NotationName;
  /** Labels by value, for a key that takes one of a few. The first is what its absence means. */
  choices?: Record<string, string>;
  /** It may be a table, and has a button to choose the file. */
  tabular?: boolean;
  /** The columns of its panel that it takes. */
  span?: number;
  /** How many of the keys that lead to it stay when it is emptied. */
  keep?: number;
}

export interface PanelSpec {
  title: string;
  hint?: string;
  /** The key that holds all its fields, if one does. */
  path?: KeyPath;
  fields: FieldSpec[];
  across?: number;
}

/** Its path lies within a row, and is empty where the row is a single value. */
export interface ColumnSpec extends FieldSpec {
  /** Its share of the width. */
  grow?: number;
  /** What differs from row to row. */
  inRow?(name: string): Partial<FieldSpec>;
}

/** A mapping from names to values, as a table. */
export interface RowsSpec {
  title: string;
  hint?: string;
  path: KeyPath;
  columns: ColumnSpec[];
  /** What a new row is called, and what it holds. */
  noun: string;
  starter: unknown;
  /** The names that a row may have, if it cannot have any. A new row takes the first that is left. */
  among?: string[];
}

/** A table whose rows the study decides, such as one for each coefficient. */
export interface GridSpec {
  title: string;
  hint?: string;
  path: KeyPath;
  rows: { name: string; path: KeyPath; fields: FieldSpec[] }[];
}

export const cellOf = (rows: RowsSpec, name: string, column: ColumnSpec): FieldSpec => ({
  ...column,
  path: [...rows.path, name, ...column.path],
  keep: rows.path.length + 1,
  ...column.inRow?.(name),
});

export const titleOf = ({ label, unit }: Pick<FieldSpec, 'label' | 'unit'>) =>
  unit ? `${label} (${unit})` : label;

/** The placeholder of a field that Leadline fills for itself, with the value that it took once there is one. */
export function automatic(used: number | string | null | undefined, otherwise = 'automatic'): string {
  if (used === undefined || used === null) return otherwise;
  return `auto: ${typeof used === 'number' ? number(Math.abs(used) < 1e-9 ? 0 : used, 4) : used}`;
}
