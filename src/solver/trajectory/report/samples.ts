import type { TimeSpan } from '../../../shared/results/plan';
import { fractionAt } from '../collocation/mesh';
import type { Probe } from '../probe';
import { controlArcsOf } from '../refinement/switches';

/** Dense enough that straight lines between samples look like the plan and fly like it. */
const SAMPLES_PER_FLIGHT = 400;
/** A phase is given at least this share of them, however short it is. */
const LEAST_SHARE = 0.05;
/** How far into its interval the sample after a jump lies. */
const JUST_AFTER = 1e-6;

/** Histories of a phase, each sampled at `time`. */
export interface Samples {
  time: number[];
  /** The interval of each sample, and its place from 0 to 1 within it. */
  places: [interval: number, place: number][];
  states: number[][];
  controls: number[][];
  path: number[][];
}

/**
 * Samples at every node, between distant nodes, and on both sides of each jump. The instant at which two phases
 * meet belongs to the first, so times increase strictly through the whole flight.
 */
export function samplePhase(probe: Probe): Samples {
  const { trajectory, phase, index, startTime } = probe;
  const { mesh } = trajectory;
  const arcs = controlArcsOf(trajectory, probe.scales.controls);
  const count = SAMPLES_PER_FLIGHT * Math.max(LEAST_SHARE, probe.duration / probe.data.finalTime || 0);
  const empty = (items: unknown[]) => items.map((): number[] => []);
  const samples: Samples = {
    time: [],
    places: [],
    states: empty(phase.states),
    controls: empty(phase.controls),
    path: empty(phase.path),
  };
  const take = (k: number, place: number) => {
    const outputs = probe.moveTo(k, fractionAt(mesh, k, place)).running();
    if (probe.time <= (samples.time.at(-1) ?? (index > 0 ? startTime : -1))) return;
    samples.time.push(probe.time);
    samples.places.push([k, place]);
    samples.states.forEach((history, i) => history.push(probe.state[i]));
    samples.controls.forEach((history, i) => history.push(probe.control[i]));
    samples.path.forEach((history, c) => history.push(outputs[phase.firstPath + c]));
  };
  take(0, index > 0 ? JUST_AFTER : 0);
  trajectory.schemes.forEach(({ stateBasis: { nodes } }, k) => {
    if (arcs.some((arc) => arc.jumpsInto(k))) take(k, JUST_AFTER);
    for (let j = 1; j < nodes.length; j++) {
      const gap = nodes[j] - nodes[j - 1];
      const pieces = Math.ceil(count * gap * (mesh.breaks[k + 1] - mesh.breaks[k]));
      for (let piece = pieces - 1; piece >= 0; piece--) take(k, nodes[j] - (gap * piece) / pieces);
    }
  });
  return samples;
}

/** Makes one of a span that ends with its phase and a span that starts with the next. */
export function joinSpans(spans: TimeSpan[]): TimeSpan[] {
  const joined: TimeSpan[] = [];
  for (const { from, to } of spans) {
    const last = joined.at(-1);
    if (last && from - last.to <= JUST_AFTER * to) last.to = to;
    else joined.push({ from, to });
  }
  return joined;
}
