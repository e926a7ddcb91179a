import type { Highs } from 'highs';
import { Random } from '../../shared/random';
import type { DesignStop } from '../../shared/results/design';
import { hasFewDesigns, tryEveryDesign } from './search/enumerate';
import { HdsaCriterion } from './criteria/hdsa';
import { Deadline } from './search/deadline';
import { Incumbent } from './search/incumbent';
import { valuesWithout, type Criterion, type Design } from './criteria/criterion';
import type { Catalogue } from '../campaign/prices';
import { Neighbours } from './search/neighbours';
import { Search } from './search/annealing';
import { Tree } from './bounds/tree';

/** Work is counted, not timed, so that a seed gives the same design on any machine. This is about a second. */
export const WORK_SECOND = 5e8;
/** Without a time limit the work limits end the search. This only guards against a machine that crawls. */
const SAFETY_SECONDS = 120;
const MOST_ENUMERATED = 50_000;
/** Against a full annealing run. */
const BRIEF_RUNS = 0.04;

interface ProofOptions {
  loadHighs(): Promise<Highs>;
  /** Go on until there is a proof or the time is up, not just for a moment. */
  patient: boolean;
  /** Any true bound that the caller can give, from the best design found. It is not asked for once there is a proof. */
  knownBound?(chosen: readonly number[]): number;
}

export interface Optimum extends Design {
  bound: number;
  gap: number;
  proven: boolean;
  stoppedBy: DesignStop;
}

export const designDeadline = (timeLimit = SAFETY_SECONDS) => new Deadline(timeLimit);

/** Search first, then bound and prove. */
export class Optimiser {
  readonly best: Incumbent;
  private readonly neighbours: Neighbours;
  private readonly search: Search;
  private enumerated = false;

  constructor(
    readonly catalogue: Catalogue,
    readonly criterion: Criterion,
    private readonly seed: number,
    readonly deadline: Deadline,
    onImprove?: (design: Design) => void,
  ) {
    this.best = new Incumbent(catalogue, criterion, onImprove);
    this.neighbours = new Neighbours(catalogue);
    this.search = new Search(catalogue, criterion, this.best, this.neighbours, new Random(seed), deadline);
  }

  /** Finds a good design; the best, if there are few enough to try them all. */
  explore({ exacting = true } = {}): void {
    const { catalogue, criterion, best, search, deadline } = this;
    search.complete(catalogue.forced, WORK_SECOND / 2);
    criterion.select(best.chosen);
    const before = criterion.work;
    for (const j of catalogue.costs.slice(0, 8).keys()) criterion.valueWith(j);
    const affordableTrials = Math.min(MOST_ENUMERATED, WORK_SECOND / ((criterion.work - before) / 8 + 1));
    if (hasFewDesigns(catalogue, affordableTrials))
      this.enumerated = tryEveryDesign(catalogue, criterion, best, deadline);
    else search.improve(criterion instanceof HdsaCriterion ? WORK_SECOND / 6 : WORK_SECOND, { exacting });
  }

  /** A brief search with another budget, from a design that it can afford. */
  atBudget(budget: number, start: readonly number[], work: number): Design {
    const catalogue = { ...this.catalogue, budget };
    const best = new Incumbent(catalogue, this.criterion);
    const search = new Search(
      catalogue,
      this.criterion,
      best,
      this.neighbours,
      new Random(this.seed, 1),
      this.deadline,
    );
    search.complete(start, work / 2);
    search.improve(work, { runLength: BRIEF_RUNS });
    return best;
  }

  /** After `explore`. */
  async prove({ loadHighs, patient, knownBound }: ProofOptions): Promise<Optimum> {
    const { catalogue, criterion, best, search, deadline } = this;
    let bound = 0;
    let proven = this.enumerated || best.objective === 0;
    if (!proven && criterion instanceof HdsaCriterion && !deadline.passed()) {
      const tree = new Tree(catalogue, criterion, best, await loadHighs(), deadline);
      let treeShare = 1;
      do {
        tree.grow(treeShare * WORK_SECOND);
        const before = best.objective;
        if (!tree.finished) search.improve(WORK_SECOND);
        // A search that has stopped finding anything gives way to the proof.
        treeShare = best.objective < before ? 1 : Math.min(2 * treeShare, 4);
      } while (patient && !tree.finished && !deadline.passed());
      [bound, proven] = [Math.max(bound, tree.bound), tree.finished];
    } else if (!proven && patient) {
      for (let last = Infinity; best.objective < last && !deadline.passed(); search.improve(4 * WORK_SECOND))
        last = best.objective;
    }
    const { chosen, objective } = this.withoutIdlePoints();
    bound = proven ? objective : Math.min(Math.max(bound, knownBound?.(chosen) ?? 0), objective);
    const stoppedBy = proven ? 'proven' : deadline.struck ? 'time-limit' : 'work-limit';
    return { chosen, objective, bound, gap: objective > 0 ? 1 - bound / objective : 0, proven, stoppedBy };
  }

  /** Nobody should pay for a point that changes nothing. The dearest goes first. */
  private withoutIdlePoints(): Design {
    const { catalogue, criterion, best } = this;
    const harmless = (value: number) => value <= best.objective * (1 + 1e-13);
    let chosen = best.chosen;
    const optional = chosen.slice(catalogue.forced.length);
    const without = valuesWithout(criterion, catalogue.forced, optional);
    const idle = optional.filter((_, place) => harmless(without[place]));
    for (const j of idle.sort((a, b) => catalogue.costs[b] - catalogue.costs[a])) {
      const fewer = chosen.filter((other) => other !== j);
      if (harmless(criterion.select(fewer))) chosen = fewer;
    }
    criterion.select([]);
    return { chosen, objective: criterion.select(chosen) };
  }
}
