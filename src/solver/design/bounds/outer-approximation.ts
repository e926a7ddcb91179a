import type { Highs } from 'highs';
import type { Knapsack } from './knapsack';
import type { Deadline } from '../search/deadline';
import { setupsOf, setupsUsed, type Catalogue } from '../../campaign/prices';
import { cutSlope, type Relaxation } from './relaxation';

/** The linear programme keeps to the heaviest basis functions and the most promising candidates. */
const [MOST_ROWS, MOST_COLUMNS] = [300, 200];
/** Where each basis function's cuts touch, beside the relaxation's own reach. */
const OFFSETS = [0, -0.02, 0.02];
const MOST_ITERATIONS = 5000;

interface Constraint {
  lower: number;
  upper: number;
  entries: [column: number, value: number][];
}

/**
 * HiGHS's bound: the linear programme of cuts around the relaxation's present ones. HiGHS has no mixed-integer
 * quadratic solver, hence the cuts. Only its dual values are used, to mix the cuts; the mixture is then priced
 * over every candidate here, so the bound is true whatever HiGHS's tolerances, and even if it was stopped.
 */
export function outerBound(
  highs: Highs,
  relaxation: Relaxation,
  node: { left: Float64Array; shares: Float64Array; knapsack: Knapsack },
  catalogue: Catalogue,
  deadline: Deadline,
): number {
  const { left, shares, knapsack } = node;
  const { weights, columns } = relaxation.problem;
  const { gains, reach } = relaxation;
  relaxation.cutAt(shares, left, knapsack.free);
  knapsack.mostGain(gains);
  const promise = (j: number) => (shares[j] > 0 ? -shares[j] : knapsack.lossWith(j, gains));
  const bought = [...knapsack.free].sort((a, b) => promise(a) - promise(b)).slice(0, MOST_COLUMNS);
  const stake = (i: number) => weights[i] * left[i] ** 2;
  const heavy = [...weights.keys()]
    .filter((i) => stake(i) > 0)
    .sort((a, b) => stake(b) - stake(a))
    .slice(0, MOST_ROWS);
  if (bought.length === 0 || heavy.length === 0 || knapsack.budget <= 0) return 0;

  // Columns: a share of each candidate, the square left of each heavy basis function, a share of each set-up.
  const setups = [...setupsUsed(catalogue, bought)].filter((s) => knapsack.setupCosts[s] > 0);
  const firstSetup = bought.length + heavy.length;
  const unit = stake(heavy[0]);
  const prices = [...bought.map(() => 0), ...heavy.map((i) => weights[i] / unit), ...setups.map(() => 0)];
  const cuts = heavy.flatMap((i, place) =>
    OFFSETS.map((offset) => {
      const touch = Math.min(left[i], Math.max(0, reach[i] + offset));
      const entries: Constraint['entries'] = [[bought.length + place, 1]];
      return { touch, lower: left[i] ** 2 - touch ** 2, upper: Infinity, entries };
    }),
  );
  const cutsOf = new Map(heavy.map((i, place) => [i, OFFSETS.map((_, c) => place * OFFSETS.length + c)]));
  bought.forEach((j, column) => {
    columns[j].rows.forEach((i, e) => {
      const r = columns[j].values[e];
      if (!cutsOf.has(i)) prices[column] -= (weights[i] * cutSlope(r, left[i], reach[i])) / unit;
      for (const c of cutsOf.get(i) ?? []) {
        const slope = cutSlope(r, left[i], cuts[c].touch);
        if (slope > 1e-6) cuts[c].entries.push([column, slope]);
      }
    });
  });
  const bill: Constraint['entries'] = [
    ...bought.map((j, column): [number, number] => [column, catalogue.costs[j] / knapsack.budget]),
    ...setups.map((s, k): [number, number] => [firstSetup + k, knapsack.setupCosts[s] / knapsack.budget]),
  ];
  const links = bought.flatMap((j, column) =>
    setupsOf(catalogue, j)
      .filter((s) => setups.includes(s))
      .map((s): Constraint => ({
        lower: -Infinity,
        upper: 0,
        entries: [
          [column, 1],
          [firstSetup + setups.indexOf(s), -1],
        ],
      })),
  );
  const duals = solveDuals(
    highs,
    prices,
    [...cuts, { lower: -Infinity, upper: 1, entries: bill }, ...links],
    deadline,
  );
  if (!duals) return 0;

  // A basis function's cuts may carry its weight between them, and no more.
  const mixtures = Array.from(weights, (weight, i) => {
    const own = cutsOf.get(i)?.map((c) => ({ touch: cuts[c].touch, weight: Math.max(0, duals[c]) * unit }));
    if (!own) return [{ touch: reach[i], weight }];
    const excess = Math.max(1, own.reduce((sum, cut) => sum + cut.weight, 0) / weight);
    return own.filter((cut) => cut.weight > 0).map((cut) => ({ ...cut, weight: cut.weight / excess }));
  });
  relaxation.constant = 0;
  mixtures.forEach((mixture, i) => {
    for (const { touch, weight } of mixture) relaxation.constant += weight * (left[i] ** 2 - touch ** 2);
  });
  for (const j of knapsack.free) {
    gains[j] = 0;
    columns[j].rows.forEach((i, e) => {
      for (const { touch, weight } of mixtures[i])
        gains[j] += weight * cutSlope(columns[j].values[e], left[i], touch);
    });
  }
  return relaxation.bound(knapsack) || 0;
}

/** Minimises prices · x over 0 ≤ x ≤ 1. A row that is held at its lower limit has a positive dual value. */
function solveDuals(highs: Highs, prices: number[], rows: Constraint[], deadline: Deadline) {
  if (deadline.passed()) return undefined;
  const [numCols, numRows] = [prices.length, rows.length];
  const starts = [0];
  for (const { entries } of rows) starts.push(starts[starts.length - 1] + entries.length);
  const entries = rows.flatMap((row) => row.entries);
  try {
    return highs.withModel((model) => {
      // Presolve looks at the clock too seldom, and a stopped run that used it has no dual values.
      model.options.set({ output_flag: false, presolve: 'off', solver: 'simplex' });
      model.options.set({
        time_limit: Math.min(deadline.secondsLeft, 1e6),
        simplex_iteration_limit: MOST_ITERATIONS,
      });
      model.passModel({
        numCols,
        numRows,
        colCost: prices,
        colLower: prices.map(() => 0),
        colUpper: prices.map(() => 1),
        rowLower: rows.map(({ lower }) => lower),
        rowUpper: rows.map(({ upper }) => upper),
        matrix: {
          format: 'csr',
          numRows,
          numCols,
          starts,
          indices: entries.map(([column]) => column),
          values: entries.map(([, value]) => value),
        },
      });
      model.run();
      return model.getSolution().rowDual;
    });
  } catch (error) {
    // Numerical trouble in HiGHS costs only this bound. The tree has its own.
    if (error instanceof highs.errors.HighsError) return undefined;
    throw error;
  }
}
