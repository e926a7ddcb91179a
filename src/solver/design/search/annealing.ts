import { clamp } from '../../../shared/numbers';
import type { Random } from '../../../shared/random';
import { Selection } from './selection';
import { setupsOf, spendingLimit, type Catalogue } from '../../campaign/prices';
import type { Criterion } from '../criteria/criterion';
import type { Deadline } from './deadline';
import type { Incumbent } from './incumbent';
import type { Neighbours } from './neighbours';

/** Moves in one annealing run, for each point of the design. */
const MOVES_PER_POINT = 250;
/** Once this many fresh runs have ended at the best design, more would find nothing. */
const CONFIRMATIONS = 3;
/** The other runs are short and cool, and start from the best design after a kick. */
const [RUNS_PER_FRESH, SHORT_RUN] = [10, 0.12];
/** Of the objective: a run that gains less has stalled. No model of an error is nearly this good. */
const STALLED = 2e-3;
const MOST_STALLS = 6;
/** Of the starting temperature. */
const FINAL_HEAT = 0.03;
/** The shares of moves that split the money afresh, and that add a point. */
const [REGROUPING, JOINING] = [0.05, 0.2];
const [NEAR_TRIALS, FAR_TRIALS] = [9, 3];
const LEAST_POOL = 12;
/** The work that a trial costs beyond the criterion's own. */
const TRIAL_WORK = 200;
/** A point that lowers the objective by less than this fraction is not worth buying. */
const LEAST_GAIN = 1e-10;

