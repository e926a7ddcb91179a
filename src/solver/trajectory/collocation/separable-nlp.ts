import type { Pattern } from '../../linalg/fronts';
import type { Limits, Nlp } from '../../nlp/nlp';
import type { Surface } from '../../surrogate/surface';
import type { PointFunctions } from './point-functions';

/** A list of (target, source, weight), for the sum target += weight × source. */
export class Terms {
  readonly targets: number[] = [];
  readonly sources: number[] = [];
  readonly weights: number[] = [];

  add(target: number, source: number, weight: number): void {
    this.targets.push(target);
    this.sources.push(source);
    this.weights.push(weight);
  }
}

/** One evaluation of point functions. `inputs` are places among the values. */
export interface Site {
  functions: PointFunctions;
  inputs: number[];
  firstOutput: number;
}

/** A quantity with its limits in the study's units, and the stage at which it is eliminated. */
export interface Limited {
  min: number;
  max: number;
  scale: number;
  stage: number;
  barrierWeight?: number;
}

/** Rows that are linear in the values and in the outputs of small functions of them. */
export interface SeparableForm {
  /** Those with equal limits are constants. */
  values: Limited[];
  rows: Limited[];
  sites: Site[];
  outputCount: number;
  /** Row from value. */
  linear: Terms;
  /** Row from output. The row `OBJECTIVE` is the objective. */
  nonlinear: Terms;
  objectiveScale: number;
}

export const OBJECTIVE = -1;

function limitsOf(items: Limited[]): Limits {
  const limits = {
    lower: new Float64Array(items.length),
    upper: new Float64Array(items.length),
    stages: new Int32Array(items.length),
    barrierWeights: new Float64Array(items.length),
  };
  items.forEach(({ min, max, scale, stage, barrierWeight = 1 }, i) => {
    limits.barrierWeights[i] = barrierWeight;
    limits.lower[i] = min / scale;
    limits.upper[i] = max / scale;
    limits.stages[i] = stage;
  });
  return limits;
}

class SparseMap {
  private readonly targets: Int32Array;
  private readonly sources: Int32Array;
  private readonly weights: Float64Array;

  constructor(terms: Terms) {
    this.targets = new Int32Array(terms.targets);
    this.sources = new Int32Array(terms.sources);
    this.weights = new Float64Array(terms.weights);
  }

  addTo(target: Float64Array, source: Float64Array): void {
    const { targets, sources, weights } = this;
    for (let k = 0; k < weights.length; k++) target[targets[k]] += weights[k] * source[sources[k]];
  }

  addTransposedTo(source: Float64Array, target: Float64Array): void {
    const { targets, sources, weights } = this;
    for (let k = 0; k < weights.length; k++) source[sources[k]] += weights[k] * target[targets[k]];
  }
}

/** A separable form as a scaled nonlinear program. All index work is done once, here. */
export class SeparableNlp implements Nlp {
  readonly variables: Limits;
  readonly constraints: Limits;
  readonly jacobianPattern: Pattern;
  readonly hessianPattern: Pattern;
  surfaces: readonly Surface[] = [];

  private readonly sites: Site[];
  /** The place of each variable among the values, and its scale. */
  private readonly places: Int32Array;
  private readonly scales: Float64Array;
  private readonly allValues: Float64Array;
  private readonly siteInput: Float64Array;
  private readonly outputs: Float64Array;
  private readonly outputWeights: Float64Array;
  private readonly costs: Float64Array;
  private readonly slopes: Float64Array;
  private readonly curvatures: Float64Array;
  private readonly constantJacobian: Float64Array;
  private readonly maps: Record<'linear' | 'nonlinear' | 'gradient' | 'jacobian' | 'hessian', SparseMap>;

