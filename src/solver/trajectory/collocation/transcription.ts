import { clamp } from '../../../shared/numbers';
import { isFixed, type Range } from '../../model/problem';
import type { NlpSolution } from '../../nlp/nlp';
import { controlBoundsOf } from '../guess';
import { controlDegreeOf, type Mesh } from './mesh';
import type { CompiledProblem, PointFunctions } from './point-functions';
import { controlConditions, schemeOf } from './schemes';
import { OBJECTIVE, SeparableNlp, Terms, type SeparableForm } from './separable-nlp';
import type { Scales, TrajectoryData } from '../trajectory';

/** The objective is scaled to about this, so that its pull on one node is not lost under the barrier's. */
const OBJECTIVE_SIZE = 10;
/** A fixed start that lies exactly on a path limit would leave that row no interior. */
const START_ALLOWANCE = 1e-7;
/**
 * A point that stands for less of the flight than this gets a lighter barrier on its controls. The objective
 * pulls on them less too, and an even barrier would hold them off their bounds in short intervals.
 */
const FULL_BARRIER_SHARE = 0.02;
const ZERO = { min: 0, max: 0 };

const isWithin = (inner: Range, outer: Range) => inner.min >= outer.min && inner.max <= outer.max;
const sequence = (first: number, count: number) => Array.from({ length: count }, (_, i) => first + i);

/**
 * A control problem on one mesh, as a nonlinear program. Its values are the states at the nodes, the controls
 * at the points, the parameters and the duration. The factorisation sweeps from the last interval to the
 * first, as a Riccati recursion does, and ends with what they all share.
 */
export class Transcription {
  readonly nlp: SeparableNlp;
  private readonly form: SeparableForm;
  private readonly firstControl: number;
  private readonly firstParameter: number;
  /** Of each point: where its outputs start, and its share of the flight. */
  private readonly quadrature: { firstOutput: number; weight: number }[] = [];

  constructor(
    private readonly problem: CompiledProblem,
    readonly mesh: Mesh,
    readonly scales: Scales,
  ) {
    const objectiveScale = scales.objective / OBJECTIVE_SIZE;
    this.form = {
      values: [],
      rows: [],
      sites: [],
      outputCount: 0,
      linear: new Terms(),
      nonlinear: new Terms(),
      objectiveScale,
    };
    const { values } = this.form;
    const { states, controls, parameters } = problem;
    const intervals = mesh.degrees.length;
    const addValues = (ranges: Range[], sizes: number[], interval: number, barrierWeight?: number) =>
      ranges.forEach(({ min, max }, i) =>
        values.push({ min, max, scale: sizes[i], stage: this.stageOf(interval), barrierWeight }),
      );

    addValues(
      states.map(({ initial }) => initial),
      scales.states,
      -1,
    );
    mesh.degrees.forEach((degree, k) => {
      for (let node = 1; node <= degree; node++) {
        const isLast = k === intervals - 1 && node === degree;
        addValues(isLast ? states.map(({ final }) => final) : states, scales.states, k);
      }
    });
    this.firstControl = values.length;
    mesh.degrees.forEach((degree, k) => {
      for (const weight of schemeOf(mesh.method, degree).weights) {
        const share = weight * (mesh.breaks[k + 1] - mesh.breaks[k]);
        addValues(controls, scales.controls, k, clamp(share / FULL_BARRIER_SHARE, 1e-4, 1));
      }
    });
    this.firstParameter = values.length;
    addValues([...parameters, problem.duration], [...scales.parameters, scales.duration], -1);

    let [node, point] = [0, 0];
    for (let k = 0; k < intervals; k++) {
      point += this.addInterval(k, node, point);
      node += mesh.degrees[k];
    }
    this.addStart();
    this.addEnd(node, point - 1);
    this.nlp = new SeparableNlp(this.form);
  }

  /** `trajectory` must lie on this mesh. */
  variablesOf({ states, controls, parameters, finalTime }: TrajectoryData): Float64Array {
    return this.nlp.variablesOf(states.concat(controls, parameters, finalTime));
  }

  trajectoryOf(x: Float64Array): TrajectoryData {
    const { parameters } = this.problem;
    const values = this.nlp.valuesOf(x);
    const between = (from: number, to: number) => {
      const part = [];
      for (let i = from; i < to; i++) part.push(values[i]);
      return part;
    };
    const durationPlace = this.firstParameter + parameters.length;
    return {
      mesh: this.mesh,
      scales: this.scales,
      states: between(0, this.firstControl),
      controls: between(this.firstControl, this.firstParameter),
      parameters: between(this.firstParameter, durationPlace),
      finalTime: values[durationPlace],
      controlBounds: controlBoundsOf(this.problem),
    };
  }

