import { InputError, type KeyPath } from '../../shared/problems';
import type { Study } from '../../shared/study/schema';
import { unknownName } from '../../shared/suggest';
import { jacobian } from '../expression/differentiate';
import type { Graph, Node } from '../expression/graph';

/** What one phase reports along a plan. */
export interface Readings {
  outputs: Node[];
  units: (string | undefined)[];
  /** The static moment, and the slopes of it and of the normal force in the angle of attack. */
  trim?: [moment: Node, momentSlope: Node, forceSlope: Node];
}

export function readingsOf(
  study: Study,
  graph: Graph,
  formula: (text: string, path: KeyPath) => Node,
): Readings {
  const outputs = [...study.outputs].map(([name, { value }]) => formula(value, ['outputs', name, 'value']));
  const units = [...study.outputs.values()].map(({ unit }) => unit);
  const { trim, states, controls } = study;
  if (!trim) return { outputs, units };
  for (const [key, kind, known] of [
    ['incidence', 'state or control', [...states.keys(), ...controls.keys()]],
    ['control', 'control', [...controls.keys()]],
  ] as const) {
    if (!known.includes(trim[key]))
      throw new InputError({ path: ['trim', key], message: unknownName(kind, trim[key], known) });
  }
  const [moment, force, incidence, control] = (['moment', 'force', 'incidence', 'control'] as const).map(
    (key) => formula(trim[key], ['trim', key]),
  );
  const slope = (of: Node, by: Node) => jacobian(graph, [of], [by]).at(0)?.node ?? graph.zero;
  if (slope(moment, control) === graph.zero) {
    throw new InputError({
      path: ['trim', 'moment'],
      message: `this does not depend on ${trim.control}, so nothing can trim it`,
    });
  }
  return { outputs, units, trim: [moment, slope(moment, incidence), slope(force, incidence)] };
}
