import { clamp } from '../../../shared/numbers';
import { FREE, isFixed, jumps, overlap, type Range } from '../../model/problem';
import type { Scales } from '../trajectory';
import type { CompiledPhase, CompiledProblem } from './compiled-problem';
import { ZERO, type FormBuilder, type Sum } from './form-builder';
import { controlDegreeOf, type Mesh } from './mesh';
import type { PointFunctions } from './point-functions';
import { controlConditions, schemeOf, slopeCoefficients, type Scheme } from './schemes';

/** A fixed start that lies exactly on a path limit would leave that row no interior. */
const START_ALLOWANCE = 1e-7;
/**
 * A point that stands for less of its phase than this gets a lighter barrier on its limits. The objective
 * pulls on it less too, and an even barrier would hold the plan off its limits in short intervals.
 */
const FULL_BARRIER_SHARE = 0.02;

const isWithin = (inner: Range, outer: Range) => inner.min >= outer.min && inner.max <= outer.max;
const barrierWeightOf = (share: number) => clamp(share / FULL_BARRIER_SHARE, 1e-4, 1);

/** What all phases of a transcription share. */
export interface Whole {
  builder: FormBuilder;
  problem: CompiledProblem;
  scales: Scales;
  /** Places. */
  parameters: number[];
  /** The objective, and then the row of each integral constraint. */
  totals: number[];
  phases: PhaseTranscription[];
}

/**
 * One phase on its mesh. Its values are the states at the nodes, the controls at the points and its duration.
 * A state that does not jump shares its first node with the phase before.
 */
export class PhaseTranscription {
  /** Places, in the layout of `PhaseData`. */
  readonly states: number[] = [];
  readonly controls: number[] = [];
  duration = -1;
  /** Of each point: where its outputs start, and its share of the phase. */
  readonly quadrature: { firstOutput: number; weight: number }[] = [];

  private readonly phase: CompiledPhase;
  private readonly schemes: Scheme[];
  private readonly firstPoints = [0];
  private startTime = -1;
  private readonly startControls: number[] = [];
  private firstJumpOutput = -1;

  /** `startStage` eliminates what all the phase's intervals share. Each interval takes one of the stages before. */
  constructor(
    private readonly whole: Whole,
    private readonly index: number,
    readonly mesh: Mesh,
    private readonly startStage: number,
  ) {
    this.phase = whole.problem.phases[index];
    this.schemes = mesh.degrees.map((degree) => schemeOf(mesh.method, degree));
    this.schemes.forEach(({ weights }, k) => this.firstPoints.push(this.firstPoints[k] + weights.length));
    this.addStates();
    this.addControls();
  }

  /** Call once the parameters have their places, and the earlier phases their rows. */
  addRows(): void {
    const { builder, scales } = this.whole;
    const { before, index, startStage } = this;
    this.duration = builder.addValue(this.phase.duration, scales.durations[index], startStage);
    const elapsed = { places: before ? [before.startTime, before.duration] : [], weights: [1, 1] };
    const elapsedScale = scales.durations.slice(0, index).reduce((sum, scale) => sum + scale, 0);
    this.startTime = builder.addSum(elapsed, elapsedScale, startStage);

    let node = 0;
    this.schemes.forEach(({ degree }, k) => {
      this.addInterval(k, node);
      this.phase.controls.forEach((_, i) => this.shapeControl(k, i));
      node += degree;
    });
    this.addStart();
    this.addEnd(node);
  }

  private get before(): PhaseTranscription | undefined {
    return this.whole.phases[this.index - 1];
  }

  private stageOf(interval: number): number {
    return this.startStage - 1 - interval;
  }

  private lengthOf(interval: number): number {
    return this.mesh.breaks[interval + 1] - this.mesh.breaks[interval];
  }

  private addStates(): void {
    const { builder, scales, problem } = this.whole;
    const { states } = this.phase;
    const { before } = this;
    const next = problem.phases[this.index + 1];
    states.forEach(({ initial }, i) =>
      this.states.push(
        before && !jumps(before.phase.states[i])
          ? before.states[before.states.length - states.length + i]
          : builder.addValue(initial, scales.states[i], this.startStage),
      ),
    );
    const atEnd = states.map((state, i) =>
      next && !jumps(state) ? overlap(state.final, next.states[i].initial) : state.final,
    );
    this.schemes.forEach(({ degree, weights, firstPoint }, k) => {
      for (let node = 1; node <= degree; node++) {
        const ranges = k === this.schemes.length - 1 && node === degree ? atEnd : states;
        const barrierWeight =
          ranges === atEnd ? 1 : barrierWeightOf(weights[node - firstPoint] * this.lengthOf(k));
        ranges.forEach((range, i) =>
          this.states.push(builder.addValue(range, scales.states[i], this.stageOf(k), barrierWeight)),
        );
      }
    });
  }

