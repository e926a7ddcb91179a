import type { KeyPath } from '../../shared/problems';
import type { NotationName } from './notation';

/** One key of a study, as a field of a form. */
export interface FieldSpec {
  path: KeyPath;
  label: string;
  unit?: string;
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
