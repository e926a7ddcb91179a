import { clamp, combinations, findCell } from '../../../../../shared/numbers';
import { InputError } from '../../../../../shared/problems';
import { valueAt } from '../../../../../solver/surrogate/surface';
import { interpolateGrid } from '../../../../../solver/surrogate/tensor-spline';
import { checkCount } from '../../cells/limits';
import { excerpt } from '../../cells/wording';
import type { Formula } from '../equations';
import { interpolateScattered } from './ungridded';
import {
  childOf,
  childrenOf,
  descendantsOf,
  numberAttribute,
  numbersIn,
  type Element,
} from '../../cells/xml';

/** A <function>: one variable looked up in a table of others. */
export interface Lookup {
  output: string;
  inputs: { id: string; breakpoints: number[] }[];
  formula: Formula;
  /** Roughly, the operations in one evaluation. */
  work: number;
  /** Its points, each with its inputs and then its value. */
  rows(): number[][];
}

/** How much of each breakpoint's value goes into the result. */
type Weights = (x: number) => [index: number, weight: number][];

const MOST_TABLE_AXES = 16;
const MOST_SPLINE_POINTS = 500;

/** Reads every <function> of a model, gridded or not, with its table in place or referred to. */
export function readLookups(root: Element, slotOf: (id: string) => number): Lookup[] {
  const byId = (tag: string, key: string) =>
    new Map(
      descendantsOf(root, tag).map((element) => [
        element.attributes.get(key) ?? element.attributes.get('name'),
        element,
      ]),
    );
  const definitions = {
    bpID: byId('breakpointDef', 'bpID'),
    gtID: byId('griddedTableDef', 'gtID'),
    utID: byId('ungriddedTableDef', 'utID'),
  };
  const resolve = (reference: Element, key: keyof typeof definitions) => {
    const id = reference.attributes.get(key) ?? '';
    const target = definitions[key].get(id);
    if (!target)
      throw new InputError(`<${reference.name}> refers to ${excerpt(id)}, which the file does not define`);
    return target;
  };
  // Many functions may share one table.
  const parsed = new Map<Element | undefined, number[]>();
  const numbers = (element: Element | undefined) =>
    parsed.get(element) ?? (parsed.set(element, numbersIn(element)).get(element) as number[]);

  return childrenOf(root, 'function').map((element) => {
    const name = `function ${excerpt(element.attributes.get('name') ?? '')}`;
    const references = childrenOf(element, 'independentVarRef', 'independentVarPts');
    const dependent = childOf(element, 'dependentVarRef', 'dependentVarPts');
    let table = childOf(
      childOf(element, 'functionDefn'),
      'griddedTableDef',
      'griddedTable',
      'griddedTableRef',
      'ungriddedTableDef',
      'ungriddedTable',
      'ungriddedTableRef',
    );
    if (table?.name.endsWith('Ref')) table = resolve(table, table.name.startsWith('un') ? 'utID' : 'gtID');
    if (!dependent || references.length === 0 || (!table && dependent.name === 'dependentVarRef')) {
      throw new InputError(`${name} lacks its inputs, its output or its table`);
    }
    checkCount('inputs to one function', references.length, MOST_TABLE_AXES);
    const ids = references.map((reference) => reference.attributes.get('varID') ?? '');
    const readers = references.map((reference, i) => limited(reference, slotOf(ids[i])));
    const finish = (levels: number[][], formula: Formula, work: number, rows: Lookup['rows']): Lookup => ({
      output: dependent.attributes.get('varID') ?? '',
      inputs: ids.map((id, i) => ({ id, breakpoints: levels[i] })),
      formula,
      work,
      rows,
    });

    if (table?.name.startsWith('un')) {
      const points = childrenOf(table, 'dataPoint').map(numbers);
      if (points.length === 0 || points.some((point) => point.length !== ids.length + 1)) {
        throw new InputError(`each <dataPoint> of ${name} needs ${ids.length + 1} numbers`);
      }
      const levels = ids.map((_, i) => [...new Set(points.map((point) => point[i]))].sort((a, b) => a - b));
      const formula: Formula = (values) =>
        interpolateScattered(
          points,
          readers.map((read, i) => clamp(read(values), levels[i][0], levels[i][levels[i].length - 1])),
        );
      return finish(levels, formula, 20 * points.length * ids.length, () => points);
    }
    const levels = table
      ? childrenOf(childOf(table, 'breakpointRefs'), 'bpRef').map((reference) =>
          numbers(childOf(resolve(reference, 'bpID'), 'bpVals')),
        )
      : references.map(numbers);
    const data = numbers(table ? childOf(table, 'dataTable') : dependent);
    if (
      levels.length !== ids.length ||
      data.length === 0 ||
      data.length !== levels.reduce((size, { length }) => size * length, 1)
    ) {
      throw new InputError(
        `${name} has ${ids.length} inputs and ${data.length} values, but breakpoints of ${levels.map(({ length }) => length).join(' × ')}`,
      );
    }
    if (levels.some((points) => points.some((point, k) => point < points[k - 1])))
      throw new InputError(`the breakpoints of ${name} do not ascend`);
    const weights = references.map((reference, i) => weightsAlong(levels[i], reference));
    const formula: Formula = (values) => {
      const along = weights.map((weigh, i) => weigh(readers[i](values)));
      const sum = (axis: number, offset: number): number =>
        axis === along.length
          ? data[offset]
          : along[axis].reduce(
              (total, [k, weight]) => total + weight * sum(axis + 1, offset * levels[axis].length + k),
              0,
            );
      return sum(0, 0);
    };
    return finish(
      levels,
      formula,
      10 *
        references.reduce((work, reference, i) => work * (isSpline(reference) ? 5 * levels[i].length : 2), 1),
      () => combinations(levels).map((point, k) => [...point, data[k]]),
    );
  });
}

