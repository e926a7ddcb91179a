import { combinations, linspace } from '../../shared/numbers';
import { byName } from '../../shared/records';
import type { GridAxis, ModelSamples, StudySummary, VariableSummary } from '../../shared/results/run';
import type { Study } from '../../shared/study/schema';
import type { Model, Variable } from '../model/model';
import { axesOf } from '../sensitivity/grid';
import { valueAt, type Surface } from '../surrogate/surface';
import { distinctInputs } from '../analysis/path';

const finiteOrNull = (value: number) => (Number.isFinite(value) ? value : null);

export function summariseStudy(study: Study, model: Model, nominal: readonly Surface[]): StudySummary {
  const { name, description, illustrative, view } = study;
  const summarise = ({ name, unit, min, max }: Variable): VariableSummary => ({
    name,
    unit,
    min: finiteOrNull(min),
    max: finiteOrNull(max),
  });
  const inputs = new Set(distinctInputs(model).map((input) => input.name));
  const variables = [...model.states, ...model.controls, ...model.parameters];
  return {
    name,
    description,
    illustrative,
    timeUnit: study.time.unit,
    states: model.states.map(summarise),
    controls: model.controls.map(summarise),
    parameters: model.parameters.map(summarise),
    coefficients: model.coefficients.map(({ name, inputs }, k) => ({
      name,
      inputs,
      dataRange: nominal[k].dataRange?.map(([min, max]) => [min, max]) ?? null,
    })),
    inputUnits: Object.fromEntries(
      variables.flatMap(({ name, unit }) => (unit && inputs.has(name) ? [[name, unit]] : [])),
    ),
    outputs:
      study.outputs.size > 0 ? [...study.outputs].map(([name, { unit }]) => ({ name, unit })) : undefined,
    view: view && { ...view, keepOut: [...view.keepOut].map(([name, zone]) => ({ name, ...zone })) },
  };
}

/** Along each input, by the dimension of the coefficient. */
const SAMPLE_COUNTS = [[], [121], [33, 25], [17, 13, 5], [9, 9, 5, 3], [9, 7, 3, 3, 3], [7, 5, 3, 3, 2, 2]];

/** The coefficients over the range of the sensitivity grid, for drawing. */
export function sampleModels(
  model: Model,
  grid: ReadonlyMap<string, GridAxis>,
  surfaces: { nominal: readonly Surface[]; truth?: readonly Surface[]; updated?: readonly Surface[] },
): Record<string, ModelSamples> {
  return byName(model.coefficients, ({ inputs }, k) => {
    const axes = axesOf(grid, inputs).map(({ values }, i) =>
      values.length === 1
        ? values
        : linspace(values[0], values[values.length - 1], SAMPLE_COUNTS[inputs.length][i]),
    );
    const points = combinations(axes);
    const sample = (all: readonly Surface[]) => points.map((point) => finiteOrNull(valueAt(all[k], point)));
    const { nominal, truth, updated } = surfaces;
    return {
      inputs,
      axes,
      nominal: sample(nominal),
      truth: truth && sample(truth),
      updated: updated && sample(updated),
    };
  });
}