/** Greedy choice, then simulated annealing with restarts. It knows nothing of the criterion but its values. */
export class Search {
  private readonly selection: Selection;
  private readonly everything: number[];
  /** With one price for all, swapping one point for another reaches every full design. */
  private readonly evenPrices: boolean;
  private value = 0;
  private trials = 0;
  private runs = 0;
  /** What each unit of overspending adds to the objective while annealing. */
  private fine = 0;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly criterion: Criterion,
    private readonly best: Incumbent,
    private readonly neighbours: Neighbours,
    private readonly random: Random,
    private readonly deadline: Deadline,
  ) {
    this.selection = new Selection(catalogue, criterion.capacity);
    this.everything = [...catalogue.costs.keys()];
    this.evenPrices =
      catalogue.costs.every((cost) => cost === catalogue.costs[0]) &&
      catalogue.setupCosts.every((cost) => cost === 0);
  }

  private get work(): number {
    return this.criterion.work + this.neighbours.work + TRIAL_WORK * this.trials;
  }

  private penalty(spent: number): number {
    return this.fine * Math.max(0, spent - spendingLimit(this.catalogue.budget));
  }

  /** Fits `start` to the budget and spends what is left greedily. It ends with a full design, even when late. */
  complete(start: readonly number[], work: number): void {
    this.restore(start);
    this.evictUntilAffordable();
    let poolSize = 4 * LEAST_POOL;
    for (let step = 1; ; step++) {
      const affordable = this.everything.filter((j) => this.selection.canAdd(j));
      // Sampling keeps most of greedy's guarantee at a fraction of its work.
      const sample = (size: number) =>
        affordable.length > size ? Array.from({ length: size }, () => this.pick(affordable)) : affordable;
      const pool = sample(this.deadline.passed() ? LEAST_POOL : poolSize);
      const before = this.work;
      if (!this.addBest(pool) && (pool === affordable || !this.addBest(sample(16 * pool.length)))) break;
      const share = work / (step + 4) ** 1.5;
      poolSize = Math.max(LEAST_POOL, Math.floor((share * pool.length) / (this.work - before)));
    }
    this.best.offer(this.selection.chosen, this.value);
  }

  /**
   * Anneals for at most `work`. A fresh run is hot enough to forget where it started. A search that is not
   * `exacting` ends sooner where prices are even and its runs have stalled.
   */
  improve(work: number, { runLength = 1, exacting = true } = {}): void {
    const end = this.work + work;
    const soonest = exacting || !this.evenPrices ? Infinity : this.work + work / 3;
    let [confirmations, stalls] = [0, 0];
    while (confirmations < CONFIRMATIONS && this.work < end && this.best.objective > 0) {
      if (stalls >= MOST_STALLS && this.work > soonest) return;
      this.restore(this.best.chosen);
      const count = this.selection.optional.length;
      if (count === 0 || this.deadline.passed()) return;
      const fresh = this.runs++ % RUNS_PER_FRESH === 0;
      const toMatch = this.best.objective;
      const heat = this.typicalRise() * (fresh ? 1 : 0.8 * 4 ** -this.random.uniform());
      if (!fresh) for (let kicks = 1 + this.random.index(3); kicks > 0; kicks--) this.regroup(Infinity);
      const moves = runLength * MOVES_PER_POINT * count * (fresh ? 1 : SHORT_RUN);
      const reached = this.anneal(heat, moves, clamp(end - this.work, 1, work / 2));
      stalls = reached < toMatch * (1 - STALLED) ? 0 : stalls + 1;
      if (reached < toMatch * (1 - 1e-9)) confirmations = 0;
      else if (reached <= toMatch * (1 + 1e-9)) confirmations += fresh ? 1 : SHORT_RUN;
    }
  }

  /**
   * Cools from `heat` over `moves` or `work`, whichever ends first, and returns the least objective that it met.
   * With uneven prices, few single moves lead from one full design to another; so it may overspend on the way,
   * for a fine that is steered to keep it within the budget about half the time.
   */
  private anneal(heat: number, moves: number, work: number): number {
    const start = this.work;
    const { selection } = this;
    let lowest = { chosen: [...selection.chosen], value: Infinity };
    this.fine = this.value / (selection.spent || 1);
    for (let move = 0, progress = 0; progress < 1 && !this.deadline.passed(); move++) {
      const temperature = heat * FINAL_HEAT ** progress;
      const regroup = this.random.uniform() < REGROUPING;
      if (regroup || selection.optional.length === 0) this.regroup(temperature);
      else this.relocate(temperature);
      this.fine = clamp(this.fine * (selection.overspent ? 1.02 : 1 / 1.02), 1e-300, 1e300);
      const counts = progress > 0.3 || this.value < this.best.objective * (1 - 1e-9);
      if (counts && !selection.overspent && this.value < lowest.value)
        lowest = { chosen: [...selection.chosen], value: this.value };
      progress = Math.max(move / moves, (this.work - start) / work);
    }
    this.restore(lowest.chosen);
    this.descend(this.work + work / 2);
    this.best.offer(selection.chosen, this.value);
    return this.value;
  }

  /** Draws a new place for one point, mostly nearby, by Boltzmann weight. With uneven prices it may come or go. */
  private relocate(temperature: number): void {
    const { selection, evenPrices } = this;
    // The least value after Gumbel noise is a draw from the Boltzmann distribution.
    const score = (value: number, spent: number) =>
      value + this.penalty(spent) + temperature * Math.log(-Math.log(1 - this.random.uniform()));
    const old = this.pick(selection.optional);
    let [choice, value, least] = [old as number | undefined, this.value, score(this.value, selection.spent)];
    const joins =
      !evenPrices && selection.chosen.length < this.criterion.capacity && this.random.uniform() < JOINING;
    this.restore(joins ? selection.chosen : selection.chosen.filter((j) => j !== old));
    const without = evenPrices ? Infinity : score(this.value, selection.spent);
    if (joins || without < least) [choice, value, least] = [undefined, this.value, without];
    const [near, far] = joins ? [FAR_TRIALS, NEAR_TRIALS] : [NEAR_TRIALS, FAR_TRIALS];
    for (const j of this.poolAround([old], near, far)) {
      if (j === old || selection.has(j)) continue;
      const trial = this.valueWith(j);
      const drawn = score(trial, selection.spent + selection.price(j));
      if (drawn < least) [choice, value, least] = [j, trial, drawn];
    }
    if (choice !== undefined) selection.add(choice);
    this.value = value;
  }

  /** Changes how the money is split: moves a set-up, drops one, or makes room for a newcomer; then refills. */
  private regroup(temperature: number): void {
    const [before, valueBefore] = [[...this.selection.chosen], this.value];
    const scoreBefore = valueBefore + this.penalty(this.selection.spent);
    const { catalogue } = this;
    const optional = this.selection.optional;
    const anchor = this.pick(optional.length > 0 ? optional : this.everything);
    const newcomer = this.pick(this.poolAround([anchor], 2, 1));
    const kind = this.random.uniform();
    const chain = setupsOf(catalogue, anchor);
    const priced = chain.filter((s) => catalogue.setupCosts[s] > 0);
    const wholeSetup = priced.length > 0 && this.random.uniform() < 0.5;
    const level = wholeSetup ? chain.indexOf(priced.length > 1 ? this.pick(priced) : priced[0]) : 0;
    const setupOf = (j: number) => setupsOf(catalogue, j)[level] ?? catalogue.setups[j];
    const leaving = optional.filter((j) => j === anchor || (wholeSetup && setupOf(j) === chain[level]));
    if (kind < 0.7) this.selection.set(before.filter((j) => !leaving.includes(j)));
    if (kind > 0.3) {
      const arriving = wholeSetup
        ? leaving.map((j) => this.neighbours.counterpart(j, setupOf(newcomer)) ?? j)
        : [newcomer];
      for (const j of arriving) if (!this.selection.has(j)) this.selection.add(j);
    }
    this.evictUntilAffordable(newcomer);
    const removed = before.filter((j) => !this.selection.has(j));
    const around = [...removed, anchor, newcomer, this.pick(before.length > 0 ? before : [anchor])];
    const pool = this.poolAround(around, 6, 6).filter((j) => !leaving.includes(j));
    while (this.addBest(pool));
    const allowed = scoreBefore - temperature * Math.log(1 - this.random.uniform());
    if (this.value <= allowed) return;
    this.selection.set(before);
    this.value = valueBefore;
  }

  /** Moves each point to the best place near it, or drops it, until nothing helps. */
  private descend(end: number): void {
    for (let improved = true; improved;) {
      const start = this.value;
      for (const old of this.selection.optional) {
        if (this.work > end || this.deadline.passed()) return;
        const [before, valueBefore] = [[...this.selection.chosen], this.value];
        this.restore(before.filter((j) => j !== old));
        const pool = [old, ...this.neighbours.of(old)];
        if (this.addBest(pool, false)) while (this.addBest(pool));
        if (this.value > valueBefore) this.restore(before);
      }
      improved = this.value < start * (1 - 1e-9);
    }
  }

  /** How much moving a point to a near neighbour usually costs: the scale for temperatures. */
  private typicalRise(): number {
    const [design, value] = [[...this.selection.chosen], this.value];
    const rises = this.selection.optional.slice(-12).map((old) => {
      this.restore(design.filter((j) => j !== old));
      const free = this.neighbours.of(old).filter((j) => !this.selection.has(j));
      const values = [this.value, ...free.slice(0, 8).map((j) => this.valueWith(j))].sort((a, b) => a - b);
      // Among duplicates or very close candidates a move costs next to nothing, which would freeze the run.
      return Math.max(Math.abs(values[values.length >> 1] - value), 0.1 * (this.value - value));
    });
    this.restore(design);
    return 0.5 * rises.sort((a, b) => a - b)[rises.length >> 1];
  }

  /** Buys the candidate of `pool` that gains most, for its price or outright. False if none gains. */
  private addBest(pool: readonly number[], forItsPrice = true): boolean {
    let [choice, bestWorth] = [-1, 0];
    for (const j of pool) {
      if (!this.selection.canAdd(j)) continue;
      const gain = this.value - this.valueWith(j);
      const worth = forItsPrice
        ? gain / (this.selection.price(j) + 1e-9 * this.catalogue.budget + 1e-100)
        : gain;
      if (gain > LEAST_GAIN * this.value + this.criterion.resolution && worth > bestWorth)
        [choice, bestWorth] = [j, worth];
    }
    if (choice >= 0) this.restore([...this.selection.chosen, choice]);
    return choice >= 0;
  }

  private evictUntilAffordable(spared?: number): void {
    while (this.selection.overspent && this.selection.optional.length > 0) {
      const others = this.selection.optional.filter((j) => j !== spared);
      this.selection.remove(this.pick(others.length > 0 ? others : this.selection.optional));
    }
    this.restore(this.selection.chosen);
  }

  private poolAround(centres: readonly number[], near: number, far: number): number[] {
    const pool = new Set<number>();
    for (const centre of centres) {
      const list = this.neighbours.of(centre);
      for (let i = 0; i < near && list.length > 0; i++)
        pool.add(list[Math.floor(list.length * this.random.uniform() ** 1.5)]);
    }
    for (let i = 0; i < far; i++) pool.add(this.pick(this.everything));
    this.trials += pool.size;
    return [...pool];
  }

  private valueWith(j: number): number {
    this.trials++;
    return this.criterion.valueWith(j);
  }

  private restore(chosen: readonly number[]): void {
    this.trials += 1 + chosen.length / 4;
    this.selection.set(chosen);
    this.value = this.criterion.select(chosen);
  }

  private pick(items: readonly number[]): number {
    return items[this.random.index(items.length)];
  }
}
