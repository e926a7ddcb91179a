import { clamp } from '../../shared/numbers';
import { reachable } from '../expression/graph';
import {
  boundaryFormulas,
  hull,
  isLimited,
  overlap,
  runningFormulas,
  type Control,
  type ControlProblem,
  type Phase,
} from '../model/problem';
import { typicalValue } from './guess';

function withReserve(control: Control, share: number): Control {
  const reserve = share * (control.max - control.min);
  return Number.isFinite(reserve)
    ? { ...control, min: control.min + reserve, max: control.max - reserve }
    : control;
}

/** A bound holds between the points too, where a path constraint on the control alone would need a finer mesh. */
function withPathLimits(control: Control, { path }: Phase): Control {
  return path.reduce((bounded, constraint) => {
    const joint = overlap(bounded, constraint);
    return constraint.node === control.node && joint.min <= joint.max ? { ...bounded, ...joint } : bounded;
  }, control);
}

/**
 * The bounds that the plan keeps: each control's own less the reserve, and any path constraint on that control
 * alone. In a phase where a control does nothing, nothing would settle it, so it is held at its guess.
 */
export function withPlanningBounds(problem: ControlProblem, reserve: number): ControlProblem {
  const { phases, controlRates, origin, states, finalCost } = problem;
  const atEnds = new Set(reachable([finalCost, ...phases.flatMap(boundaryFormulas)]));
  const bound = (phase: Phase, p: number) => {
    const last = p === phases.length - 1 ? [finalCost] : [];
    const used = new Set(reachable([...runningFormulas(phase), ...boundaryFormulas(phase), ...last]));
    return phase.controls.map((given, i) => {
      const control = withPathLimits(withReserve(given, reserve), phase);
      const isLinked = isLimited(control.rate) || (p === 0 && atEnds.has(origin[states.length + i]));
      if (isLinked || used.has(control.node) || used.has(controlRates[i])) return control;
      const [guess = typicalValue(control)] = control.guess ?? problem.controls[i].guess ?? [];
      const held = clamp(guess, control.min, control.max);
      return { ...control, min: held, max: held };
    });
  };
  const bounded = phases.map((phase, p) => ({ ...phase, controls: bound(phase, p) }));
  const controls = problem.controls.map((control, i) => ({
    ...control,
    ...hull(bounded.map((phase) => phase.controls[i])),
  }));
  return { ...problem, controls, phases: bounded };
}
