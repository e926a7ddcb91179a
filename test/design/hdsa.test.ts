import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { loadHighs } from '../../src/main/highs';
import { parseDesignProblem } from '../../src/shared/design-problem';
import { Random } from '../../src/shared/random';
import { HdsaCriterion, hdsaProblem } from '../../src/solver/design/criteria/hdsa';
import { Knapsack } from '../../src/solver/design/bounds/knapsack';
import { Deadline } from '../../src/solver/design/search/deadline';
import { Incumbent } from '../../src/solver/design/search/incumbent';
import { outerBound } from '../../src/solver/design/bounds/outer-approximation';
import { cutSlope, Relaxation } from '../../src/solver/design/bounds/relaxation';
import { solveDesignProblem } from '../../src/solver/design/standalone';
import { Tree } from '../../src/solver/design/bounds/tree';
import { subsets } from './support';

const parse = (data) => parseDesignProblem(JSON.stringify(data));
const solve = (problem, options = {}) => solveDesignProblem(problem, { seed: 1, loadHighs, ...options });
const fixture = (name) => readFileSync(`test/fixtures/design-problems/${name}.json`, 'utf8');

// The definition, written out apart from the code under test.
const reduction = (p, i, j) =>
  Math.max(
    0,
    Math.exp(-p.centres[i].reduce((sum, c, a) => sum + ((c - p.candidates[j][a]) / p.lengths[a]) ** 2, 0)) -
      p.noise[j],
  );
const objective = (p, chosen) =>
  p.weights.reduce(
    (sum, w, i) =>
      sum +
      (w *
        Math.max(
          0,
          chosen.reduce((left, j) => left - reduction(p, i, j), 1),
        )) **
        2,
    0,
  );
const needs = (p, inner, s) => inner === s || (p.within?.[inner] >= 0 && needs(p, p.within[inner], s));
const cost = (p, chosen) =>
  chosen.reduce((sum, j) => sum + p.costs[j], 0) +
  p.setupCosts.reduce((sum, c, s) => sum + (chosen.some((j) => needs(p, p.setups[j], s)) ? c : 0), 0);

function optimumByEnumeration(p) {
  const optional = [...p.candidates.keys()].filter((j) => !p.forced.includes(j) && !p.forbidden.includes(j));
  const designs = [...subsets(optional)].map((some) => [...p.forced, ...some]);
  return Math.min(
    ...designs.filter((one) => cost(p, one) <= p.budget + 1e-12).map((one) => objective(p, one)),
  );
}

function randomProblem(seed, restricted) {
  const random = new Random(seed);
  const [dimension, count] = [1 + random.index(3), 6 + random.index(6)];
  const list = (length, item) => Array.from({ length }, item);
  const point = () => list(dimension, () => random.index(9) / 8);
  const centres = list(4 + random.index(14), point);
  const price = [() => 1, () => random.index(5), () => 0.1 + 3 * random.uniform()][random.index(3)];
  const size = 10 ** (random.index(13) - 6);
  const problem = parse({
    weights: centres.map(() => size * (random.uniform() < 0.15 ? 0 : random.uniform() ** 2)),
    centres,
    candidates: list(count, point),
    costs: list(count, price),
    noise: list(count, () => (seed % 4 === 0 ? 0.3 * random.uniform() : 0)),
    length: 0.1 + 0.5 * random.uniform(),
    budget: 0,
    ...(seed % 2 === 0 && {
      setups: list(count, () => random.index(4)),
      setupCosts: list(4, () => 1.5 * price()),
    }),
    forced: seed % 3 === 0 ? [1] : [],
    forbidden: restricted ? [0] : [],
  });
  // A problem's file cannot nest its set-ups, and a study can.
  if (!restricted && seed % 4 === 2) {
    problem.within = [-1, 0, 0, -1, 3, 4, 4];
    problem.setups = problem.setups.map((s) => [1, 2, 5, 6][s]);
    problem.setupCosts = list(7, () => (random.uniform() < 0.2 ? 0 : price()));
  }
  return { ...problem, budget: cost(problem, problem.forced) + 9 * random.uniform() };
}

