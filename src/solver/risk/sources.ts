import { extent } from '../../shared/numbers';
import type { FailureSource } from '../../shared/results/risk';
import { worseSide } from '../requirements/checks';
import type { LinearFlights } from '../requirements/linear-flights';
import type { Flown } from './trials';

const MOST_TRACED = 300;
/** Of a coefficient's blame: the region that is named leaves out this much at each end of each input. */
const LEFT_OUT = 0.15;

/**
 * Where the failures come from. To first order, what took a flight over a limit is a sum over the places that it
 * passed: the error there, times the limit's slope by it. Each failure counts once, split among its terms.
 */
export function failureSources(flights: LinearFlights, flown: readonly Flown[]): FailureSource[] {
  const { gauge, predictor } = flights;
  const { starts } = predictor.loop;
  const blame = new Float64Array(flights.errorCount);
  const failures = flown.flatMap(({ record, failure }) =>
    typeof failure === 'object' ? { record, ...failure } : [],
  );
  for (const { record, errors, times } of failures.slice(0, MOST_TRACED)) {
    const response = flights.respond(Float64Array.from(errors));
    const broken = [...gauge.checks.keys()].filter((j) => gauge.breaks(record, j));
    for (const j of broken) {
      const side = worseSide(gauge.checks[j], record.value[j]);
      const terms = flights.slopes(response, j, times[j]).map((slope, p) => side * slope * errors[p]);
      const total = terms.reduce((sum, term) => sum + term, 0);
      const size = terms.reduce((sum, term) => sum + Math.abs(term), 0);
      // Terms that nearly cancel must not outweigh the other flights.
      if (total > 0)
        terms.forEach((term, p) => (blame[p] += term / Math.max(total, size / 3) / broken.length));
    }
  }
  const sources = gauge.model.coefficients.map(({ name, inputs }, k) => {
    const own = [...blame.subarray(starts[k], starts[k + 1])];
    const places = predictor.samples[k].points.map((at, p) => ({ at, weight: Math.max(0, own[p]) }));
    return {
      coefficient: name,
      share: Math.max(
        0,
        own.reduce((sum, part) => sum + part, 0),
      ),
      region: Object.fromEntries(inputs.map((input, axis) => [input, middleOf(places, axis)])),
    };
  });
  const whole = sources.reduce((sum, { share }) => sum + share, 0);
  return sources
    .filter(({ share }) => share > 0)
    .map((source) => ({ ...source, share: source.share / whole }))
    .sort((a, b) => b.share - a.share);
}

function middleOf(places: { at: number[]; weight: number }[], axis: number): [from: number, to: number] {
  const whole = places.reduce((sum, { weight }) => sum + weight, 0);
  let passed = 0;
  const inside = places
    .toSorted((a, b) => a.at[axis] - b.at[axis])
    .filter(
      ({ weight }) => (passed += weight) >= LEFT_OUT * whole && passed - weight <= (1 - LEFT_OUT) * whole,
    );
  return extent(inside.map(({ at }) => at[axis]));
}
