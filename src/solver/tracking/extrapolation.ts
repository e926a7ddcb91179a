import { listed } from '../../shared/figures/words';
import { clamp, extent, formatNumber } from '../../shared/numbers';
import { describeExcursion, type Extrapolation } from '../../shared/results/coverage';
import type { Histories } from '../../shared/results/run';
import { describeSpans, spansWhere } from '../../shared/spans';
import type { Observation } from '../model/dynamics';
import { EDGE_SLACK } from '../surrogate/coverage/region';
import { rangeSize } from '../surrogate/coverage/table';
import type { Surface } from '../surrogate/surface';
import type { Reference } from './reference';

const PLAN_SAMPLES = 1000;

/** A table, and the inputs at which it was read at each time. */
interface Lookups {
  name: string;
  inputs: string[];
  surface: Surface;
  table?: 'truth';
  places: number[][];
}

type Excursion = Omit<Extrapolation, 'coefficients' | 'table'>;

/** Where a plan leaves the data of the `tables`, which are the nominal model's. */
export function findExtrapolations(reference: Reference, tables: readonly Surface[]): Extrapolation[] {
  const pieces = reference.pieces(PLAN_SAMPLES, 4);
  const time = pieces.flatMap(({ from, to }) => [from, to]);
  const observe = (i: number) => reference.observe(time[i], pieces[i >> 1].interval);
  return extrapolationsAlong(time, observe, reference, tables, tables);
}

/** The same for a flight, which also reads the truth's tables. The `reference` must hold the truth. */
export function findFlightExtrapolations(
  reference: Reference,
  { time, states, controls }: Histories,
  nominal: readonly Surface[],
  truth: readonly Surface[],
): Extrapolation[] {
  const { model, dynamics } = reference;
  const observe = (i: number) => {
    // A sample on the border of two phases was taken in the first.
    reference.moveTo(time[i] * (1 - 1e-12));
    const state = Float64Array.from(model.states, ({ name }) => states[name][i]);
    return dynamics.observe(
      time[i],
      state,
      Float64Array.from(model.controls, ({ name }) => controls[name][i]),
    );
  };
  return extrapolationsAlong(time, observe, reference, nominal, truth);
}

function extrapolationsAlong(
  time: readonly number[],
  observe: (sample: number) => Observation,
  reference: Reference,
  nominal: readonly Surface[],
  truth: readonly Surface[],
): Extrapolation[] {
  const { model } = reference;
  // A phase that does not read a table is nowhere in it, which NaN says.
  const sources = [
    ...coefficientTables(model.coefficients, nominal, truth).map((table) => ({
      ...table,
      read: ({ inputs }: Observation) =>
        inputs[table.index].map((x) => (reference.phase.usesCoefficient[table.index] ? x : NaN)),
    })),
    ...model.tables.map((table, k) => ({ ...table, read: ({ tableInputs }: Observation) => tableInputs[k] })),
  ];
  if (sources.length === 0) return [];
  const samples = time.map((_, i) => {
    const observation = observe(i);
    return sources.map(({ read }) => Array.from(read(observation)));
  });
  return shareAmongTables(
    sources.flatMap((source, k) => {
      const lookups = { ...source, places: samples.map((sample) => sample[k]) };
      return [...beyondRanges(time, lookups), ...inVoids(time, lookups)].map((found) => ({ source, found }));
    }),
    ({ input, side, limit, furthest, spans, edge }) => [input, side, limit, furthest, spans, edge],
  );
}

/** The coefficients' nominal tables, and the truth's where it has its own. */
export function coefficientTables(
  coefficients: readonly { name: string; inputs: string[] }[],
  nominal: readonly Surface[],
  truth: readonly Surface[],
): (Omit<Lookups, 'places'> & { index: number })[] {
  return coefficients.flatMap(({ name, inputs }, index) => {
    const own = { name, inputs, index, surface: nominal[index] };
    const isOwn = truth[index].coverage === nominal[index].coverage;
    const tables = isOwn ? [own] : [own, { ...own, surface: truth[index], table: 'truth' as const }];
    return tables.filter(({ surface }) => surface.coverage);
  });
}