/** `min` and `max` limit the input before the table sees it, whether or not the table extrapolates. */
function limited(reference: Element, slot: number): Formula {
  const [min, max] = [
    numberAttribute(reference, 'min') ?? -Infinity,
    numberAttribute(reference, 'max') ?? Infinity,
  ];
  return (values) => clamp(values[slot], min, max);
}

const isSpline = (reference: Element) => /Spline$/.test(reference.attributes.get('interpolate') ?? '');

function weightsAlong(points: number[], reference: Element): Weights {
  if (points.length === 1) return () => [[0, 1]];
  const extrapolate = reference.attributes.get('extrapolate');
  const method = reference.attributes.get('interpolate') ?? 'linear';
  const min = extrapolate === 'min' || extrapolate === 'both' ? -Infinity : points[0];
  const max = extrapolate === 'max' || extrapolate === 'both' ? Infinity : points[points.length - 1];
  if (isSpline(reference)) {
    checkCount('breakpoints in one spline', points.length, MOST_SPLINE_POINTS);
    const levels = [Float64Array.from(points)];
    const cardinals = points.map((_, k) =>
      interpolateGrid({ levels, values: levels[0].map((_, j) => (j === k ? 1 : 0)) }),
    );
    return (x) => cardinals.map((cardinal, k) => [k, valueAt(cardinal, [clamp(x, min, max)])]);
  }
  const shares = new Map<string, (share: number) => number>([
    ['linear', (share) => share],
    ['discrete', (share) => (share >= 0.5 ? 1 : 0)],
    ['floor', (share) => (share >= 1 ? 1 : 0)],
    ['ceiling', (share) => (share > 0 ? 1 : 0)],
  ]);
  const shareOf = shares.get(method);
  if (!shareOf) throw new InputError(`interpolate=${excerpt(method)} is not one of DAVE-ML's methods`);
  return (x) => {
    const cell = findCell(points, x);
    const width = points[cell + 1] - points[cell];
    const share = width === 0 ? 1 : shareOf((clamp(x, min, max) - points[cell]) / width);
    return [
      [cell, 1 - share],
      [cell + 1, share],
    ];
  };
}
