import type { HeldSetting, TablePreview } from '../../../../shared/table';
import { checkShape } from '../cells/limits';
import { parseHeading, type Heading } from './vocabulary';
import { isHole, parseNumber, readAsThousands, type Cell, type DecimalMark } from '../cells/numbers';
import type { Remarks } from '../cells/wording';

export interface RawColumn extends Heading {
  heading: string;
  /** NaN where a cell is not a number. */
  values: Float64Array;
  /** By row, the cells that hold text. */
  texts?: (string | undefined)[];
  firstText?: { line: number; text: string };
  /** The name is certain, and is not to be worked out from the heading. */
  named?: boolean;
}

/** A value that a title or comment gives for a whole block, such as `Mach = 0.8`. */
export interface Condition {
  name: string;
  value: number;
  unit?: string;
}

/** One sheet, zone, case or block of a file, before its meaning is worked out. */
export interface Part extends Remarks {
  name: string;
  columns: RawColumn[];
  conditions: Condition[];
  preview: TablePreview;
  /** The line of text that it stands under. */
  title?: string;
  /** For each row, its line in a text file or a sheet. */
  lines?: Float64Array;
  sheet?: string;
  /** Parts of different families are never joined unasked. */
  family?: string;
  /** The one to read when the user has not chosen. */
  preferred?: boolean;
  headerless?: boolean;
  /** The inputs of a model that its sampling did not vary. */
  held?: HeldSetting[];
}

export const PREVIEW_ROWS = 12;
const PREVIEW_COLUMNS = 60;

export function newPart(name: string, columns: RawColumn[], rest: Partial<Part> = {}): Part {
  return { name, columns, conditions: [], preview: [], notes: [], warnings: [], ...rest };
}

export function newColumn(heading: string, values: Float64Array, rest: Partial<RawColumn> = {}): RawColumn {
  return { heading, ...parseHeading(heading), values, ...rest };
}

export const rowCountOf = (columns: readonly RawColumn[]) => columns[0]?.values.length ?? 0;

export function columnNamed<Column extends { name: string }>(columns: readonly Column[], name: string) {
  return columns.find((column) => column.name === name);
}

export function keepRows(columns: readonly RawColumn[], keeps: (row: number) => boolean): void {
  const rows: number[] = [];
  for (let row = 0; row < rowCountOf(columns); row++) if (keeps(row)) rows.push(row);
  if (rows.length === rowCountOf(columns)) return;
  for (const column of columns) {
    const { values, texts } = column;
    column.values = Float64Array.from(rows, (row) => values[row]);
    column.texts &&= rows.map((row) => texts?.[row]);
  }
}

export function previewOf(columns: readonly RawColumn[]): TablePreview {
  const rows = Array.from({ length: Math.min(PREVIEW_ROWS, rowCountOf(columns)) }, (_, row) =>
    columns.map(({ values }) => (Number.isNaN(values[row]) ? '' : String(values[row]))),
  );
  return [columns.map(({ heading }) => heading), ...rows];
}

export function trimPreview(rows: string[][]): string[][] {
  return rows.map((cells) => cells.slice(0, PREVIEW_COLUMNS).map((cell) => cell.slice(0, 80)));
}

/** A list of numbers that grows without the cost of an array of objects. */
export class NumberList {
  length = 0;
  private store = new Float64Array(16);

  push(value: number): void {
    if (this.length === this.store.length) {
      const larger = new Float64Array(Math.ceil(1.5 * this.length));
      larger.set(this.store);
      this.store = larger;
    }
    this.store[this.length++] = value;
  }

  get values(): Float64Array {
    return this.store.subarray(0, this.length);
  }
}

/** Gathers rows of cells into columns of numbers. */
export class ColumnBuilder {
  rowCount = 0;
  private readonly lists: NumberList[];
  private readonly found: Pick<RawColumn, 'texts' | 'firstText'>[];
  private readonly lines = new NumberList();
  private thousands?: string;

  constructor(
    width: number,
    private readonly decimal: DecimalMark,
  ) {
    this.lists = Array.from({ length: width }, () => new NumberList());
    this.found = this.lists.map(() => ({}));
  }

  add(cells: readonly Cell[], line: number): void {
    const { lists, decimal } = this;
    checkShape(this.rowCount + 1, lists.length);
    for (let i = 0; i < lists.length; i++) {
      const cell = cells[i];
      const value = parseNumber(cell, decimal);
      lists[i].push(value);
      if (!Number.isNaN(value)) {
        if (Math.abs(value) < 1000 || !readAsThousands(cell, decimal)) continue;
        this.thousands ??= `"${cell}" on line ${line} was read as ${value}, as were others like it. If its mark is a decimal one, set the option "decimal".`;
      } else if (!isHole(cell)) {
        const found = this.found[i];
        const texts = (found.texts ??= []);
        while (texts.length < this.rowCount) texts.push(undefined);
        texts.push(cell === texts.at(-1) ? texts.at(-1) : String(cell));
        found.firstText ??= { line, text: String(cell) };
      }
    }
    this.lines.push(line);
    this.rowCount++;
  }

  finish(headings: readonly string[]): Pick<Part, 'columns' | 'warnings' | 'lines'> {
    const columns = headings.map((heading, i) => newColumn(heading, this.lists[i].values, this.found[i]));
    return { columns, lines: this.lines.values, warnings: this.thousands ? [this.thousands] : [] };
  }
}
