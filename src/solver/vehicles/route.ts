import { Matrix, solve } from 'ml-matrix';
import { clamp } from '../../shared/numbers';
import { dotOfLists, maxNorm } from '../linalg/vectors';
import { wrap } from './ground';

/** One of the equal steps in time that a route is made of. */
export interface Step {
  /** Metres over the ground. */
  length: number;
  /** The radians that 1 g of sideways acceleration turns it by. */
  agility: number;
  /** How unwelcome a turn is here. */
  price: number;
}

/** Seen from the start, which heads along bearing 0. Angles are in radians. */
export interface Destination {
  bearing: number;
  distance: number;
  heading?: number;
}

export interface Route {
  /** The sideways acceleration in each step, in g. */
  pulls: Float64Array;
  /** At the start of each step, and at the end. */
  headings: number[];
  /** The mean of price × pull². */
  cost: number;
}

const ITERATIONS = 80;
const SMOOTHING_ITERATIONS = 60;
/** Radians of turn that one iteration may add, and the share of the slack that it takes out. */
const [LONGEST_STEP, SMOOTHING] = [0.5, 0.1];

/**
 * Tracks of the steps' whole length that end at the destination, gentlest first. They are the shapes of an elastic
 * rod: arcs, loops and S-turns, which is how a pilot spends spare height.
 */
export function findRoutes(steps: Step[], to: Destination): Route[] {
  const shaped = (turn: number, waves: number, swing: number) =>
    Float64Array.from(steps, ({ agility }, k) => {
      const wave = Math.cos((Math.PI * waves * (k + 0.5)) / steps.length);
      return (turn + swing * waves * wave) / (agility * steps.length);
    });
  const turn = to.heading ?? to.bearing;
  const seeds = [1, -1].flatMap((side) => [
    shaped(turn, 1, 3 * side),
    shaped(turn, 2, 3 * side),
    shaped(turn + side * Math.PI * (to.heading === undefined ? 1 : 2), 0, 0),
    shaped(turn + side * Math.PI * 2, 1, 3 * side),
    shaped(turn + side * Math.PI * 2, 1, -3 * side),
  ]);
  return seeds.flatMap((seed) => fitRoute(steps, to, seed) ?? []).sort((a, b) => a.cost - b.cost);
}

/** Gauss-Newton steps of least price onto the destination, while sliding towards a lower cost. */
export function fitRoute(steps: Step[], to: Destination, from: Float64Array): Route | undefined {
  const pulls = from.slice();
  for (let iteration = 0; ; iteration++) {
    const { headings, misses, slopes } = trace(steps, to, pulls);
    if (iteration === ITERATIONS) {
      const cost = steps.reduce((sum, { price }, k) => sum + price * pulls[k] ** 2, 0) / steps.length;
      return maxNorm(Float64Array.from(misses)) < 0.01 ? { pulls, headings, cost } : undefined;
    }
    const slide = iteration < SMOOTHING_ITERATIONS ? SMOOTHING : 0;
    const priced = slopes.map((row) => row.map((slope, k) => slope / steps[k].price));
    const gram = new Matrix(slopes.map((row) => priced.map((other) => dotOfLists(row, other))));
    if (!(gram.trace() > 0 && gram.trace() < Infinity)) return undefined;
    gram.add(Matrix.eye(gram.rows, gram.rows, 1e-8 * gram.trace()));
    const wanted = slopes.map((row, i) => slide * dotOfLists(row, pulls) - misses[i]);
    const multipliers = solve(gram, Matrix.columnVector(wanted)).to1DArray();
    const change = pulls.map((pull, k) =>
      priced.reduce((sum, row, i) => sum + multipliers[i] * row[k], -slide * pull),
    );
    const turned = steps.reduce((sum, { agility }, k) => sum + agility * Math.abs(change[k]), 0);
    const share = clamp(LONGEST_STEP / turned, 0, 1);
    change.forEach((value, k) => (pulls[k] += share * value));
  }
}

/** The misses in position, as shares of the length, and in heading; and their slopes in each pull. */
function trace(steps: Step[], to: Destination, pulls: Float64Array) {
  const length = steps.reduce((sum, step) => sum + step.length, 0);
  const headings = [0];
  let [x, y] = [0, 0];
  const middles = steps.map((step, k) => {
    headings.push(headings[k] + step.agility * pulls[k]);
    const heading = (headings[k] + headings[k + 1]) / 2;
    const [ahead, aside] = [Math.cos(heading), Math.sin(heading)].map(
      (part) => (part * step.length) / length,
    );
    [x, y] = [x + ahead, y + aside];
    return [x - ahead / 2, y - aside / 2];
  });
  const reach = to.distance / length;
  const misses = [x - reach * Math.cos(to.bearing), y - reach * Math.sin(to.bearing)];
  const slopes = [
    steps.map(({ agility }, k) => -agility * (y - middles[k][1])),
    steps.map(({ agility }, k) => agility * (x - middles[k][0])),
  ];
  if (to.heading !== undefined) {
    misses.push(wrap(headings[steps.length] - to.heading));
    slopes.push(steps.map(({ agility }) => agility));
  }
  return { headings, misses, slopes };
}
