import type { ControlProblem, Variable } from '../model/problem';

function withReserve(control: Variable, share: number): Variable {
  const reserve = share * (control.max - control.min);
  return Number.isFinite(reserve)
    ? { ...control, min: control.min + reserve, max: control.max - reserve }
    : control;
}

/**
 * The bounds that the plan keeps: each control's own less the reserve, and any path constraint on that
 * control alone. A bound holds between the points too, where a constraint would need a finer mesh.
 */
export function withPlanningBounds(problem: ControlProblem, reserve: number): ControlProblem {
  const controls = problem.controls.map((control) =>
    problem.path.reduce(
      (bounded, { node, min, max }) => {
        const joint = { min: Math.max(min, bounded.min), max: Math.min(max, bounded.max) };
        return node === control.node && joint.min <= joint.max ? { ...bounded, ...joint } : bounded;
      },
      withReserve(control, reserve),
    ),
  );
  return { ...problem, controls };
}
