import { counted } from '../../../../shared/figures/words';
import { InputError } from '../../../../shared/problems';
import { conditionsIn, updateConditions } from '../columns/conditions';
import { findHeader, givesUnits, isRule, textOf, type Header } from './header';
import { checkCount, LIMITS } from '../cells/limits';
import {
  isLabelled,
  matrixPart,
  matrixTop,
  readCountedMatrix,
  type MatrixContext,
  type MatrixTop,
} from './matrix';
import { isHole, isNumber, isText, parseNumber } from '../cells/numbers';
import { excerpt } from '../cells/wording';
import {
  ColumnBuilder,
  newPart,
  PREVIEW_ROWS,
  type Condition,
  type Part,
  type RawColumn,
} from '../columns/part';
import type { Row } from '../cells/row';
import type { Sheet } from '../cells/sheets';
import { splitSideBySide } from './side-by-side';

const MOST_ROWS_ABOVE = 200;
const SUMMARY = /^(?:totals?|sum|mean|average|avg|min(?:imum)?|max(?:imum)?|std\w*)\b/i;

/** A run of data rows under one header. */
interface Block {
  header?: Header;
  top?: MatrixTop;
  /** Rows of text before it, without its header. */
  above: Row[];
  conditions: Condition[];
  first: Row;
  width: number;
  /** The columns that hold a number in its first row. */
  numeric: number[];
  builder: ColumnBuilder;
  preview: Row[];
  /** The first row that has a number beyond the last heading. */
  overflow?: Row;
}

/** Finds the tables among the titles, comments, headers and numbers of a sheet. */
export function readLayout(sheet: Sheet, context: MatrixContext): Part[] {
  const matrix = readCountedMatrix(sheet, context);
  if (matrix) return [matrix];
  const scanner = new BlockScanner(sheet, context);
  let previous: Row | undefined;
  for (const row of sheet.rows) {
    if (previous) scanner.read(previous, row);
    previous = row;
  }
  if (previous) scanner.read(previous, undefined);
  return scanner.finish();
}

class BlockScanner {
  private readonly blocks: Block[] = [];
  /** The rows of text since the last row of data. */
  private pending: Row[] = [];
  private readonly skipped = { count: 0, example: '' };
  private cellCount = 0;
  private textCount = 0;
  /** The header that the caller seeks is among the pending rows. */
  private announced?: Row;

  constructor(
    private readonly sheet: Sheet,
    private readonly context: MatrixContext,
  ) {}

  read(row: Row, next: Row | undefined): void {
    const block = this.blocks.at(-1);
    const fits = block !== undefined && !row.comment && this.belongs(row, block);
    if (fits && this.pending.length === 0) return this.add(block, row);
    const { isHeader } = this.context;
    if (!row.cells.some(isNumber) && isHeader?.(row.cells.map(String))) this.announced = row;
    if (this.pending.length > 0 && !fits && givesUnits(row, next) && this.isUnderHeader(next))
      return this.hold(row);
    if (!row.comment && this.startsMatrix(row, next, block)) return;
    const isData =
      looksLikeData(row) || (this.announced !== undefined && this.isSparseData(row, this.announced));
    // If the rows before this one found no header, neither will it.
    const strays =
      !fits &&
      this.pending.length > 2 &&
      this.pending.slice(-3).every(looksLikeData) &&
      row.cells.some(isText);
    if (strays || (!fits && !isData)) return this.hold(row);

    const header = findHeader(this.pending, row, this.sheet, isHeader);
    const repeated = header !== undefined && header.headings.join() === block?.header?.headings.join();
    // Among data, a comment is a new header only if it is plainly one.
    const isNew =
      header && !repeated && (!block?.header || !header.rows[0].comment || header.known > 1 || header.sought);
    const above = this.pending.filter(
      (text) => !isRule(text) && !((isNew || repeated) && header.rows.includes(text)),
    );
    if (isNew) return this.open({ header }, above, row);
    if (!fits) return row.cells.some(isText) || block?.header ? this.hold(row) : this.open({}, above, row);

    const restated = conditionsIn(above.map(textOf)).length > 0;
    const newUnits = repeated && header.rows.length > 1 && header.units.join() !== block.header?.units.join();
    if (restated || newUnits || (repeated && above.length > 0)) {
      return this.open({ header: newUnits ? header : block.header, top: block.top }, above, row);
    }
    this.skip(above);
    this.add(block, row);
  }

