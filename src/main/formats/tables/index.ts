import { InputError } from '../../../shared/problems';
import {
  AmbiguousTable,
  type ImportedTable,
  type ImportOptions,
  type TableFormat,
} from '../../../shared/table';
import { chooseParts, pickNamed } from './columns/choice';
import { conditionsIn, updateConditions } from './columns/conditions';
import { isDatcom, readDatcom } from './layouts/datcom';
import { interpret } from './table/interpret';
import { readLayout } from './layouts/blocks';
import { checkFileSize } from './cells/limits';
import { checkRenames, nameColumns } from './columns/naming';
import { addConditions, joinParts } from './columns/joining';
import { excerpt, PREVIEW_ROWS, type Part } from './columns/part';
import {
  firstRows,
  isWorkbook,
  readText,
  textSheet,
  workbookSheets,
  type Remarks,
  type Sheet,
} from './cells/sheets';
import { isTecplot, readTecplot } from './layouts/tecplot';

const PREVIEW_COLUMNS = 60;
const MOST_REMARKS = 40;

interface Contents extends Pick<ImportedTable, 'format' | 'checks'> {
  parts: Part[];
  /** The sheets of a workbook. The option "sheet" has already been applied to its parts. */
  sheets?: string[];
}

/**
 * Reads a table in any format that we know, which the content shows. `inputs` are the names by which a study
 * wants to look values up: columns of those names are axes. Throws `AmbiguousTable` where the user must choose.
 */
export async function readTable(
  fileName: string,
  bytes: Uint8Array,
  options: ImportOptions = {},
  inputs: readonly string[] = [],
): Promise<ImportedTable> {
  const reading = new Reading(fileName, options, inputs);
  try {
    checkFileSize(bytes.length);
    return reading.toTable(await reading.open(bytes));
  } catch (error) {
    if (error instanceof AmbiguousTable)
      throw new AmbiguousTable(error.questions, { ...reading.context, file: fileName });
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => ({ ...problem, file: fileName })));
  }
}

class Reading {
  /** What a dialog can show beside a question. */
  context: AmbiguousTable['context'] = {};
  private readonly remarks: Remarks = { notes: [], warnings: [] };

  constructor(
    private readonly fileName: string,
    private readonly options: ImportOptions,
    private readonly inputs: readonly string[],
  ) {}

  async open(bytes: Uint8Array): Promise<Contents> {
    const { options, remarks } = this;
    if (options.format === 'xlsx' || isWorkbook(bytes))
      return this.openWorkbook(await workbookSheets(bytes, options));
    const text = readText(bytes, options, remarks);
    const format = options.format ?? detectFormat(text);
    if (format === 'tecplot') return { format, parts: readTecplot(text) };
    if (format === 'datcom') return { format, parts: readDatcom(text) };
    if (format === 'daveml') {
      const { readDaveMl } = await import('./models/sampling');
      const { part, checks } = readDaveMl(text, options, this.inputs);
      return { format, parts: [part], checks };
    }
    const sheet = textSheet(text, options);
    const parts = this.partsOf(sheet);
    remarks.notes.push(
      `Columns are separated by ${sheet.delimiter}s${sheet.decimal === 'comma' ? ', with decimal commas' : ''}.`,
    );
    return { format, parts };
  }

  private partsOf(sheet: Sheet): Part[] {
    const preview = trimPreview(firstRows(sheet.rows, PREVIEW_ROWS).map(({ cells }) => cells.map(String)));
    this.context = { preview };
    const stem = this.fileName.replace(/^.*[\\/]/, '').replace(/\.\w+$/, '');
    const parts = readLayout(sheet, { options: this.options, titles: [sheet.name, stem] });
    return parts.map((part) => (part.preview.length > 0 ? part : { ...part, preview }));
  }

  private openWorkbook(sheets: Sheet[]): Contents {
    const chosen = this.options.sheet === undefined ? sheets : pickNamed(sheets, this.options.sheet, 'sheet');
    const failures: { sheet: Sheet; error: InputError; context: Reading['context'] }[] = [];
    const parts = chosen.flatMap((sheet) => {
      try {
        const conditions = conditionsIn([sheet.name], true);
        return this.partsOf(sheet).map((part) => ({
          ...part,
          sheet: sheet.name,
          conditions: updateConditions(conditions, part.conditions),
        }));
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        failures.push({ sheet, error, context: this.context });
        return [];
      }
    });
    if (
      failures.length > 0 &&
      (this.options.sheet !== undefined || parts.every(({ headerless }) => headerless))
    ) {
      this.context = failures[0].context;
      throw failures[0].error;
    }
    for (const { sheet, error } of failures)
      this.remarks.warnings.push(`Sheet ${excerpt(sheet.name)} was not read: ${error.message}`);
    return { format: 'xlsx', parts, sheets: sheets.map(({ name }) => name) };
  }

  toTable({ format, parts, sheets = [], checks }: Contents): ImportedTable {
    const { options, remarks } = this;
    if (parts.length === 0)
      throw new InputError(
        'found no rows of numbers; a table needs a header, and rows with at least two numbers below it',
      );
    for (const other of ['sheet', 'zone', 'sample'] as const) {
      const applies = { sheet: 'xlsx', zone: 'tecplot', sample: 'daveml' }[other];
      if (options[other] !== undefined && format !== applies)
        throw new InputError(`the option "${other}" is for ${applies} files, and this is ${format}`);
    }
    checkRenames(parts, options);
    for (const part of parts) nameColumns(part, options);
    addConditions(parts);
    const { used, offer, warnings } = chooseParts(
      parts,
      format === 'tecplot' ? 'zone' : 'case',
      sheets,
      options,
    );
    remarks.warnings.push(...warnings);

    const part = joinParts(used);
    const preview = trimPreview(part.preview);
    this.context = {
      preview,
      mapping: part.columns.map(({ heading, name, unit }) => ({ heading, name, unit, role: 'ignored' })),
    };
    const meaning = interpret(part, options, this.inputs);
    const gather = (kind: keyof Remarks) => capped([...new Set([...remarks[kind], ...part[kind]])]);
    return {
      format,
      ...meaning,
      notes: gather('notes'),
      warnings: gather('warnings'),
      preview,
      parts: offer,
      checks,
    };
  }
}

function detectFormat(text: string): TableFormat {
  const head = text.slice(0, 100_000);
  if (/^\s*<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?DAVEfunc)/.test(head)) return 'daveml';
  return isDatcom(text) ? 'datcom' : isTecplot(head) ? 'tecplot' : 'text';
}

function trimPreview(rows: string[][]): string[][] {
  return rows.map((cells) => cells.slice(0, PREVIEW_COLUMNS).map((cell) => cell.slice(0, 80)));
}

function capped(remarks: string[]): string[] {
  return remarks.length > MOST_REMARKS
    ? [...remarks.slice(0, MOST_REMARKS), `There are ${remarks.length - MOST_REMARKS} more.`]
    : remarks;
}
