import { DATABASE_AUTHOR } from '../../../shared/database';
import { fullGrid } from '../../../solver/database/breakpoints';
import { stridesOf } from '../../../solver/surrogate/tensor-spline';
import { ARRAY_CLASS, DATA_TYPE, HEADER_BYTES } from '../tables/cells/mat-file';
import { axisColumns, identifiers, oneLine, resultColumns, type Database } from './contents';

const FIELD_WIDTH = 64;

/** Writes an array once it is given its name. The fields of a struct and the items of a cell have none. */
type Variable = (name: string) => Buffer;

const integers = (values: number[]) => Buffer.from(Int32Array.from(values).buffer);

function element(type: number, bytes: Buffer): Buffer {
  return Buffer.concat([integers([type, bytes.length]), bytes, Buffer.alloc(-bytes.length & 7)]);
}

function array(arrayClass: number, shape: number[], ...contents: Buffer[]): Variable {
  const head = [
    element(DATA_TYPE.uint32, integers([arrayClass, 0])),
    element(DATA_TYPE.int32, integers(shape)),
  ];
  return (name) =>
    element(
      DATA_TYPE.matrix,
      Buffer.concat([...head, element(DATA_TYPE.int8, Buffer.from(name)), ...contents]),
    );
}

const numbers = (values: number[], shape = [values.length, 1]) =>
  array(ARRAY_CLASS.double, shape, element(DATA_TYPE.double, Buffer.from(Float64Array.from(values).buffer)));

/** Readers disagree on the length of a character that takes two UTF-16 units, so there are none. */
function text(value: string): Variable {
  const plain = oneLine(value).replace(/[\u{10000}-\u{10ffff}]/gu, '?');
  return array(ARRAY_CLASS.char, [1, plain.length], element(DATA_TYPE.utf16, Buffer.from(plain, 'utf16le')));
}

function struct(fields: [name: string, value: Variable][]): Variable {
  // The width of the names is in the short form of an element, which is the only one that MATLAB takes here.
  const width = integers([(4 << 16) | DATA_TYPE.int32, FIELD_WIDTH]);
  const names = Buffer.from(fields.map(([name]) => name.padEnd(FIELD_WIDTH, '\0')).join(''));
  return array(
    ARRAY_CLASS.struct,
    [1, 1],
    width,
    element(DATA_TYPE.int8, names),
    ...fields.map(([, value]) => value('')),
  );
}

/** A full grid is a vector for each axis and an N-D array for each coefficient, as `interpn` takes. Anything else is columns. */
export function databaseMat(database: Database): Uint8Array {
  const nameOf = identifiers(['dimensions', 'units', 'provenance']);
  const axes = axisColumns(database).map((axis) => ({ ...axis, name: nameOf(axis.name) }));
  const levels = fullGrid(database.points) ?? [];
  const varying = [...levels.keys()].filter((axis) => levels[axis].length > 1);
  const isGrid = varying.length > 1;
  const shape = varying.map((axis) => levels[axis].length);
  // Our last axis changes fastest, and MATLAB's first.
  const [theirs, ours] = [stridesOf(shape), stridesOf(shape.toReversed()).slice(0, -1).reverse()];
  const rowAt = (k: number) =>
    shape.reduce((row, size, i) => row + (Math.floor(k / theirs[i]) % size) * ours[i], 0);

  const units = axes.flatMap(({ name, unit }): [string, Variable][] => (unit ? [[name, text(unit)]] : []));
  const variables = [
    ...axes.map(({ name, values }, axis) => numbers(isGrid ? levels[axis] : values)(name)),
    ...resultColumns(database).map(({ name, values }) =>
      (isGrid
        ? numbers(
            values.map((_, k) => values[rowAt(k)]),
            shape,
          )
        : numbers(values))(nameOf(name)),
    ),
    ...(isGrid
      ? [
          array(
            ARRAY_CLASS.cell,
            [1, shape.length],
            ...varying.map((axis) => text(axes[axis].name)('')),
          )('dimensions'),
        ]
      : []),
    ...(units.length > 0 ? [struct(units)('units')] : []),
    struct(database.provenance.map(([label, value]) => [label, text(value)]))('provenance'),
  ];
  const header =
    `MATLAB 5.0 MAT-file, written by ${DATABASE_AUTHOR}`.padEnd(HEADER_BYTES - 12) +
    '\0'.repeat(8) +
    '\0\x01IM';
  return Buffer.concat([Buffer.from(header), ...variables]);
}
