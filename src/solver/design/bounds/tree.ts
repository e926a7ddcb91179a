import type { Highs } from 'highs';
import { hdsaGain, hdsaValue, subtractColumn, type HdsaCriterion } from '../criteria/hdsa';
import { Knapsack } from './knapsack';
import {
  costOf,
  setupBill,
  setupsOf,
  setupsUsed,
  spendingLimit,
  type Catalogue,
} from '../../campaign/prices';
import type { Deadline } from '../search/deadline';
import type { Incumbent } from '../search/incumbent';
import { outerBound } from './outer-approximation';
import { Relaxation } from './relaxation';

/** A design is proven when no other can be better by this fraction. */
const TOLERANCE = 1e-9;
/** Open nodes times candidates. Beyond it the tree goes depth first, which needs no memory. */
const MOST_STORED = 20_000_000;

/** The designs that hold `chosen`, have paid for `opened`, and add only from `free`. */
interface Node {
  chosen: readonly number[];
  opened: readonly number[];
  free: Int32Array;
  /** The parent's fractional design and step length, to start from. */
  shares: readonly (readonly [candidate: number, share: number])[];
  step: number;
  bound: number;
}

/** The largest amount of which every price is a multiple, or 0. Money below it cannot be spent. */
function commonUnit(prices: readonly number[]): number {
  const millionths = prices.map((price) => price * 1e6);
  if (millionths.some((value) => value > 1e15 || Math.abs(value - Math.round(value)) > 1e-13 * value))
    return 0;
  const divisor = (a: number, b: number): number => (b === 0 ? a : divisor(b, a % b));
  return millionths.map(Math.round).reduce(divisor, 0) / 1e6;
}

/** Best-first branch and bound on the paper's criterion. It can be stopped and taken up again. */
export class Tree {
  private readonly relaxation: Relaxation;
  private readonly unit: number;
  /** By falling bound. */
  private readonly queue: Node[];
  private readonly dive: Node[] = [];
  private atRoot = true;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly criterion: HdsaCriterion,
    private readonly best: Incumbent,
    private readonly highs: Highs,
    private readonly deadline: Deadline,
  ) {
    this.relaxation = new Relaxation(criterion.problem);
    this.unit = commonUnit([...catalogue.costs, ...catalogue.setupCosts]);
    const { forced, setups } = catalogue;
    const free = Int32Array.from(setups.keys())
      .filter((j) => !forced.includes(j))
      .sort((a, b) => setups[a] - setups[b] || a - b);
    const shares = best.chosen.map((j) => [j, 1] as const);
    this.queue = [{ chosen: forced, opened: [], free, shares, step: 0.1 / best.objective, bound: 0 }];
  }

  get finished(): boolean {
    return this.bound >= this.target;
  }

  get bound(): number {
    const open = [...this.dive, ...this.queue.slice(-1)];
    return open.reduce((least, { bound }) => Math.min(least, bound), this.best.objective);
  }

  private get target(): number {
    return this.best.objective * (1 - TOLERANCE);
  }

  grow(work: number): void {
    const end = this.relaxation.work + work;
    while (this.relaxation.work < end && !this.deadline.passed()) {
      const node = this.dive.pop() ?? this.queue.pop();
      if (!node) return;
      if (node.bound < this.target) for (const child of this.expand(node)) this.store(child);
    }
  }

  private store(node: Node): void {
    if (this.queue.length * (this.catalogue.costs.length + 200) > MOST_STORED) this.dive.push(node);
    else this.queue.splice(this.queue.findLastIndex(({ bound }) => bound >= node.bound) + 1, 0, node);
  }

  private expand(node: Node): Node[] {
    const { catalogue, relaxation, deadline } = this;
    const { weights, columns } = relaxation.problem;
    const left = this.criterion.start.slice();
    for (const j of node.chosen) subtractColumn(left, columns[j]);
    left.forEach((value, i) => (left[i] = Math.max(0, value)));
    this.best.offer(node.chosen, hdsaValue(weights, left));
    relaxation.work += 20_000 + node.chosen.length * left.length;

    const knapsack = this.knapsackOf(node);
    if (knapsack.free.length === 0) return [];
    const shares = new Float64Array(columns.length);
    for (const [j, share] of node.shares) shares[j] = share;
    const thorough = this.atRoot;
    this.atRoot = false;
    const iterations = thorough
      ? Math.min(300, Math.ceil(2e8 / (knapsack.free.length * left.length)) + 10)
      : 30;
    const options = {
      iterations,
      step: node.step,
      inherited: node.bound,
      thorough,
      stop: () => deadline.passed(),
    };
    const tightened = relaxation.tighten(shares, left, knapsack, this.target, options);
    let bound = Math.max(node.bound, tightened.bound);
    if (thorough && bound < this.target && !deadline.passed())
      bound = Math.max(
        bound,
        outerBound(this.highs, relaxation, { left, shares, knapsack }, catalogue, deadline),
      );
    if (bound >= this.target || knapsack.free.length === 0) return [];

    // Branch where the relaxation leans hardest on a fraction of a valuable point.
    const support = [...knapsack.free].filter((j) => shares[j] > 0);
    const scored = (support.length > 0 ? support : [...knapsack.free]).map((j) => ({
      j,
      score: (shares[j] || 1) * hdsaGain(weights, left, columns[j]) ** 2,
    }));
    const { j } = scored.reduce((top, other) => (other.score > top.score ? other : top));
    const child = {
      ...node,
      bound,
      step: tightened.step,
      shares: support.map((k) => [k, shares[k]] as const),
    };
    const setup = setupsOf(catalogue, j).find((s) => knapsack.setupCosts[s] > 0);
    if (setup !== undefined) {
      return [
        { ...child, free: knapsack.free.filter((k) => !setupsOf(catalogue, k).includes(setup)) },
        { ...child, free: knapsack.free, opened: [...node.opened, setup] },
      ];
    }
    const free = knapsack.free.filter((k) => k !== j);
    return [
      // A design with a point that is no better and no cheaper than this one could as well have this one.
      { ...child, free: free.filter((k) => !this.dominates(j, k)) },
      { ...child, free, chosen: [...node.chosen, j] },
    ];
  }

  private dominates(j: number, k: number): boolean {
    const { costs, setups } = this.catalogue;
    const [better, worse] = [j, k].map((index) => this.criterion.problem.columns[index]);
    if (setups[j] !== setups[k] || costs[j] > costs[k] || worse.rows.length > better.rows.length)
      return false;
    let e = 0;
    return worse.rows.every((row, place) => {
      while (better.rows[e] < row) e++;
      return better.rows[e] === row && better.values[e] >= worse.values[place];
    });
  }

  private knapsackOf({ chosen, opened, free }: Node): Knapsack {
    const { catalogue, unit } = this;
    const used = setupsUsed(catalogue, chosen);
    const prepaid = opened.reduce((sum, s) => sum + (used.has(s) ? 0 : catalogue.setupCosts[s]), 0);
    const unpaid = catalogue.setupCosts.map((cost, s) => (used.has(s) || opened.includes(s) ? 0 : cost));
    const money = spendingLimit(catalogue.budget) - costOf(catalogue, chosen) - prepaid;
    const spendable = unit > 0 ? Math.min(money, spendingLimit(Math.floor(money / unit) * unit)) : money;
    const affordable = free.filter((j) => catalogue.costs[j] + setupBill(catalogue, unpaid, j) <= money);
    return new Knapsack(catalogue, affordable, unpaid, Math.max(0, spendable));
  }
}