/** One entry for all the tables of which the same was found. */
export function shareAmongTables<Found>(
  all: { source: Pick<Lookups, 'name' | 'table'>; found: Found }[],
  identity: (found: Found) => unknown,
): (Found & Pick<Extrapolation, 'coefficients' | 'table'>)[] {
  const shared = new Map<string, Found & Pick<Extrapolation, 'coefficients' | 'table'>>();
  for (const { source, found } of all) {
    const key = JSON.stringify([source.table, identity(found)]);
    const entry = shared.get(key) ?? {
      coefficients: [],
      ...(source.table && { table: source.table }),
      ...found,
    };
    shared.set(key, { ...entry, coefficients: [...entry.coefficients, source.name] });
  }
  return [...shared.values()];
}

export const namePlace = (inputs: string[], place: number[]) =>
  Object.fromEntries(inputs.map((input, i) => [input, place[i]]));

function beyondRanges(time: readonly number[], { inputs, surface, places }: Lookups): Excursion[] {
  return (surface.dataRange ?? []).flatMap((range, axis) => {
    const values = places.map((place) => place[axis]);
    const reached = extent(values.filter(Number.isFinite));
    const slack = EDGE_SLACK * rangeSize(range);
    return (['min', 'max'] as const).flatMap((side, end) => {
      const [sign, limit, furthest] = [end ? 1 : -1, range[end], reached[end]];
      if (!(sign * (furthest - limit) > slack)) return [];
      const spans = spansWhere(
        time,
        values.map((value) => sign * (value - limit) - slack),
      );
      const at = namePlace(inputs, places[values.indexOf(furthest)]);
      return { input: inputs[axis], side, limit, furthest, spans, at };
    });
  });
}

/** The stretches in parts of the ranges that have no points, as one excursion named for the worst. */
function inVoids(time: readonly number[], { inputs, surface, places }: Lookups): Excursion[] {
  const { coverage, dataRange = [] } = surface;
  if (!coverage?.hasVoids()) return [];
  const scaledSteps = (from: number[], to: number[]) =>
    to.map((x, i) => Math.abs(x - from[i]) / rangeSize(dataRange[i]));
  const gaps = places.map((place) => {
    const inRanges = place.map((x, i) => clamp(x, dataRange[i][0], dataRange[i][1]));
    const gap = coverage.gapAt(inRanges);
    // Far beyond a range, that is the thing to say.
    return gap && gap.distance > Math.hypot(...scaledSteps(inRanges, place)) ? gap : undefined;
  });
  const distances = gaps.map((gap) => gap?.distance ?? 0);
  const worst = distances.indexOf(extent(distances)[1]);
  const edge = gaps[worst]?.edge;
  if (!edge) return [];
  const at = places[worst];
  const steps = scaledSteps(edge, at);
  const axis = steps.indexOf(Math.max(...steps));
  return [
    {
      input: inputs[axis],
      side: at[axis] > edge[axis] ? 'max' : 'min',
      limit: edge[axis],
      furthest: at[axis],
      spans: spansWhere(
        time,
        gaps.map((gap) => (gap ? 1 : -1)),
      ),
      at: namePlace(inputs, at),
      edge: namePlace(inputs, edge),
    },
  ];
}

export const describeTables = ({ coefficients, table }: Pick<Extrapolation, 'coefficients' | 'table'>) =>
  `the ${table ? "truth's " : ''}data for ${listed(coefficients)}`;

/** `subject` is the plan's or the flight's name in a sentence: "The plan". */
export function extrapolationWarnings(
  subject: string,
  { extrapolations = [] }: { extrapolations?: Extrapolation[] },
  finalTime: number,
  timeUnit?: string,
  cure = (input: string) => `extend the table or limit ${input}`,
): string[] {
  return extrapolations.map(
    (one) =>
      `${subject} leaves ${describeTables(one)} ${describeSpans(one.spans, finalTime, timeUnit)}: ` +
      `${describeExcursion(one, { label: String, number: formatNumber })}. ` +
      `The values there are extrapolated; ${cure(one.input)}.`,
  );
}
