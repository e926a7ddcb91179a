import { extent } from '../../../shared/numbers';
import type { ActiveConstraint } from '../../../shared/results/plan';
import { spansWhere } from '../../../shared/spans';
import { isFixed, isLimited, type Range } from '../../model/problem';
import type { Probe } from '../probe';
import { joinSpans, type Samples } from './samples';

/** Within this share of its scale from a limit, the plan rides on it. */
const ACTIVE = 1e-4;

type Named = Range & { name: string };

function controlRates(probe: Probe, { places }: Samples, control: number): number[] {
  return places.map(([k, place]) => {
    probe.trajectory.controlSlopeIn(k, place, probe.controlSlopes);
    return probe.controlSlopes[control] / probe.duration;
  });
}

/** The inequalities on which a plan rides, and when. `integrals` are the values of the integral constraints. */
export function activeConstraints(
  probes: Probe[],
  sampled: Samples[],
  integrals: number[],
): ActiveConstraint[] {
  const { problem, scales, data } = probes[0];
  const active = new Map<string, ActiveConstraint>();
  const check = (
    kind: ActiveConstraint['kind'],
    limit: Named,
    scale: number,
    time: number[],
    values: number[],
  ) => {
    if (isFixed(limit)) return;
    for (const side of ['min', 'max'] as const) {
      const rides = values.map((value) => Math.abs(value - limit[side]) <= ACTIVE * scale);
      const key = `${kind} ${side} ${limit.name}`;
      const spans = joinSpans([...(active.get(key)?.spans ?? []), ...spansWhere(time, rides)]);
      if (spans.length > 0) active.set(key, { name: limit.name, kind, side, spans });
    }
  };
  probes.forEach((probe, p) => {
    const { phase, startTime, duration } = probe;
    const { time, states, controls, path } = sampled[p];
    const sizes = scales.constraints[p];
    const [starting, ending] = [
      probe.moveTo(0, 0).evaluate(phase.starting),
      probe.moveToEnd().evaluate(phase.ending),
    ];
    const end = [startTime + duration];
    phase.states.forEach((state, i) => check('state', state, scales.states[i], time, states[i]));
    phase.controls.forEach((control, i) => {
      check('control', control, scales.controls[i], time, controls[i]);
      if (!isLimited(control.rate) || isFixed(control)) return;
      const rates = controlRates(probe, sampled[p], i);
      const size = Math.max(...extent(rates).map(Math.abs), scales.controls[i] / data.finalTime);
      check('rate', { ...control.rate, name: `rate of ${control.name}` }, size, time, rates);
    });
    phase.path.forEach((limit, c) => check('path', limit, sizes.path[c], time, path[c]));
    phase.initial.forEach((limit, c) =>
      check('initial', limit, sizes.initial[c], [startTime], [starting[c]]),
    );
    phase.final.forEach((limit, c) =>
      check('final', limit, sizes.final[c], end, [ending[phase.firstFinal + c]]),
    );
    const name = phase.name ? `duration of ${phase.name}` : 'final time';
    check('time', { ...phase.duration, name }, scales.durations[p], end, [duration]);
  });
  const checkThroughout = (kind: 'parameter' | 'integral', limit: Named, scale: number, value: number) =>
    check(kind, limit, scale, [0, data.finalTime], [value, value]);
  problem.parameters.forEach((limit, i) =>
    checkThroughout('parameter', limit, scales.parameters[i], data.parameters[i]),
  );
  problem.integrals.forEach((limit, c) =>
    checkThroughout('integral', limit, scales.integrals[c], integrals[c]),
  );
  return [...active.values()];
}
