import { outerSetup, type Catalogue } from '../../campaign/prices';

interface Span {
  setup: number;
  first: number;
  end: number;
}

/**
 * The budget with fractions allowed: 0 ≤ w_j ≤ 1, and each set-up paid in proportion to the largest w_j within it.
 * Arrays by candidate span the whole catalogue; only the `free` entries are read or written.
 */
export class Knapsack {
  private readonly surplus: Float64Array;
  private readonly spend: Float64Array;
  /** Of money, in the last bound. */
  private price = 0;
  private spans?: { of: Int32Array; list: Span[] };

  /** `free` is sorted by set-up. `setupCosts` is 0 for the set-ups already paid. */
  constructor(
    private readonly catalogue: Pick<Catalogue, 'costs' | 'setups' | 'within'>,
    public free: Int32Array,
    readonly setupCosts: readonly number[],
    readonly budget: number,
  ) {
    this.surplus = new Float64Array(setupCosts.length);
    this.spend = new Float64Array(setupCosts.length);
  }

  /** No affordable choice gains more than this. It is a Lagrangian bound, true at whatever price it stops. */
  mostGain(gains: Float64Array): number {
    let low = this.dual(gains, 0);
    if (low.slope >= 0) return low.value;
    let high = this.dual(gains, Infinity);
    let best = low;
    // The dual is convex and piecewise linear in the price: go to where the two outer pieces meet.
    for (let step = 0; step < 30; step++) {
      const price = (low.intercept - high.intercept) / (high.slope - low.slope);
      const trial = this.dual(gains, price);
      if (trial.value <= best.value) best = trial;
      if (!(trial.value > (low.intercept + price * low.slope) * (1 + 1e-12))) break;
      if (trial.slope < 0) low = trial;
      else high = trial;
    }
    return this.dual(gains, best.price).value;
  }

  /** After `mostGain`: how much lower that bound would be for the choices that include `j`. */
  lossWith(j: number, gains: Float64Array): number {
    const { catalogue } = this;
    let loss = Math.max(0, this.price * catalogue.costs[j] - gains[j]);
    for (let s = catalogue.setups[j]; s >= 0; s = outerSetup(catalogue, s))
      loss += Math.max(0, -this.surplus[s]);
    return loss;
  }

  /** Moves `shares` to the nearest point that is within the budget, or very nearly. */
  project(shares: Float64Array): void {
    const wanted = Float64Array.from(this.free, (j) => shares[j]);
    let [low, excessLow] = [0, this.shrink(wanted, 0, shares) - this.budget];
    if (excessLow <= 0) return;
    let high =
      excessLow /
      this.free.reduce((sum, j) => sum + this.catalogue.costs[j] ** 2, 1e-3 * this.budget ** 2 + 1e-300);
    let excessHigh = this.shrink(wanted, high, shares) - this.budget;
    for (let step = 0; step < 60 && excessHigh > 0; step++) {
      [low, excessLow, high] = [high, excessHigh, 4 * high];
      excessHigh = this.shrink(wanted, high, shares) - this.budget;
    }
    // False position, with the Illinois halving that keeps both ends moving.
    for (let step = 0, side = 0; step < 20; step++) {
      const price = (low * excessHigh - high * excessLow) / (excessHigh - excessLow);
      if (!(price > low && price < high)) return;
      const excess = this.shrink(wanted, price, shares) - this.budget;
      if (Math.abs(excess) <= 1e-6 * this.budget) return;
      if (excess > 0) [low, excessLow, excessHigh] = [price, excess, side > 0 ? excessHigh / 2 : excessHigh];
      else [high, excessHigh, excessLow] = [price, excess, side < 0 ? excessLow / 2 : excessLow];
      side = Math.sign(excess);
    }
  }

  /** The best choice when money costs `price` and is otherwise unlimited: intercept + price × slope. */
  private dual(gains: Float64Array, price: number) {
    const { free, surplus, spend, setupCosts } = this;
    const { costs, setups } = this.catalogue;
    const charge = (cost: number) => (cost === 0 ? 0 : price * cost);
    setupCosts.forEach((cost, s) => {
      surplus[s] = -charge(cost);
      spend[s] = cost;
    });
    const gained = new Float64Array(setupCosts.length);
    for (let f = 0; f < free.length; f++) {
      const j = free[f];
      const profit = gains[j] - charge(costs[j]);
      if (!(profit > 0)) continue;
      surplus[setups[j]] += profit;
      gained[setups[j]] += gains[j];
      spend[setups[j]] += costs[j];
    }
    let [intercept, slope] = [0, this.budget];
    // From the inside out: a set-up that pays for itself helps to pay for the one that it lies within.
    for (let s = surplus.length - 1; s >= 0; s--) {
      if (surplus[s] <= 0) continue;
      const outer = outerSetup(this.catalogue, s);
      if (outer < 0) {
        intercept += gained[s];
        slope -= spend[s];
        continue;
      }
      surplus[outer] += surplus[s];
      gained[outer] += gained[s];
      spend[outer] += spend[s];
    }
    this.price = price;
    return { price, intercept, slope, value: intercept + price * slope };
  }

  /** The proximal step of `price` times the bill, which is each set-up's own step, from the inside out. Returns the bill. */
  private shrink(wanted: Float64Array, price: number, shares: Float64Array): number {
    const { free, setupCosts, catalogue } = this;
    const { costs } = catalogue;
    const spans = this.pricedSpans();
    for (let f = 0; f < free.length; f++) shares[free[f]] = Math.max(0, wanted[f] - price * costs[free[f]]);
    for (const { setup, first, end } of spans) {
      const highest = outerSetup(catalogue, setup) < 0 ? 1 : Infinity;
      const ceiling = this.level(shares, first, end, price * setupCosts[setup], highest);
      for (let f = first; f < end; f++) if (shares[free[f]] > ceiling) shares[free[f]] = ceiling;
    }
    let bill = 0;
    for (const j of free) bill += costs[j] * (shares[j] = Math.min(1, shares[j]));
    for (const { setup, first, end } of spans) {
      let largest = 0;
      for (let f = first; f < end; f++) if (shares[free[f]] > largest) largest = shares[free[f]];
      bill += setupCosts[setup] * largest;
    }
    return bill;
  }

  /** Where each unpaid set-up's candidates lie in `free`, inner set-ups first. */
  private pricedSpans(): Span[] {
    const { free, catalogue } = this;
    if (this.spans?.of === free) return this.spans.list;
    const found = new Map<number, Span>();
    free.forEach((j, f) => {
      for (let setup = catalogue.setups[j]; setup >= 0; setup = outerSetup(catalogue, setup)) {
        const span = found.get(setup);
        if (span) span.end = f + 1;
        else if (this.setupCosts[setup] > 0) found.set(setup, { setup, first: f, end: f + 1 });
      }
    });
    this.spans = { of: free, list: [...found.values()].sort((a, b) => b.setup - a.setup) };
    return this.spans.list;
  }

  /** The level, from 0 to `highest`, above which one set-up's shares add up to `amount`. */
  private level(shares: Float64Array, first: number, end: number, amount: number, highest: number): number {
    for (let level = 0; level < highest;) {
      let [count, sum] = [0, 0];
      for (let f = first; f < end; f++) {
        if (shares[this.free[f]] <= level) continue;
        count++;
        sum += shares[this.free[f]];
      }
      const next = (sum - amount) / count;
      if (count === 0 || !(next > level + 1e-12)) return level;
      level = next;
    }
    return highest;
  }
}
