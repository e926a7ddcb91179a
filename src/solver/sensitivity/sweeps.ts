import { each, total, unrolled } from '../linalg/unrolled';
import type { OptimalStep } from './optimal-step';

/** The two halves of an `OptimalStep`, at step k of length h. The arrays are those of a `TrackingProblem`. */
export interface Sweeps {
  /** Takes `offset` from the step's end to its start, and writes it and v₀ to `offsets`. */
  back(
    backward: Float64Array,
    h: number,
    k: number,
    forcing: Float64Array,
    offset: Float64Array,
    offsets: Float64Array,
  ): void;
  /** Writes the step's feedback, and the state at its end. */
  forward(
    step: OptimalStep,
    h: number,
    k: number,
    forcing: Float64Array,
    offsets: Float64Array,
    states: Float64Array,
    feedback: Float64Array,
  ): void;
}

/** For n states and m controls. Only a row is written out, so that the code stays short for any model. */
export function sweepsFor(n: number, m: number): Sweeps {
  const forces = each(n, (j) => `const f${j} = 0.5 * h * forcing[k * ${n} + ${j}];`);
  const times = (matrix: string, vector: string, count: number, first = 0) =>
    `(${total(count, (j) => `${matrix}[at + ${first + j}] * ${vector}${j}`)})`;
  const writeBack = () => `${forces}
    ${each(n, (j) => `const s${j} = offset[${j}];`)}
    for (let row = 0, at = 0; row < ${n + m}; row++, at += ${2 * n}) {
      const value = offsets[k * ${n + m} + row] = ${times('backward', 's', n)} + ${times('backward', 'f', n, n)};
      if (row < ${n}) offset[row] = value;
    }`;
  const writeForward = () => `${forces}
    const { transition, feedback: gain, steering } = step, root = Math.sqrt(h), planned = k * ${n + m} + ${n};
    ${each(n, (j) => `const z${j} = states[k * ${n} + ${j}] + f${j};`)}
    ${each(m, (c) => `const v${c} = offsets[planned + ${c}];`)}
    for (let c = 0, at = 0; c < ${m}; c++, at += ${n})
      feedback[k * ${m} + c] = root * (offsets[planned + c] + ${times('gain', 'z', n)});
    for (let i = 0, at = 0; i < ${n}; i++, at += ${n}) {
      const steered = ${total(m, (c) => `steering[i * ${m} + ${c}] * v${c}`)};
      states[(k + 1) * ${n} + i] = 0.5 * h * forcing[k * ${n} + i] + ${times('transition', 'z', n)} + steered;
    }`;
  return {
    back: unrolled(`back ${n} ${m}`, 'backward, h, k, forcing, offset, offsets', writeBack),
    forward: unrolled(`forward ${n} ${m}`, 'step, h, k, forcing, offsets, states, feedback', writeForward),
  };
}
