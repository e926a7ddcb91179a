import type { Cell } from './numbers';

export interface Row {
  /** From 1. */
  line: number;
  /** Trimmed, and without the empty ones at the end. */
  cells: Cell[];
  /** The line as it stands in a text file, without its comment sign. */
  text?: string;
  /** It starts with a comment sign, which is not in its cells. It may still be the header. */
  comment?: boolean;
}
