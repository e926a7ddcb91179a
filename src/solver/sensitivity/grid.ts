import { clamp, extent, formatNumber, linspace } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import type { GridAxis } from '../../shared/results/run';
import { MAX_AXIS_COUNT, MAX_BASIS_FUNCTIONS } from '../../shared/study/analysis';
import type { Study } from '../../shared/study/schema';
import type { Model } from '../model/model';
import { valueAt, type Surface } from '../surrogate/surface';

type Range = [min: number, max: number];
type AxisKeys = Study['sensitivity']['grid'] extends Map<string, infer Keys> ? Keys : never;

/** What the plan and the tables say about one input. */
interface InputUse {
  flown: Range;
  /** Where the input can be tested: inside its bounds and its tables. */
  allowed: Range;
  /** A change that would count as large. */
  typicalRange: number;
  /** The most inputs of any coefficient that has this one. */
  dimension: number;
  /** Whether every coefficient has a value there. */
  defined(value: number): boolean;
}

/** The most cells along an input, by the dimension of the coefficient. */
const CELLS = [0, 32, 16, 10, 6, 3, 2];
/** An input barely moves if it covers less than this part of its typical range, and then its axis gets twice that. */
const BARELY = 0.1;
const LEAST_CELLS = 4;

/** The axis of every input. What the study leaves out is worked out from the path flown and from the tables. */
export function sensitivityGrid(
  study: Study,
  model: Model,
  nominal: readonly Surface[],
  flown: ReadonlyMap<string, readonly number[]>,
): Map<string, GridAxis> {
  const grid = new Map<string, GridAxis>();
  for (const name of flown.keys()) {
    const fallback = defaultAxis(describeUse(name, model, nominal, flown));
    grid.set(name, completeAxis(name, study.sensitivity.grid.get(name) ?? {}, fallback));
  }
  checkBasisCount(model, (name) => grid.get(name)?.values.length);
  return grid;
}

export function checkBasisCount(model: Model, countOf: (input: string) => number | undefined): void {
  const total = model.coefficients.reduce(
    (sum, { inputs }) => sum + inputs.reduce((count, name) => count * (countOf(name) ?? 1), 1),
    0,
  );
  if (total <= MAX_BASIS_FUNCTIONS) return;
  const message = `this makes ${total} basis functions, and the limit is ${MAX_BASIS_FUNCTIONS}; lower the counts`;
  throw new InputError({ path: ['sensitivity', 'grid'], message });
}

export function axesOf(grid: ReadonlyMap<string, GridAxis>, inputs: readonly string[]): GridAxis[] {
  return inputs.flatMap((name) => grid.get(name) ?? []);
}

function describeUse(
  name: string,
  model: Model,
  nominal: readonly Surface[],
  flown: ReadonlyMap<string, readonly number[]>,
): InputUse {
  const users = model.coefficients.flatMap(({ inputs }, k) =>
    inputs.includes(name) ? [{ inputs, surface: nominal[k] }] : [],
  );
  const history = flown.get(name) ?? [];
  const [low, high] = extent(history);
  const { min = -Infinity, max = Infinity } =
    [...model.states, ...model.controls].find((variable) => variable.name === name) ?? {};
  const tabulated = users
    .map(({ inputs, surface }) => surface.dataRange?.[inputs.indexOf(name)] ?? [0, 0])
    .filter(([from, to]) => from < to);
  // An axis passes a table's end only where the plan does.
  const slack = 1e-6 * (high - low);
  const allowed: Range = [
    Math.max(min, ...tabulated.map(([from]) => from).filter((from) => from <= low + slack)),
    Math.min(max, ...tabulated.map(([, to]) => to).filter((to) => to >= high - slack)),
  ];
  const isControl = model.controls.some((control) => control.name === name);
  const typicalRange =
    tabulated.length > 0
      ? Math.min(max - min || Infinity, ...tabulated.map(([from, to]) => to - from))
      : untabulatedRange(Math.max(-low, high), isControl ? max - min : Infinity);
  const defined = (value: number) => {
    const nearest = history.indexOf(value < (low + high) / 2 ? low : high);
    return users.every(({ inputs, surface }) => {
      const at = inputs.map((input) => (input === name ? value : (flown.get(input)?.[nearest] ?? NaN)));
      return Number.isFinite(valueAt(surface, at));
    });
  };
  return {
    flown: [low, high],
    allowed,
    typicalRange,
    dimension: Math.max(...users.map(({ inputs }) => inputs.length)),
    defined,
  };
}

