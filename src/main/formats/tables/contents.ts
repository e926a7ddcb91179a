import { InputError } from '../../../shared/problems';
import type { AmbiguousTable, ImportedTable, ImportOptions, TableFormat } from '../../../shared/table';
import { checkFileSize } from './cells/limits';
import { isMatFile } from './cells/mat-file';
import { binaryRefusal, textRefusal, xmlRefusal } from './cells/refusals';
import { firstRows, isWorkbook, readText, textSheet, workbookSheets, type Sheet } from './cells/sheets';
import { excerpt, type Remarks } from './cells/wording';
import { pickNamed } from './columns/choice';
import { conditionsIn, updateConditions } from './columns/conditions';
import { addConditions } from './columns/joining';
import { checkRenames, nameColumns } from './columns/naming';
import { PREVIEW_ROWS, trimPreview, type Part } from './columns/part';
import { readLayout } from './layouts/blocks';
import { isC81, readC81 } from './layouts/c81';
import { isDatcom, readDatcom } from './layouts/datcom';
import { readMatlab } from './layouts/matlab';
import { isTecplot, readTecplot } from './layouts/tecplot';
import { statedVehicle } from './models/reference-area';
import { sampleModel } from './models/sampling';

/** A file as named columns. Tables and results both start from this. */
export interface Contents extends Remarks, Pick<ImportedTable, 'format' | 'checks' | 'vehicle'> {
  parts: Part[];
  /** The sheets of a workbook. The option "sheet" has already been applied to its parts. */
  sheets: string[];
}

export interface Request {
  options: ImportOptions;
  /** The inputs that a model file is sampled over, beside its usual ones. */
  inputs: readonly string[];
  /** Tells the header that the caller is looking for, however little the rows below it look like data. */
  isHeader?: (headings: readonly string[]) => boolean;
  /** Is kept up to date with what a dialog can show beside a question. */
  context?: AmbiguousTable['context'];
}

type Opened = Omit<Contents, keyof Remarks | 'sheets'> & { sheets?: string[] };

const OPTION_FORMATS = { sheet: ['xlsx'], zone: ['tecplot'], sample: ['daveml', 'jsbsim'] };
const XML_START = /^\s*<(?:\?xml|!--|!DOCTYPE|[A-Za-z][\w:.-]*(?:>\s*<|\s+[\w:]+=))/i;

/** Reads a file in any format that we know, which its content shows, and names the columns of each of its parts. */
export async function readContents(fileName: string, bytes: Uint8Array, request: Request): Promise<Contents> {
  const { options } = request;
  checkFileSize(bytes.length);
  const opener = new Opener(fileName, request);
  const opened = await opener.open(bytes);
  const { format, parts, sheets = [] } = opened;
  for (const [option, formats] of Object.entries(OPTION_FORMATS)) {
    if (options[option as keyof typeof OPTION_FORMATS] !== undefined && !formats.includes(format))
      throw new InputError(
        `the option "${option}" is for ${formats.join(' and ')} files, and this is ${format}`,
      );
  }
  if (parts.length > 0) {
    checkRenames(parts, options);
    for (const part of parts) nameColumns(part, options);
    addConditions(parts);
  }
  return { ...opened, sheets, ...opener.remarks };
}

class Opener {
  readonly remarks: Remarks = { notes: [], warnings: [] };
  private readonly context: AmbiguousTable['context'];

  constructor(
    private readonly fileName: string,
    private readonly request: Request,
  ) {
    this.context = request.context ?? {};
  }

  async open(bytes: Uint8Array): Promise<Opened> {
    const { options } = this.request;
    if (options.format === 'matlab' || isMatFile(bytes))
      return { format: 'matlab', parts: readMatlab(bytes, options, this.remarks) };
    const refusal = binaryRefusal(bytes);
    if (refusal) throw refusal;
    if (options.format === 'xlsx' || isWorkbook(bytes))
      return this.openWorkbook(await workbookSheets(bytes, options));
    const text = readText(bytes, options, this.remarks);
    const format = options.format ?? detectFormat(text);
    if (format === 'tecplot') return { format, parts: readTecplot(text) };
    if (format === 'datcom') return { format, parts: readDatcom(text) };
    if (format === 'c81') return { format, parts: readC81(text) };
    return format === 'text' ? this.openText(text) : this.openModel(text);
  }

