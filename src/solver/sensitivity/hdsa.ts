import { combinations, extent, formatNumber } from '../../shared/numbers';
import { byName } from '../../shared/records';
import type { CoefficientSensitivity, GridAxis, SingularModes } from '../../shared/results/run';
import type { Reference } from '../tracking/reference';
import type { StatedError } from '../uncertainty/stated';
import { gridValueAt } from './along-path';
import { axesOf } from './grid';
import type { SensitivityOutput } from './output';
import { resolveSensitivities, SETTLED, type Discretisation, type Perturbations } from './resolve';
import { pathResponse } from './response';
import { leadingSingularVectors, SensitivityOperator } from './singular';
import { thinSteps } from './steps';

export interface SensitivityInput {
  /** They are relative to the nominal model, even when the plan was made on an updated one. */
  errors: readonly StatedError[];
  reference: Reference;
  controlWeight: number;
  grid: ReadonlyMap<string, GridAxis>;
  /** Each input's history on the plan. */
  flown: ReadonlyMap<string, readonly number[]>;
  /** The length of those histories. */
  sampleCount: number;
}

export function perturbationsOf({ errors, grid }: Pick<SensitivityInput, 'errors' | 'grid'>): Perturbations {
  return {
    axes: errors.map(({ inputs }) => axesOf(grid, inputs)),
    size: (k, inputs) => errors[k].perturbationSize(inputs),
  };
}

/** Hyper-differential sensitivity analysis of the tracking problem, for every coefficient at once. */
export function analyseSensitivities(input: SensitivityInput): SensitivityOutput {
  const { reference, controlWeight, grid } = input;
  const perturbations = perturbationsOf(input);
  const resolved = resolveSensitivities(reference, controlWeight, perturbations);
  const coefficients = describeCoefficients(input, resolved.values);
  return {
    controlWeight,
    coefficients,
    responses: perturbations.axes.map((axes, k) => pathResponse(resolved.problem, k, axes)),
    singular: singularModes(reference, resolved),
    warnings: [
      ...gridWarnings(grid, input.flown),
      ...resultWarnings(reference, coefficients, resolved.change),
    ],
  };
}

function describeCoefficients(input: SensitivityInput, values: number[][]): CoefficientSensitivity[] {
  const { errors, grid, flown, sampleCount } = input;
  const coefficients = errors.map((error, k) => {
    const inputs = [...error.inputs];
    const axes = axesOf(grid, inputs);
    const centres = combinations(axes.map((axis) => axis.values));
    const errorWeights = centres.map((centre) => error.errorWeight(centre));
    const histories = inputs.map((name) => flown.get(name) ?? []);
    const alongPath = Array.from({ length: sampleCount }, (_, t) =>
      gridValueAt(
        axes,
        values[k],
        histories.map((history) => history[t]),
      ),
    );
    const share = values[k].reduce((sum, value, i) => sum + (value * errorWeights[i]) ** 2, 0);
    return { inputs, axes, centres, values: values[k], errorWeights, share, alongPath };
  });
  const total = coefficients.reduce((sum, { share }) => sum + share, 0);
  return coefficients.map((coefficient) => ({ ...coefficient, share: coefficient.share / (total || 1) }));
}

const DIRECTIONS = 3;

function singularModes(
  { model, controlScale }: Reference,
  { problem, bases }: Discretisation,
): SingularModes {
  const operator = new SensitivityOperator(problem, bases);
  const { values, vectors } = leadingSingularVectors(operator);
  const count = values.slice(0, DIRECTIONS).filter((value) => value > 1e-6 * values[0]).length;
  if (count === 0) return { values, directions: [], responses: [], time: [] };

  const leading = vectors.slice(0, count);
  const { steps, controlCount } = problem;
  const shown = thinSteps(steps);
  return {
    values,
    directions: leading
      .map((vector) => [...vector])
      .map((entries) => byName(model.coefficients, (_, k) => entries.splice(0, bases[k].count))),
    responses: operator
      .apply(leading)
      .map((feedback) =>
        byName(model.controls, (_, c) =>
          shown.map((k) => (feedback[k * controlCount + c] * controlScale[c]) / Math.sqrt(steps[k].duration)),
        ),
      ),
    time: shown.map((k) => steps[k].time),
  };
}

/** Beyond this many widths from every centre, a basis function is under 11% of its peak. */
const BLIND_DISTANCE = 1.5;

function gridWarnings(grid: ReadonlyMap<string, GridAxis>, flown: SensitivityInput['flown']): string[] {
  return [...grid].flatMap(([name, { values, width }]) => {
    const [low, high] = extent(flown.get(name) ?? []);
    const [from, to] = extent(values);
    const range = (min: number, max: number) => `${formatNumber(min)} to ${formatNumber(max)}`;
    if (low < from - BLIND_DISTANCE * width || high > to + BLIND_DISTANCE * width) {
      return `The plan takes ${name} from ${range(low, high)}, but sensitivity.grid.${name} covers only ${range(from, to)}. Errors outside it have no sensitivity shown, and no default test points.`;
    }
    if (values[1] - values[0] > 2 * BLIND_DISTANCE * width) {
      return `The basis functions of ${name} are ${formatNumber(values[1] - values[0])} apart but only ${formatNumber(width)} wide, so errors between them are missed. Raise the count or the width in sensitivity.grid.${name}.`;
    }
    return [];
  });
}

function resultWarnings(
  { model }: Reference,
  coefficients: CoefficientSensitivity[],
  change: number,
): string[] {
  if (model.controls.length === 0) {
    return ['The study has no controls, so there is no feedback effort to save: every sensitivity is zero.'];
  }
  const warnings = model.coefficients
    .filter((_, k) => coefficients[k].values.every((value) => value === 0))
    .map(
      ({ name }) =>
        `An error in ${name} calls for no feedback on this plan: it is zero there, off the grid, or moves no state. If it is zero, give coefficients.${name}.error.absolute.`,
    );
  if (change > SETTLED) {
    warnings.push(
      `The sensitivities may be out by ${formatNumber(100 * change, 2)}% of their peak: the feedback is too fast to resolve over so long a flight. Raise tracking.controlWeight.`,
    );
  }
  return warnings;
}