  constructor(form: SeparableForm) {
    const { values, rows, sites } = form;
    const places = [...values.keys()].filter((place) => values[place].min < values[place].max);
    const variableAt = new Int32Array(values.length).fill(-1);
    places.forEach((place, variable) => (variableAt[place] = variable));
    this.sites = sites;
    this.places = new Int32Array(places);
    this.scales = new Float64Array(places.map((place) => values[place].scale));
    this.allValues = new Float64Array(values.map(({ min }) => min));
    this.variables = limitsOf(places.map((place) => values[place]));
    this.constraints = limitsOf(rows);
    this.outputs = new Float64Array(form.outputCount);
    this.outputWeights = new Float64Array(form.outputCount);
    this.costs = new Float64Array(form.outputCount);

    // Each output's slopes lie together: from slopeStarts[output] up to the next output's.
    const slopeStarts = new Int32Array(form.outputCount + 1);
    const slopePlaces: number[] = [];
    const hessian = new Terms();
    const hessianRows: number[] = [];
    const hessianColumns: number[] = [];
    let curvatureCount = 0;
    let longestInput = 0;
    for (const { functions, inputs, firstOutput } of sites) {
      longestInput = Math.max(longestInput, inputs.length + functions.outputCount);
      for (const { row, column } of functions.jacobianEntries) {
        slopeStarts[firstOutput + row + 1]++;
        slopePlaces.push(inputs[column]);
      }
      for (const { row, column } of functions.hessianEntries) {
        const [a, b, source] = [inputs[row], inputs[column], curvatureCount++];
        if (variableAt[a] < 0 || variableAt[b] < 0) continue;
        hessian.add(hessianRows.length, source, values[a].scale * values[b].scale);
        hessianRows.push(variableAt[a]);
        hessianColumns.push(variableAt[b]);
      }
    }
    for (let output = 0; output < form.outputCount; output++) slopeStarts[output + 1] += slopeStarts[output];
    this.siteInput = new Float64Array(longestInput);
    this.slopes = new Float64Array(slopePlaces.length);
    this.curvatures = new Float64Array(curvatureCount);
    this.hessianPattern = { rows: new Int32Array(hessianRows), columns: new Int32Array(hessianColumns) };

    const [linear, nonlinear, gradient, jacobian] = [new Terms(), new Terms(), new Terms(), new Terms()];
    /** Row, variable and constant part of each entry of the Jacobian. */
    const entries = new Terms();
    form.linear.targets.forEach((row, k) => {
      const place = form.linear.sources[k];
      const weight = form.linear.weights[k] / rows[row].scale;
      linear.add(row, place, weight);
      if (variableAt[place] >= 0) entries.add(row, variableAt[place], weight * values[place].scale);
    });
    form.nonlinear.targets.forEach((row, k) => {
      const output = form.nonlinear.sources[k];
      const weight = form.nonlinear.weights[k] / (row === OBJECTIVE ? form.objectiveScale : rows[row].scale);
      if (row === OBJECTIVE) this.costs[output] += weight;
      else nonlinear.add(row, output, weight);
      for (let slope = slopeStarts[output]; slope < slopeStarts[output + 1]; slope++) {
        const variable = variableAt[slopePlaces[slope]];
        if (variable < 0) continue;
        if (row === OBJECTIVE) {
          gradient.add(variable, slope, weight * this.scales[variable]);
        } else {
          jacobian.add(entries.targets.length, slope, weight * this.scales[variable]);
          entries.add(row, variable, 0);
        }
      }
    });
    this.jacobianPattern = {
      rows: new Int32Array(entries.targets),
      columns: new Int32Array(entries.sources),
    };
    this.constantJacobian = new Float64Array(entries.weights);
    this.maps = {
      linear: new SparseMap(linear),
      nonlinear: new SparseMap(nonlinear),
      gradient: new SparseMap(gradient),
      jacobian: new SparseMap(jacobian),
      hessian: new SparseMap(hessian),
    };
  }

  /** The scaled variables among `values`. */
  variablesOf(values: ArrayLike<number>): Float64Array {
    return this.scales.map((scale, variable) => values[this.places[variable]] / scale);
  }

  /** All values, constants included, in the study's units. The result is a reused buffer. */
  valuesOf(x: Float64Array): Float64Array {
    const { places, scales, allValues } = this;
    for (let variable = 0; variable < places.length; variable++)
      allValues[places[variable]] = x[variable] * scales[variable];
    return allValues;
  }

  /** The weight of each output in the Lagrangian. The result is a reused buffer. */
  weighOutputs(objectiveWeight: number, multipliers: Float64Array): Float64Array {
    const { outputWeights, costs } = this;
    for (let output = 0; output < costs.length; output++)
      outputWeights[output] = objectiveWeight * costs[output];
    this.maps.nonlinear.addTransposedTo(outputWeights, multipliers);
    return outputWeights;
  }

  values(x: Float64Array, constraints: Float64Array): number {
    const { outputs, costs, surfaces } = this;
    const values = this.valuesOf(x);
    for (const site of this.sites)
      site.functions.values(this.gather(site), 0, outputs, site.firstOutput, surfaces);
    this.maps.linear.addTo(constraints.fill(0), values);
    this.maps.nonlinear.addTo(constraints, outputs);
    let objective = 0;
    for (let output = 0; output < costs.length; output++) objective += costs[output] * outputs[output];
    return objective;
  }

  derivatives(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    this.valuesOf(x);
    let to = 0;
    for (const site of this.sites) {
      site.functions.jacobian(this.gather(site), 0, this.slopes, to, this.surfaces);
      to += site.functions.jacobianEntries.length;
    }
    this.maps.gradient.addTo(gradient.fill(0), this.slopes);
    jacobian.set(this.constantJacobian);
    this.maps.jacobian.addTo(jacobian, this.slopes);
  }

  hessian(x: Float64Array, objectiveWeight: number, multipliers: Float64Array, hessian: Float64Array): void {
    this.valuesOf(x);
    const weights = this.weighOutputs(objectiveWeight, multipliers);
    let to = 0;
    for (const site of this.sites) {
      const { functions, inputs, firstOutput } = site;
      const input = this.gather(site);
      for (let i = 0; i < functions.outputCount; i++) input[inputs.length + i] = weights[firstOutput + i];
      functions.hessian(input, 0, this.curvatures, to, this.surfaces);
      to += functions.hessianEntries.length;
    }
    this.maps.hessian.addTo(hessian.fill(0), this.curvatures);
  }

  private gather({ inputs }: Site): Float64Array {
    const { siteInput, allValues } = this;
    for (let i = 0; i < inputs.length; i++) siteInput[i] = allValues[inputs[i]];
    return siteInput;
  }
}
