import { compile, type Kernel } from '../expression/compile';
import { jacobian } from '../expression/differentiate';
import { nodesOf, type Node } from '../expression/graph';
import type { Surface } from '../surrogate/surface';
import type { Model, ModelPhase } from './model';
import { jumps, pointNodes } from './problem';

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
  /** Of each known table; NaN in a phase that does not use it. */
  tableInputs: Float64Array[];
  /** Of each of the model's path constraints; NaN in a phase that does not keep it. */
  path: Float64Array;
}

/** A kernel whose output is several arrays, one after another. */
interface Program {
  kernel: Kernel;
  lengths: number[];
}

type Programs = Record<'rates' | 'linearise' | 'observe', Program> & { jump?: Program };
const programsByModel = new WeakMap<Model, Programs[]>();

function compilePrograms(model: Model, phase: ModelPhase): Programs {
  const { graph } = model;
  const [states, controls] = [nodesOf(model.states), nodesOf(model.controls)];
  const rates = phase.states.map(({ rate }) => rate);
  const afterJump = phase.states.map(({ jump }) => jump);
  const absent = graph.constant(NaN);
  const program = (parts: (readonly Node[])[]) => ({
    kernel: compile(pointNodes(model), parts.flat()),
    lengths: parts.map((part) => part.length),
  });
  const slopes = (outputs: Node[], inputs: Node[]) => {
    const dense = new Array<Node>(outputs.length * inputs.length).fill(graph.zero);
    for (const { row, column, node } of jacobian(graph, outputs, inputs))
      dense[row * inputs.length + column] = node;
    return dense;
  };
  return {
    rates: program([rates]),
    linearise: program([
      rates,
      slopes(rates, states),
      slopes(rates, controls),
      slopes(rates, phase.coefficients),
    ]),
    observe: program([
      phase.coefficients,
      model.path.map(({ name }) => phase.path.find((limit) => limit.name === name)?.node ?? absent),
      ...phase.coefficients.map(({ args }) => args),
      ...model.tables.map(({ inputs }, k) => phase.tables[k]?.args ?? inputs.map(() => absent)),
    ]),
    jump: phase.states.some(jumps) ? program([afterJump, slopes(afterJump, states)]) : undefined,
  };
}

function allocate({ lengths }: Program): [whole: Float64Array, parts: Float64Array[]] {
  const whole = new Float64Array(lengths.reduce((sum, length) => sum + length, 0));
  let end = 0;
  return [whole, lengths.map((length) => whole.subarray(end, (end += length)))];
}

/**
 * A model under one set of coefficient surfaces, in the study's units and in the phase last entered.
 * Results are reused buffers.
 */
export class Dynamics {
  private readonly byPhase: Programs[];
  private programs: Programs;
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
    this.byPhase = programsByModel.get(model) ?? model.phases.map((phase) => compilePrograms(model, phase));
    programsByModel.set(model, this.byPhase);
    this.programs = this.byPhase[0];
    this.stateCount = model.states.length;
    this.controlCount = model.controls.length;
    this.point = new Float64Array(pointNodes(model).length);
    this.point.set(parameters, this.stateCount + this.controlCount);

    const [linearOutput, [rates, a, b, byCoefficient]] = allocate(this.programs.linearise);
    this.linearOutput = linearOutput;
    this.linearisation = { rates, a, b, byCoefficient };
    const [observedOutput, [values, path, ...inputs]] = allocate(this.programs.observe);
    this.observedOutput = observedOutput;
    this.observation = { values, path, tableInputs: inputs.splice(model.coefficients.length), inputs };
  }

  enter(phase: number): void {
    this.programs = this.byPhase[phase];
  }

  /** The states after the jump that ends a phase, and their slopes by those before it. Undefined without a jump. */
  jump(
    phase: number,
    t: number,
    x: Float64Array,
    u: Float64Array,
  ): { states: Float64Array; slopes: Float64Array } | undefined {
    const { jump } = this.byPhase[phase];
    if (!jump) return undefined;
    const [output, [states, slopes]] = allocate(jump);
    jump.kernel(this.load(t, x, u), 0, output, 0, this.surfaces);
    return { states, slopes };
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