  /** A scaled objective in the study's units. */
  objectiveOf(scaled: number): number {
    return scaled * this.form.objectiveScale;
  }

  /** Point by point: the weight of each rate in the Lagrangian, per unit of time, is its state's costate. */
  costatesOf({ multipliers }: NlpSolution): number[] {
    const weights = this.nlp.weighOutputs(1, multipliers);
    return this.quadrature.flatMap(({ firstOutput, weight }) =>
      this.problem.states.map((_, i) => this.objectiveOf(weights[firstOutput + i]) / weight),
    );
  }

  /** Interval -1 stands for what all intervals share. */
  private stageOf(interval: number): number {
    return this.mesh.degrees.length - 1 - interval;
  }

  private addRow({ min, max }: Range, scale: number, interval: number): number {
    return this.form.rows.push({ min, max, scale, stage: this.stageOf(interval) }) - 1;
  }

  /** Returns the site's first output. */
  private addSite(functions: PointFunctions, node: number, point: number, fraction: number): number {
    const { form } = this;
    const { states, controls, parameters } = this.problem;
    const inputs = sequence(node * states.length, states.length).concat(
      sequence(this.firstControl + point * controls.length, controls.length),
      sequence(this.firstParameter, parameters.length + 1),
      form.values.push({ min: fraction, max: fraction, scale: 1, stage: 0 }) - 1,
    );
    const firstOutput = form.outputCount;
    form.sites.push({ functions, inputs, firstOutput });
    form.outputCount += functions.outputCount;
    return firstOutput;
  }

  /** Returns the interval's number of points. */
  private addInterval(k: number, firstNode: number, firstPoint: number): number {
    const { problem, mesh, scales } = this;
    const { linear, nonlinear } = this.form;
    const { states, controls } = problem;
    const scheme = schemeOf(mesh.method, mesh.degrees[k]);
    const length = mesh.breaks[k + 1] - mesh.breaks[k];

    const outputs = scheme.weights.map((weight, q) => {
      const node = scheme.firstPoint + q;
      const fraction = mesh.breaks[k] + length * scheme.pointBasis.nodes[q];
      const firstOutput = this.addSite(problem.running, firstNode + node, firstPoint + q, fraction);
      this.quadrature.push({ firstOutput, weight: length * weight });
      nonlinear.add(OBJECTIVE, firstOutput + states.length, length * weight);
      problem.path.forEach((constraint, c) => {
        // The node at a break is shared, and one row there is enough.
        if (node === 0 && problem.controlFree.includes(c)) return;
        if (controls.some((control) => control.node === constraint.node && isWithin(control, constraint)))
          return;
        nonlinear.add(this.addRow(constraint, scales.path[c], k), firstOutput + states.length + 1 + c, 1);
      });
      return firstOutput;
    });

    for (const defect of scheme.defects) {
      for (let i = 0; i < states.length; i++) {
        const row = this.addRow(ZERO, scales.states[i], k);
        defect.state.forEach(
          (weight, j) => weight !== 0 && linear.add(row, (firstNode + j) * states.length + i, weight),
        );
        defect.rate.forEach(
          (weight, q) => weight !== 0 && nonlinear.add(row, outputs[q] + i, -length * weight),
        );
      }
    }

    controls.forEach((control, i) => {
      if (isFixed(control)) return;
      for (const condition of controlConditions(scheme, controlDegreeOf(mesh, k, i))) {
        const row = this.addRow(ZERO, scales.controls[i], k);
        condition.forEach((weight, q) =>
          linear.add(row, this.firstControl + (firstPoint + q) * controls.length + i, weight),
        );
      }
    });
    return outputs.length;
  }

  private addStart(): void {
    const { problem, scales } = this;
    const firstOutput = this.addSite(problem.starting, 0, 0, 0);
    problem.controlFree.forEach((c, i) => {
      const allowance = START_ALLOWANCE * scales.path[c];
      const range = { min: problem.path[c].min - allowance, max: problem.path[c].max + allowance };
      this.form.nonlinear.add(this.addRow(range, scales.path[c], -1), firstOutput + i, 1);
    });
  }

  private addEnd(node: number, point: number): void {
    const { problem, scales, form } = this;
    const firstOutput = this.addSite(problem.ending, node, point, 1);
    form.nonlinear.add(OBJECTIVE, firstOutput, 1);
    problem.final.forEach((constraint, c) => {
      form.nonlinear.add(
        this.addRow(constraint, scales.final[c], this.mesh.degrees.length - 1),
        firstOutput + 1 + c,
        1,
      );
    });
  }
}
