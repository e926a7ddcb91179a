import { InputError } from '../../../../../shared/problems';
import { AmbiguousTable, type ImportOptions } from '../../../../../shared/table';
import { checkCount, checkShape, LIMITS } from '../../cells/limits';
import { readMatFile } from '../../cells/mat-file';
import { listed, type Remarks } from '../../cells/wording';
import { newColumn, newPart, previewOf, type Condition, type Part, type RawColumn } from '../../columns/part';
import {
  isResult,
  isSetting,
  parseHeading,
  STANDARD_AXES,
  standardNameOf,
  tidyUnit,
} from '../../columns/vocabulary';
import { arraysIn, distance, type MatArray } from './variables';

const MOST_ARRAYS = 2000;
const MOST_ORDERS = 6;

/** Arrays that make one table: over the same `axes`, or else side by side as columns. */
interface Group {
  axes: MatArray[];
  members: MatArray[];
}

const isStandardAxis = ({ heading }: MatArray) => STANDARD_AXES.includes(standardNameOf(heading) ?? '');
const isInput = (array: MatArray) => isStandardAxis(array) || isSetting(parseHeading(array.heading).name);
const isMonotone = ({ values }: MatArray) =>
  values.every((value, k) => k === 0 || (value - values[k - 1]) * (values[1] - values[0]) > 0);
const sameShape = (a: MatArray, b: MatArray) => a.shape.join() === b.shape.join();
const answersTo = ({ heading }: MatArray, key: string) =>
  heading.toLowerCase() === key.toLowerCase() || standardNameOf(heading) === (standardNameOf(key) ?? key);

/** The tables of a MATLAB file: arrays over vectors of breakpoints, columns of one length, or a plain matrix. */
export function readMatlab(bytes: Uint8Array, options: ImportOptions, { warnings }: Remarks): Part[] {
  const unread: string[] = [];
  const all = arraysIn(readMatFile(bytes), unread);
  checkCount('arrays', all.length, MOST_ARRAYS);
  // A file may describe itself, with a struct of units and a list of its arrays' dimensions.
  const units = all.filter(({ path, texts }) => texts && /^units?$/i.test(path.at(-1) ?? ''));
  const dimensions = all.find(
    ({ heading, texts }) => texts && /^(?:dimensions|dims|dim_?names|axes)$/i.test(heading),
  );
  const arrays = all
    .filter((array) => array !== dimensions && !units.includes(array))
    .map((array) => ({
      ...array,
      unit: tidyUnit(units.find(({ heading }) => heading === array.heading)?.texts?.[0]),
    }));
  const parts = new Tables(arrays, options.axes ?? dimensions?.texts ?? []).parts();
  const cure =
    "Save plain arrays; of a table T, with S = table2struct(T, 'ToScalar', true); save(file, '-struct', 'S')";
  if (parts.length === 0) {
    const found = arrays.map(({ heading, shape }) => `${heading} (${shape.join('×') || 'scalar'})`);
    throw new InputError(
      `this MATLAB file holds ${listed([...found, ...unread]) || 'nothing'}, and a table needs columns of one length, ` +
        `or an array with a vector for each of its dimensions. ${cure}`,
    );
  }
  if (unread.length > 0) warnings.push(`Not read: ${listed(unread)}. ${cure}.`);
  return parts;
}

class Tables {
  private readonly groups = new Map<string, Group>();
  private readonly vectors: MatArray[];
  private readonly breakpoints: MatArray[];
  private cells = 0;

  constructor(
    private readonly arrays: MatArray[],
    /** The names of the dimensions, in order, as far as they are known. */
    private readonly asked: string[],
  ) {
    this.vectors = arrays.filter(({ shape }) => shape.length === 1);
    this.breakpoints = this.vectors.filter(
      (vector) =>
        isMonotone(vector) &&
        (asked.includes(vector.heading) || !isResult(parseHeading(vector.heading).name)),
    );
  }

