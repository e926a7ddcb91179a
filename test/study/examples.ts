import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadStudy, storedFiles } from '../../src/main/study/load';
import { InputError } from '../../src/shared/problems';

export const EXAMPLES = join(__dirname, '../../resources/examples');
export const example = (name: string) => readFileSync(join(EXAMPLES, name), 'utf8');

/** A reader over the X-43's table and any other files, given as text. */
export function filesOf(texts: Record<string, string> = {}) {
  const all = Object.entries({ 'x43.csv': example('x43.csv'), ...texts });
  return storedFiles(new Map(all.map(([name, text]) => [name, Buffer.from(text)])));
}

export const load = (text: string, files?: Record<string, string>) =>
  loadStudy(text, filesOf(files), 'study.yaml');

export async function problemsOf(text: string, files?: Record<string, string>) {
  try {
    await load(text, files);
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
  throw new Error('The study was accepted.');
}

/** A table of `columns` over every combination of `axes`. */
export function gridTable(
  axes: Record<string, number[]>,
  columns: Record<string, (...point: number[]) => number>,
): string {
  const points = Object.values(axes).reduce<number[][]>(
    (rows, values) => rows.flatMap((row) => values.map((value) => [...row, value])),
    [[]],
  );
  const rows = points.map((point) => [...point, ...Object.values(columns).map((column) => column(...point))]);
  return [Object.keys({ ...axes, ...columns }), ...rows].map((row) => row.join(',')).join('\n');
}
