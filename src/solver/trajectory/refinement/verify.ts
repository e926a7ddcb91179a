import { Integrator } from '../../ode/integrator';
import { fractionAt } from '../collocation/mesh';
import type { Probe } from '../probe';

/** What re-integration finds in one interval. Both measures are relative to scales; Infinity where it fails. */
export interface IntervalCheck {
  /** The largest gap between the plan's states, or its integrals, and those that its controls really give. */
  error: number;
  /** The largest breach of a state bound or path constraint, and where it is, as a fraction of the phase. */
  violation: number;
  violationAt: number;
  /** Whether the plan is on that limit at every point, so that the breach between them is smooth. */
  ridesLimit?: boolean;
}

/** Above one, the interval fails. */
export const excessOf = ({ error, violation }: IntervalCheck, tolerance: number) =>
  Math.max(error, violation) / tolerance;

/** The integrator's own error stays this far below the tolerance being checked. */
const INTEGRATION_MARGIN = 0.02;
/** A flight that needs more steps between two nodes does something that no polynomial there follows. */
const STEPS_PER_GAP = 2000;
/** A constraint on a control has a corner at each junction, and its breach falls only in proportion to the interval. */
const CONTROL_ALLOWANCE = 10;
const SAMPLES_PER_GAP = 4;
/** A point this near to a limit, as a share of the breach beside it, is on the limit. */
const ON_LIMIT = 0.1;

/** Follows the worst breach of any limit along an interval, peaks between samples included. */
class LimitWatch {
  private readonly limits: { isState: boolean; index: number; sign: number; limit: number; scale: number }[] =
    [];
  private readonly hasPathConstraints: boolean;
  /** The limit that is broken the most. */
  private worst = 0;

  constructor(private readonly probe: Probe) {
    const { states, path, controlFree, firstPath } = probe.phase;
    const { scales } = probe;
    [...states, ...path].forEach(({ min, max }, i) => {
      const isState = i < states.length;
      const index = isState ? i : firstPath + i - states.length;
      const c = i - states.length;
      const scale = isState
        ? scales.states[i]
        : scales.constraints[probe.index].path[c] * (controlFree.includes(c) ? 1 : CONTROL_ALLOWANCE);
      if (min > -Infinity) this.limits.push({ isState, index, sign: -1, limit: min, scale });
      if (max < Infinity) this.limits.push({ isState, index, sign: 1, limit: max, scale });
    });
    this.hasPathConstraints = path.length > 0;
  }

  inspect(interval: number, from: number, to: number, check: IntervalCheck): void {
    const { limits } = this;
    if (limits.length === 0) return;
    const count = SAMPLES_PER_GAP * this.probe.trajectory.mesh.degrees[interval];
    const spacing = (to - from) / count;
    const samples = new Float64Array((count + 1) * limits.length);
    for (let j = 0; j <= count; j++)
      this.sample(interval, from + j * spacing, check, samples, j * limits.length);
    const scratch = new Float64Array(limits.length);
    for (let at = limits.length; at < count * limits.length; at++) {
      const [before, here, after] = [samples[at - limits.length], samples[at], samples[at + limits.length]];
      const bend = 2 * here - before - after;
      const j = Math.floor(at / limits.length);
      if (!(bend > 0) || here + 2 * bend < check.violation) continue;
      const offset = (after - before) / (2 * bend);
      const reach = j === 1 || j === count - 1 ? 1 : 0.5;
      if (Math.abs(offset) <= reach) this.sample(interval, from + (j + offset) * spacing, check, scratch, 0);
    }
  }

  /** Whether the limit that `inspect` found the most broken is met at all the interval's points. */
  isRidden(interval: number, violation: number): boolean {
    const { mesh, schemes } = this.probe.trajectory;
    const breaches = new Float64Array(this.limits.length);
    const unbeatable = { error: 0, violation: Infinity, violationAt: 0 };
    const { worst } = this;
    return schemes[interval].pointBasis.nodes.every((place) => {
      this.sample(interval, fractionAt(mesh, interval, place), unbeatable, breaches, 0);
      return breaches[worst] > -ON_LIMIT * violation;
    });
  }

  private sample(
    interval: number,
    fraction: number,
    check: IntervalCheck,
    out: Float64Array,
    to: number,
  ): void {
    const { probe, limits } = this;
    const { state } = probe.moveTo(interval, fraction);
    const outputs = this.hasPathConstraints ? probe.running() : state;
    for (let i = 0; i < limits.length; i++) {
      const { isState, index, sign, limit, scale } = limits[i];
      const breach = (out[to + i] = (sign * ((isState ? state : outputs)[index] - limit)) / scale);
      if (breach <= check.violation) continue;
      check.violation = Number.isNaN(breach) ? Infinity : breach;
      check.violationAt = fraction;
      this.worst = i;
    }
  }
}

/** Flies each interval from its first node with an independent integrator, and compares that with the plan. */
export function verify(probe: Probe, tolerance: number): IntervalCheck[] {
  const { state, scales, phase } = probe;
  const { mesh } = probe.trajectory;
  const n = state.length;
  const scale = Float64Array.of(...scales.states, scales.objective, ...scales.integrals);
  const flown = new Float64Array(scale.length);
  let interval = 0;
  const rates = (fraction: number, y: Float64Array, out: Float64Array) => {
    probe.steer(interval, fraction);
    for (let i = 0; i < n; i++) state[i] = y[i];
    const outputs = probe.running();
    for (let i = 0; i < scale.length; i++) out[i] = outputs[i];
  };
  const integrator = new Integrator(rates, scale, INTEGRATION_MARGIN * tolerance, STEPS_PER_GAP);
  const watch = new LimitWatch(probe);
  const integrals = new Float64Array(mesh.degrees.length * scale.length);
  if (phase.runningCost !== probe.problem.graph.zero || phase.integrands.length > 0) {
    probe.forEachPoint((weight, k) => {
      const outputs = probe.running();
      for (let i = n; i < scale.length; i++) integrals[k * scale.length + i] += weight * outputs[i];
    });
  }

  function flightError(from: number, to: number, nodes: Float64Array): number {
    flown.fill(0).set(probe.moveTo(interval, from).state);
    let error = 0;
    // A collocation polynomial errs most at its nodes, or before the first if it skips a fast transient.
    for (let j = 0, reached = from; j < nodes.length; j++) {
      const stop = from + (j === 0 ? nodes[1] / 2 : nodes[j]) * (to - from);
      if (!integrator.advance(reached, stop, flown)) return Infinity;
      reached = stop;
      probe.moveTo(interval, stop);
      for (let i = 0; i < n; i++) error = Math.max(error, Math.abs(flown[i] - state[i]) / scale[i]);
    }
    for (let i = n; i < scale.length; i++)
      error = Math.max(error, Math.abs(flown[i] - integrals[interval * scale.length + i]) / scale[i]);
    return Number.isNaN(error) ? Infinity : error;
  }

  return probe.trajectory.schemes.map(({ stateBasis }, k) => {
    interval = k;
    const [from, to] = [mesh.breaks[k], mesh.breaks[k + 1]];
    const check = { error: flightError(from, to, stateBasis.nodes), violation: 0, violationAt: from };
    watch.inspect(k, from, to, check);
    return check.violation > tolerance ? { ...check, ridesLimit: watch.isRidden(k, check.violation) } : check;
  });
}
