import { clamp, findCell } from '../../shared/numbers';
import { each, total, unrolled } from '../linalg/unrolled';
import { zeros } from '../linalg/vectors';
import type { Step } from '../sensitivity/steps';
import { midpointInverse, multiply } from '../tracking/dense';
import { gainAt, type GainPiece } from '../tracking/lqr';

/*
 * With x the scaled deviation from the plan, δ the coefficients' errors and h a step, the implicit midpoint rule is
 *
 *     middle = (I − h (A − B K) / 2)⁻¹ (x + h G δ / 2),    x ← 2 middle − x,    feedback = K middle
 *
 * A prediction takes thousands of passes, so the step is compiled to straight-line code for the model's sizes.
 */

export interface LoopStep extends Step {
  gain: Float64Array;
  /** Of the closed loop, A − B K. */
  inverse: Float64Array;
}

export function closeLoop(step: Step, piece: GainPiece): LoopStep {
  const n = Math.sqrt(step.a.length);
  const [gain, loop, inverse] = [zeros(step.b.length), zeros(n * n), zeros(n * n)];
  gainAt(piece, step.time, gain);
  multiply(loop, step.b, gain, n, gain.length / n, n);
  for (let i = 0; i < n * n; i++) loop[i] = step.a[i] - loop[i];
  midpointInverse(inverse, loop, n, step.duration);
  return { ...step, gain, inverse };
}

type Sweep = (
  table: Float64Array,
  cells: Int32Array,
  errors: Float64Array,
  state: Float64Array,
  rows: Float64Array,
  from: number,
  to: number,
) => void;

/** A step's part of `table` is each error's fraction of its cell, then h G / 2, the inverse and K. */
function writeSweep(n: number, m: number, l: number): string {
  const product = (first: number, row: number, count: number, vector: string) =>
    total(count, (j) => `table[t + ${first + row * count + j}] * ${vector}${j}`);
  const [forcing, inverse, gain] = [l, l + n * l, l + n * (l + n)];
  return `${each(n, (i) => `let x${i} = state[${i}];`)}
    for (let k = from; k < to; k++) {
      const t = k * ${gain + m * n}, r = k * ${n + m + l};
      ${each(l, (c) => `const c${c} = cells[k * ${l} + ${c}], f${c} = table[t + ${c}];`)}
      ${each(l, (c) => `const e${c} = f${c} === 0 ? errors[c${c}] : errors[c${c}] + f${c} * (errors[c${c} + 1] - errors[c${c}]);`)}
      ${each(n, (i) => `const d${i} = x${i} + ${product(forcing, i, l, 'e')};`)}
      ${each(n, (i) => `const m${i} = ${product(inverse, i, n, 'd')};`)}
      ${each(n, (i) => `x${i} = 2 * m${i} - x${i}; rows[r + ${i}] = m${i};`)}
      ${each(m, (c) => `rows[r + ${n + c}] = ${product(gain, c, n, 'm')};`)}
      ${each(l, (c) => `rows[r + ${n + m + c}] = e${c};`)}
    }
    ${each(n, (i) => `state[${i}] = x${i};`)}`;
}

/** The closed loop, linearised about a plan. Its `errors` hold each coefficient's at its `times`, one after another. */
export class LinearLoop {
  /** Where each coefficient starts among the errors, and then their length. */
  readonly starts = [0];
  /** Of a row. */
  readonly width: number;
  /** The scaled deviation at the end of the last flight. */
  readonly end: Float64Array;
  private readonly rows: Float64Array;
  private readonly table: Float64Array;
  private readonly cells: Int32Array;
  private readonly jumps: { after: number; matrix: Float64Array }[];
  private readonly sweep: Sweep;

  constructor(
    readonly steps: readonly LoopStep[],
    times: readonly (readonly number[])[],
  ) {
    for (const { length } of times) this.starts.push(this.errorCount + length);
    const n = Math.sqrt(steps[0].inverse.length);
    const [m, l] = [steps[0].gain.length / n, times.length];
    const stride = l + n * (l + n + m);
    this.width = n + m + l;
    this.end = new Float64Array(n);
    this.rows = new Float64Array(steps.length * this.width);
    this.table = new Float64Array(steps.length * stride);
    this.cells = new Int32Array(steps.length * l);
    this.jumps = steps.flatMap(({ jump }, k) => (jump ? { after: k + 1, matrix: jump } : []));
    this.sweep = unrolled<Sweep>(`loop ${n} ${m} ${l}`, 'table, cells, errors, state, rows, from, to', () =>
      writeSweep(n, m, l),
    );
    steps.forEach(({ time, duration, byCoefficient, inverse, gain }, k) => {
      const first = k * stride;
      times.forEach((own, c) => {
        const cell = findCell(own, time);
        this.cells[k * l + c] = this.starts[c] + cell;
        if (own.length > 1)
          this.table[first + c] = clamp((time - own[cell]) / (own[cell + 1] - own[cell]), 0, 1);
      });
      for (let e = 0; e < n * l; e++) this.table[first + l + e] = 0.5 * duration * byCoefficient[e];
      this.table.set(inverse, first + l + n * l);
      this.table.set(gain, first + l + n * (l + n));
    });
  }

  get errorCount(): number {
    return this.starts[this.starts.length - 1];
  }

  /** A reused buffer with a row for each step: the scaled states, what feedback takes from each scaled control, and the errors. */
  fly(errors: Float64Array): Float64Array {
    const { table, cells, end, rows } = this;
    end.fill(0);
    let from = 0;
    for (const { after, matrix } of this.jumps) {
      this.sweep(table, cells, errors, end, rows, from, (from = after));
      multiply(end, matrix, end.slice(), end.length, end.length, 1);
    }
    this.sweep(table, cells, errors, end, rows, from, this.steps.length);
    return rows;
  }
}