function internals(p) {
  const catalogue = { ...p, positions: p.candidates };
  return {
    catalogue,
    criterion: new HdsaCriterion(hdsaProblem(p.weights, p.candidates.length, (i, j) => reduction(p, i, j))),
  };
}

describe('against enumeration', () => {
  test('a cut never lies above the objective at a whole design', () => {
    const fraction = fc.double({ min: 0, max: 1, noNaN: true });
    fc.assert(
      fc.property(fraction, fraction, fc.array(fraction, { maxLength: 5 }), (left, part, reductions) => {
        const reach = part * left;
        const cut = reductions.reduce((value, r) => value - cutSlope(r, left, reach), left ** 2 - reach ** 2);
        return (
          cut <=
          Math.max(
            0,
            reductions.reduce((rest, r) => rest - r, left),
          ) **
            2 +
            1e-14
        );
      }),
      { seed: 1, numRuns: 3000 },
    );
  });

  test('the solver finds and proves the optimum, with set-ups, noise, forced and forbidden points', async () => {
    for (let seed = 0; seed < 120; seed++) {
      const problem = randomProblem(seed, true);
      const result = await solve(problem);
      const slack = 1e-12 * objective(problem, []);
      expect(Math.abs(result.objective - optimumByEnumeration(problem))).toBeLessThanOrEqual(slack);
      expect(Math.abs(result.objective - objective(problem, result.chosen))).toBeLessThanOrEqual(slack);
      expect(cost(problem, result.chosen)).toBeLessThanOrEqual(problem.budget + 1e-12);
      expect(result.chosen).toEqual(expect.arrayContaining(problem.forced));
      expect(result.chosen).not.toContain(0);
      expect(result.proven).toBe(true);
    }
  });

  test('the tree alone reaches the optimum, and its bound is true after every node', async () => {
    const highs = await loadHighs();
    for (let seed = 0; seed < 300; seed++) {
      const problem = randomProblem(seed, false);
      const optimum = optimumByEnumeration(problem);
      const ceiling = optimum * (1 + 2e-9) + 1e-14 * objective(problem, []);
      const { catalogue, criterion } = internals(problem);
      const best = new Incumbent(catalogue, criterion);
      const tree = new Tree(catalogue, criterion, best, highs, new Deadline(60));
      while (!tree.finished) {
        tree.grow(1);
        expect(tree.bound, `seed ${seed}`).toBeLessThanOrEqual(ceiling);
      }
      expect(objective(problem, best.chosen), `seed ${seed}`).toBeLessThanOrEqual(ceiling);
      expect(cost(problem, best.chosen)).toBeLessThanOrEqual(problem.budget + 1e-12);
    }
  });

  test("HiGHS's bound is true, and as tight as the cuts that it starts from", async () => {
    const highs = await loadHighs();
    let improved = 0;
    for (let seed = 0; seed < 60; seed++) {
      const problem = { ...randomProblem(seed, false), forced: [] };
      const { catalogue, criterion } = internals(problem);
      const free = Int32Array.from(problem.candidates.keys()).sort(
        (a, b) => problem.setups[a] - problem.setups[b],
      );
      const knapsack = new Knapsack(catalogue, free, problem.setupCosts, problem.budget);
      const relaxation = new Relaxation(criterion.problem);
      const [left, shares] = [criterion.start, new Float64Array(free.length).fill(0.2)];
      relaxation.cutAt(shares, left, free);
      const own = relaxation.bound(knapsack);
      const bound = outerBound(highs, relaxation, { left, shares, knapsack }, catalogue, new Deadline(60));
      const total = objective(problem, []);
      expect(bound).toBeLessThanOrEqual(optimumByEnumeration(problem) + 1e-12 * total);
      expect(bound).toBeGreaterThanOrEqual(own - 1e-4 * total);
      if (bound > Math.max(0, own) + 1e-4 * total) improved++;
    }
    expect(improved).toBeGreaterThan(15);
  });
});

