import { compile } from '../../expression/compile';
import type { Graph, Node } from '../../expression/graph';
import { freeNodes } from '../collocation/compiled-problem';
import type { Probe } from '../probe';

/** A kink of `args`, written with a stand-in for the magnitude of its first argument. */
export function withMagnitude(g: Graph, kink: Node, [x, a, b]: Node[], magnitude: Node): Node {
  if (kink.kind === 'primitive' && kink.name !== 'select')
    return kink.name === 'abs' ? magnitude : g.div(x, magnitude);
  const isMax = kink.args[0] === g.sub(kink.args[1], kink.args[2]);
  return g.mul(g.constant(0.5), g.add(g.add(a, b), isMax ? magnitude : g.neg(magnitude)));
}

/** How large each kink's argument gets along a guess, with the controls moved by their scales. */
export function argumentSizes(kinks: Node[], probes: Probe[]): number[] {
  const kernel = compile(
    freeNodes(probes[0].problem),
    kinks.map(({ args }) => args[0]),
  );
  const values = new Float64Array(kinks.length);
  const sizes = kinks.map(() => 0);
  for (const probe of probes) {
    probe.forEachPoint(() => {
      probe.scales.controls.forEach((scale, i) => (probe.control[i] += scale));
      kernel(probe.point(), 0, values, 0, probe.surfaces);
      values.forEach((value, i) => (sizes[i] = Math.max(sizes[i], Math.abs(value) || 0)));
    });
  }
  return sizes.map((size) => size || 1);
}
