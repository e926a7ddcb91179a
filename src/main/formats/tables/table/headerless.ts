import { extent } from '../../../../shared/numbers';
import { AmbiguousTable } from '../../../../shared/table';
import { rowCountOf, type RawColumn } from '../columns/part';
import { STANDARD_AXES } from '../columns/vocabulary';
import { groupByAll, groupByValue } from './grouping';

const INPUTS = ['alpha', 'mach', 'mach alpha', 'alpha mach', 'alpha beta', 'mach alpha beta'];
const RESULTS = ['CL CD CM', 'CD CL CM', 'CL CD', 'CD CL', 'CN CA CM', 'CN CA', 'CL', 'CD'];
const MOST_CHOICES = 4;

/** Whether a column's numbers could be those of this quantity. */
function couldBe(name: string, { values }: RawColumn): boolean {
  const [min, max] = extent(values);
  if (name === 'mach') return min >= 0 && max <= 50;
  if (name === 'alpha' || name === 'beta') return min >= -360 && max <= 360;
  return Math.max(-min, max) < 100 && (name !== 'CD' || min > 0);
}

/** Asks for the names of columns that have none, and offers the usual orders that their numbers allow. */
export function askNames(columns: RawColumn[]): AmbiguousTable {
  const rowCount = rowCountOf(columns);
  const pointsIn = (count: number) => groupByAll(columns.slice(0, count), rowCount).count;
  // Each further input recurs, and tells more points apart.
  const isInput = (i: number) =>
    i + 1 < columns.length &&
    pointsIn(i + 1) > pointsIn(i) &&
    (pointsIn(i) === 1 || groupByValue(columns[i].values).count < rowCount);
  const inputCount = !isInput(1) ? 1 : isInput(2) ? 3 : 2;
  const layouts = INPUTS.map((inputs) => inputs.split(' '))
    .filter(({ length }) => length === inputCount)
    .flatMap((inputs) => RESULTS.map((results) => [...inputs, ...results.split(' ')]))
    .filter((names) => names.length <= columns.length && names.every((name, i) => couldBe(name, columns[i])));
  const widest = Math.max(...layouts.map(({ length }) => length));
  const choices = layouts
    .filter(({ length }) => length === widest)
    .sort((a, b) => oddness(a, columns) - oddness(b, columns))
    .slice(0, MOST_CHOICES)
    .map((names) => ({
      label: names.join(', '),
      options: { rename: Object.fromEntries(names.map((name, i) => [i + 1, name])) },
    }));
  const cause = `No header names the ${columns.length} columns. (For a matrix with a number in its corner, set "axes" and "values".)`;
  return new AmbiguousTable([{ cause, option: 'rename', choices }]);
}

/** What is possible but unusual: a Mach number in whole steps to 10 and over, a fraction for alpha, drag above lift. */
function oddness(names: string[], columns: RawColumn[]): number {
  const span = (name: string) => {
    const [min, max] = extent(columns[names.indexOf(name)]?.values ?? []);
    return max - min;
  };
  const liftWithoutAlpha =
    !names.includes('alpha') && names.some((name) => !STANDARD_AXES.includes(name) && name !== 'CD');
  return [
    span('mach') >= 8,
    span('alpha') >= 0 && span('alpha') < 4,
    span('CL') >= 0 && span('CD') > span('CL'),
    liftWithoutAlpha,
  ].filter(Boolean).length;
}