  parts(): Part[] {
    const { arrays, vectors } = this;
    const matrices: MatArray[] = [];
    const doubts: AmbiguousTable[] = [];
    const grids = arrays.filter(({ shape }) => shape.length > 1);
    // What meshgrid gives: the inputs are arrays as large as the results.
    const meshed = grids.filter((grid) => grids.some((other) => isInput(other) && sameShape(other, grid)));
    for (const array of grids.filter((grid) => !meshed.includes(grid))) {
      const orders = this.ordersFor(array);
      if (orders.length === 1) this.add(array, orders[0]);
      else if (orders.length > 1) doubts.push(askOrder(array, orders));
      else if (array.shape.length === 2) matrices.push(array);
    }
    if (doubts.length > 0) throw doubts[0];
    const inUse = new Set([...this.groups.values()].flatMap(({ axes }) => axes));
    for (const array of [...meshed, ...vectors.filter((vector) => !inUse.has(vector))]) this.add(array, []);

    const tables = [...this.groups.values()].flatMap((group) => this.toPart(group) ?? []);
    checkCount('tables', tables.length, LIMITS.parts);
    const isAerodynamic = ({ columns }: Part) => columns.some(({ name }) => isResult(name));
    const plain = tables.some(isAerodynamic) ? [] : matrices.map((matrix) => this.matrixPart(matrix));
    const parts = [...tables, ...plain];
    const size = (part: Part) =>
      (isAerodynamic(part) ? LIMITS.cells : 0) +
      part.columns.filter(({ name }) => isResult(name)).length * LIMITS.rows +
      part.columns[0].values.length;
    if (parts.length > 0) parts.reduce((a, b) => (size(b) > size(a) ? b : a)).preferred = true;
    return parts;
  }

  private add(array: MatArray, axes: MatArray[]): void {
    const key = JSON.stringify([array.path, array.shape, axes.map((axis) => this.arrays.indexOf(axis))]);
    const group = this.groups.get(key) ?? { axes, members: [] };
    group.members.push(array);
    this.groups.set(key, group);
  }

  /** The ways to give each dimension a vector of its length. Only the nearest and likeliest vectors count. */
  private ordersFor(array: MatArray): MatArray[][] {
    const nearest = this.breakpoints
      .filter((vector) => distance(array, vector) < Infinity)
      .sort((a, b) => distance(array, a) - distance(array, b));
    const chosen = this.asked.flatMap((key) => nearest.find((vector) => answersTo(vector, key)) ?? []);
    const choices = array.shape.map((size) => {
      const needed = array.shape.filter((other) => other === size).length;
      const fit = (list: MatArray[]) =>
        list
          .filter(({ shape }) => shape[0] === size)
          .filter((vector, k, all) => all.findIndex(({ heading }) => heading === vector.heading) === k);
      const told = fit(chosen);
      // Vectors of one length are taken in the order of the option.
      if (told.length >= needed) return { told: true, vectors: told.slice(0, needed) };
      const pools = [nearest.filter(isStandardAxis), nearest.filter(isInput), nearest].map(fit);
      return {
        told: false,
        vectors: (pools.find((pool) => pool.length >= needed) ?? []).slice(0, MOST_ORDERS),
      };
    });
    return choices.reduce<MatArray[][]>(
      (orders, { told, vectors }) =>
        orders
          .flatMap((order) =>
            vectors
              .filter((vector) => !order.includes(vector))
              .slice(0, told ? 1 : undefined)
              .map((vector) => [...order, vector]),
          )
          .slice(0, MOST_ORDERS),
      [[]],
    );
  }

