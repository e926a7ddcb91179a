/** What is for sale. Candidates are known by their index. */
export interface Market {
  costs: readonly number[];
  /** Each candidate's index into `setupCosts`. A set-up is paid once, if any of its candidates is bought. */
  setups: readonly number[];
  setupCosts: readonly number[];
  /** In lengths, for telling neighbours. NaN along an input that a candidate does not have. */
  positions: readonly (readonly number[])[];
  forced: readonly number[];
  budget: number;
}

/** What a design is to minimise. It is never negative. */
export interface Criterion {
  /** Makes `chosen` the present design and returns its objective. Small changes are cheap. */
  select(chosen: readonly number[]): number;
  /** The objective of the present design with one more candidate. */
  valueWith(candidate: number): number;
  /** Multiplications done so far: a clock that reads the same on every machine. */
  readonly work: number;
  /** The most points that it can weigh at once. */
  readonly capacity: number;
  /** A gain below this is lost in the criterion's own error. */
  readonly resolution: number;
}

export interface Design {
  chosen: number[];
  objective: number;
}

/** So that three points at 0.1 fit a budget of 0.3. */
export const spendingLimit = (budget: number) => budget * (1 + 1e-12);

export function costOf({ costs, setups, setupCosts }: Market, chosen: readonly number[]): number {
  const used = new Set(chosen.map((j) => setups[j]));
  return chosen.reduce((sum, j) => sum + costs[j], 0) + [...used].reduce((sum, s) => sum + setupCosts[s], 0);
}

/** The objective without each of `items` in turn. Halving lets the criterion reuse most of each selection. */
export function valuesWithout(
  criterion: Criterion,
  kept: readonly number[],
  items: readonly number[],
): number[] {
  if (items.length <= 1) return items.map(() => criterion.select(kept));
  const [first, second] = [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
  return [
    ...valuesWithout(criterion, [...kept, ...second], first),
    ...valuesWithout(criterion, [...kept, ...first], second),
  ];
}

/** No affordable design holds more of the candidates `among` than this. */
export function mostPoints({ costs, setups, setupCosts, budget }: Market, among: readonly number[]): number {
  let money =
    spendingLimit(budget) - among.reduce((least, j) => Math.min(least, setupCosts[setups[j]]), Infinity);
  const prices = among.map((j) => costs[j]).sort((a, b) => a - b);
  return prices.filter((price) => (money -= price) >= 0).length;
}

export function squaredDistance(a: readonly number[], b: readonly number[]): number {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) ** 2 || 0;
  return sum;
}

/** A design being put together, with its bill. It starts with the forced points. */
export class Basket {
  chosen: number[] = [];
  spent = 0;
  private readonly holds: Uint8Array;
  private readonly setupUses: Int32Array;

  constructor(
    private readonly market: Market,
    private readonly capacity = Infinity,
  ) {
    this.holds = new Uint8Array(market.costs.length);
    this.setupUses = new Int32Array(market.setupCosts.length);
    this.set(market.forced);
  }

  /** The points that may be taken out again. */
  get optional(): number[] {
    return this.chosen.slice(this.market.forced.length);
  }

  get overspent(): boolean {
    return this.spent > spendingLimit(this.market.budget) || this.chosen.length > this.capacity;
  }

  has(j: number): boolean {
    return this.holds[j] === 1;
  }

  /** What adding `j` would add to the bill. */
  price(j: number): number {
    const { costs, setups, setupCosts } = this.market;
    return costs[j] + (this.setupUses[setups[j]] > 0 ? 0 : setupCosts[setups[j]]);
  }

  canAdd(j: number): boolean {
    const fits = this.spent + this.price(j) <= spendingLimit(this.market.budget);
    return fits && !this.has(j) && this.chosen.length < this.capacity;
  }

  add(j: number): void {
    this.spent += this.price(j);
    this.holds[j] = 1;
    this.setupUses[this.market.setups[j]]++;
    this.chosen.push(j);
  }

  remove(j: number): void {
    this.set(this.chosen.filter((other) => other !== j));
  }

  /** `chosen` must start with the forced points. The bill is added up afresh, so that it cannot drift. */
  set(chosen: readonly number[]): void {
    for (const j of this.chosen) this.holds[j] = this.setupUses[this.market.setups[j]] = 0;
    [this.chosen, this.spent] = [[], 0];
    for (const j of chosen) this.add(j);
  }
}

/** The best design so far, shared by the search and the proof. */
export class Incumbent implements Design {
  chosen: number[];
  objective: number;

  constructor(
    private readonly market: Market,
    private readonly criterion: Criterion,
    private readonly onImprove?: (design: Design) => void,
  ) {
    this.chosen = [...market.forced];
    this.objective = criterion.select(this.chosen);
  }

  /** Keeps `chosen` if it is better. A running `estimate` of its objective carries rounding, so it is checked. */
  offer(chosen: readonly number[], estimate: number): void {
    const toBeat = this.objective * (1 - 1e-12);
    if (!(estimate < toBeat)) return;
    const { forced } = this.market;
    const ordered = [...forced, ...chosen.slice(forced.length).sort((a, b) => a - b)];
    this.criterion.select([]);
    const objective = this.criterion.select(ordered);
    if (objective >= toBeat) return;
    [this.chosen, this.objective] = [ordered, objective];
    this.onImprove?.({ chosen: ordered, objective });
  }
}

/** When to give up by the wall clock. It remembers whether it ever cut anything short. */
export class Deadline {
  struck = false;
  private readonly end: number;

  constructor(seconds: number) {
    this.end = performance.now() + 1000 * seconds;
  }

  get secondsLeft(): number {
    return Math.max(0, this.end - performance.now()) / 1000;
  }

  passed(): boolean {
    return (this.struck ||= performance.now() >= this.end);
  }
}
