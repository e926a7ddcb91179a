import type { Obstacle } from '../../shared/results/requirements';
import type { Campaign } from '../campaign/campaign';
import { pointsOf, readingsOf, type RoundOffer } from '../campaign/offer';
import type { Prospects } from '../requirements/prospects';
import { doubtAfter } from '../requirements/trust';
import { unread } from '../uncertainty/reading';
import type { Criterion } from './criteria/criterion';
import { EffortCriterion } from './criteria/effort';
import { requirementsOutlook } from './criteria/requirements';
import { leastDesign } from './least';
import { findObstacle } from './obstacle';
import { Optimiser, WORK_SECOND } from './optimise';
import type { Deadline } from './search/deadline';

/** What a round's search is to minimise, and with how much money. */
export interface Aim {
  criterion: Criterion;
  budget: number;
  /** An affordable design whose success is known, in case the search's best does worse. */
  known?: number[];
  obstacle?: Obstacle;
}

/** Where results may upset the plan, flights fail about twice as often as predicted, so only this share is allowed. */
const DOUBTED_FAILURES = 0.4;

/** Weighs designs by the share of flights that they would bring to success. */
export class SuccessJudge {
  private readonly remembered = new Map<string, number>();

  constructor(
    readonly prospects: Prospects,
    private readonly campaign: Campaign,
    private readonly offer: RoundOffer,
    private readonly deadline: Deadline,
  ) {}

  successOf(chosen: readonly number[]): number {
    const { prospects, remembered } = this;
    const key = chosen.toSorted((a, b) => a - b).join();
    const success =
      remembered.get(key) ?? prospects.successAfter(this.readingsOf(chosen), prospects.usualCount);
    remembered.set(key, success);
    return success;
  }

  /** `first` is the study's criterion or, where that is `requirements`, the effort, whose designs start it off. */
  aim(first: Criterion, forRequirements: boolean): Aim {
    const { campaign, offer, prospects } = this;
    const { catalogue } = offer;
    const { probability } = prospects.settings;
    const optimiserOf = (criterion: Criterion) =>
      new Optimiser(catalogue, criterion, campaign.study.design.seed, this.deadline);
    const weighedAt = (...designs: number[][]) => {
      const outlook = requirementsOutlook(
        prospects,
        designs.map((design) => this.leftBy(design)),
      );
      return new EffortCriterion(
        prospects.errors,
        outlook.forms(prospects.pathsToServe),
        readingsOf(campaign, offer),
      );
    };

    if (campaign.study.design.budget !== 'least') {
      const brief = (criterion: Criterion) =>
        optimiserOf(criterion).atBudget(catalogue.budget, catalogue.forced, WORK_SECOND / 8).chosen;
      const known = brief(first);
      return { criterion: weighedAt(known, brief(weighedAt(known))), budget: catalogue.budget, known };
    }

    // The cheapest design that passes is apt to have been lucky in its flights, so it must pass by two standard errors.
    // They come in mirrored pairs, which often fail together.
    const error = Math.sqrt((probability * (1 - probability)) / (prospects.usualCount / 2));
    const target = doubtAfter(prospects)
      ? 1 - DOUBTED_FAILURES * (1 - probability)
      : Math.min(probability + 2 * error, (1 + probability) / 2);
    const successOf = (chosen: readonly number[]) => this.successOf(chosen);
    let criterion = first;
    let { design, best } = leastDesign(optimiserOf(first), successOf, target);
    const trials: number[][] = [];
    // Twice, since the first weights are those of a design for effort.
    while (forRequirements && trials.length < 2 && !trials.includes(design.chosen)) {
      trials.push(design.chosen);
      criterion = weighedAt(...trials);
      const next = leastDesign(
        optimiserOf(criterion),
        successOf,
        target,
        design.success >= target ? design : undefined,
      );
      if (next.best.success >= Math.min(target, best.success)) ({ design, best } = next);
    }
    if (design.success < probability && best.success >= probability) design = best;
    const aim = { criterion, budget: design.cost, known: design.chosen };
    if (design.success >= probability) return aim;
    const offered = campaign.readings(pointsOf(offer, [...offer.forSale.keys()]));
    const readings = this.readingsOf(best.chosen);
    return {
      ...aim,
      obstacle: findObstacle(prospects, best.success, { readings, offered, fields: campaign.fields }),
    };
  }

  /** The search's `optimum`, unless that falls short of the probability and the `known` design does better. */
  settle<Found extends { chosen: number[]; bound: number }>(
    optimum: Found,
    { criterion, known }: Aim,
  ): Found {
    if (!known) return optimum;
    const success = this.successOf(optimum.chosen);
    if (success >= this.prospects.settings.probability || success >= this.successOf(known)) return optimum;
    const objective = criterion.select(known);
    const gap = objective > 0 ? Math.max(0, 1 - optimum.bound / objective) : 0;
    return { ...optimum, chosen: known, objective, gap, proven: false, stoppedBy: 'work-limit' };
  }

  private leftBy(chosen: readonly number[]) {
    return this.prospects.errors.assuming(unread(this.readingsOf(chosen)));
  }

  private readingsOf(chosen: readonly number[]) {
    return this.campaign.pooledReadings(pointsOf(this.offer, chosen));
  }
}
