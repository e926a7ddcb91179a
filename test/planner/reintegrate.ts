import { Dynamics } from '../../src/solver/model/dynamics';
import type { Plan } from '../../src/solver/trajectory/planner';
import { Trajectory } from '../../src/solver/trajectory/trajectory';
import { prepare } from './benchmarks';

const STEPS = 400;

/** The largest scaled miss at the end of any interval, by fixed-step RK4: nothing of the planner's own check. */
export function reintegrationError(data: unknown, plan: Plan): number {
  const { model, surfaces } = prepare(data);
  const trajectory = new Trajectory(plan.trajectory);
  const dynamics = new Dynamics(model, surfaces, trajectory.parameters);
  const control = new Float64Array(model.controls.length);
  let worst = 0;
  trajectory.degrees.forEach((_, k) => {
    const [from, to] = [trajectory.breaks[k], trajectory.breaks[k + 1]];
    dynamics.enter(trajectory.phaseOf[k]);
    const step = (to - from) / STEPS;
    const slope = (t: number, y: Float64Array, lead = y, share = 0) => {
      const rates = new Float64Array(y.length);
      trajectory.controlAt(t + share * step, control, k);
      dynamics.rates(
        t + share * step,
        y.map((value, i) => value + share * step * lead[i]),
        control,
        rates,
      );
      return rates;
    };
    let y = new Float64Array(model.states.length);
    trajectory.stateAt(from, y, k);
    for (let t = from, j = 0; j < STEPS; j++, t += step) {
      const a = slope(t, y);
      const b = slope(t, y, a, 0.5);
      const c = slope(t, y, b, 0.5);
      const d = slope(t, y, c, 1);
      y = y.map((value, i) => value + (step * (a[i] + 2 * b[i] + 2 * c[i] + d[i])) / 6);
    }
    const planned = new Float64Array(y.length);
    trajectory.stateAt(to, planned, k);
    worst = Math.max(
      worst,
      ...y.map((value, i) => Math.abs(value - planned[i]) / plan.trajectory.scales.states[i]),
    );
  });
  return worst;
}
