import { FrontalLdl } from '../linalg/frontal-ldl';
import { groupBy, type Lists, type Pattern } from '../linalg/fronts';

const LEAST_CURVATURE = 1e-100;

/*
 * A slack s, with curvature σ > 0, is held by one row:
 *
 *     σ s − y = p,    J x − s + d y = q        so that        J x + (d − 1/σ) y = q + p/σ
 *
 * Slacks are often a quarter of the unknowns, and a front would spend as long on each as on any other.
 */

/** The factors of a Newton system whose slacks are eliminated by hand. */
export class SlackLdl {
  readonly fronts: FrontalLdl;
  private readonly slackRows: Int32Array;
  /** By slack, the entries of J in its row. */
  private readonly entries: Lists;
  private readonly columns: Int32Array;
  private readonly curvatures: Float64Array;
  /** Of each slack's row: d, and q during a solve. */
  private readonly diagonals: Float64Array;
  private readonly rightSides: Float64Array;

  /** The slacks are the first unknowns. The entries start with the whole diagonal, and end with the slacks' −1s. */
  constructor(
    private readonly values: Float64Array,
    { rows, columns }: Pattern,
    private readonly slackCount: number,
    stages: Int32Array,
    order: Int32Array,
  ) {
    const end = rows.length - slackCount;
    const withoutSlacks = (unknowns: Int32Array, count: number) => {
      const kept = new Int32Array(count);
      for (let i = 0, k = 0; k < count; i++)
        if (unknowns[i] >= slackCount) kept[k++] = unknowns[i] - slackCount;
      return kept;
    };
    this.fronts = new FrontalLdl(
      { rows: withoutSlacks(rows, end - slackCount), columns: withoutSlacks(columns, end - slackCount) },
      stages.subarray(slackCount),
      withoutSlacks(order, order.length - slackCount),
    );
    this.slackRows = rows.subarray(end);
    this.columns = columns;
    // The other entries go to a list after the slacks' own.
    const slackOf = new Int32Array(stages.length).fill(slackCount);
    const lists = new Int32Array(slackCount > 0 ? end : 0).fill(slackCount);
    for (let s = 0; s < slackCount; s++) slackOf[this.slackRows[s]] = s;
    for (let e = stages.length; e < lists.length; e++) lists[e] = slackOf[rows[e]];
    this.entries = groupBy(lists);
    [this.curvatures, this.diagonals, this.rightSides] = [0, 1, 2].map(() => new Float64Array(slackCount));
  }

  /** False if the matrix is singular. */
  factor(): boolean {
    const { values, slackRows, curvatures, diagonals, slackCount } = this;
    for (let s = 0; s < slackCount; s++) {
      curvatures[s] = Math.max(values[s], LEAST_CURVATURE);
      diagonals[s] = values[slackRows[s]];
      values[slackRows[s]] -= 1 / curvatures[s];
    }
    const isRegular = this.fronts.factor(values.subarray(slackCount));
    for (let s = 0; s < slackCount; s++) values[slackRows[s]] = diagonals[s];
    return isRegular;
  }

  /** Replaces `x` by A⁻¹ x. */
  solve(x: Float64Array): void {
    const { values, columns, slackRows, curvatures, diagonals, rightSides, slackCount } = this;
    const { starts, items } = this.entries;
    for (let s = 0; s < slackCount; s++) {
      rightSides[s] = x[slackRows[s]];
      x[slackRows[s]] += x[s] / curvatures[s];
    }
    this.fronts.solve(x.subarray(slackCount));
    for (let s = 0; s < slackCount; s++) {
      const y = x[slackRows[s]];
      // Each slack comes from whichever of its two equations has the larger pivot.
      if (curvatures[s] >= 1) {
        x[s] = (x[s] + y) / curvatures[s];
        continue;
      }
      let sum = diagonals[s] * y - rightSides[s];
      for (let k = starts[s]; k < starts[s + 1]; k++) sum += values[items[k]] * x[columns[items[k]]];
      x[s] = sum;
    }
  }
}
