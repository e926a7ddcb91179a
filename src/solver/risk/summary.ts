import { byName, grouped } from '../../shared/records';
import { wayOut, type Extrapolation } from '../../shared/results/coverage';
import type { CheckOutcome } from '../../shared/results/requirements';
import type { Envelope, FlightsOutside, FlownOutcomes, WorstFlight } from '../../shared/results/risk';
import { atShare, rateInterval } from '../../shared/statistics';
import type { Gauge } from '../requirements/gauge';
import type { LinearFlights } from '../requirements/linear-flights';
import { tally } from '../requirements/tally';
import { groundStates, missOf } from '../stages/outcomes';
import type { StudyModels } from '../analysis/plan';
import { failureSources } from './sources';
import { historiesOf, type Flown, type RiskOutcome } from './trials';

const MOST_IN_FOOTPRINT = 2000;
const WORST_SHOWN = 5;

export function summariseFlights(
  models: StudyModels,
  linear: LinearFlights,
  outcomes: RiskOutcome[],
): FlownOutcomes {
  const { gauge } = linear;
  const { states, controls } = models.model;
  const flights = outcomes.length;
  const flown = outcomes.filter((outcome) => typeof outcome !== 'string');
  const records = flown.map(({ record }) => record);
  const { success, requirements, limits, ...ends } = tally(linear, records, flights, missOf(models));
  const intervalOf = (rate: number) => rateInterval(Math.round(rate * flights), flights);
  const withIntervals = (checks: Record<string, CheckOutcome>) =>
    Object.fromEntries(
      Object.entries(checks).map(([name, one]) => [name, { ...one, interval: intervalOf(one.success) }]),
    );
  const [ground, drawn] = [groundStates(models), records.slice(0, MOST_IN_FOOTPRINT)];
  const lostTo = (loss: string) => outcomes.filter((outcome) => outcome === loss).length;
  return {
    flights,
    success,
    interval: intervalOf(success),
    requirements: withIntervals(requirements),
    limits: withIntervals(limits),
    ...ends,
    lost: { plan: lostTo('plan'), flight: lostTo('flight') },
    plannedToFail: flown.filter(({ failure }) => failure === 'planned').length,
    outsideData: flightsOutside(gauge, flown),
    footprint: ground && {
      north: drawn.map(({ end }) => end[ground[0]]),
      east: drawn.map(({ end }) => end[ground[1]]),
      succeeded: drawn.map((record) => gauge.succeeds(record)),
    },
    envelopes: {
      states: byName(states, (_, i) => envelopeOf(flown, 1 + i)),
      controls: byName(controls, (_, c) => envelopeOf(flown, 1 + states.length + c)),
    },
    sources: failureSources(linear, flown),
    worst: worstFlights(gauge, outcomes),
  };
}

function flightsOutside(gauge: Gauge, flown: readonly Flown[]): FlightsOutside | undefined {
  const strayed = flown.filter(({ outside }) => outside.length > 0);
  if (strayed.length === 0) return undefined;
  const ways = [
    ...grouped(
      strayed.flatMap(({ outside }) => outside),
      wayOut,
    ).values(),
  ];
  const commonest = ways.reduce((best, way) => (way.length > best.length ? way : best));
  const depth = ({ furthest, limit }: Extrapolation) => Math.abs(furthest - limit);
  return {
    flights: strayed.length,
    succeeded: strayed.filter(({ record }) => gauge.succeeds(record)).length,
    furthest: commonest.reduce((best, one) => (depth(one) > depth(best) ? one : best)),
  };
}

function envelopeOf(flown: readonly Flown[], column: number): Envelope {
  const sorted = (flown[0]?.track ?? []).map((_, t) =>
    Float64Array.from(flown, ({ track }) => track[t][column]).sort(),
  );
  const [least, low, median, high, most] = [0, 0.05, 0.5, 0.95, 1].map((share) =>
    sorted.map((values) => atShare(values, share)),
  );
  return { least, low, median, high, most };
}

/** Checks have different units, so each excess is measured against how that check varies from flight to flight. */
function worstFlights(gauge: Gauge, outcomes: readonly RiskOutcome[]): WorstFlight[] {
  const { checks, model } = gauge;
  const completed = outcomes.flatMap((outcome, i) =>
    typeof outcome === 'string' ? [] : { ...outcome, flight: i + 1 },
  );
  const spreads = checks.map((_, j) => {
    const sorted = Float64Array.from(completed, ({ record }) => record.excess[j]).sort();
    return atShare(sorted, 0.9) - atShare(sorted, 0.1) || checks[j].slack || 1;
  });
  const ranked = completed
    .map((one) => {
      const scores = checks.map((check, j) => (one.record.excess[j] - check.slack) / spreads[j] || 0);
      return { ...one, scores, score: Math.max(...scores) };
    })
    .sort((a, b) => b.score - a.score || a.flight - b.flight);
  const lost = (['plan', 'flight'] as const).flatMap((loss) => {
    const flight = outcomes.indexOf(loss) + 1;
    return flight > 0 ? { flight, lost: loss, broken: [], time: [], states: {}, controls: {} } : [];
  });
  const shown = ranked.slice(0, WORST_SHOWN - lost.length).map(({ flight, record, track, scores }) => {
    const broken = [...checks.keys()]
      .filter((j) => gauge.breaks(record, j))
      .sort((a, b) => scores[b] - scores[a] || 0);
    return {
      flight,
      broken: broken.map((j) => {
        const [{ name, kind }, value] = [checks[j], record.value[j]];
        return { name, kind, value: Number.isFinite(value) ? value : null, time: record.time[j] };
      }),
      ...historiesOf(model, track),
    };
  });
  return [...shown, ...lost];
}
