import { InputError, withPlace } from '../../../shared/problems';
import { MAX_MEASUREMENTS } from '../../../shared/study/campaign';
import type { Measurement } from '../../../shared/results/design';
import type { Study } from '../../../shared/study/schema';
import { channelsOf, quantitiesOf } from '../../../solver/campaign/reads';
import { capped, listed } from '../tables/cells/wording';
import { rowCountOf } from '../tables/columns/part';
import { parseHeading } from '../tables/columns/vocabulary';
import { readContents, type Contents } from '../tables/contents';
import {
  facilityNamed,
  loneTermWarnings,
  NoResults,
  unattributedWarning,
  type FileReader,
  type ImportedMeasurements,
  type SheetEntry,
} from './entries';
import { holdsResults, matchColumns, wantedBy } from './headings';
import { ResultReader } from './results';
import { isUsable, resultColumns } from './results-columns';
import { ConfigurationScreen } from './results-configuration';
import { chooseResults } from './results-parts';

/** Rows that are blank or of another configuration do not count as measurements, so a file may have more of them. */
const MOST_ROWS = 500_000;
const MOST_HEADINGS_SOUGHT = 500;

/**
 * Reads a filled-in run matrix, or any file that can be read as a table, with columns for coefficients and their
 * inputs. `readFile` gives the study's own tables, which show the configuration that it stands for.
 */
export async function importSheet(
  bytes: Uint8Array,
  file: string,
  study: Study,
  entry: SheetEntry,
  readFile?: FileReader,
): Promise<ImportedMeasurements> {
  facilityNamed(study, entry.facility);
  try {
    return await readResults(bytes, file, study, entry, readFile);
  } catch (error) {
    throw error instanceof NoResults
      ? new NoResults({ file, message: error.message })
      : withPlace(error, { file });
  }
}

async function readResults(
  bytes: Uint8Array,
  file: string,
  study: Study,
  entry: SheetEntry,
  readFile?: FileReader,
) {
  const wanted = wantedBy(study);
  let isHeaded = false;
  const isHeader = (headings: readonly string[]) => {
    const columns = headings
      .slice(0, MOST_HEADINGS_SOUGHT)
      .map((heading) => ({ heading, ...parseHeading(heading) }));
    const holds = holdsResults(study, matchColumns(columns, wanted).columns);
    isHeaded ||= holds;
    return holds;
  };
  const inputs = wanted.map(({ name }) => name).filter((name) => !quantitiesOf(study).has(name));
  const contents = await readContents(file, bytes, { options: entry, inputs, isHeader });
  const usable = contents.parts.filter((part) => isUsable(part, study, wanted, entry));
  const names = [...quantitiesOf(study).keys()];
  const noResult = (among: string[]) => new NoResults(`no row has a result; fill in ${among.join(' or ')}`);
  if (usable.length === 0)
    throw isHeaded && contents.parts.length === 0 ? noResult(names) : noColumns(study, contents);

  const parts = chooseResults(usable, contents, study, entry);
  if (parts.reduce((sum, { columns }) => sum + rowCountOf(columns), 0) > MOST_ROWS)
    throw new InputError(`this has over ${MOST_ROWS} rows; import it as a table`);
  const sheets = parts.flatMap((part) => resultColumns(part, study, wanted, entry) ?? []);
  if (sheets.length === 0)
    throw new InputError('the options leave no row of results; check "where", "fix", "zone" and "case"');
  const screen = new ConfigurationScreen(sheets, study, entry, readFile);
  const reader = new ResultReader(file, study, entry);
  const isOneSheet = new Set(parts.map(({ sheet }) => sheet)).size === 1;
  for (const [sheet, foreign] of await screen.screen()) {
    const { part } = sheet;
    reader.read(
      sheet,
      foreign,
      part.lines ? (isOneSheet ? '' : part.sheet) : parts.length > 1 ? part.name : '',
    );
  }

  const { measurements, unfilled } = reader;
  const present = names.filter((name) => sheets.some(({ columns }) => columns.has(name)));
  if (measurements.length + reader.foreign === 0) throw noResult(present);
  if (measurements.length > MAX_MEASUREMENTS)
    throw new InputError(
      `this has ${measurements.length} measurements, and the limit is ${MAX_MEASUREMENTS}; average repeated rows, or choose some with the option "where"`,
    );
  const warnedOf = expectedColumns(study, measurements);
  const remarks = [
    ...screen.warnings,
    ...capped([...new Set([...contents.warnings, ...parts.flatMap(({ warnings }) => warnings)])]),
    ...(unfilled > 0 ? [`${unfilled} of ${unfilled + measurements.length} runs have no result yet.`] : []),
    ...names
      .filter((name) => !present.includes(name) && warnedOf.has(name))
      .map((name) => `there is no column for ${name}, so it is not updated from this sheet.`),
  ];
  const warnings = [
    ...reader.warnings,
    ...remarks.map((remark) => `${file}: ${remark}`),
    ...unattributedWarning(study, measurements, file),
    ...loneTermWarnings(study, measurements, file),
  ];
  return { measurements, warnings };
}

/** What the facilities that took these measurements read. */
function expectedColumns(study: Study, measurements: readonly Measurement[]): Set<string> {
  const sources = [...new Set(measurements.map(({ facility }) => facility))];
  return new Set(sources.flatMap((facility) => channelsOf(study, facility).map(({ name }) => name)));
}

function noColumns(study: Study, { parts }: Contents): NoResults {
  const needs = [...quantitiesOf(study)].map(([name, { inputs }]) => [...inputs, name].join(', '));
  const columns = needs.join('; or ') || 'of a coefficient, and the study has none';
  const found = parts.find(({ headerless }) => !headerless)?.columns.map(({ name }) => name);
  return new NoResults(
    found
      ? `this has ${listed(found, 20)}, but it needs the columns ${columns}. The option "rename" names a column`
      : `no header row was found; it needs the columns ${columns}. The option "rename" names columns by position`,
  );
}
