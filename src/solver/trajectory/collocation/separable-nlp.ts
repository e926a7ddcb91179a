import type { Pattern } from '../../linalg/fronts';
import type { Limits, Nlp } from '../../nlp/nlp';
import type { Surface } from '../../surrogate/surface';
import type { PointFunctions } from './point-functions';
import { Entries, Terms } from './terms';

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

const totalOf = (sites: Site[], count: (functions: PointFunctions) => number) =>
  sites.reduce((total, { functions }) => total + count(functions), 0);

const hessianInputCount = (one: PointFunctions) => one.inputCount + one.outputCount + one.sharedCount;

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
  /** Of each value; -1 for a constant. */
  private readonly variableAt: Int32Array;
  private readonly allValues: Float64Array;
  private readonly siteInput: Float64Array;
  private readonly siteOutput: Float64Array;
  /** Site after site, as they stood where they were last `differentiated`. A solver asks for the Hessian there. */
  private readonly hessianInputs: Float64Array;
  private readonly differentiated: { x: Float64Array; surfaces: readonly Surface[] | undefined };
  private readonly outputs: Float64Array;
  private readonly outputWeights: Float64Array;
  private readonly costs: Float64Array;
  /** What the sites' kernels write. The slopes are followed by a one, for the constant entries of the Jacobian. */
  private readonly slopes: Float64Array;
  private readonly curvatures: Float64Array;
  /** Scaled: rows from values and from outputs, and the gradient from slopes. */
  private readonly linear: Terms;
  private readonly nonlinear: Terms;
  private readonly gradient = new Terms();
  private readonly jacobianEntries: Entries;
  private readonly hessianEntries: Entries;

  constructor(form: SeparableForm) {
    const { values, rows, sites, outputCount } = form;
    const places: number[] = [];
    this.variableAt = new Int32Array(values.length).fill(-1);
    this.allValues = new Float64Array(values.length);
    values.forEach(({ min, max }, place) => {
      this.allValues[place] = min;
      if (min < max) this.variableAt[place] = places.push(place) - 1;
    });
    this.sites = sites;
    this.places = new Int32Array(places);
    this.scales = new Float64Array(places.map((place) => values[place].scale));
    this.variables = limitsOf(places.map((place) => values[place]));
    this.constraints = limitsOf(rows);
    const longest = (count: (functions: PointFunctions) => number) =>
      sites.reduce((most, { functions }) => Math.max(most, count(functions)), 0);
    this.siteInput = new Float64Array(longest(({ inputCount }) => inputCount));
    this.siteOutput = new Float64Array(longest((one) => one.jacobianEntries.length + one.sharedCount));
    this.hessianInputs = new Float64Array(totalOf(sites, hessianInputCount));
    this.differentiated = { x: new Float64Array(places.length), surfaces: undefined };
    this.outputs = new Float64Array(outputCount);
    this.outputWeights = new Float64Array(outputCount);
    this.costs = new Float64Array(outputCount);
    this.slopes = new Float64Array(totalOf(sites, ({ jacobianEntries }) => jacobianEntries.length) + 1).fill(
      1,
    );
    this.curvatures = new Float64Array(totalOf(sites, ({ hessianEntries }) => hessianEntries.length));
    this.linear = new Terms(form.linear.count);
    this.nonlinear = new Terms(form.nonlinear.count);
    this.jacobianEntries = new Entries(form.linear.count + this.slopes.length);
    this.hessianEntries = new Entries(this.curvatures.length);
    this.addLinear(form);
    this.addNonlinear(form);
    this.addCurvatures();
    this.jacobianPattern = this.jacobianEntries.pattern;
    this.hessianPattern = this.hessianEntries.pattern;
  }

  private addLinear({ linear: { targets, sources, weights, count }, rows }: SeparableForm): void {
    const one = this.slopes.length - 1;
    for (let k = 0; k < count; k++) {
      const weight = weights[k] / rows[targets[k]].scale;
      const variable = this.variableAt[sources[k]];
      this.linear.add(targets[k], sources[k], weight);
      if (variable >= 0) this.jacobianEntries.add(targets[k], variable, one, weight * this.scales[variable]);
    }
  }

  private addNonlinear({
    nonlinear: { targets, sources, weights, count },
    rows,
    objectiveScale,
  }: SeparableForm): void {
    // Each output's slopes lie together: from starts[output] up to the next output's.
    const starts = new Int32Array(this.outputs.length + 1);
    const variables = new Int32Array(this.slopes.length);
    let slopeCount = 0;
    for (const { functions, inputs, firstOutput } of this.sites) {
      for (const { row, column } of functions.jacobianEntries) {
        starts[firstOutput + row + 1]++;
        variables[slopeCount++] = this.variableAt[inputs[column]];
      }
    }
    for (let output = 1; output < starts.length; output++) starts[output] += starts[output - 1];
    for (let k = 0; k < count; k++) {
      const row = targets[k];
      const output = sources[k];
      const weight = weights[k] / (row === OBJECTIVE ? objectiveScale : rows[row].scale);
      if (row === OBJECTIVE) this.costs[output] += weight;
      else this.nonlinear.add(row, output, weight);
      for (let slope = starts[output]; slope < starts[output + 1]; slope++) {
        const variable = variables[slope];
        if (variable < 0) continue;
        if (row === OBJECTIVE) this.gradient.add(variable, slope, weight * this.scales[variable]);
        else this.jacobianEntries.add(row, variable, slope, weight * this.scales[variable]);
      }
    }
  }

  private addCurvatures(): void {
    const { variableAt, scales } = this;
    let curvature = 0;
    for (const { functions, inputs } of this.sites) {
      for (const { row, column } of functions.hessianEntries) {
        const a = variableAt[inputs[row]];
        const b = variableAt[inputs[column]];
        if (a >= 0 && b >= 0) this.hessianEntries.add(a, b, curvature, scales[a] * scales[b]);
        curvature++;
      }
    }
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
    this.nonlinear.addTransposedTo(outputWeights, multipliers);
    return outputWeights;
  }

  values(x: Float64Array, constraints: Float64Array): number {
    const { outputs, costs, surfaces } = this;
    const values = this.valuesOf(x);
    for (const site of this.sites)
      site.functions.values(this.gather(site), 0, outputs, site.firstOutput, surfaces);
    this.linear.addTo(constraints.fill(0), values);
    this.nonlinear.addTo(constraints, outputs);
    let objective = 0;
    for (let output = 0; output < costs.length; output++) objective += costs[output] * outputs[output];
    return objective;
  }

  derivatives(x: Float64Array, gradient: Float64Array, jacobian: Float64Array): void {
    this.differentiateSites(x);
    this.gradient.addTo(gradient.fill(0), this.slopes);
    this.jacobianEntries.write(jacobian, this.slopes);
  }

  hessian(x: Float64Array, objectiveWeight: number, multipliers: Float64Array, hessian: Float64Array): void {
    const { hessianInputs, differentiated } = this;
    let isKnown = differentiated.surfaces === this.surfaces;
    for (let i = 0; isKnown && i < x.length; i++) isKnown = x[i] === differentiated.x[i];
    if (!isKnown) this.differentiateSites(x);
    const weights = this.weighOutputs(objectiveWeight, multipliers);
    let from = 0;
    let to = 0;
    for (const { functions, firstOutput } of this.sites) {
      const { inputCount, outputCount } = functions;
      for (let i = 0; i < outputCount; i++) hessianInputs[from + inputCount + i] = weights[firstOutput + i];
      functions.hessian(hessianInputs, from, this.curvatures, to, this.surfaces);
      from += hessianInputCount(functions);
      to += functions.hessianEntries.length;
    }
    this.hessianEntries.write(hessian, this.curvatures);
  }

  /** Fills `slopes`, and all of `hessianInputs` but the weights. */
  private differentiateSites(x: Float64Array): void {
    const { hessianInputs, siteOutput, slopes, surfaces } = this;
    const values = this.valuesOf(x);
    let from = 0;
    let to = 0;
    for (const { functions, inputs } of this.sites) {
      const count = functions.jacobianEntries.length;
      for (let i = 0; i < inputs.length; i++) hessianInputs[from + i] = values[inputs[i]];
      functions.jacobian(hessianInputs, from, siteOutput, 0, surfaces);
      for (let i = 0; i < count; i++) slopes[to++] = siteOutput[i];
      from += inputs.length + functions.outputCount;
      for (let i = 0; i < functions.sharedCount; i++) hessianInputs[from++] = siteOutput[count + i];
    }
    this.differentiated.x.set(x);
    this.differentiated.surfaces = surfaces;
  }

  private gather({ inputs }: Site): Float64Array {
    const { siteInput, allValues } = this;
    for (let i = 0; i < inputs.length; i++) siteInput[i] = allValues[inputs[i]];
    return siteInput;
  }
}
