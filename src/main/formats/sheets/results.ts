import { unescapeCell } from '../../../shared/csv';
import { InputError, withPlace } from '../../../shared/problems';
import type { Measurement } from '../../../shared/results/design';
import type { Study } from '../../../shared/study/schema';
import { quantitiesOf } from '../../../solver/campaign/reads';
import { isNumber } from '../tables/cells/numbers';
import { excerpt } from '../tables/cells/wording';
import { labelAt } from '../tables/table/slicing';
import { facilityNamed, splitRun, type SheetEntry } from './entries';
import type { ResultColumns } from './results-columns';

const SUMMARY_ROW = /^(grand |sub-?)?(totals?|sum|mean|average)\b/i;
const MOST_WARNINGS = 20;

/** Turns rows of results into measurements, in one pass. */
export class ResultReader {
  readonly measurements: Measurement[] = [];
  /** Rows with inputs and no result. */
  unfilled = 0;
  /** Rows whose results are all of another configuration. */
  foreign = 0;
  private readonly doubts: string[] = [];
  private doubtCount = 0;
  private readonly facilities = new Map<string, string | null>();

  constructor(
    private readonly file: string,
    private readonly study: Study,
    private readonly entry: SheetEntry,
  ) {}

  get warnings(): string[] {
    const more = this.doubtCount - this.doubts.length;
    return more > 0 ? [...this.doubts, `${this.file}: ${more} more cells are like these.`] : this.doubts;
  }

  /** `foreign` marks, for each coefficient, the rows to leave out. `part` names a part that has no lines to go by. */
  read(sheet: ResultColumns, foreign: ReadonlyMap<string, Uint8Array>, part = ''): void {
    const hasLines = sheet.part.lines !== undefined;
    const prefix = `${this.file}, ${part && `${excerpt(part)}, `}${hasLines ? 'line' : 'row'} `;
    sheet.places.values.forEach((place, row) => {
      try {
        if (!this.isSummary(sheet, row)) this.readRow(sheet, row, foreign, prefix + place);
      } catch (error) {
        if (hasLines || !(error instanceof InputError)) throw withPlace(error, { line: place });
        throw new InputError(`in row ${place}${part && ` of ${excerpt(part)}`}, ${error.message}`);
      }
    });
  }

  private readRow(
    sheet: ResultColumns,
    row: number,
    foreign: ReadonlyMap<string, Uint8Array>,
    source: string,
  ): void {
    const { study } = this;
    const numbers = new Map<string, number>();
    let [results, leftOut] = [0, 0];
    let unreadInput: [name: string, text: string] | undefined;
    for (const [name, { values, texts }] of sheet.columns) {
      const [isResult, text] = [quantitiesOf(study).has(name), texts?.[row]];
      if (text === undefined) {
        if (Number.isNaN(values[row])) continue;
        if (foreign.get(name)?.[row]) leftOut++;
        else {
          numbers.set(name, values[row]);
          if (isResult) results++;
        }
      } else if (!isResult) unreadInput ??= [name, text];
      else if (/\d/.test(text) && !isNumber(text)) throw notANumber(name, text);
      else this.doubt(`${source}: ${name} is "${text}", so it counts as not measured.`);
    }
    if (results === 0) {
      if (leftOut > 0) this.foreign++;
      else if (numbers.size > 0) this.unfilled++;
      return;
    }
    if (unreadInput) {
      const [name, text] = unreadInput;
      if (!isNumber(text)) throw notANumber(name, text);
      return this.doubt(`${source}: ${name} is "${text}", which marks a hole, so the row is left out.`);
    }
    const { inputs, values } = splitRun(study, numbers);
    const measurement: Measurement = {
      inputs,
      values,
      facility: this.facilityAt(sheet, row),
      round: this.entry.round,
      source,
    };
    const run = sheet.run
      ? labelAt(sheet.run, row)
      : /^(?:run|polar)\W{0,3}(\d+)/i.exec(sheet.part.title ?? sheet.part.name)?.[1];
    if (run) measurement.run = run;
    this.measurements.push(measurement);
  }

  private doubt(warning: string): void {
    if (++this.doubtCount <= MOST_WARNINGS) this.doubts.push(warning);
  }

  private facilityAt({ facility }: ResultColumns, row: number): string | null {
    const named = facility ? (facility.texts?.[row] ?? labelAt(facility, row)) : '';
    if (!this.facilities.has(named))
      this.facilities.set(named, facilityNamed(this.study, unescapeCell(named) || this.entry.facility));
    return this.facilities.get(named) ?? null;
  }

  private isSummary({ part }: ResultColumns, row: number): boolean {
    const first = part.columns.find(
      ({ texts, values }) => texts?.[row] !== undefined || !Number.isNaN(values[row]),
    )?.texts?.[row];
    return first !== undefined && SUMMARY_ROW.test(first) && !this.study.facilities.has(first);
  }
}

const notANumber = (name: string, text: string) =>
  new InputError(`${name} is ${excerpt(text)}, which is not a number; correct or clear it`);