  /** Where a control is continuous with phase `other`, the values of it here that come nearest to its range there. */
  private meeting(control: number, other: number): Range | undefined {
    const { phase } = this;
    const neighbour = this.whole.problem.phases[other];
    if (!phase.continuousControls[control] || !neighbour?.continuousControls[control]) return undefined;
    const [{ min, max }, wanted] = [phase.controls[control], neighbour.controls[control]];
    return { min: clamp(wanted.min, min, max), max: clamp(wanted.max, min, max) };
  }

  private addControls(): void {
    const { builder, scales } = this.whole;
    const { controls } = this.phase;
    const lastPoint = this.firstPoints[this.schemes.length] - 1;
    this.schemes.forEach(({ weights, firstPoint }, k) => {
      weights.forEach((weight, q) => {
        const barrierWeight = barrierWeightOf(weight * this.lengthOf(k));
        controls.forEach((control, i) => {
          const isTied = k + q + firstPoint === 0 && !isFixed(control) && this.meeting(i, this.index - 1);
          const atEnd = this.firstPoints[k] + q === lastPoint ? this.meeting(i, this.index + 1) : undefined;
          const range = isTied ? FREE : (atEnd ?? control);
          this.controls.push(builder.addValue(range, scales.controls[i], this.stageOf(k), barrierWeight));
        });
      });
    });
  }

  /** A weighted sum of one control's values at an interval's points. */
  private controlSum(interval: number, control: number, weights: number[]): Sum {
    const width = this.phase.controls.length;
    const first = this.firstPoints[interval];
    return { places: weights.map((_, q) => this.controls[(first + q) * width + control]), weights };
  }

  private controlAtStartOf(interval: number, control: number): Sum {
    return this.controlSum(interval, control, this.schemes[interval].pointBasis.values(0));
  }

  /** Radau has no point at the start of a phase, so the control there is a value of its own. */
  private startControl(control: number): number {
    if (this.schemes[0].firstPoint === 0) return this.controls[control];
    const { builder, scales } = this.whole;
    return (this.startControls[control] ??= builder.addSum(
      this.controlAtStartOf(0, control),
      scales.controls[control],
      this.startStage,
      this.meeting(control, this.index - 1) ? FREE : this.phase.controls[control],
    ));
  }

  /** Functions at a node, with the controls at point `q` of interval `k`, or else at the start of the phase. */
  private addSite(functions: PointFunctions, node: number, fraction: number, k = -1, q = 0): number {
    const { builder, problem, parameters, scales, phases } = this.whole;
    const { columns } = problem;
    const [n, m] = [problem.states.length, problem.controls.length];
    const slopeOf = (i: number) => {
      const weights = this.schemes[k].pointBasis.slopesAtNode(q).map((slope) => slope / this.lengthOf(k));
      return builder.addSum(
        this.controlSum(k, i, weights),
        scales.controls[i] / this.lengthOf(k),
        this.stageOf(k),
      );
    };
    return builder.addSite(functions, (column) => {
      if (column < n) return this.states[node * n + column];
      if (column < n + m)
        return k < 0
          ? this.startControl(column - n)
          : this.controls[(this.firstPoints[k] + q) * m + column - n];
      if (column < columns.duration) return parameters[column - n - m];
      if (column === columns.duration) return this.duration;
      if (column === columns.fraction) return builder.addConstant(fraction);
      if (column === columns.startTime) return this.startTime;
      if (column < columns.origin) return slopeOf(column - columns.slopes);
      const i = column - columns.origin;
      return i < n ? phases[0].states[i] : phases[0].startControl(i - n);
    });
  }

  private addInterval(k: number, firstNode: number): void {
    const { phase, mesh } = this;
    const { builder, scales, totals } = this.whole;
    const { linear, nonlinear } = builder.form;
    const { states, controls } = phase;
    const scheme = this.schemes[k];
    const [length, stage] = [this.lengthOf(k), this.stageOf(k)];

    const outputs = scheme.weights.map((weight, q) => {
      const node = scheme.firstPoint + q;
      const fraction = mesh.breaks[k] + length * scheme.pointBasis.nodes[q];
      const firstOutput = this.addSite(phase.running, firstNode + node, fraction, k, q);
      this.quadrature.push({ firstOutput, weight: length * weight });
      totals.forEach((row, j) => nonlinear.add(row, firstOutput + states.length + j, length * weight));
      phase.path.forEach((constraint, c) => {
        // The node at a break is shared, and one row there is enough.
        if (node === 0 && phase.controlFree.includes(c)) return;
        if (controls.some((control) => control.node === constraint.node && isWithin(control, constraint)))
          return;
        const scale = scales.constraints[this.index].path[c];
        builder.limitOutput(
          firstOutput + phase.firstPath + c,
          constraint,
          scale,
          stage,
          barrierWeightOf(length * weight),
        );
      });
      return firstOutput;
    });

    for (const defect of scheme.defects) {
      for (let i = 0; i < states.length; i++) {
        const row = builder.addRow(ZERO, scales.states[i], stage);
        defect.state.forEach(
          (weight, j) =>
            weight !== 0 && linear.add(row, this.states[(firstNode + j) * states.length + i], weight),
        );
        defect.rate.forEach(
          (weight, q) => weight !== 0 && nonlinear.add(row, outputs[q] + i, -length * weight),
        );
      }
    }
  }

