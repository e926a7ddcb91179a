import { zeros } from '../linalg/vectors';
import type { Piece, Reference } from './reference';

const PIECES = 32;
/** Chebyshev points on 0 to 1. None is at an end, where a derivative may be infinite. */
const NODES = [7, 5, 3, 1].map((k) => (1 + Math.cos((k * Math.PI) / 8)) / 2);

interface Cubic extends Piece {
  /** Newton's divided differences of A followed by B, one order after another. */
  differences: Float64Array;
}

/** A and B along a plan, as piecewise cubics. A stiff Riccati equation asks for them far more often than they change. */
export class InterpolatedDynamics {
  private readonly byInterval: Cubic[][] = [];
  private readonly values: Float64Array;
  private readonly matrices: { a: Float64Array; b: Float64Array };

  constructor(reference: Reference) {
    const [n, m] = [reference.stateScale.length, reference.controlScale.length];
    const size = n * (n + m);
    this.values = new Float64Array(size);
    this.matrices = { a: this.values.subarray(0, n * n), b: this.values.subarray(n * n) };
    for (const { from, to, interval } of reference.pieces(PIECES)) {
      const differences = zeros(NODES.length * size);
      NODES.forEach((node, k) => {
        const { a, b } = reference.linearise(from + node * (to - from), interval);
        differences.set(a, k * size);
        differences.set(b, k * size + n * n);
      });
      for (let order = 1; order < NODES.length; order++)
        for (let k = NODES.length - 1; k >= order; k--)
          for (let i = k * size; i < (k + 1) * size; i++)
            differences[i] = (differences[i] - differences[i - size]) / (NODES[k] - NODES[k - order]);
      (this.byInterval[interval] ??= []).push({ from, to, interval, differences });
    }
  }

  /** The result is a reused buffer. */
  linearise(time: number, interval: number): { a: Float64Array; b: Float64Array } {
    const { values } = this;
    const cubics = this.byInterval[interval];
    let place = 0;
    while (place < cubics.length - 1 && time > cubics[place].to) place++;
    const { from, to, differences: d } = cubics[place];
    const s = (time - from) / (to - from);
    const first = s - NODES[0];
    const second = first * (s - NODES[1]);
    const third = second * (s - NODES[2]);
    for (let i = 0, size = values.length; i < size; i++)
      values[i] = d[i] + first * d[size + i] + second * d[2 * size + i] + third * d[3 * size + i];
    return this.matrices;
  }
}
