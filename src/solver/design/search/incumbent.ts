import type { Catalogue } from '../../campaign/prices';
import type { Criterion, Design } from '../criteria/criterion';

/** The best design so far, shared by the search and the proof. */
export class Incumbent implements Design {
  chosen: number[];
  objective: number;

  constructor(
    private readonly catalogue: Catalogue,
    private readonly criterion: Criterion,
    private readonly onImprove?: (design: Design) => void,
  ) {
    this.chosen = [...catalogue.forced];
    this.objective = criterion.select(this.chosen);
  }

  /** Keeps `chosen` if it is better. A running `estimate` of its objective carries rounding, so it is checked. */
  offer(chosen: readonly number[], estimate: number): void {
    const toBeat = this.objective * (1 - 1e-12);
    if (!(estimate < toBeat)) return;
    const { forced } = this.catalogue;
    const ordered = [...forced, ...chosen.slice(forced.length).sort((a, b) => a - b)];
    this.criterion.select([]);
    const objective = this.criterion.select(ordered);
    if (objective >= toBeat) return;
    [this.chosen, this.objective] = [ordered, objective];
    this.onImprove?.({ chosen: ordered, objective });
  }
}
