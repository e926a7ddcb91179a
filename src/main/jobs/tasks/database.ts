import type { DatabaseFormat, DatabaseOptions } from '../../../shared/database';
import { buildDatabase } from '../../export-database';
import { writeDatabase } from '../../formats/database';
import { cacheFrom } from './run';
import { loadSource, type StudySource } from './study';

export interface DatabaseInput {
  source: StudySource;
  options: DatabaseOptions;
  /** Those of an earlier run, which may hold the plan. */
  stages?: Uint8Array;
}

/** Of a study's several tables, the first is the default here, since the page offers the others. */
async function build({ source, options, stages }: DatabaseInput) {
  const loaded = await loadSource(source);
  const [first] = loaded.study.coefficients.keys();
  return buildDatabase(loaded, { ...options, table: options.table ?? first }, cacheFrom(stages));
}

export const previewDatabase = async (input: DatabaseInput) => (await build(input)).summary;

export async function exportDatabase(input: DatabaseInput & { format: DatabaseFormat }) {
  const { database, summary } = await build(input);
  return { summary, bytes: await writeDatabase(database, input.format) };
}
