import {
  midpointInverse,
  multiply,
  multiplyTransposed,
  quadraticForm,
  solveInPlace,
} from '../tracking/dense';
import type { Step } from './steps';

/** What the factorisation keeps of one step. The costate at its end, before any jump, is λ = `cost` e + s. */
interface Factor {
  duration: number;
  /** S = (I − h A / 2)⁻¹ */
  inverse: Float64Array;
  /** h S B / 2: what the control adds to the middle state. */
  steering: Float64Array;
  /** Takes the gradient of the cost in the middle state to the best control. */
  gain: Float64Array;
  cost: Float64Array;
  jump?: Float64Array;
}

/**
 * The linearised tracking problem, min ½∫|e|² + α|v|² with ė = A e + B v + E and e(0) = 0, on the implicit
 * midpoint rule, which stays stable however stiff the feedback is. One Riccati recursion factors its Hessian H.
 * At a jump e becomes J e, and going back the costate λ becomes Jᵀλ.
 * Each forcing E then costs a sweep back and a sweep forward, and its v is a column of D = −H⁻¹B.
 */
export class TrackingProblem {
  readonly stateCount: number;
  readonly controlCount: number;
  /** E, to be filled in before a solve: n values for each step. */
  readonly forcing: Float64Array;
  /** After `solve`: √h v, m values for each step, so that a dot product is an integral. */
  readonly feedback: Float64Array;
  /** After `solve`: the costate in the middle of each step. */
  readonly costate: Float64Array;

  private readonly factors: Factor[] = [];
  /** If nothing is forced from step k on, the effort² from there is eᵀ `effortAfter[k]` e. */
  private readonly effortAfter: Float64Array[] = [];
  /** If nothing is forced before step k, then e = `stateBefore[k]` s and the effort² so far is sᵀ `effortBefore[k]` s. */
  private readonly stateBefore: Float64Array[] = [];
  private readonly effortBefore: Float64Array[] = [];
  private readonly offsets: Float64Array;

  /** `takeStep` reads `state` and `offset`, and writes the rest. */
  private readonly state: Float64Array;
  private readonly offset: Float64Array;
  private readonly offsetBeforeJump: Float64Array;
  private readonly control: Float64Array;
  private readonly middle: Float64Array;
  private readonly endState: Float64Array;
  private readonly endCostate: Float64Array;
  private readonly middleCostate: Float64Array;
  private readonly startCostate: Float64Array;
  private readonly work: Float64Array;

  constructor(
    readonly steps: readonly Step[],
    readonly controlWeight: number,
  ) {
    const n = (this.stateCount = Math.sqrt(steps[0].a.length));
    const m = (this.controlCount = steps[0].b.length / n);
    this.forcing = new Float64Array(steps.length * n);
    this.feedback = new Float64Array(steps.length * m);
    this.costate = new Float64Array(steps.length * n);
    this.offsets = new Float64Array(steps.length * n);
    this.control = new Float64Array(m);
    this.state = new Float64Array(n);
    this.offset = new Float64Array(n);
    this.offsetBeforeJump = new Float64Array(n);
    this.middle = new Float64Array(n);
    this.endState = new Float64Array(n);
    this.endCostate = new Float64Array(n);
    this.middleCostate = new Float64Array(n);
    this.startCostate = new Float64Array(n);
    this.work = new Float64Array(n);
    this.factor();
    this.summariseLeadIn();
  }

  /** Solves for `forcing` over the whole flight. */
  solve(): void {
    this.squaredEffort(0, this.steps.length);
  }

  /**
   * ∫|v|² over the whole flight, for a forcing that acts only in steps `first` up to `end`. It visits those steps
   * alone, so narrow basis functions are cheap however long the flight is.
   */
  squaredEffort(first: number, end: number): number {
    const { stateCount: n, controlCount: m, state, offset, offsets, control, feedback, costate } = this;
    state.fill(0);
    offset.fill(0);
    for (let k = end - 1; k >= first; k--) {
      for (let i = 0; i < n; i++) offsets[k * n + i] = offset[i];
      this.takeStep(k);
      for (let i = 0; i < n; i++) offset[i] = this.startCostate[i];
    }
    let total = quadraticForm(this.effortBefore[first], offset);
    multiply(state, this.stateBefore[first], offset, n, n, 1);
    for (let k = first; k < end; k++) {
      for (let i = 0; i < n; i++) offset[i] = offsets[k * n + i];
      this.takeStep(k);
      const root = Math.sqrt(this.factors[k].duration);
      for (let c = 0; c < m; c++) total += (feedback[k * m + c] = root * control[c]) ** 2;
      for (let i = 0; i < n; i++) {
        state[i] = this.endState[i];
        costate[k * n + i] = this.middleCostate[i];
      }
    }
    return Math.max(0, total + quadraticForm(this.effortAfter[end], state));
  }

