import { setupsOf, squaredDistance, type Catalogue } from '../../campaign/prices';

const NEIGHBOURS = 28;

/** The candidates nearest to each, worked out when first asked for. */
export class Neighbours {
  /** As in `Criterion`. */
  work = 0;
  private readonly lists = new Map<number, number[]>();
  private readonly bySetup: number[][];

  constructor(private readonly catalogue: Catalogue) {
    this.bySetup = catalogue.setupCosts.map(() => []);
    for (const j of catalogue.setups.keys())
      for (const setup of setupsOf(catalogue, j)) this.bySetup[setup].push(j);
  }

  of(j: number): number[] {
    let list = this.lists.get(j);
    if (!list) this.lists.set(j, (list = this.nearest(j, this.catalogue.costs.keys(), NEIGHBOURS)));
    return list;
  }

  /** The candidate of `setup` that is most like `j`. */
  counterpart(j: number, setup: number): number | undefined {
    return this.nearest(j, this.bySetup[setup], 1)[0];
  }

  private nearest(j: number, among: Iterable<number>, count: number): number[] {
    const { positions } = this.catalogue;
    const found: { index: number; distance: number }[] = [];
    for (const index of among) {
      const distance = squaredDistance(positions[j], positions[index]);
      this.work += 20;
      if (index === j || (found.length === count && distance >= found[count - 1].distance)) continue;
      found.splice(found.findLastIndex((other) => other.distance <= distance) + 1, 0, { index, distance });
      if (found.length > count) found.pop();
    }
    return found.map(({ index }) => index);
  }
}
