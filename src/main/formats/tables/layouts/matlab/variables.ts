import type { MatFields, MatValue } from '../../cells/mat-file';
import { parseHeading, standardName } from '../../columns/vocabulary';

/** An array of a MATLAB file, wherever in its structs it lies. */
export interface MatArray {
  heading: string;
  /** The structs around it, from the outside in. */
  path: string[];
  /** Without the dimensions of one: none for a scalar, and one for a vector. */
  shape: number[];
  values: Float64Array;
  /** Of a list of words, whose `values` are NaN. */
  texts?: string[];
  unit?: string;
}

/** What only says how a thing is stored, as in `alpha_vec` or `CL_table`. */
const STORAGE =
  /^(?:bp|tab|table|vec)_|_?(?:vec(?:tor)?|vals?|values|bps?|breakpoints?|grid|list|axis|range|arr(?:ay)?|tab|tbl|table|data|mat(?:rix)?|lut|mesh)$/i;

function headingOf(field: string): string {
  const bare = field.replace(STORAGE, '');
  return standardName(parseHeading(bare).name) ? bare : field;
}

/** All the arrays of a file. What cannot be read goes into `unread`. */
export function arraysIn(fields: MatFields, unread: string[], path: string[] = []): MatArray[] {
  return [...fields].flatMap(([field, value]) => arraysOf(field, value, unread, path));
}

function arraysOf(field: string, value: MatValue, unread: string[], path: string[]): MatArray[] {
  // In `CL.data`, the struct's name is the array's.
  const isBare = field.replace(STORAGE, '') === '' && path.length > 0;
  const heading = headingOf(isBare ? path[path.length - 1] : field);
  const words = (texts: string[]): MatArray[] => [
    {
      heading,
      path,
      shape: texts.length === 1 ? [] : [texts.length],
      values: new Float64Array(texts.length).fill(NaN),
      texts,
    },
  ];
  switch (value.kind) {
    case 'numbers':
      return value.values.length === 0
        ? []
        : [{ heading, path, shape: value.shape.filter((size) => size > 1), values: value.values }];
    case 'text':
      return value.rows.length === 0 ? [] : words(value.rows);
    case 'unread':
      unread.push(`${[...path, field].join('.')} (${value.what})`);
      return [];
    case 'cell':
      if (value.items.length > 0 && value.items.every((item) => item.kind === 'text'))
        return words(value.items.map(({ rows }) => rows[0] ?? ''));
      // `alpha{k}` and `CL{k}` belong together.
      return value.items.flatMap((item, k) => arraysOf(field, item, unread, [...path, `{${k + 1}}`]));
    case 'struct':
      if (value.items.length === 1) return arraysIn(value.items[0], unread, [...path, field]);
      return asColumns(
        value.items.map((item, k) => arraysIn(item, unread, [...path, `${field}(${k + 1})`])),
        [...path, field],
      );
  }
}

/** An array of structs that hold only scalars is a list of rows. */
function asColumns(items: MatArray[][], path: string[]): MatArray[] {
  const arrays = items.flat();
  if (arrays.some(({ shape }) => shape.length > 0)) return arrays;
  const columns = new Map<string, MatArray>();
  items.forEach((item, row) => {
    for (const { heading, values, texts } of item) {
      const column = columns.get(heading) ?? {
        heading,
        path,
        shape: [items.length],
        values: new Float64Array(items.length).fill(NaN),
      };
      column.values[row] = values[0];
      if (texts) (column.texts ??= Array<string>(items.length).fill(''))[row] = texts[0];
      columns.set(heading, column);
    }
  });
  return [...columns.values()];
}

/** How far apart two arrays lie among the structs. Infinity for different items of one list. */
export function distance(a: MatArray, b: MatArray): number {
  let shared = 0;
  while (shared < a.path.length && a.path[shared] === b.path[shared]) shared++;
  const areItems = [a, b].every(({ path }) => /\d[)}]$/.test(path[shared] ?? ''));
  return areItems ? Infinity : 2 * (a.path.length - shared) + (b.path.length - shared);
}