  finish(): Part[] {
    this.skip(this.pending.filter((row) => !isRule(row)));
    const { count, example } = this.skipped;
    const parts = this.blocks.flatMap((block) =>
      splitSideBySide(this.toPart(block), block.above.at(-1)?.cells ?? []),
    );
    checkCount('blocks', parts.length, LIMITS.parts);
    if (count > 0) {
      for (const { warnings } of parts)
        warnings.push(
          `Skipped ${counted(count, 'line')} of text among or below the data, such as ${example}.`,
        );
    }
    return parts;
  }

  private isUnderHeader(data: Row | undefined): boolean {
    return data !== undefined && findHeader(this.pending.slice(-1), data, this.sheet) !== undefined;
  }

  /** Under a header that is certain, a row is data however few of its cells are filled in. */
  private isSparseData({ cells, text, comment }: Row, header: Row): boolean {
    const lead = cells.find((cell) => cell !== '');
    if (comment || !cells.some(isNumber) || isUnitsWithOnes(cells)) return false;
    if (!isText(lead)) return true;
    const isRemark =
      SUMMARY.test(lead) || /[=:]/.test(lead) || conditionsIn([text ?? cells.join(' ')]).length > 0;
    return !isRemark && (this.sheet.delimiter !== 'space' || cells.length >= header.cells.length);
  }

  private belongs(row: Row, block: Block): boolean {
    const { header } = block;
    return (
      this.resembles(row, block) ||
      (header?.sought === true && !this.announced && this.isSparseData(row, header.rows[0]))
    );
  }

  private resembles({ cells, text }: Row, { numeric, top, width }: Block): boolean {
    let [numbers, texts] = [0, 0];
    for (const i of numeric) {
      if (!Number.isNaN(parseNumber(cells[i], this.sheet.decimal))) numbers++;
      else if (!isHole(cells[i])) texts++;
    }
    // The top of the next matrix has a blank or a word where this one has its axis.
    const cornerless =
      this.sheet.delimiter === 'space' && cells.length === width - 1 && this.pending.length > 0;
    if (top && (cornerless || !isNumber(cells[top.start - 1]))) return false;
    if (texts === 0) return numbers > 0;
    const lead = cells[numeric[0]];
    if (isText(lead) && (SUMMARY.test(lead) || conditionsIn([text ?? cells.join(' ')]).length > 0))
      return false;
    return numbers >= texts;
  }

  private startsMatrix(row: Row, next: Row | undefined, block: Block | undefined): boolean {
    const { axes, values } = this.context.options;
    // Some programs put a number in the corner. Only the options can tell that from a table without a header.
    const numericCorner =
      !block &&
      axes?.length === 2 &&
      values !== undefined &&
      row.cells.every(isNumber) &&
      row.cells.length === next?.cells.length;
    const top = matrixTop(numericCorner ? { ...row, cells: row.cells.with(0, '') } : row, next, this.sheet);
    if (!top || !next) return false;
    const headed =
      this.announced ||
      findHeader(this.pending, row, this.sheet) !== undefined ||
      (block?.header && this.belongs(row, block));
    if (headed && !isLabelled(top)) return false;
    const above = this.pending.filter((text) => !isRule(text));
    this.open({ top }, above, next, [row]);
    return true;
  }

  private hold(row: Row): void {
    checkCount('lines that are not data', ++this.textCount, LIMITS.textLines);
    if (this.pending.push(row) < 2 * MOST_ROWS_ABOVE) return;
    this.skip(this.pending.splice(MOST_ROWS_ABOVE / 2, MOST_ROWS_ABOVE));
  }

  private skip(rows: Row[]): void {
    for (const row of this.blocks.length > 0 ? rows : []) {
      if (row.comment) continue;
      this.skipped.count++;
      this.skipped.example ||= `${excerpt(textOf(row))} on line ${row.line}`;
    }
  }

  /** A matrix opens at its `topRow`, one row ahead of its data. */
  private open(kind: Pick<Block, 'header' | 'top'>, above: Row[], first: Row, topRow?: Row[]): void {
    const { header, top } = kind;
    checkCount('blocks', this.blocks.length + 1, LIMITS.parts);
    if (header) placeXflr5Columns(header, first);
    const width = top ? top.start + top.levels.length : (header?.headings.length ?? first.cells.length);
    const block: Block = {
      ...kind,
      above,
      conditions: updateConditions(this.blocks.at(-1)?.conditions ?? [], conditionsIn(above.map(textOf))),
      first,
      width,
      numeric: [...first.cells.keys()].filter((i) => i < width && isNumber(first.cells[i])),
      builder: new ColumnBuilder(width, this.sheet.decimal),
      preview: [...(topRow ?? header?.rows ?? [])],
    };
    this.blocks.push(block);
    if (header) this.skip(above.filter((row) => row.line > header.rows[0].line && looksLikeData(row)));
    [this.pending, this.announced] = [[], undefined];
    if (!topRow) this.add(block, first);
  }

