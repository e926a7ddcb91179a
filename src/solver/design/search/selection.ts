import { outerSetup, spendingLimit, type Catalogue } from '../../campaign/prices';

/** A design being put together, with its bill. It starts with the forced points. */
export class Selection {
  chosen: number[] = [];
  spent = 0;
  private readonly holds: Uint8Array;
  private readonly setupUses: Int32Array;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly capacity = Infinity,
  ) {
    this.holds = new Uint8Array(catalogue.costs.length);
    this.setupUses = new Int32Array(catalogue.setupCosts.length);
    this.set(catalogue.forced);
  }

  /** The points that may be taken out again. */
  get optional(): number[] {
    return this.chosen.slice(this.catalogue.forced.length);
  }

  get overspent(): boolean {
    return this.spent > spendingLimit(this.catalogue.budget) || this.chosen.length > this.capacity;
  }

  has(j: number): boolean {
    return this.holds[j] === 1;
  }

  /** What adding `j` would add to the bill. */
  price(j: number): number {
    const { catalogue, setupUses } = this;
    let price = catalogue.costs[j];
    for (let s = catalogue.setups[j]; s >= 0 && setupUses[s] === 0; s = outerSetup(catalogue, s))
      price += catalogue.setupCosts[s];
    return price;
  }

  canAdd(j: number): boolean {
    const fits = this.spent + this.price(j) <= spendingLimit(this.catalogue.budget);
    return fits && !this.has(j) && this.chosen.length < this.capacity;
  }

  add(j: number): void {
    this.spent += this.price(j);
    this.count(j, 1);
    this.chosen.push(j);
  }

  remove(j: number): void {
    this.set(this.chosen.filter((other) => other !== j));
  }

  /** `chosen` must start with the forced points. The bill is added up afresh, so that it cannot drift. */
  set(chosen: readonly number[]): void {
    for (const j of this.chosen) this.count(j, -1);
    [this.chosen, this.spent] = [[], 0];
    for (const j of chosen) this.add(j);
  }

  private count(j: number, change: 1 | -1): void {
    const { catalogue } = this;
    this.holds[j] += change;
    for (let s = catalogue.setups[j]; s >= 0; s = outerSetup(catalogue, s)) this.setupUses[s] += change;
  }
}
