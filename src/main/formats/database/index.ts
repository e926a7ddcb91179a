import type { DatabaseFormat } from '../../../shared/database';
import { InputError } from '../../../shared/problems';
import { LIMITS } from '../tables/cells/limits';
import type { Database } from './contents';
import { databaseDaveMl } from './daveml';
import { databaseMat } from './matlab';
import { databaseCsv, databaseWorkbook } from './spreadsheet';

const WRITERS = { csv: databaseCsv, xlsx: databaseWorkbook, dml: databaseDaveMl, mat: databaseMat };
const TAG_START = '<'.charCodeAt(0);

export async function writeDatabase(database: Database, format: DatabaseFormat): Promise<Uint8Array> {
  const bytes = await WRITERS[format](database);
  const tagCount = () => bytes.reduce((count, byte) => count + Number(byte === TAG_START), 0);
  if (format === 'dml' && (bytes.length > LIMITS.xmlBytes || tagCount() > LIMITS.xmlTags))
    throw new InputError(
      'as DAVE-ML this table would be too large to read back; choose another format, or fewer breakpoints with the option "sample"',
    );
  return bytes;
}
