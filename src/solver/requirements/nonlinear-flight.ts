import type { Samples } from '../prediction/band';
import { valueAt, type Surface } from '../surrogate/surface';
import { Flight } from '../tracking/flight';
import type { FlightRecord } from '../tracking/flight-record';
import { flySampled } from '../tracking/flight-report';
import type { GainPiece } from '../tracking/lqr';
import type { Reference } from '../tracking/reference';
import type { Trajectory } from '../trajectory/trajectory';
import { excessOf, isRequirement, worseSide } from './checks';
import type { Dial, Gauge } from './gauge';

/** A plan that is ready to fly. */
export interface GuidedPlan {
  reference: Reference;
  gains: readonly GainPiece[];
  /** Those that it was made on. */
  surfaces: readonly Surface[];
  /** By check. */
  margins?: readonly number[];
}

/** Flies a plan against a truth, with feedback. Undefined if the flight diverges. */
export function flyAndJudge(
  gauge: Gauge,
  plan: GuidedPlan,
  truth: readonly Surface[],
  { clip, pace, visit }: { clip: boolean; pace?: 'quick'; visit?(flight: Flight): void },
): FlightRecord | undefined {
  const flight = new Flight(plan.reference, truth, clip, pace);
  const record = gauge.begin(plan.reference);
  const values = new Float64Array(gauge.checks.length);
  const completed = flySampled(flight, plan.gains, () => {
    const dial = gauge.along[flight.phase];
    values.set(gauge.moveTo(flight.time, flight.state, flight.control).read(dial, truth));
    if (dial.checks.some((j, i) => excessOf(gauge.checks[j], values[i]) > 0))
      excuseMesh(gauge, plan, flight, dial, values);
    gauge.note(record, dial, values);
    visit?.(flight);
  });
  return completed ? gauge.finish(record, truth) : undefined;
}

/** Between its nodes a coarse plan cuts a little into its limits. A finer one would not, so the flight is let off that much. */
function excuseMesh(
  gauge: Gauge,
  { reference, surfaces, margins }: GuidedPlan,
  flight: Flight,
  dial: Dial,
  values: Float64Array,
) {
  const planned = gauge.moveTo(flight.time, reference.state, reference.control).read(dial, surfaces);
  dial.checks.forEach((j, i) => {
    const check = gauge.checks[j];
    const cut = excessOf(check, planned[i]) + (margins?.[j] ?? 0);
    if (!isRequirement(check) && cut > 0 && cut < Infinity) values[i] -= cut * worseSide(check, planned[i]);
  });
  gauge.moveTo(flight.time, flight.state, flight.control);
}

/** A truth less a plan's model, where that plan is as far through its flight as the `samples` are through `theirs`. */
export function errorsAlong(
  { reference, surfaces }: GuidedPlan,
  truth: readonly Surface[],
  samples: readonly Samples[],
  theirs: Trajectory,
): number[] {
  return samples.flatMap(({ times }, k) =>
    times.map((time) => {
      const at = reference.observe(reference.trajectory.timeMatching(theirs, time)).inputs[k];
      return valueAt(truth[k], at) - valueAt(surfaces[k], at);
    }),
  );
}
