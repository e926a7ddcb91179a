import { writeCsv } from '../../../shared/csv';
import type { PlanResult } from '../../../shared/results/plan';
import type { PlanPath, RunResult } from '../../../shared/results/run';

type Column = [heading: string, values: readonly (number | string | undefined)[]];

/** The plan that the design is for: time, states, controls, coefficient inputs, coefficients, constraints. */
export function trajectoryCsv({ plan, path }: { plan: PlanResult; path: PlanPath }): string {
  const histories = { ...plan.states, ...plan.controls, ...path.inputs, ...path.coefficients };
  const { deflection, staticMargin } = path.trim ?? {};
  const readings = Object.entries({
    ...path.outputs,
    'trim:deflection': deflection,
    'trim:staticMargin': staticMargin,
  });
  const columns: Column[] = [
    ['t', plan.time],
    ...Object.entries(histories).filter(([name]) => name !== 't'),
    ...Object.entries(plan.pathConstraints).map(([name, { values }]): Column => [
      `constraint:${name}`,
      values.map((value) => value ?? undefined),
    ]),
    ...readings.flatMap(([name, values]): Column[] =>
      values && !Object.hasOwn(histories, name) ? [[name, values.map((value) => value ?? undefined)]] : [],
    ),
  ];
  const { phases } = plan;
  if (phases) columns.push(['phase:name', plan.time.map((t) => phases.find(({ to }) => t <= to)?.name)]);
  const rows = plan.time.map((_, row) => columns.map(([, values]) => values[row]));
  return writeCsv([columns.map(([heading]) => heading), ...rows]);
}

/** One row for each basis function. An input that its coefficient lacks is left empty. */
export function sensitivitiesCsv(sensitivities: NonNullable<RunResult['sensitivities']>): string {
  const allInputs = [...new Set(Object.values(sensitivities).flatMap(({ inputs }) => inputs))];
  const rows = Object.entries(sensitivities).flatMap(([name, { inputs, centres, values, errorWeights }]) =>
    centres.map((centre, i) => [
      name,
      ...allInputs.map((input) => centre[inputs.indexOf(input)]),
      values[i],
      errorWeights[i],
    ]),
  );
  return writeCsv([['coefficient', ...allInputs, 'sensitivity', 'errorWeight'], ...rows]);
}