describe('the reference problems', () => {
  test.each(['small', 'glider'])('%s is proven at its best known objective', async (name) => {
    const problem = parseDesignProblem(fixture(name));
    const result = await solve(problem, { timeLimit: 100 });
    expect(result.objective).toBeCloseTo(JSON.parse(fixture(`${name}.expected`)).objective, 9);
    expect(result).toMatchObject({ proven: true, gap: 0, bound: result.objective, stoppedBy: 'proven' });
  });

  test('priced is as good as its best known design, and streams ever better ones', async () => {
    const problem = parseDesignProblem(fixture('priced'));
    const stream = [];
    const result = await solve(problem, { onImprove: (design) => stream.push(design.objective) });
    expect(objective(problem, result.chosen)).toBeLessThanOrEqual(
      JSON.parse(fixture('priced.expected')).objective,
    );
    expect(cost(problem, result.chosen)).toBeLessThanOrEqual(problem.budget);
    expect(result.bound).toBeGreaterThan(0.8 * result.objective);
    expect(stream).toEqual([...new Set(stream)].sort((a, b) => b - a));
    expect(stream.at(-1)).toBeCloseTo(result.objective, 12);
  });

  test('with no time at all there is still a full design, and no claim about it', async () => {
    const result = await solve(parseDesignProblem(fixture('large')), { timeLimit: 0 });
    expect(result.chosen).toHaveLength(20);
    expect(result).toMatchObject({ proven: false, stoppedBy: 'time-limit' });
    expect(result.bound).toBeLessThan(0.3423);
  });
});

describe('edges', () => {
  const line = { weights: [1, 2, 3], centres: [0, 1, 2], candidates: [0, 1, 2, 2], length: 0.3, budget: 2 };

  test.each([
    ['a budget below any cost', { budget: 0.5 }, []],
    ['no weight anywhere', { weights: [0, 0, 0] }, []],
    ['no candidates', { candidates: [] }, []],
    ['a budget above all costs buys nothing idle', { budget: 100 }, [0, 1, 2]],
    ['costs that add up to the budget only in decimals', { costs: 0.1, budget: 0.3 }, [0, 1, 2]],
    ['free points', { costs: [0, 5, 5, 5], budget: 0 }, [0]],
  ])('%s', async (_, keys, places) => {
    const problem = parse({ ...line, ...keys });
    const result = await solve(problem);
    expect(result.chosen.map((j) => problem.candidates[j][0])).toEqual(places);
    expect(result.proven).toBe(true);
  });

  test('a long length is reported as saturation', async () => {
    expect((await solve(parse({ ...line, length: 10 }))).warnings[0]).toMatch(/saturated/);
    expect((await solve(parse({ ...line, budget: 1 }))).warnings).toEqual([]);
  });

  test.each([
    [{ weights: [1, 2] }, /weights: this has 2 entries for 3 centres/],
    [{ costs: [1, -1, 1, 1] }, /costs\.1: this must be 0 or more/],
    [{ candidates: [[0, 1]] }, /candidates\.0: this has 2 coordinates/],
    [{ length: 0 }, /length.*above 0/],
    [{ budget: undefined }, /budget: this is missing/],
    [{ budgte: 1 }, /did you mean "budget"/],
    [{ forced: [4] }, /only 4 candidates/],
    [{ forced: [1], forbidden: [1] }, /forbidden too/],
    [{ candidates: Array(20_001).fill(0) }, /at most 20000/],
  ])('mistake %# is named', (keys, message) => {
    expect(() => parse({ ...line, ...keys })).toThrow(message);
  });

  test("another code's own keys are passed over with a warning", async () => {
    expect((await solve(parse({ ...line, budget: 1, source: 'x' }))).warnings).toEqual([
      'These keys were ignored: source.',
    ]);
  });

  test('forced points beyond the budget are refused', async () => {
    await expect(solve(parse({ ...line, forced: [0, 1, 2] }))).rejects.toThrow(
      /cost 3, more than the budget of 2/,
    );
  });
});
