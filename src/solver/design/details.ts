import type { PointDetails } from '../../shared/results/design';
import type { Campaign } from '../campaign/campaign';
import type { RoundOffer } from '../campaign/offer';
import { deviationOf, type ErrorModel } from '../uncertainty/error-model';
import { readFrom } from '../uncertainty/reading';
import { valuesWithout, type Criterion } from './criteria/criterion';

/** A design's points in the order of their priority, each with the predicted effort that it removes. */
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
  const { setups, setupCosts } = catalogue;
  return chosen.map((j, place) => {
    const { facility, cost, state } = forSale[j];
    const readings = campaign.readings([forSale[j]]);
    const rank = ranking.findIndex(({ candidate }) => candidate === j);
    const opensSetup = ranking.findIndex(({ candidate }) => setups[candidate] === setups[j]) === rank;
    return {
      facility,
      cost,
      setupCost: opensSetup ? setupCosts[setups[j]] : 0,
      forced: state === 'forced',
      priority: rank + 1,
      gain: ranking[rank].gain,
      contribution: without[place] - objective,
      predicted: Object.fromEntries(
        readings.map(({ name, terms }) => [name, readFrom(errors.surfaces, terms)]),
      ),
      uncertainty: Object.fromEntries(readings.map(({ name, terms }) => [name, deviationOf(errors, terms)])),
    };
  });
}
