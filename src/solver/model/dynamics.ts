import { compile, type Kernel } from '../expression/compile';
import { jacobian } from '../expression/differentiate';
import { nodesOf, type Node } from '../expression/graph';
import type { Surface } from '../surrogate/surface';
import type { Model } from './model';
import { pointNodes } from './problem';

/** Row-major. `a` and `b` include the chain rule through the coefficients. */
export interface Linearisation {
  rates: Float64Array;
  a: Float64Array;
  b: Float64Array;
  byCoefficient: Float64Array;
}

export interface Observation {
  /** Of each coefficient. */
  inputs: Float64Array[];
  values: Float64Array;
  /** Of each path constraint. */
  path: Float64Array;
}

/** A kernel whose output is several arrays, one after another. */
interface Program {
  kernel: Kernel;
  lengths: number[];
}

type Programs = Record<'rates' | 'linearise' | 'observe', Program>;
const programsByModel = new WeakMap<Model, Programs>();

function compilePrograms(model: Model): Programs {
  const { graph, states, controls, coefficients } = model;
  const rates = states.map(({ rate }) => rate);
  const program = (parts: (readonly Node[])[]) => ({
    kernel: compile(pointNodes(model), parts.flat()),
    lengths: parts.map((part) => part.length),
  });
  const ratesBy = (inputs: { node: Node }[]) => {
    const dense = new Array<Node>(rates.length * inputs.length).fill(graph.zero);
    for (const { row, column, node } of jacobian(graph, rates, nodesOf(inputs)))
      dense[row * inputs.length + column] = node;
    return dense;
  };
  return {
    rates: program([rates]),
    linearise: program([rates, ratesBy(states), ratesBy(controls), ratesBy(coefficients)]),
    observe: program([
      nodesOf(coefficients),
      nodesOf(model.path),
      ...coefficients.map(({ node }) => node.args),
    ]),
  };
}

function allocate({ lengths }: Program): [whole: Float64Array, parts: Float64Array[]] {
  const whole = new Float64Array(lengths.reduce((sum, length) => sum + length, 0));
  let end = 0;
  return [whole, lengths.map((length) => whole.subarray(end, (end += length)))];
}

/** A model under one set of coefficient surfaces, in the study's units. Results are reused buffers. */
export class Dynamics {
  private readonly programs: Programs;
  private readonly point: Float64Array;
  private readonly stateCount: number;
  private readonly controlCount: number;
  private readonly linearOutput: Float64Array;
  private readonly linearisation: Linearisation;
  private readonly observedOutput: Float64Array;
  private readonly observation: Observation;

  constructor(
    model: Model,
    private readonly surfaces: readonly Surface[],
    parameters: ArrayLike<number>,
  ) {
    this.programs = programsByModel.get(model) ?? compilePrograms(model);
    programsByModel.set(model, this.programs);
    this.stateCount = model.states.length;
    this.controlCount = model.controls.length;
    this.point = new Float64Array(pointNodes(model).length);
    this.point.set(parameters, this.stateCount + this.controlCount);

    const [linearOutput, [rates, a, b, byCoefficient]] = allocate(this.programs.linearise);
    this.linearOutput = linearOutput;
    this.linearisation = { rates, a, b, byCoefficient };
    const [observedOutput, [values, path, ...inputs]] = allocate(this.programs.observe);
    this.observedOutput = observedOutput;
    this.observation = { values, path, inputs };
  }

  rates(t: number, x: Float64Array, u: Float64Array, out: Float64Array): void {
    this.programs.rates.kernel(this.load(t, x, u), 0, out, 0, this.surfaces);
  }

  linearise(t: number, x: Float64Array, u: Float64Array): Linearisation {
    this.programs.linearise.kernel(this.load(t, x, u), 0, this.linearOutput, 0, this.surfaces);
    return this.linearisation;
  }

  observe(t: number, x: Float64Array, u: Float64Array): Observation {
    this.programs.observe.kernel(this.load(t, x, u), 0, this.observedOutput, 0, this.surfaces);
    return this.observation;
  }

  private load(t: number, x: Float64Array, u: Float64Array): Float64Array {
    const { point, stateCount, controlCount } = this;
    for (let i = 0; i < stateCount; i++) point[i] = x[i];
    for (let i = 0; i < controlCount; i++) point[stateCount + i] = u[i];
    point[point.length - 1] = t;
    return point;
  }
}
