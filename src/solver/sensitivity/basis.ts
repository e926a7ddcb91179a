import { findCell } from '../../shared/numbers';
import type { GridAxis } from '../../shared/results/run';
import { REACH, type Step } from './steps';
import type { TrackingProblem } from './tracking-problem';

/** Steps `first` up to, but not including, `end`. */
export interface StepRange {
  first: number;
  end: number;
}

/** The Gaussian basis functions of one coefficient, as the plan meets them. */
export class PathBasis {
  readonly count: number;
  /** After `select`: that function's perturbation of the coefficient, at each step of its range. */
  readonly perturbation: Float64Array;
  /** For each axis and each value on it, the steps that pass within reach. */
  private readonly ranges: StepRange[][];
  /** In widths: the inputs at each step, and the selected function's centre. */
  private readonly path: Float64Array;
  private readonly centre: Float64Array;

  /** `sizes` is what the basis functions are multiplied by at each step. */
  constructor(
    readonly coefficient: number,
    private readonly axes: readonly GridAxis[],
    steps: readonly Step[],
    readonly sizes: Float64Array,
  ) {
    this.count = axes.reduce((count, { values }) => count * values.length, 1);
    this.perturbation = new Float64Array(steps.length);
    this.centre = new Float64Array(axes.length);
    this.path = new Float64Array(steps.length * axes.length);
    this.ranges = axes.map(({ values, width }, axis) => {
      const ranges = values.map(() => ({ first: steps.length, end: 0 }));
      steps.forEach(({ inputs }, k) => {
        const z = inputs[coefficient][axis];
        this.path[k * axes.length + axis] = z / width;
        for (let i = findCell(values, z - REACH * width); values[i] <= z + REACH * width; i++) {
          ranges[i].first = Math.min(ranges[i].first, k);
          ranges[i].end = k + 1;
        }
      });
      return ranges;
    });
  }

  /** Works out basis function `index`. Its range is empty if the plan never comes near it. */
  select(index: number): StepRange {
    const { axes, path, centre, perturbation } = this;
    let [from, to] = [0, perturbation.length];
    for (let axis = axes.length - 1, rest = index; axis >= 0; axis--) {
      const { values, width } = axes[axis];
      const place = rest % values.length;
      rest = (rest - place) / values.length;
      centre[axis] = values[place] / width;
      from = Math.max(from, this.ranges[axis][place].first);
      to = Math.min(to, this.ranges[axis][place].end);
    }
    const range = { first: 0, end: 0 };
    for (let k = from; k < to; k++) {
      let distance = 0;
      for (let axis = 0; axis < axes.length; axis++) {
        const gap = path[k * axes.length + axis] - centre[axis];
        distance += gap * gap;
      }
      const near = distance < REACH * REACH;
      perturbation[k] = near ? this.sizes[k] * Math.exp(-distance) : 0;
      if (near && range.end === 0) range.first = k;
      if (near) range.end = k + 1;
    }
    return range;
  }
}

/** Adds to the problem's forcing the effect of an error in a coefficient, given at each step. */
export function addForcing(
  { steps, forcing, stateCount: n }: TrackingProblem,
  coefficient: number,
  errors: Float64Array,
  { first, end }: StepRange = { first: 0, end: steps.length },
): void {
  const l = steps[0].inputs.length;
  for (let k = first; k < end; k++) {
    const { byCoefficient } = steps[k];
    for (let i = 0; i < n; i++) forcing[k * n + i] += byCoefficient[i * l + coefficient] * errors[k];
  }
}

/** The sensitivities d_i: the norm of each of a coefficient's columns of D. */
export function columnNorms(problem: TrackingProblem, basis: PathBasis): number[] {
  const { forcing, stateCount: n } = problem;
  return Array.from({ length: basis.count }, (_, index) => {
    const range = basis.select(index);
    if (range.end === 0) return 0;
    forcing.fill(0, range.first * n, range.end * n);
    addForcing(problem, basis.coefficient, basis.perturbation, range);
    return Math.sqrt(problem.squaredEffort(range.first, range.end));
  });
}
