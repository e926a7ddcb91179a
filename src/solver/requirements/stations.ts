import { compile, type Kernel } from '../expression/compile';
import type { Node } from '../expression/graph';
import { pointNodes } from '../model/problem';
import { slotCount, type Surface } from '../surrogate/surface';
import type { Reference } from '../tracking/reference';
import type { Dial, Gauge } from './gauge';

/** An instant of a plan, and the closed loop's step that holds its deviation. */
export interface Station {
  time: number;
  step: number;
  interval: number;
}

/** Every surface that a dial's kernel reads is a known table, which the kernel holds. */
const NO_SURFACES: Surface[] = [];
const compiled = new WeakMap<Gauge, Map<Dial, Kernel>>();

/**
 * Each dial's code, with a coefficient's tangent in place of its surface, which costs far more. The inputs are the
 * gauge's point and each coefficient's error, and then each one's planned inputs, value and slopes.
 */
function tangentKernels(gauge: Gauge): Map<Dial, Kernel> {
  const { model, checks } = gauge;
  const { graph } = model;
  const fresh = (count: number) => Array.from({ length: count }, () => graph.variable());
  const errors = fresh(model.coefficients.length);
  const tangents = model.coefficients.map(({ inputs }) => ({
    at: fresh(inputs.length),
    jet: fresh(1 + inputs.length),
  }));
  const inputs = [
    ...pointNodes(model),
    ...model.origin,
    ...errors,
    ...tangents.flatMap(({ at, jet }) => [...at, ...jet]),
  ];
  const alongTangent = (node: Node, args: Node[]) => {
    if (node.kind !== 'surface' || typeof node.surface !== 'number') return undefined;
    const { at, jet } = tangents[node.surface];
    if (node.by.length > 0) return node.by.length === 1 ? jet[1 + node.by[0]] : graph.zero;
    const moves = args.map((arg, i) => graph.mul(jet[1 + i], graph.sub(arg, at[i])));
    return graph.sum([jet[0], errors[node.surface], ...moves]);
  };
  const kernelOf = (dial: Dial) => {
    const nodes = dial.checks.flatMap((j) => checks[j].nodes[dial.phase] ?? []);
    return [dial, compile(inputs, graph.rewrite(nodes, alongTangent))] as const;
  };
  return new Map([...gauge.along, gauge.final].map(kernelOf));
}

/**
 * Reads the checks near some instants of a plan. A `response` holds, station by station, the deviations of the states,
 * the controls and the coefficients, in their own units.
 */
export class StationGauge {
  readonly dials: Dial[];
  private readonly kernels: Map<Dial, Kernel>;
  private readonly alongKernels: Kernel[];
  /** For each station, its kernel's inputs as they were last read, and as they are on the plan. */
  private readonly inputs: Float64Array;
  private readonly planned: Float64Array;
  private readonly stride: number;
  /** The point at which the final checks were last read, followed by the rest of their inputs. */
  readonly end: Float64Array;
  private readonly values: Float64Array;
  private readonly moving: number;
  private readonly firstError: number;
  private readonly width: number;

  /** `surfaces` are those that the plan was made on. */
  constructor(
    gauge: Gauge,
    reference: Reference,
    surfaces: readonly Surface[],
    stations: readonly Station[],
  ) {
    this.kernels = compiled.get(gauge) ?? tangentKernels(gauge);
    compiled.set(gauge, this.kernels);
    this.dials = stations.map(({ interval }) => gauge.along[reference.trajectory.phaseOf[interval]]);
    this.moving = reference.state.length + reference.control.length;
    this.firstError = gauge.point.length;
    this.width = this.moving + surfaces.length;
    this.values = new Float64Array(gauge.checks.length);
    const jets = surfaces.map(({ dimension }) => new Float64Array(slotCount(dimension)));
    gauge.begin(reference);
    const rows = stations.map(({ time, interval }) => {
      const { inputs } = reference.observe(time, interval);
      const row = [...gauge.moveTo(time, reference.state, reference.control).point, ...surfaces.map(() => 0)];
      surfaces.forEach((surface, k) => {
        surface.evaluate(inputs[k], 1, jets[k]);
        row.push(...inputs[k], ...jets[k].subarray(0, 1 + surface.dimension));
      });
      return row;
    });
    this.stride = rows[0].length;
    this.inputs = new Float64Array(rows.length * this.stride);
    rows.forEach((row, s) => this.inputs.set(row, s * this.stride));
    this.planned = this.inputs.slice();
    this.end = new Float64Array(this.stride);
    this.alongKernels = this.dials.map((dial) => this.kernels.get(dial) as Kernel);
  }

  /** The values of the station's own checks, or of the `final` ones, at `factor` times a response. A reused buffer. */
  read(station: number, response: Float64Array, factor: number, final?: Dial, shift?: readonly number[]) {
    const { inputs, planned, moving, width, values } = this;
    const at = station * this.stride;
    const first = station * width;
    const error = at + this.firstError - moving;
    for (let i = 0; i < moving; i++) inputs[at + i] = planned[at + i] + factor * response[first + i];
    for (let i = moving; i < width; i++) inputs[error + i] = factor * response[first + i];
    if (final) return this.readFinal(at, final, shift);
    this.alongKernels[station](inputs, at, values, 0, NO_SURFACES);
    return values;
  }

  /** `shift` moves the whole point, its parameters and time included, as a change of plan would. */
  private readFinal(at: number, final: Dial, shift: readonly number[] = []): Float64Array {
    const { inputs, end, values } = this;
    for (let i = 0; i < end.length; i++) end[i] = inputs[at + i];
    for (let i = 0; i < shift.length; i++) end[i] += shift[i];
    (this.kernels.get(final) as Kernel)(end, 0, values, 0, NO_SURFACES);
    return values;
  }
}
