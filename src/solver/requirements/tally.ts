import { byName } from '../../shared/records';
import type { CheckOutcome, Outcomes, Spread } from '../../shared/results/requirements';
import { atShare } from '../../shared/statistics';
import type { FlightRecord } from '../tracking/flight-record';
import { isRequirement, summariseCheck } from './checks';
import type { LinearFlights } from './linear-flights';

const orNull = (value?: number) => (value !== undefined && Number.isFinite(value) ? value : null);

/** Of a state's scale. */
const ROUNDING = 1e-12;

function spreadOf(given: number[], scale: number): Spread {
  const values = given.map((value) => (Math.abs(value) < ROUNDING * scale ? 0 : value));
  const sorted = Float64Array.from(values).sort();
  const mean = values.reduce((sum, value) => sum + value, 0) / values.length;
  const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0);
  const [low, median, high] = [0.05, 0.5, 0.95].map((share) => atShare(sorted, share));
  return { median, deviation: Math.sqrt(squares / Math.max(1, values.length - 1)), low, high };
}

/**
 * Sums up `count` flights, of which `records` were completed. The rest fail every check, and rank as the worst.
 * `missAt` gives the distance from the recovery point of a flight's end.
 */
export function tally(
  { gauge, predictor }: LinearFlights,
  records: readonly FlightRecord[],
  count: number,
  missAt?: (end: readonly number[]) => number,
): Outcomes {
  const ranks = [...Array(count).keys()];
  const ranked = <Item>(sorted: Item[], share: number) =>
    sorted.at(atShare(ranks, share)) as Item | undefined;
  const outcomes = gauge.checks.map((check, j): CheckOutcome => {
    const byExcess = records.toSorted((a, b) => a.excess[j] - b.excess[j] || 0);
    // The middle of a quantity that is limited on both sides is its own, not that of its distance from the limits.
    const isRange = check.kind === 'final' && Number.isFinite(check.min + check.max);
    const middle = ranked(isRange ? records.toSorted((a, b) => a.value[j] - b.value[j] || 0) : byExcess, 0.5);
    const bad = ranked(byExcess, 0.95);
    return {
      ...summariseCheck(check),
      success: records.filter((record) => !gauge.breaks(record, j)).length / count,
      median: orNull(middle?.value[j]),
      p95: orNull(bad?.value[j]),
      margin: orNull(bad && 0 - bad.excess[j]),
    };
  });
  const named = (required: boolean) =>
    Object.fromEntries(
      gauge.checks.flatMap((check, j) =>
        isRequirement(check) === required ? [[check.name, outcomes[j]]] : [],
      ),
    );
  const misses = missAt && records.map(({ end }) => missAt(end)).sort((a, b) => a - b);
  return {
    success: records.filter((record) => gauge.succeeds(record)).length / count,
    requirements: named(true),
    limits: named(false),
    finalStates: byName(records.length > 0 ? gauge.model.states : [], (_, i) =>
      spreadOf(
        records.map(({ end }) => end[i]),
        predictor.reference.stateScale[i],
      ),
    ),
    ...(misses && { miss: { median: orNull(ranked(misses, 0.5)), p95: orNull(ranked(misses, 0.95)) } }),
  };
}