/** An input that stays at zero has no size of its own, but a control's bounds tell how far it could go. */
function untabulatedRange(size: number, controlRange: number): number {
  if (controlRange > 0 && controlRange < 1000 && size < 1e-3 * controlRange) return controlRange;
  return size < 1e-6 ? 1 : size / 10;
}

/** Round values that cover the path, since they become the default test points. */
function defaultAxis({
  flown: [low, high],
  allowed: [min, max],
  typicalRange,
  dimension,
  defined,
}: InputUse) {
  const barelyMoves = high - low < BARELY * typicalRange;
  const span = barelyMoves ? 2 * BARELY * typicalRange : high - low;
  const step = roundUp(span / (barelyMoves ? Math.min(LEAST_CELLS, CELLS[dimension]) : CELLS[dimension]));
  const start = clamp((low + high - span) / 2, min, Math.max(min, max - span));

  const valueOf = (index: number) => Number((index * step).toPrecision(12));
  const usable = (index: number) => valueOf(index) >= min && valueOf(index) <= max && defined(valueOf(index));
  let first = Math.floor(start / step + 1e-3);
  let last = Math.ceil((start + span) / step - 1e-3);
  while (first < last && !usable(first)) first++;
  while (first < last && !usable(last)) last--;
  return usable(first) ? { from: valueOf(first), to: valueOf(last), step } : { from: low, to: high, step };
}

/** The next of 1, 2, 2.5, 5, 10, 20, … */
function roundUp(value: number): number {
  const decade = 10 ** Math.floor(Math.log10(value));
  return decade * ([1, 2, 2.5, 5].find((multiple) => multiple * decade >= value * (1 - 1e-3)) ?? 10);
}

function completeAxis(
  name: string,
  keys: AxisKeys,
  fallback: { from: number; to: number; step: number },
): GridAxis {
  const span = fallback.to - fallback.from;
  const from =
    keys.from ?? (keys.to !== undefined && keys.to <= fallback.from ? keys.to - span : fallback.from);
  const to = keys.to ?? (from >= fallback.to ? from + span : fallback.to);
  // A range of the user's own gets about as many cells as the default range would.
  const ownRange = keys.from !== undefined || keys.to !== undefined;
  const cells = Math.max(LEAST_CELLS, span / fallback.step);
  const spacing = keys.width ?? (ownRange && to > from ? roundUp((to - from) / cells) : fallback.step);
  const count = from === to ? 1 : (keys.count ?? Math.max(2, Math.round((to - from) / spacing) + 1));
  if (count > MAX_AXIS_COUNT) {
    const message = `a width of ${formatNumber(spacing)} needs ${count} basis functions, and the limit is ${MAX_AXIS_COUNT}; widen it or give a count`;
    throw new InputError({ path: ['sensitivity', 'grid', name, 'width'], message });
  }
  const values = linspace(from, to, count).map((value) => tidy(value, to - from));
  return { values, width: keys.width ?? (tidy((to - from) / Math.max(1, count - 1), 0) || fallback.step) };
}

/** Removes rounding noise, so that a test point is 0.3 and not 0.30000000000000004. */
function tidy(value: number, span: number): number {
  return Math.abs(value) < 1e-14 * span ? 0 : Number(value.toPrecision(14));
}
