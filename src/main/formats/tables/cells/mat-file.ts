import { inflateSync } from 'node:zlib';
import { InputError } from '../../../../shared/problems';
import { checkBytes, checkCount, LIMITS } from './limits';

/** A variable of a MATLAB file. Arrays are in column-major order. */
export type MatValue =
  | { kind: 'numbers'; shape: number[]; values: Float64Array }
  | { kind: 'text'; rows: string[] }
  | { kind: 'cell'; items: MatValue[] }
  | { kind: 'struct'; items: MatFields[] }
  | { kind: 'unread'; what: string };

export type MatFields = Map<string, MatValue>;

interface DataElement {
  type: number;
  bytes: Uint8Array;
}

export const HEADER_BYTES = 128;
export const DATA_TYPE = {
  int8: 1,
  int32: 5,
  uint32: 6,
  double: 9,
  matrix: 14,
  compressed: 15,
  utf8: 16,
  utf16: 17,
};
export const ARRAY_CLASS = { cell: 1, struct: 2, char: 4, sparse: 5, double: 6, uint64: 15 };
const COMPLEX_FLAG = 0x800;
const MOST_DIMENSIONS = 32;
const LONGEST_TEXT = 100_000;
const DAMAGED = "the MATLAB file is damaged or incomplete; save it again with save(file, '-v7')";

type Getter = (view: DataView, at: number, littleEndian: boolean) => number;
const NUMBER_TYPES = new Map<number, [size: number, get: Getter]>([
  [1, [1, (view, at) => view.getInt8(at)]],
  [2, [1, (view, at) => view.getUint8(at)]],
  [3, [2, (view, at, little) => view.getInt16(at, little)]],
  [4, [2, (view, at, little) => view.getUint16(at, little)]],
  [5, [4, (view, at, little) => view.getInt32(at, little)]],
  [6, [4, (view, at, little) => view.getUint32(at, little)]],
  [7, [4, (view, at, little) => shortestSingle(view.getFloat32(at, little))]],
  [9, [8, (view, at, little) => view.getFloat64(at, little)]],
  [12, [8, (view, at, little) => Number(view.getBigInt64(at, little))]],
  [13, [8, (view, at, little) => Number(view.getBigUint64(at, little))]],
  // UTF-16 and UTF-32 text.
  [17, [2, (view, at, little) => view.getUint16(at, little)]],
  [18, [4, (view, at, little) => view.getUint32(at, little)]],
]);

/** Mach 0.8 in single precision is 0.8, not 0.800000011920929. */
function shortestSingle(value: number): number {
  const short = Number(value.toPrecision(7));
  return Math.fround(short) === value ? short : value;
}

const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const utf8 = (bytes: Uint8Array) => new TextDecoder().decode(bytes.subarray(0, LONGEST_TEXT));

export function isMatFile(bytes: Uint8Array): boolean {
  return ['\0\x01IM', '\x01\0MI'].includes(
    String.fromCharCode(...bytes.subarray(HEADER_BYTES - 4, HEADER_BYTES)),
  );
}

/** The variables of a level 5 MAT-file, which MATLAB's -v6 and -v7, Octave and SciPy write. */
export function readMatFile(bytes: Uint8Array): MatFields {
  if (!isMatFile(bytes)) throw new InputError("this is not a MATLAB 5 file; save it with save(file, '-v7')");
  return new MatReader(bytes[HEADER_BYTES - 1] === 'M'.charCodeAt(0)).variables(bytes.subarray(HEADER_BYTES));
}

class MatReader {
  private readonly spent = { bytes: 0, variables: 0, cells: 0 };

  constructor(private readonly littleEndian: boolean) {}

  variables(body: Uint8Array): MatFields {
    const variables: MatFields = new Map();
    for (const stored of this.elements(body)) {
      const [element] =
        stored.type === DATA_TYPE.compressed ? this.elements(this.inflate(stored.bytes)) : [stored];
      const [name, value] = this.array(element, 0);
      // The nameless one holds the insides of objects.
      if (name !== '') variables.set(name, value);
    }
    return variables;
  }

  private *elements(bytes: Uint8Array): Generator<DataElement, undefined> {
    const view = viewOf(bytes);
    for (let at = 0; at < bytes.length;) {
      if (at + 8 > bytes.length) throw new InputError(DAMAGED);
      const tag = view.getUint32(at, this.littleEndian);
      // Four bytes or fewer share the tag's eight.
      const isSmall = tag >>> 16 !== 0;
      const [type, start] = [tag & 0xffff, at + (isSmall ? 4 : 8)];
      const size = isSmall ? tag >>> 16 : view.getUint32(at + 4, this.littleEndian);
      if (start + size > bytes.length || (isSmall && size > 4)) throw new InputError(DAMAGED);
      yield { type, bytes: bytes.subarray(start, start + size) };
      at = isSmall ? at + 8 : start + (type === DATA_TYPE.compressed ? size : 8 * Math.ceil(size / 8));
    }
  }

