import { clamp, formatNumber } from '../../shared/numbers';
import type { GridAxis } from '../../shared/results/run';
import { copyOf } from '../linalg/vectors';
import { splitPiece, type ScaledDynamics, type Piece, type Reference } from '../tracking/reference';

/** The scaled linear dynamics at the middle of a piece of the plan. */
export interface Step extends Piece, ScaledDynamics {
  time: number;
  duration: number;
  /** For each coefficient. */
  inputs: Float64Array[];
  /** J, where the step ends in a jump that takes the scaled deviation e to J e. */
  jump?: Float64Array;
}

/** The analysis cannot go on, through no fault in the study's text. */
export class AnalysisFailure extends Error {}

export function sampleStep(reference: Reference, { from, to, interval }: Piece): Step {
  const jump = reference.jumpAfter({ from, to, interval });
  const time = (from + to) / 2;
  const inputs = reference.observe(time, interval).inputs.map((values) => values.slice());
  const { a, b, byCoefficient } = reference.linearise(time, interval);
  if (![a, b, byCoefficient, jump ?? a].every((matrix) => matrix.every(Number.isFinite))) {
    throw new AnalysisFailure(
      `The dynamics have no derivative on the plan at t = ${formatNumber(time)}. ` +
        'Look for a root or a quotient of something that is zero there.',
    );
  }
  const duration = to - from;
  return {
    from,
    to,
    interval,
    time,
    duration,
    inputs,
    a: copyOf(a),
    b: copyOf(b),
    byCoefficient: copyOf(byCoefficient),
    jump,
  };
}

/** Halves the steps that `marked` picks, or all of them. */
export function halveSteps(reference: Reference, steps: Step[], marked?: (index: number) => boolean): Step[] {
  return steps.flatMap((step, index) =>
    marked && !marked(index) ? [step] : splitPiece(step, 2).map((piece) => sampleStep(reference, piece)),
  );
}

/** Keeps the factorisation, which holds a dozen n × n matrices for each step, near 200 MB. */
export function mostSteps(reference: Reference): number {
  return Math.floor(2e8 / (3000 + 100 * reference.stateScale.length ** 2));
}

/** A basis function is below 1e-9 this many widths from its centre, and is taken as zero. */
export const REACH = 4.6;

const LEAST_STEPS = 100;
const STEPS_PER_WIDTH = 3;
const MOST_HALVINGS = 20;

/** Steps so short that no input moves by more than a third of a basis function's width in one. */
export function resolveBasis(reference: Reference, axes: GridAxis[][]): Step[] {
  const place = (time: number, interval: number) =>
    reference.observe(time, interval).inputs.flatMap((inputs, k) =>
      axes[k].map(({ values, width }, i) => {
        const within = clamp(inputs[i], values[0] - REACH * width, values[values.length - 1] + REACH * width);
        return within / width;
      }),
    );
  const tooLong = ({ from, to, interval }: Piece) => {
    const [start, middle, end] = [from, (from + to) / 2, to].map((time) => place(time, interval));
    return middle.some((z, i) => Math.abs(z - start[i]) + Math.abs(end[i] - z) > 1 / STEPS_PER_WIDTH);
  };
  const pieces: Piece[] = [];
  let pending = reference.pieces(LEAST_STEPS, 2);
  for (let pass = 0; pass < MOST_HALVINGS && pending.length > 0; pass++) {
    if (2 * (pieces.length + pending.length) > mostSteps(reference) && pass > 0) {
      throw new AnalysisFailure(
        'The basis functions are too narrow to follow along this plan. Raise the widths in sensitivity.grid.',
      );
    }
    const halves: Piece[] = [];
    for (const piece of pending) {
      if (tooLong(piece)) halves.push(...splitPiece(piece, 2));
      else pieces.push(piece);
    }
    pending = halves;
  }
  return [...pieces, ...pending].sort((a, b) => a.from - b.from).map((piece) => sampleStep(reference, piece));
}

const SHOWN_STEPS = 400;

/** The indices of a few hundred steps, for drawing. They crowd where the steps do. */
export function thinSteps(steps: readonly Step[]): number[] {
  const stride = Math.ceil(steps.length / SHOWN_STEPS);
  return [...steps.keys()].filter((k) => k % stride === 0 || k === steps.length - 1);
}