  /** The optimal step k, from `state` at its start and the costate's `offset` s at its end, after any jump. */
  private takeStep(k: number): void {
    const { stateCount: n, controlCount: m, state, control, middle, endState, endCostate, work } = this;
    const { duration, inverse, steering, gain, cost, jump } = this.factors[k];
    const offset = jump ? this.offsetBeforeJump : this.offset;
    if (jump) multiplyTransposed(offset, jump, this.offset, n, n, 1);
    for (let i = 0; i < n; i++) work[i] = state[i] + 0.5 * duration * this.forcing[k * n + i];
    multiply(middle, inverse, work, n, n, 1);
    for (let i = 0; i < n; i++) endState[i] = 2 * middle[i] - state[i];
    multiply(endCostate, cost, endState, n, n, 1);
    for (let i = 0; i < n; i++) work[i] = -duration * middle[i] - 2 * (endCostate[i] + offset[i]);
    multiply(control, gain, work, m, n, 1);

    multiply(work, steering, control, n, m, 1);
    for (let i = 0; i < n; i++) {
      middle[i] += work[i];
      endState[i] += 2 * work[i];
    }
    multiply(endCostate, cost, endState, n, n, 1);
    for (let i = 0; i < n; i++) work[i] = (endCostate[i] += offset[i]) + 0.5 * duration * middle[i];
    multiplyTransposed(this.middleCostate, inverse, work, n, n, 1);
    for (let i = 0; i < n; i++) this.startCostate[i] = 2 * this.middleCostate[i] - endCostate[i];
    if (!jump) return;
    work.set(endState);
    multiply(endState, jump, work, n, n, 1);
  }

  /** A step is linear, so the recursions find their matrices by taking it from each unit vector. */
  private factor(): void {
    const { stateCount: n, controlCount: m, steps } = this;
    const transition = new Float64Array(n * n);
    const controls = new Float64Array(m * n);
    const accumulate = effortAccumulator(n, m);
    const factorStep = stepFactoriser(n, m, this.controlWeight);
    this.factors.length = steps.length;
    this.effortAfter.length = steps.length + 1;
    this.effortAfter[steps.length] = new Float64Array(n * n);
    let cost = new Float64Array(n * n);
    for (let k = steps.length - 1; k >= 0; k--) {
      this.factors[k] = factorStep(steps[k], cost);
      cost = new Float64Array(n * n);
      for (let j = 0; j < n; j++) {
        this.state.fill(0)[j] = 1;
        this.takeStep(k);
        setColumn(cost, j, n, this.startCostate);
        setColumn(transition, j, n, this.endState);
        setColumn(controls, j, n, this.control);
      }
      symmetrise(cost, n);
      this.effortAfter[k] = accumulate(this.effortAfter[k + 1], transition, controls, steps[k].duration);
    }
  }

  /** The optimal controller acts ahead of a forcing. This sums up what it has done by each step. */
  private summariseLeadIn(): void {
    const { stateCount: n, controlCount: m, steps } = this;
    const transition = new Float64Array(n * n);
    const controls = new Float64Array(m * n);
    const accumulate = effortAccumulator(n, m);
    this.stateBefore.push(new Float64Array(n * n));
    this.effortBefore.push(new Float64Array(n * n));
    for (let k = 0; k < steps.length; k++) {
      const states = new Float64Array(n * n);
      for (let j = 0; j < n; j++) {
        this.state.fill(0);
        this.offset.fill(0)[j] = 1;
        this.takeStep(k);
        setColumn(transition, j, n, this.startCostate);
        multiply(this.state, this.stateBefore[k], this.startCostate, n, n, 1);
        this.takeStep(k);
        setColumn(states, j, n, this.endState);
        setColumn(controls, j, n, this.control);
      }
      this.stateBefore.push(states);
      this.effortBefore.push(accumulate(this.effortBefore[k], transition, controls, steps[k].duration));
    }
  }
}

/** With b the steering and N = h I + 4 P, the gain is (h α I + bᵀN b)⁻¹ bᵀ. */
function stepFactoriser(n: number, m: number, controlWeight: number) {
  const work = new Float64Array(n * n);
  const weighted = new Float64Array(n * m);
  const curvature = new Float64Array(m * m);
  return ({ a, b, duration, jump }: Step, costAfter: Float64Array): Factor => {
    const cost = jump ? new Float64Array(n * n) : costAfter;
    if (jump) {
      multiply(work, costAfter, jump, n, n, n);
      multiplyTransposed(cost, jump, work, n, n, n);
    }
    const inverse = new Float64Array(n * n);
    const steering = new Float64Array(n * m);
    const gain = new Float64Array(m * n);
    work.set(a);
    midpointInverse(inverse, work, n, duration);
    multiply(steering, inverse, b, n, n, m);
    for (let i = 0; i < n * m; i++) steering[i] *= duration / 2;
    multiply(weighted, cost, steering, n, n, m);
    for (let i = 0; i < n * m; i++) weighted[i] = 4 * weighted[i] + duration * steering[i];
    multiplyTransposed(curvature, steering, weighted, m, n, m);
    for (let c = 0; c < m; c++) {
      curvature[c * m + c] += duration * controlWeight;
      for (let i = 0; i < n; i++) gain[c * n + i] = steering[i * m + c];
    }
    solveInPlace(curvature, gain, m, n);
    return { duration, inverse, steering, gain, cost, jump };
  };
}

/** Carries a quadratic form W of effort over one step: FᵀW F + h VᵀV. */
function effortAccumulator(n: number, m: number) {
  const work = new Float64Array(n * n);
  return (effort: Float64Array, transition: Float64Array, controls: Float64Array, duration: number) => {
    const result = new Float64Array(n * n);
    multiply(work, effort, transition, n, n, n);
    multiplyTransposed(result, transition, work, n, n, n);
    multiplyTransposed(work, controls, controls, n, m, n);
    for (let i = 0; i < n * n; i++) result[i] += duration * work[i];
    return result;
  };
}

function setColumn(matrix: Float64Array, column: number, columns: number, values: Float64Array): void {
  for (let i = 0; i < values.length; i++) matrix[i * columns + column] = values[i];
}

function symmetrise(matrix: Float64Array, n: number): void {
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++)
      matrix[i * n + j] = matrix[j * n + i] = (matrix[i * n + j] + matrix[j * n + i]) / 2;
  }
}
