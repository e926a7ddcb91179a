/** Legendre polynomial of degree `degree` on [-1, 1]. */
export function legendre(degree: number, x: number): number {
  let previous = 0;
  let current = 1;
  for (let n = 1; n <= degree; n++) {
    const next = ((2 * n - 1) * x * current - (n - 1) * previous) / n;
    previous = current;
    current = next;
  }
  return current;
}

/** The simple roots of `f` inside (-1, 1), mapped to (0, 1). The scan is fine enough for degrees up to 20. */
export function interiorRoots(f: (x: number) => number): number[] {
  const cells = 101;
  const roots: number[] = [];
  for (let i = 1; i < cells - 1; i++) {
    let [low, high] = [-Math.cos((Math.PI * i) / cells), -Math.cos((Math.PI * (i + 1)) / cells)];
    const startsNegative = f(low) < 0;
    if (startsNegative === f(high) < 0) continue;
    for (let halving = 0; halving < 52; halving++) {
      const middle = (low + high) / 2;
      if (f(middle) < 0 === startsNegative) low = middle;
      else high = middle;
    }
    roots.push((low + high + 2) / 4);
  }
  return roots;
}

/** The Lagrange polynomials of distinct `nodes`. */
export class LagrangeBasis {
  readonly nodes: Float64Array;
  private readonly weights: Float64Array;
  private readonly scratch: Float64Array;
  private readonly knownSlopes: number[][] = [];

  constructor(nodes: readonly number[]) {
    this.nodes = Float64Array.from(nodes);
    this.scratch = new Float64Array(nodes.length);
    this.weights = this.nodes.map(
      (node, j) => 1 / nodes.reduce((product, other, k) => (k === j ? product : product * (node - other)), 1),
    );
  }

  /** Writes each polynomial's value at `x`. Products from both sides avoid dividing by zero at a node. */
  valuesAt(x: number, out: Float64Array): void {
    const { nodes, weights } = this;
    for (let j = 0, left = 1; j < nodes.length; j++) {
      out[j] = weights[j] * left;
      left *= x - nodes[j];
    }
    for (let j = nodes.length - 1, right = 1; j >= 0; j--) {
      out[j] *= right;
      right *= x - nodes[j];
    }
    // A fixed initial or final value then comes back to the last digit.
    if (x === nodes[0]) out[0] = 1;
    if (x === nodes[nodes.length - 1]) out[nodes.length - 1] = 1;
  }

  /** Writes each polynomial's slope at `x`, by the product rule. */
  slopesAt(x: number, out: Float64Array): void {
    const { nodes, weights } = this;
    for (let j = 0; j < nodes.length; j++) {
      let [value, slope] = [weights[j], 0];
      for (let k = 0; k < nodes.length; k++) {
        if (k === j) continue;
        slope = slope * (x - nodes[k]) + value;
        value *= x - nodes[k];
      }
      out[j] = slope;
    }
  }

  values(x: number): number[] {
    this.valuesAt(x, this.scratch);
    return Array.from(this.scratch);
  }

  /** The value at `x` of the polynomial through `table[first]`, `table[first + stride]` and so on. */
  interpolate(x: number, table: readonly number[], first: number, stride: number): number {
    const { scratch } = this;
    this.valuesAt(x, scratch);
    let sum = 0;
    for (let j = 0; j < scratch.length; j++) sum += scratch[j] * table[first + j * stride];
    return sum;
  }

  /** Each polynomial's slope at node `i`. */
  slopesAtNode(i: number): number[] {
    return (this.knownSlopes[i] ??= this.findSlopesAtNode(i));
  }

  private findSlopesAtNode(i: number): number[] {
    const { nodes, weights } = this;
    const slopes = Array.from(nodes, (node, j) =>
      j === i ? 0 : weights[j] / weights[i] / (nodes[i] - node),
    );
    return slopes.with(i, -slopes.reduce((sum, slope) => sum + slope, 0));
  }
}
