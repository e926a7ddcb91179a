import { extent, findCell, linspace } from '../../shared/numbers';
import { Random } from '../../shared/random';
import { own } from '../../shared/records';
import type { Measurement, TestPoint } from '../../shared/results/design';
import { MAX_DESIGN_POINTS } from '../../shared/study/campaign';
import type { Campaign } from '../campaign/campaign';
import type { Flown } from '../campaign/settings';
import { Selection } from './search/selection';
import { squaredDistance } from '../campaign/prices';
import type { Criterion } from './criteria/criterion';
import { pointsOf, roundOffer, type RoundOffer } from '../campaign/offer';
import { designDeadline, Optimiser } from './optimise';

/** Random streams of their own, apart from any that the caller draws from the same seed. */
const FIRST_STREAM = 0x40000000;
const MOST_PROBES = 400;
const PATH_PROBES = 100;

/** Designs that each buy candidates in a random order until `cost` allows no more. */
export function randomDesigns(
  campaign: Campaign,
  measurements: readonly Measurement[],
  cost: number,
  count: number,
  seed: number,
): TestPoint[][] {
  const offer = roundOffer(campaign, measurements, { budget: cost });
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

type Probe = Pick<TestPoint, 'inputs'> & { needs: readonly number[] };

/** Positions with each input's range of candidates counted as 1. */
function inUnitBox(campaign: Campaign, { all }: RoundOffer): (point: Pick<TestPoint, 'inputs'>) => number[] {
  const spans = campaign.inputs.map((input) => {
    const [low, high] = extent(all.map(({ inputs }) => own(inputs, input) ?? NaN));
    return high > low ? high - low : campaign.length(input);
  });
  return ({ inputs }) => campaign.inputs.map((input, a) => (own(inputs, input) ?? NaN) / spans[a]);
}

/** The design that leaves the probes nearest to a measurement, on average. It knows the prices and who measures what. */
function coveringDesign(
  campaign: Campaign,
  measurements: readonly Measurement[],
  offer: RoundOffer,
  probes: Probe[],
): TestPoint[] {
  const inBox = inUnitBox(campaign, offer);
  const positions = probes.map(inBox);
  const farthest = campaign.inputs.length + 1;
  const distancesTo = (point: TestPoint) => {
    const [at, { measures }] = [inBox(point), campaign.facility(point.facility)];
    return probes.map(({ needs }, p) => {
      const served = needs.filter((k) => measures.includes(k)).length / needs.length;
      return served * squaredDistance(at, positions[p]) + (1 - served) * farthest;
    });
  };
  const nearestOf = (points: readonly TestPoint[]) =>
    points.reduce(
      (least, point) => distancesTo(point).map((distance, p) => Math.min(distance, least[p])),
      probes.map(() => farthest),
    );
  const start = nearestOf([...campaign.tabulated, ...measurements]);
  const coverage = new Coverage(start, (j) => nearestOf(offer.forSale[j].points));
  const optimiser = new Optimiser(offer.catalogue, coverage, campaign.study.design.seed, designDeadline());
  optimiser.explore();
  return pointsOf(offer, optimiser.best.chosen);
}

/** Points spread through the candidates, with no regard to the flight. */
export function spaceFillingDesign(
  campaign: Campaign,
  measurements: readonly Measurement[],
  cost: number,
): TestPoint[] {
  const offer = roundOffer(campaign, measurements, { budget: cost });
  const probes = new Random(campaign.study.design.seed)
    .shuffled(offer.forSale.flatMap(({ points }) => points))
    .slice(0, MOST_PROBES)
    .map(({ inputs, facility }) => ({ inputs, needs: campaign.facility(facility).measures }));
  return coveringDesign(campaign, measurements, offer, probes);
}

/** What an engineer would draw by hand: points spread evenly along the line that the plan traces among the inputs. */
export function alongPathDesign(campaign: Campaign, flown: Flown, cost: number): TestPoint[] {
  const offer = roundOffer(campaign, [], { budget: cost, flown });
  const inBox = inUnitBox(campaign, offer);
  const pointAt = (value: (history: readonly number[]) => number) => ({
    inputs: Object.fromEntries(campaign.inputs.map((input) => [input, value(own(flown, input) ?? [])])),
  });
  const samples = (Object.values(flown)[0] ?? [0]).map((_, t) => inBox(pointAt((history) => history[t])));
  let length = 0;
  const travelled = samples.map(
    (at, t) => (length += Math.sqrt(squaredDistance(at, samples[Math.max(0, t - 1)])) + 1e-9),
  );
  const needs = [...campaign.coefficients.keys()];
  const probes = linspace(travelled[0], length, PATH_PROBES).map((distance) => {
    const cell = findCell(travelled, distance);
    const part = (distance - travelled[cell]) / (travelled[cell + 1] - travelled[cell]);
    return { ...pointAt((history) => history[cell] + part * (history[cell + 1] - history[cell])), needs };
  });
  return coveringDesign(campaign, [], offer, probes);
}
