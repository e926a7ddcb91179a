import { extent } from '../../shared/numbers';
import { Random } from '../../shared/random';
import type { Measurement, TestPoint } from '../../shared/results/design';
import { MAX_DESIGN_POINTS } from '../../shared/study/campaign';
import type { Campaign } from '../campaign/campaign';
import { Selection } from './search/selection';
import { squaredDistance } from '../campaign/prices';
import type { Criterion } from './criteria/criterion';
import { pointsOf, roundOffer } from '../campaign/offer';
import { designDeadline, Optimiser } from './optimise';

/** Random streams of their own, apart from any that the caller draws from the same seed. */
const FIRST_STREAM = 0x40000000;
const MOST_PROBES = 400;

/** Designs that each buy candidates in a random order until `cost` allows no more. */
export function randomDesigns(
  campaign: Campaign,
  measurements: readonly Measurement[],
  cost: number,
  count: number,
  seed: number,
): TestPoint[][] {
  const offer = roundOffer(campaign, measurements, cost);
  return Array.from({ length: count }, (_, index) => {
    const selection = new Selection(offer.catalogue, MAX_DESIGN_POINTS);
    const order = new Random(seed, FIRST_STREAM + index).shuffled([...offer.forSale.keys()]);
    for (const j of order) if (selection.canAdd(j)) selection.add(j);
    return pointsOf(offer, selection.chosen);
  });
}

/** The sum, over probes spread through the candidates, of the squared distance to the nearest point. */
class Coverage implements Criterion {
  work = 0;
  readonly capacity = MAX_DESIGN_POINTS;
  readonly resolution = 0;
  private readonly nearest: Float64Array;
  private readonly columns = new Map<number, Float32Array>();

  /** `start` holds each probe's distance before any new point. */
  constructor(
    private readonly start: number[],
    private readonly distances: (candidate: number) => number[],
  ) {
    this.nearest = Float64Array.from(start);
  }

  select(chosen: readonly number[]): number {
    const { nearest } = this;
    nearest.set(this.start);
    for (const j of chosen) {
      const column = this.column(j);
      for (let p = 0; p < nearest.length; p++) nearest[p] = Math.min(nearest[p], column[p]);
    }
    return nearest.reduce((sum, distance) => sum + distance, 0);
  }

  valueWith(candidate: number): number {
    const column = this.column(candidate);
    let sum = 0;
    for (let p = 0; p < column.length; p++) sum += Math.min(this.nearest[p], column[p]);
    return sum;
  }

  private column(candidate: number): Float32Array {
    this.work += 8 * this.nearest.length;
    let column = this.columns.get(candidate);
    if (!column) this.columns.set(candidate, (column = Float32Array.from(this.distances(candidate))));
    return column;
  }
}

/**
 * The design that leaves the candidates nearest to a measurement, on average, with each input's range counted
 * as 1. It knows the prices and which facility measures what, but nothing of the flight.
 */
export function spaceFillingDesign(
  campaign: Campaign,
  measurements: readonly Measurement[],
  cost: number,
): TestPoint[] {
  const offer = roundOffer(campaign, measurements, cost);
  const spans = campaign.inputs.map((_, a) => {
    const [low, high] = extent(offer.all.map(({ position }) => position[a]));
    return high > low ? high - low : 1;
  });
  const inBox = ({ inputs }: TestPoint) =>
    campaign.inputs.map((input, a) => inputs[input] / campaign.length(input) / spans[a]);
  const random = new Random(campaign.study.design.seed);
  const probes = random
    .shuffled(offer.forSale)
    .slice(0, MOST_PROBES)
    .map((probe) => ({ at: inBox(probe), needs: campaign.facility(probe.facility).measures }));
  const farthest = campaign.inputs.length + 1;
  const distancesTo = (point: TestPoint) => {
    const [at, { measures }] = [inBox(point), campaign.facility(point.facility)];
    return probes.map(({ at: other, needs }) => {
      const served = needs.filter((k) => measures.includes(k)).length / needs.length;
      return served * squaredDistance(at, other) + (1 - served) * farthest;
    });
  };
  const start = [...campaign.tabulated, ...measurements].map(distancesTo).reduce(
    (least, next) => least.map((value, p) => Math.min(value, next[p])),
    probes.map(() => farthest),
  );
  const coverage = new Coverage(start, (j) => distancesTo(offer.forSale[j]));
  const optimiser = new Optimiser(offer.catalogue, coverage, campaign.study.design.seed, designDeadline());
  optimiser.explore();
  return pointsOf(offer, optimiser.best.chosen);
}
