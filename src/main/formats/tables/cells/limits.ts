import { InputError } from '../../../../shared/problems';

const MEGABYTE = 2 ** 20;

/** docs/tables.md states the main ones. Together they keep an import under 1 GB of memory. */
export const LIMITS = {
  fileBytes: 200 * MEGABYTE,
  unpackedBytes: 250 * MEGABYTE,
  xmlBytes: 20 * MEGABYTE,
  xmlTags: 500_000,
  xmlDepth: 100,
  textLines: 50_000,
  lineLength: 1_000_000,
  rows: 2_000_000,
  columns: 5000,
  cells: 20_000_000,
  parts: 1000,
  samples: 200_000,
  modelFunctions: 10_000,
  matlabVariables: 20_000,
  matlabDepth: 20,
} as const;

export function checkBytes(what: string, bytes: number, limit: number): void {
  if (bytes <= limit) return;
  const [size, most] = [Math.ceil(bytes / MEGABYTE), limit / MEGABYTE];
  throw new InputError(
    `${what} takes ${size} MB, and the limit is ${most} MB; keep only the data that you need`,
  );
}

export function checkFileSize(bytes: number): void {
  checkBytes('the file', bytes, LIMITS.fileBytes);
}

export function checkCount(what: string, count: number, limit: number): void {
  if (count <= limit) return;
  const most = limit.toLocaleString('en-US');
  throw new InputError(
    `the file has more than ${most} ${what}, which is the limit; keep only the data that you need`,
  );
}

export function checkShape(rows: number, columns: number): void {
  checkCount('rows', rows, LIMITS.rows);
  checkCount('columns', columns, LIMITS.columns);
  checkCount('cells', rows * columns, LIMITS.cells);
}

/** Counts ahead of reading, so that too long a file is refused at once. */
export function checkMarks(what: string, text: string, mark: string, limit: number): void {
  let count = 0;
  for (let at = text.indexOf(mark); at >= 0; at = text.indexOf(mark, at + 1))
    checkCount(what, ++count, limit);
}