  /** Holds a control's polynomial to its degree and, if it is continuous, to the one before it and to its rate. */
  private shapeControl(k: number, i: number): void {
    const { builder, scales } = this.whole;
    if (isFixed(this.phase.controls[i])) return;
    const isContinuous = this.phase.continuousControls[i];
    const degree = controlDegreeOf(this.mesh, k, i, isContinuous);
    for (const condition of controlConditions(this.schemes[k], degree))
      builder.limitSum(this.controlSum(k, i, condition), ZERO, scales.controls[i], this.stageOf(k));
    if (!isContinuous) return;
    this.joinControl(k, i);
    this.limitRate(k, i, degree);
  }

  /** Between phases whose ranges do not meet, a control steps by the gap and no more. */
  private joinControl(k: number, i: number): void {
    const { builder, scales } = this.whole;
    const width = this.phase.controls.length;
    const earlier = k > 0 ? this : this.before;
    const [from, to] =
      k > 0 ? [ZERO, ZERO] : [earlier?.meeting(i, this.index), this.meeting(i, this.index - 1)];
    if (!earlier || !from || !to) return;
    const last =
      earlier.controls[(k > 0 ? this.firstPoints[k] * width : earlier.controls.length) - width + i];
    const { places, weights } = this.controlAtStartOf(k, i);
    const gap = isFixed(from) && isFixed(to) ? to.min - from.min : 0;
    const step = { places: [...places, last], weights: [...weights, -1] };
    builder.limitSum(step, { min: gap, max: gap }, scales.controls[i], this.stageOf(k));
  }

  /** A polynomial lies between its Bernstein coefficients, so limits on those hold between the points too. */
  private limitRate(k: number, i: number, degree: number): void {
    const { builder, scales } = this.whole;
    const { min, max } = this.phase.controls[i].rate;
    const [length, stage] = [this.lengthOf(k), this.stageOf(k)];
    const sides: [limit: number, range: Range][] =
      min === max
        ? [[min, ZERO]]
        : [
            [min, { min: 0, max: Infinity }],
            [max, { min: -Infinity, max: 0 }],
          ];
    for (const [limit, range] of sides.filter(([limit]) => Number.isFinite(limit))) {
      const reach = Math.abs(limit) * scales.durations[this.index] || scales.controls[i];
      const scale = Math.min(length * reach, scales.controls[i]);
      for (const coefficient of slopeCoefficients(this.schemes[k], degree)) {
        const { places, weights } = this.controlSum(k, i, coefficient);
        const excess = { places: [...places, this.duration], weights: [...weights, -limit * length] };
        builder.limitSum(excess, range, scale, stage, barrierWeightOf(length / degree));
      }
    }
  }

  private addStart(): void {
    const { phase, before, startStage } = this;
    const { builder, scales } = this.whole;
    const { initial, path } = scales.constraints[this.index];
    before?.phase.states.forEach((state, i) => {
      if (!jumps(state)) return;
      const row = builder.limitOutput(before.firstJumpOutput + i, ZERO, scales.states[i], startStage);
      builder.form.linear.add(row, this.states[i], -1);
    });
    const firstOutput = this.addSite(phase.starting, 0, 0);
    phase.initial.forEach((constraint, c) =>
      builder.limitOutput(firstOutput + c, constraint, initial[c], startStage),
    );
    const hasJumped = before?.phase.states.some(jumps);
    phase.controlFree.forEach((c, i) => {
      const limit = phase.path[c];
      if (!hasJumped && before?.phase.path.some((kept) => kept.node === limit.node && isWithin(kept, limit)))
        return;
      const allowance = START_ALLOWANCE * path[c];
      const range = { min: limit.min - allowance, max: limit.max + allowance };
      builder.limitOutput(firstOutput + initial.length + i, range, path[c], startStage);
    });
  }

  private addEnd(node: number): void {
    const { phase } = this;
    const { builder, scales, totals } = this.whole;
    const k = this.schemes.length - 1;
    const firstOutput = this.addSite(phase.ending, node, 1, k, this.schemes[k].weights.length - 1);
    totals.forEach((row, j) => builder.form.nonlinear.add(row, firstOutput + j, 1));
    phase.final.forEach((constraint, c) => {
      const scale = scales.constraints[this.index].final[c];
      builder.limitOutput(firstOutput + phase.firstFinal + c, constraint, scale, this.stageOf(k));
    });
    this.firstJumpOutput = firstOutput + phase.firstJump;
  }
}
