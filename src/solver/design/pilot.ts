import type { TestPoint } from '../../shared/results/design';
import { roundOffer, spreadOver } from '../campaign/offer';
import type { Catalogue } from '../campaign/prices';
import type { Outlook, Path } from '../prediction/outlook';
import type { Reading } from '../uncertainty/reading';
import { effortCriterion, type Round } from './choice';
import { designDeadline, Optimiser, WORK_SECOND } from './optimise';

const [PILOT_POINTS, POINTS_FOR_A_SWEEP] = [8, 2];
export const POINTS_A_PILOT_SWEEP = 5;
/** Insurance is priced on a small design, which has the fewest points to spare. */
const SMALL_DESIGN = 4;
/** Of the effort that is left if the error is as expected: the most that insurance may add. */
const MOST_PREMIUM = 0.25;

/** Brief designs that take no account of prices, so that what they show holds for any budget. */
export class Pilot {
  private readonly unpriced: Catalogue;
  /** Both by lot. */
  private readonly points: TestPoint[][];
  private readonly readings: Reading[][];

  constructor(private readonly round: Round) {
    const { catalogue, forSale } = roundOffer(round.campaign, round.measurements, { flown: round.flown });
    this.unpriced = {
      ...catalogue,
      costs: forSale.map(({ along }) => (along === null ? 1 : POINTS_FOR_A_SWEEP)),
      setupCosts: catalogue.setupCosts.map(() => 0),
      forced: [],
    };
    this.points = forSale.map((lot) => spreadOver(lot, POINTS_A_PILOT_SWEEP));
    this.readings = this.points.map((some) => round.campaign.readings(some));
  }

  /** A few good points for the present plan: enough to learn what a test could. */
  design(outlook: Outlook): TestPoint[] {
    return this.search(outlook, [outlook.present], PILOT_POINTS).chosen.flatMap((j) => this.points[j]);
  }

  /** Real errors are often far larger than expected. A design allows for that, unless it then serves the expected one badly. */
  affordsInsurance(outlook: Outlook): boolean {
    const [insured, plain] = [true, false].map((isInsured) =>
      this.search(outlook, outlook.pathsToServe(isInsured), SMALL_DESIGN),
    );
    return plain.criterion.select(insured.chosen) <= (1 + MOST_PREMIUM) ** 2 * plain.objective;
  }

  private search(outlook: Outlook, paths: readonly Path[], count: number) {
    const { round, unpriced, readings } = this;
    const criterion = effortCriterion(round, outlook.forms(paths), readings);
    const optimiser = new Optimiser(unpriced, criterion, round.campaign.study.design.seed, designDeadline());
    const { chosen, objective } = optimiser.atBudget(count, [], WORK_SECOND / 20);
    return { criterion, chosen, objective };
  }
}
