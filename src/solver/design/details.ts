import type { PointDetails } from '../../shared/results/design';
import type { Campaign } from '../campaign/campaign';
import type { RoundOffer } from '../campaign/offer';
import { setupsOf } from '../campaign/prices';
import { deviationOf, type ErrorModel } from '../uncertainty/error-model';
import { readFrom } from '../uncertainty/reading';
import { valuesWithout, type Criterion } from './criteria/criterion';

/** A design's points or sweeps in the order of their priority, each with the predicted effort that it removes. */
export type Ranking = { candidate: number; gain: number }[];

export function describePoints(
  campaign: Campaign,
  errors: ErrorModel,
  { catalogue, forSale }: RoundOffer,
  criterion: Criterion,
  chosen: readonly number[],
  ranking: Ranking,
): PointDetails[] {
  const objective = criterion.select(chosen);
  const without = valuesWithout(criterion, [], chosen);
  const paid = new Set<number>();
  const setupCosts = ranking.map(({ candidate }) => {
    const opened = setupsOf(catalogue, candidate).filter((s) => !paid.has(s));
    for (const s of opened) paid.add(s);
    return opened.reduce((sum, s) => sum + catalogue.setupCosts[s], 0);
  });
  let sweeps = 0;
  return chosen.flatMap((j, place) => {
    const { facility, cost, forced, points, along } = forSale[j];
    const { repeats } = campaign.facility(facility);
    const rank = ranking.findIndex(({ candidate }) => candidate === j);
    const sweep = along === null ? {} : { sweep: ++sweeps };
    const costOfRest = points.slice(1).reduce((sum, point) => sum + repeats * point.cost, 0);
    return points.map((point, i) => {
      const readings = campaign.readings([point]);
      return {
        facility,
        ...sweep,
        cost: i === 0 ? cost - costOfRest : repeats * point.cost,
        setupCost: i === 0 ? setupCosts[rank] : 0,
        forced,
        priority: rank + 1,
        gain: ranking[rank].gain / points.length,
        contribution: without[place] - objective,
        predicted: Object.fromEntries(
          readings.map(({ name, terms }) => [name, readFrom(errors.surfaces, terms)]),
        ),
        uncertainty: Object.fromEntries(
          readings.map(({ name, terms }) => [name, deviationOf(errors, terms)]),
        ),
      };
    });
  });
}
