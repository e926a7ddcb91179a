import { formatNumber } from '../../../shared/numbers';
import { compile } from '../../expression/compile';
import { partials } from '../../expression/differentiate';
import { nodesOf, reachable, type Node } from '../../expression/graph';
import type { Model } from '../../model/model';
import { runningFormulas } from '../../model/problem';
import { freeNodes } from '../collocation/compiled-problem';
import { fractionAt } from '../collocation/mesh';
import type { Probe } from '../probe';
import { samplePhase } from './samples';

/** The first part of a formula, among `roots`, whose value or slope is not finite at the probe's place. */
function inspector(model: Model, probe: Probe, roots: Node[], ofSlopes: boolean): () => string | undefined {
  const { graph } = model;
  const nodes = reachable(roots);
  const slopesOf = (node: Node) => partials(graph, node).filter((_, i) => node.args[i].kind !== 'constant');
  const tested = nodes.map((node) =>
    ofSlopes ? graph.sum(slopesOf(node).flatMap((slope) => [slope, ...slopesOf(slope)])) : node,
  );
  const kernel = compile(freeNodes(model), [...nodes, ...tested]);

  const values = new Float64Array(2 * nodes.length);
  const valueOf = (node: Node) =>
    formatNumber(node.kind === 'constant' ? node.value : values[nodes.indexOf(node)], 6);
  const listed = (names: [string, Node][]) => {
    const shown = names
      .filter(([, node]) => node !== model.time && nodes.includes(node))
      .map(([name, node]) => `${name} = ${valueOf(node)}`);
    return shown.length > 0 ? `, where ${shown.join(', ')}` : '';
  };

  return () => {
    kernel(probe.point(), 0, values, 0, probe.surfaces);
    const first = nodes.find((_, i) => !Number.isFinite(values[nodes.length + i]));
    if (!first) return undefined;
    // A power or a function expands into nodes of its own, which the study never spelled out.
    const culprit = nodes.find((node) => model.originOf(node) && reachable([node]).includes(first)) ?? first;
    const fault = `${ofSlopes ? 'has no finite slope' : `is ${valueOf(culprit)}`} at t = ${formatNumber(probe.time, 6)}`;
    const coefficient = model.coefficients[model.phases[probe.index].coefficients.indexOf(culprit)];
    if (coefficient) {
      const inputs = coefficient.inputs.map((name, i): [string, Node] => [name, culprit.args[i]]);
      return `The coefficient ${coefficient.name} (coefficients.${coefficient.name}) ${fault}${listed(inputs)}.`;
    }
    const origin = model.originOf(culprit);
    return origin && `"${origin.text}" in ${origin.path.join('.')} ${fault}${listed([...origin.names])}.`;
  };
}

/** Names the expression, the time and the values where a trajectory first meets something that is not a number. */
export function explainNotANumber(model: Model, probes: Probe[], ofSlopes: boolean): string | undefined {
  for (const probe of probes) {
    const { phase, trajectory } = probe;
    const inspect = (roots: Node[]) => inspector(model, probe, roots, ofSlopes);
    probe.moveTo(0, 0);
    const atStart = inspect(nodesOf(phase.initial))();
    if (atStart) return atStart;
    const alongPath = inspect(runningFormulas(phase));
    for (const [k, place] of samplePhase(probe).places) {
      probe.moveTo(k, fractionAt(trajectory.mesh, k, place));
      const explanation = alongPath();
      if (explanation) return explanation;
    }
    const closing = probe === probes.at(-1) ? [model.finalCost] : phase.states.map(({ jump }) => jump);
    probe.moveToEnd();
    const atEnd = inspect([...closing, ...nodesOf(phase.final)])();
    if (atEnd) return atEnd;
  }
  return undefined;
}
