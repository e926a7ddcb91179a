import type { ActiveConstraint } from '../../../shared/results/plan';
import { isFixed, type Range } from '../../model/problem';
import type { Probe } from '../probe';
import { spansWhere, type Samples } from './samples';

/** Within this share of its scale from a limit, the plan rides on it. */
const ACTIVE = 1e-4;

/** The inequalities on which a plan rides, and when. */
export function activeConstraints(probe: Probe, samples: Samples): ActiveConstraint[] {
  const { problem } = probe;
  const { scales, parameters, finalTime } = probe.trajectory.data;
  const ending = probe.ending();
  const active: ActiveConstraint[] = [];
  const check = (
    kind: ActiveConstraint['kind'],
    name: string,
    range: Range,
    scale: number,
    time: number[],
    values: number[],
  ) => {
    if (isFixed(range)) return;
    for (const side of ['min', 'max'] as const) {
      const spans = spansWhere(
        time,
        values.map((value) => Math.abs(value - range[side]) <= ACTIVE * scale),
      );
      if (spans.length > 0) active.push({ name, kind, side, spans });
    }
  };
  const { time } = samples;
  problem.states.forEach((state, i) =>
    check('state', state.name, state, scales.states[i], time, samples.states[i]),
  );
  problem.controls.forEach((control, i) =>
    check('control', control.name, control, scales.controls[i], time, samples.controls[i]),
  );
  problem.path.forEach((limit, c) => check('path', limit.name, limit, scales.path[c], time, samples.path[c]));
  problem.final.forEach((limit, c) =>
    check('final', limit.name, limit, scales.final[c], [finalTime], [ending[1 + c]]),
  );
  problem.parameters.forEach((parameter, i) =>
    check(
      'parameter',
      parameter.name,
      parameter,
      scales.parameters[i],
      [0, finalTime],
      [parameters[i], parameters[i]],
    ),
  );
  check('time', 'final time', problem.duration, scales.duration, [finalTime], [finalTime]);
  return active;
}