  private inflate(packed: Uint8Array): Uint8Array {
    const room = LIMITS.unpackedBytes - this.spent.bytes;
    try {
      const bytes = inflateSync(packed, { maxOutputLength: Math.max(1, room) });
      this.spent.bytes += bytes.length;
      return bytes;
    } catch (error) {
      if (error instanceof RangeError)
        checkBytes('unpacked, the file at least', LIMITS.unpackedBytes + 1, LIMITS.unpackedBytes);
      throw new InputError(DAMAGED);
    }
  }

  private numbers(element: DataElement | undefined): Float64Array {
    const [size, get] = NUMBER_TYPES.get(element?.type ?? 0) ?? [];
    if (!element || !size || !get || element.bytes.length % size !== 0) throw new InputError(DAMAGED);
    const count = element.bytes.length / size;
    checkCount('cells', (this.spent.cells += count), LIMITS.cells);
    const view = viewOf(element.bytes);
    return new Float64Array(count).map((_, k) => {
      const value = get(view, k * size, this.littleEndian);
      return Number.isFinite(value) ? value + 0 : NaN;
    });
  }

  private array(element: DataElement | undefined, depth: number): [name: string, value: MatValue] {
    if (element?.type !== DATA_TYPE.matrix) throw new InputError(DAMAGED);
    checkCount('variables, fields and cells', ++this.spent.variables, LIMITS.matlabVariables);
    checkCount('levels of nesting', depth, LIMITS.matlabDepth);
    if (element.bytes.length === 0)
      return ['', { kind: 'numbers', shape: [0, 0], values: new Float64Array() }];
    const parts = this.elements(element.bytes);
    const next = () => parts.next().value;
    const text = () => utf8(next()?.bytes ?? new Uint8Array());
    const [flags] = this.numbers(next());
    const arrayClass = flags & 0xff;
    // A table, a string or another object has its name where others have their shape.
    if (arrayClass > ARRAY_CLASS.uint64 + 1)
      return [text(), { kind: 'unread', what: 'a table, string or other object' }];
    const sizes = this.numbers(next());
    if (sizes.length > MOST_DIMENSIONS || !sizes.every((size) => Number.isInteger(size) && size >= 0))
      throw new InputError(DAMAGED);
    const [shape, name] = [[...sizes], text()];
    const count = shape.reduce((product, size) => product * size, 1);
    const each = <Item>(read: () => Item) => {
      checkCount('variables, fields and cells', count, LIMITS.matlabVariables);
      return Array.from({ length: count }, read);
    };

    if (arrayClass === ARRAY_CLASS.cell)
      return [name, { kind: 'cell', items: each(() => this.array(next(), depth + 1)[1]) }];
    if (arrayClass === ARRAY_CLASS.struct) {
      const fields = fieldNames(this.numbers(next())[0], next()?.bytes);
      const readItem = (): MatFields =>
        new Map(fields.map((field) => [field, this.array(next(), depth + 1)[1]]));
      return [name, { kind: 'struct', items: fields.length > 0 ? each(readItem) : [] }];
    }
    if (arrayClass === ARRAY_CLASS.char)
      return [name, { kind: 'text', rows: this.textRows(next(), shape[0]) }];
    if (arrayClass < ARRAY_CLASS.double || arrayClass > ARRAY_CLASS.uint64 || flags & COMPLEX_FLAG) {
      const what =
        flags & COMPLEX_FLAG ? 'complex' : arrayClass === ARRAY_CLASS.sparse ? 'sparse' : 'an object';
      return [name, { kind: 'unread', what }];
    }
    const values = this.numbers(next());
    if (values.length !== count) throw new InputError(DAMAGED);
    return [name, { kind: 'numbers', shape, values }];
  }

  private textRows(element: DataElement | undefined, rowCount: number): string[] {
    if (!element || element.bytes.length === 0) return [];
    const letters =
      element.type === DATA_TYPE.utf8
        ? [...utf8(element.bytes)]
        : Array.from(this.numbers(element).subarray(0, LONGEST_TEXT), (code) => String.fromCharCode(code));
    const rows = Array<string>(Math.min(rowCount || 1, letters.length)).fill('');
    letters.forEach((letter, k) => (rows[k % rows.length] += letter));
    return rows.map((row) => row.trim());
  }
}

function fieldNames(width: number, bytes: Uint8Array | undefined): string[] {
  if (bytes?.length === 0) return [];
  if (!bytes || !Number.isInteger(width) || width < 1 || bytes.length % width !== 0)
    throw new InputError(DAMAGED);
  checkCount('variables, fields and cells', bytes.length / width, LIMITS.matlabVariables);
  return Array.from(
    { length: bytes.length / width },
    (_, k) => utf8(bytes.subarray(k * width, (k + 1) * width)).split('\0', 1)[0],
  );
}