  private openText(text: string): Opened {
    const { options } = this.request;
    // Numbers in a script or in JSON may line up well enough to pass for a table, but never under a header of ours.
    const refusal = options.format ? undefined : textRefusal(text);
    const sheet = textSheet(text, options);
    let parts: Part[];
    try {
      parts = this.partsOf(sheet);
    } catch (error) {
      throw error instanceof InputError ? (refusal ?? error) : error;
    }
    if (refusal && !options.rename && !parts.some(isPlainlyHeaded)) throw refusal;
    this.remarks.notes.push(
      `Columns are separated by ${sheet.delimiter}s${sheet.decimal === 'comma' ? ', with decimal commas' : ''}.`,
    );
    return { format: 'text', parts, vehicle: statedVehicle(text) };
  }

  private async openModel(text: string): Promise<Opened> {
    const { options, inputs } = this.request;
    const { parseXml, rootNameOf } = await import('./cells/xml');
    const root = rootNameOf(text);
    const format =
      root === 'DAVEfunc' ? 'daveml' : /^(?:fdm_config|aerodynamics)$/.test(root) ? 'jsbsim' : undefined;
    if (root === 'FDM_CONFIG')
      throw new InputError(
        "this is JSBSim's old format, of version 1; convert it to version 2, whose root is <fdm_config>",
      );
    if (!format) throw xmlRefusal(root);
    const read =
      format === 'daveml'
        ? (await import('./models/daveml')).readDaveMl
        : (await import('./models/jsbsim')).readJsbsim;
    const model: Pick<Opened, 'checks'> & ReturnType<typeof read> = read(parseXml(text));
    return {
      format,
      parts: [sampleModel(model, options, inputs)],
      checks: model.checks,
      vehicle: model.vehicle,
    };
  }

  private partsOf(sheet: Sheet): Part[] {
    const { options, isHeader } = this.request;
    const preview = trimPreview(firstRows(sheet.rows, PREVIEW_ROWS).map(({ cells }) => cells.map(String)));
    this.context.preview = preview;
    const stem = this.fileName.replace(/^.*[\\/]/, '').replace(/\.\w+$/, '');
    const parts = readLayout(sheet, { options, isHeader, titles: [sheet.name, stem] });
    return parts.map((part) => (part.preview.length > 0 ? part : { ...part, preview }));
  }

  private openWorkbook(sheets: Sheet[]): Opened {
    const wanted = this.request.options.sheet;
    const chosen = wanted === undefined ? sheets : pickNamed(sheets, wanted, 'sheet');
    const failures: { sheet: Sheet; error: InputError; preview?: string[][] }[] = [];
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
        failures.push({ sheet, error, preview: this.context.preview });
        return [];
      }
    });
    if (failures.length > 0 && (wanted !== undefined || parts.every(({ headerless }) => headerless))) {
      this.context.preview = failures[0].preview;
      throw failures[0].error;
    }
    for (const { sheet, error } of failures)
      this.remarks.warnings.push(`Sheet ${excerpt(sheet.name)} was not read: ${error.message}`);
    return { format: 'xlsx', parts, sheets: sheets.map(({ name }) => name) };
  }
}

/** Whether a part is a matrix or has a header, with none of the punctuation of code in it. */
const isPlainlyHeaded = ({ headerless, columns }: Part) =>
  !headerless && columns.every(({ heading }) => !/^[[\]{}#]|[[{:=;]$|^-$/.test(heading));

function detectFormat(text: string): TableFormat {
  const head = text.slice(0, 100_000);
  // Which kind of model it is, its root will show.
  if (XML_START.test(head) && /<[/?!]|\/>/.test(head)) return 'daveml';
  return isDatcom(text) ? 'datcom' : isTecplot(head) ? 'tecplot' : isC81(head) ? 'c81' : 'text';
}
