import { InputError, withPlace } from '../../../shared/problems';
import { coefficientInputs } from '../../../shared/study/campaign';
import type { Study } from '../../../shared/study/schema';
import { unknownName } from '../../../shared/suggest';
import { readSheets, type Sheet } from '../tables/cells/sheets';
import { facilityNamed, NoResults, type ImportedMeasurements, type SheetEntry } from './entries';
import { matchHeadings } from './headings';
import { ResultReader, type Results } from './results';
import { ownHeading } from './run-matrix';

const [MOST_TITLE_ROWS, MOST_ROWS] = [200, 100_000];

/** The first row that heads a coefficient and all its inputs, and what lies under it. */
function findResults(sheet: Sheet, study: Study): Results | undefined {
  const names = [...coefficientInputs(study.coefficients), ...study.coefficients.keys()];
  const facilityHeading = ownHeading('facility', names);
  let found: Results | undefined;
  let titles = 0;
  for (const row of sheet.rows) {
    if (found) {
      if (found.rows.push(row) > MOST_ROWS)
        throw new InputError(`this has over ${MOST_ROWS} rows; import it as a table`);
      continue;
    }
    if (++titles > MOST_TITLE_ROWS) break;
    const { columns, ambiguous } = matchHeadings(row.cells, [...names, facilityHeading]);
    const usable = [...study.coefficients].some(([name, { inputs }]) =>
      [name, ...inputs].every((one) => columns.has(one)),
    );
    if (!usable) continue;
    if (ambiguous.length > 0)
      throw new InputError({
        line: row.line,
        message: `two columns could be ${ambiguous[0]}; rename or remove one`,
      });
    const facilityColumn = columns.get(facilityHeading)?.index;
    columns.delete(facilityHeading);
    found = { sheet, header: row, rows: [], columns, facilityColumn };
  }
  return found;
}

function chooseResults(sheets: Sheet[], study: Study, wanted: string | undefined): Results {
  const named = sheets.filter(({ name }) => wanted === undefined || name === wanted);
  if (wanted !== undefined && named.length === 0)
    throw new InputError(
      unknownName(
        'sheet',
        wanted,
        sheets.map(({ name }) => name),
      ),
    );
  const found = named.flatMap((sheet) => findResults(sheet, study) ?? []);
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const choices = found.map(({ sheet }) => `"${sheet.name}"`).join(', ');
    throw new InputError(`several worksheets hold results (${choices}); choose one with the sheet option`);
  }
  const needs = [...study.coefficients].map(([name, { inputs }]) => [...inputs, name].join(', '));
  throw new NoResults(
    `no header row was found; it needs the columns ${needs.join('; or ') || 'of a coefficient, and the study has none'}`,
  );
}

/** Reads a filled-in run matrix, or any sheet with columns for coefficients and their inputs. */
export async function importSheet(
  bytes: Uint8Array,
  file: string,
  study: Study,
  entry: SheetEntry,
): Promise<ImportedMeasurements> {
  facilityNamed(study, entry.facility);
  try {
    const { sheets } = await readSheets(bytes, { decimal: entry.decimal });
    return new ResultReader(chooseResults(sheets, study, entry.sheet), file, study, entry).read();
  } catch (error) {
    throw error instanceof NoResults
      ? new NoResults({ file, message: error.message })
      : withPlace(error, { file });
  }
}