  private add(block: Block, row: Row): void {
    const { cells, line } = row;
    const { delimiter } = this.sheet;
    if (this.pending.length > 0) [this.pending, this.announced] = [[], undefined];
    if (cells.length !== block.width) {
      const extra = cells.slice(block.width).some(isNumber);
      // Where cells keep no places, or a decimal comma may have split one, the columns have shifted.
      const shifted =
        delimiter === 'space'
          ? cells.length < block.width ||
            (extra && cells.length !== block.first.cells.length && !isText(cells[block.width]))
          : extra && (delimiter === 'comma' || block.top !== undefined);
      // A run that has not been made yet has its inputs, and stops short of its results.
      const { header } = block;
      const isUnfilled =
        header?.sought && !extra && !this.context.isHeader?.(header.headings.slice(0, cells.length));
      if (shifted && !isUnfilled) {
        const cure =
          delimiter === 'space'
            ? 'mark each hole with NaN, or, if long rows wrap, put each on one line'
            : 'quote any number that has a decimal comma';
        throw new InputError({
          line,
          message: `this row has ${counted(cells.length, 'value')} for ${block.width} columns; ${cure}`,
        });
      }
      if (extra) block.overflow ??= row;
    }
    checkCount('cells', (this.cellCount += block.width), LIMITS.cells);
    block.builder.add(cells, line);
    if (block.preview.length <= PREVIEW_ROWS) block.preview.push(row);
  }

  private toPart({ header, top, above, conditions, first, width, builder, preview, overflow }: Block): Part {
    const { columns, warnings, lines } = builder.finish(header?.headings ?? Array<string>(width).fill(''));
    columns.forEach(
      (column, i) =>
        (column.unit ??= header?.units[i] ?? (/\d ?°$/.test(String(first.cells[i])) ? 'deg' : undefined)),
    );
    const title = above.findLast((row) => !row.comment) ?? above.at(-1);
    const place = {
      name: title ? excerpt(textOf(title)).slice(1, -1) : `line ${first.line}`,
      conditions,
      preview: preview.map(({ cells }) => cells.map(String)),
    };
    if (top) {
      const side = first.cells.slice(0, top.start).filter(isText).join(' ');
      const part = matrixPart(top, columns.slice(top.start - 1), above, side, this.context);
      return { ...part, ...place, warnings: [...warnings, ...part.warnings] };
    }
    if (overflow && startsWithRowNumbers(columns)) {
      const message = `each row starts with its number, which the header does not name; put a name such as "row" at the start of the header`;
      throw new InputError({ line: overflow.line, message });
    }
    if (header && /^Chinge,,,XCp/i.test(header.headings.slice(-4).join())) {
      warnings.push(
        `The rows have ${width} values under ${header.headings.filter(Boolean).length} headings. As XFLR5 writes them, XCp is the last.`,
      );
    }
    if (overflow) {
      warnings.push(
        `The header has ${width} names, but line ${overflow.line} has ${overflow.cells.length} columns. The names were matched from the left, and the rest was left out.`,
      );
    }
    return newPart(place.name, columns, {
      ...place,
      warnings,
      lines,
      title: title && place.name,
      headerless: !header,
    });
  }
}

/** XFLR5 prints two values that it does not name, between Chinge and XCp. */
function placeXflr5Columns({ headings }: Header, { cells }: Row): void {
  if (/^Chinge,XCp/i.test(headings.slice(-2).join()) && cells.length === headings.length + 2)
    headings.splice(-1, 0, '', '');
}

/** R and pandas print row numbers under no heading. VSPAERO's first column, Beta, only looks like them. */
function startsWithRowNumbers([{ heading, values }]: RawColumn[]): boolean {
  const counts =
    values.length > 1 &&
    [0, 1].includes(values[0]) &&
    values.every((value, row) => value === values[0] + row);
  return counts && heading !== 'Beta';
}

function looksLikeData({ cells, comment }: Row): boolean {
  if (comment || cells.some((cell) => typeof cell === 'string' && /^=$|[=:]$/.test(cell.slice(-2))))
    return false;
  if (isUnitsWithOnes(cells)) return false;
  const numbers = cells.filter(isNumber).length;
  return numbers > 1 || (numbers === 1 && cells.length > 1 && !cells.some(isText));
}

/** A row of units may give a pure number's as 1. */
const isUnitsWithOnes = (cells: Row['cells']) =>
  cells.some((cell) => /^\W?(?:deg|rad|°)\W?$/.test(String(cell))) &&
  cells.filter(isNumber).every((cell) => /^\(?1\)?$/.test(String(cell)));
