import { unescapeCell } from '../../../shared/csv';
import { InputError, withPlace } from '../../../shared/problems';
import type { Measurement } from '../../../shared/results/design';
import { MAX_MEASUREMENTS } from '../../../shared/study/campaign';
import type { Study } from '../../../shared/study/schema';
import { isAngle, standardName } from '../tables/columns/vocabulary';
import { isHole, isNumber, parseNumber } from '../tables/cells/numbers';
import type { Row } from '../tables/cells/row';
import type { Sheet } from '../tables/cells/sheets';
import {
  facilityNamed,
  NoResults,
  splitRun,
  unattributedWarning,
  type ImportedMeasurements,
  type SheetEntry,
} from './entries';
import { matchHeadings, unitFactor, type MatchedColumn } from './headings';

/** What data systems write for a value that they do not have. */
const MISSING_CODE = /^-9{3,}(\.9+)?$/;
const SUMMARY_ROW = /^(grand |sub-?)?(totals?|sum|mean|average)\b/i;
const MOST_WARNINGS = 20;

/** A header and the rows under it. */
export interface Results {
  sheet: Sheet;
  header: Row;
  rows: Row[];
  /** Of the study's inputs and coefficients. */
  columns: Map<string, MatchedColumn>;
  facilityColumn?: number;
}

/** A table's angles are in degrees, so an unlabelled alpha or beta that feeds a table is too. */
function studyUnit(study: Study, name: string): string | undefined {
  const tabulated = [...study.coefficients.values()].some(
    ({ inputs, nominal }) => typeof nominal !== 'string' && inputs.includes(name),
  );
  const stated = (study.states.get(name) ?? study.controls.get(name))?.unit;
  return stated ?? (tabulated && isAngle(standardName(name) ?? '') ? 'deg' : undefined);
}

/** Turns the rows under a header into measurements. */
export class ResultReader {
  private readonly warnings: string[] = [];
  private readonly factors = new Map<string, number>();

  constructor(
    private readonly results: Results,
    private readonly file: string,
    private readonly study: Study,
    private readonly entry: SheetEntry,
  ) {}

  read(): ImportedMeasurements {
    const { results, file, study, warnings } = this;
    const measurements: Measurement[] = [];
    let [line, unfilled] = [results.header.line, 0];
    try {
      this.readHeader();
      for (const row of results.rows) {
        line = row.line;
        if (row.comment || this.isSummary(row)) continue;
        if (!this.hasNumbers(row)) {
          this.checkNotAnotherHeader(row);
          continue;
        }
        const measurement = this.readRun(row);
        if (measurement) measurements.push(measurement);
        else unfilled++;
      }
    } catch (error) {
      throw withPlace(error, { line });
    }

    const names = [...study.coefficients.keys()];
    if (measurements.length === 0)
      throw new NoResults(
        `no row has a result; fill in ${names.filter((name) => results.columns.has(name)).join(' or ')}`,
      );
    if (measurements.length > MAX_MEASUREMENTS)
      throw new InputError(
        `this has ${measurements.length} measurements, and the limit is ${MAX_MEASUREMENTS}; import so many as a table`,
      );
    if (warnings.length > MOST_WARNINGS)
      warnings.splice(
        MOST_WARNINGS,
        Infinity,
        `${file}: ${warnings.length - MOST_WARNINGS} more cells are like these.`,
      );
    if (unfilled > 0)
      warnings.push(`${file}: ${unfilled} of ${unfilled + measurements.length} runs have no result yet.`);
    for (const name of names.filter((one) => !results.columns.has(one)))
      warnings.push(`${file}: there is no column for ${name}, so it is not updated from this sheet.`);
    return { measurements, warnings: [...warnings, ...unattributedWarning(study, measurements, file)] };
  }

  /** Units are in the headings, or in a row of their own right under them. */
  private readHeader(): void {
    const { columns, rows } = this.results;
    const next = rows.at(0);
    const isUnits =
      next &&
      !this.hasNumbers(next) &&
      this.headingsIn(next).size < 2 &&
      !(next.comment && next.cells.length < columns.size);
    for (const [name, { index, heading, unit }] of columns) {
      const below = isUnits ? next.cells[index]?.toString() : undefined;
      this.factors.set(name, unitFactor(name, unit ?? below, studyUnit(this.study, name)));
      if (/^C[LN]$/.test(name) && /^C[ln]\b/.test(heading))
        this.warnings.push(
          `${this.file}: column "${heading}" was read as the force ${name}. If it is a moment, rename it.`,
        );
    }
  }

  private readRun({ line, cells }: Row): Measurement | undefined {
    const { sheet, header, columns, facilityColumn } = this.results;
    const { study, file, entry } = this;
    const spill = cells.slice(header.cells.length).find(isNumber);
    if (spill !== undefined)
      throw new InputError(`"${spill}" lies beyond the last heading; check the separators and decimal marks`);
    const numbers = new Map<string, number>();
    for (const [name, { index }] of columns) {
      const cell = cells[index] ?? '';
      if (isHole(cell)) continue;
      // Asking for the decimal mark may raise a question, which a workbook's own numbers do not need.
      const value = typeof cell === 'number' ? cell : parseNumber(cell, sheet.decimal);
      const isResult = study.coefficients.has(name);
      if (isResult && (MISSING_CODE.test(String(value)) || !/\d/.test(String(cell))))
        this.warnings.push(`${file}, line ${line}: ${name} is "${cell}", so it counts as not measured.`);
      else if (Number.isNaN(value))
        throw new InputError(`${name} is "${cell}", which is not a number; correct or clear it`);
      else numbers.set(name, value * (this.factors.get(name) as number));
    }
    const run = splitRun(study, numbers);
    if (Object.keys(run.values).length === 0) return undefined;
    if (sheet.delimiter === 'space' && cells.length < header.cells.length)
      throw new InputError(
        'this row is short, and spaces do not show which value is missing; write NA in its place',
      );
    const named = facilityColumn === undefined ? '' : unescapeCell(String(cells[facilityColumn] ?? ''));
    const facility = facilityNamed(study, named || entry.facility);
    return { ...run, facility, round: entry.round, source: `${file}, line ${line}` };
  }

  private hasNumbers({ cells }: Row): boolean {
    return [...this.results.columns.values()].some(({ index }) => isNumber(cells[index]));
  }

  private isSummary({ cells }: Row): boolean {
    const first = String(cells.find((cell) => cell !== ''));
    return SUMMARY_ROW.test(first) && !this.study.facilities.has(first);
  }

  private headingsIn({ cells }: Row): Results['columns'] {
    return matchHeadings(cells, [...this.results.columns.keys()]).columns;
  }

  /** A header may come again, as in files that were joined, but the rows below it are read by the first. */
  private checkNotAnotherHeader(row: Row): void {
    const again = this.headingsIn(row);
    const moved = [...again].find(([name, { index, unit }]) => {
      const first = this.results.columns.get(name);
      return index !== first?.index || unit !== first.unit;
    });
    if (again.size > 1 && moved)
      throw new InputError(
        `this second header has ${moved[0]} in another column or unit; put each table in its own file`,
      );
  }
}