  private toPart({ axes, members }: Group): Part | undefined {
    const [first] = members;
    const rowCount = first.values.length;
    // Inputs are often kept outside the struct that holds the results.
    const outside = this.arrays
      .filter((other) => axes.length === 0 && !members.includes(other) && sameShape(other, first))
      .filter(
        (other) =>
          distance(first, other) < Infinity &&
          (isInput(other) || (isAround(other, first) && !isResult(other.heading))),
      )
      .sort((a, b) => distance(first, a) - distance(first, b))
      .filter((other, k, all) =>
        [...members, ...all.slice(0, k)].every(({ heading }) => heading !== other.heading),
      );
    const listedArrays = [...outside, ...members];
    const lendsInputs =
      axes.length === 0 &&
      !members.some(({ heading }) => isResult(heading)) &&
      this.arrays.some(
        (other) => isResult(other.heading) && sameShape(other, first) && distance(first, other) < Infinity,
      );
    if (
      lendsInputs ||
      members.every((member) => member.texts || isStandardAxis(member)) ||
      axes.length + listedArrays.length < 2
    )
      return undefined;
    this.spend(rowCount, axes.length + listedArrays.length);

    let stride = 1;
    const coordinates = axes.map(({ heading, values, unit }) => {
      const step = stride;
      stride *= values.length;
      const spread = new Float64Array(rowCount).map(
        (_, row) => values[Math.floor(row / step) % values.length],
      );
      return newColumn(heading, spread, { role: 'axis', ...(unit && { unit }) });
    });
    const results = listedArrays.map(({ heading, values, texts, unit }) =>
      newColumn(heading, values.slice(), {
        ...(unit && { unit }),
        texts: texts?.map((text) => text || undefined),
        role: axes.length > 0 ? 'coefficient' : undefined,
      }),
    );
    const names = (list: MatArray[]) =>
      listed(
        list.map(({ heading }) => heading),
        20,
      );
    const name = `${first.path.length > 0 ? `${first.path.join('.')}: ` : ''}${names(members)}`;
    const notes =
      axes.length > 0 ? [`The dimensions of ${names(members)} are ${names(axes)}, in that order.`] : [];
    return this.finish(name, [...coordinates, ...results], first, { notes });
  }

  /** One matrix with a column for each quantity, and perhaps a list of their names. */
  private matrixPart(matrix: MatArray): Part {
    const [rows, width] = matrix.shape;
    this.spend(rows, width);
    const headings = this.vectors.find(
      (other) => other.texts?.length === width && distance(matrix, other) < Infinity,
    )?.texts;
    const columns = Array.from({ length: width }, (_, i) =>
      newColumn(headings?.[i] ?? '', matrix.values.slice(i * rows, (i + 1) * rows)),
    );
    return this.finish([...matrix.path, matrix.heading].join('.'), columns, matrix, {
      headerless: !headings,
    });
  }

  private spend(rows: number, columns: number): void {
    checkShape(rows, columns);
    checkCount('cells', (this.cells += rows * columns), LIMITS.cells);
  }

  /** A scalar beside a table, such as `mach = 0.8`, holds for all its rows. */
  private finish(name: string, columns: RawColumn[], place: MatArray, rest: Partial<Part>): Part {
    const conditions = this.arrays
      .filter((scalar) => scalar.shape.length === 0 && isInput(scalar) && isAround(scalar, place))
      .filter(({ heading, values }) => heading !== 'm' && !Number.isNaN(values[0]))
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ heading, values, unit: stated }): Condition => {
        const { name, unit = stated } = parseHeading(heading);
        return { name: standardNameOf(heading) ?? name, unit, value: values[0] };
      });
    return newPart(name, columns, { ...rest, conditions, preview: previewOf(columns) });
  }
}

/** Whether `outer` lies beside `inner`, or beside a struct that holds it. */
const isAround = (outer: MatArray, inner: MatArray) => outer.path.every((name, i) => inner.path[i] === name);

function askOrder({ heading, shape }: MatArray, orders: MatArray[][]): AmbiguousTable {
  const cause = `${heading} is ${shape.join('×')}, and the lengths of the vectors do not show which dimension is which.`;
  const choices = orders.map((order) => {
    const axes = order.map((vector) => vector.heading);
    return { label: `${heading}(${axes.join(', ')})`, options: { axes } };
  });
  return new AmbiguousTable([{ cause, option: 'axes', choices }]);
}
