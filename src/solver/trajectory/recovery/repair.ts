import { clamp } from '../../../shared/numbers';
import { fractionAt } from '../collocation/mesh';
import type { PhaseData } from '../phase-trajectory';
import type { Probe } from '../probe';
import type { TrajectoryData } from '../trajectory';

const NEWTON_STEPS = 10;
/** Of a constraint's scale: how far inside its limit a state is put, and the least breach that is mended. */
const CLEARANCE = 1e-2;

/** Moves the probe's state to the nearest, in scaled terms, that keeps the path constraints on states alone. */
function moveInside(probe: Probe): boolean {
  const { phase, state, scales } = probe;
  const { starting, initial, controlFree } = phase;
  const slopes = new Float64Array(starting.jacobianEntries.length + starting.sharedCount);
  let hasMoved = false;
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const values = probe.evaluate(starting).subarray(initial.length);
    const clearances = controlFree.map((c) => CLEARANCE * scales.constraints[probe.index].path[c]);
    const gaps = controlFree.map(
      (c, j) => clamp(values[j], phase.path[c].min, phase.path[c].max) - values[j],
    );
    const broken = gaps.findIndex((gap, j) => Math.abs(gap) > 1e-3 * clearances[j]);
    if (broken < 0) break;
    const { min, max } = phase.path[controlFree[broken]];
    const wanted = gaps[broken] + Math.sign(gaps[broken]) * Math.min(clearances[broken], (max - min) / 2);
    starting.jacobian(probe.input, 0, slopes, 0, probe.surfaces);
    const direction = new Float64Array(state.length);
    starting.jacobianEntries.forEach(({ row, column }, e) => {
      if (row === initial.length + broken && column < state.length)
        direction[column] = slopes[e] * scales.states[column];
    });
    const length = wanted / direction.reduce((sum, slope) => sum + slope * slope, 0);
    if (!Number.isFinite(length)) break;
    phase.states.forEach(
      ({ min, max }, i) => (state[i] = clamp(state[i] + length * direction[i] * scales.states[i], min, max)),
    );
    hasMoved = true;
  }
  return hasMoved;
}

/**
 * A model need not make sense beyond its limits, as the air's density does not below the ground. This moves each
 * node of a guess inside the path constraints on states alone. Undefined if they all are already.
 */
export function repairGuess(probes: Probe[]): TrajectoryData | undefined {
  let hasMoved = false;
  const phases = probes.map((probe): PhaseData => {
    const { mesh, schemes, data } = probe.trajectory;
    const states: number[] = [];
    schemes.forEach(({ stateBasis }, k) => {
      for (const place of stateBasis.nodes.subarray(k === 0 ? 0 : 1)) {
        if (moveInside(probe.moveTo(k, fractionAt(mesh, k, place)))) hasMoved = true;
        states.push(...probe.state);
      }
    });
    return { ...data, states };
  });
  return hasMoved ? { ...probes[0].data, phases } : undefined;
}
