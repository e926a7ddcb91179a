import { denoised, extent, linspace, magnitude } from '../numbers';
import { own } from '../records';
import type { Flights, Improvement, ModelSamples, RoundSummary, RunResult } from '../results/run';
import type { Figure, Layer, Role } from './chart/figure';
import { blankedOutside, gridValue, peakIndices, slice } from './grids';
import { column, resample } from './histories';
import { markLayer, pathLayer } from './overlays';
import { effortText } from './prediction';
import { rankedSensitivities } from './sensitivity';
import { inputAxis, inputLabel, number, timeAxis, type TextTable } from './words';

const PATH_SAMPLES = 160;
/** More marks than this would hide what lies under them. */
const CROWD = 60;
/** Of a coefficient's size: less than this is not worth an axis. */
const LEAST_CHANGE = 1e-4;

export function effortFigure({ flight, improved, rounds = [], feedback, prediction }: RunResult): Figure {
  const bars: [name: string, effort: number | null | undefined, role: Role][] = [];
  if (rounds.length > 0) {
    const untested = improved?.untestedEffort;
    bars.push([untested ? 'Untested, as stated' : 'Untested', rounds[0].predictedEffort, 'before']);
    bars.push(['Untested, as measured', untested?.asMeasured, 'before']);
    for (const { round, predictedEffort } of rounds.slice(1))
      bars.push([`After round ${round}`, predictedEffort, 'after']);
  } else bars.push(['Predicted before', feedback?.before.effort, 'before']);
  const next = rounds.length > 0 ? 'After next round' : 'Predicted after';
  const ranges = new Map([
    [`After round ${rounds.at(-1)?.round}`, improved?.predictedRange],
    [next, prediction?.after],
  ]);
  bars.push([next, feedback?.after.effort, 'after']);
  const flown = (one?: Flights) =>
    one?.closedLoop.status === 'completed' ? one.closedLoop.effort : undefined;
  bars.push(['Flown before', flown(flight), 'before'], ['Flown after', flown(improved?.flight), 'after']);
  const shown = bars.flatMap(([name, effort, role]) => (effort == null ? [] : [{ name, effort, role }]));
  return {
    title: 'Feedback effort',
    note: `Predictions are root mean squares over the likely errors${flight ? '; flights are against the one truth' : ''}.`,
    x: { label: 'Effort', unit: 'scaled', fromZero: true },
    y: { label: 'Model', categories: shown.map(({ name }) => name), reversed: true },
    layers: [
      {
        kind: 'bars',
        name: 'Effort',
        role: 'after',
        unlisted: true,
        x: shown.map(({ effort }) => effort),
        labels: shown.map(({ name, effort }) => {
          const range = ranges.get(name);
          if (name.startsWith('Flown')) return number(effort);
          return (
            effortText(effort) + (range ? ` (${effortText(range.low)} to ${effortText(range.high)})` : '')
          );
        }),
        roles: shown.map(({ role }) => role),
      },
    ],
  };
}

const filled = (values: (number | null)[]) => values.map((value) => value ?? NaN);
const residualsOf = (name: string, improved?: Improvement) =>
  improved?.update.residuals.filter(({ coefficient, used }) => used && coefficient === name) ?? [];

/** A coefficient of one input: its nominal, true and updated curves, over its sensitivity. */
function curveFigure(run: RunResult, name: string, model: ModelSamples): Figure {
  const [input] = model.inputs;
  const x = model.axes[0];
  const layers: Layer[] = [{ kind: 'line', name: 'Nominal', role: 'before', x, y: filled(model.nominal) }];
  if (model.updated)
    layers.push({ kind: 'line', name: 'Updated', role: 'after', x, y: filled(model.updated) });
  if (model.truth) layers.push({ kind: 'line', name: 'Truth', role: 'truth', x, y: filled(model.truth) });
  const residuals = residualsOf(name, run.improved);
  if (residuals.length > 0) {
    const at = residuals.map(({ inputs }) => own(inputs, input) ?? NaN);
    layers.push({
      kind: 'points',
      name: 'Measured',
      role: 'measured',
      x: at,
      y: residuals.map((one) => one.measured),
      size: residuals.length > CROWD ? 4 : 9,
    });
  }
  const sensitivity = own(run.sensitivities, name);
  if (sensitivity) {
    const curve = { x: sensitivity.axes[0].values, y: sensitivity.values };
    layers.push({ kind: 'line', name: 'Sensitivity', role: 'faint', secondAxis: true, ...curve });
  }
  const y2 = sensitivity && { label: 'Sensitivity', fromZero: true };
  return {
    title: model.updated ? `${name}, before and after` : name,
    x: inputAxis(input, run.study),
    y: { label: name },
    y2,
    layers,
  };
}

function differenceFrom(model: ModelSamples, values: (number | null)[]) {
  const size = magnitude(model.nominal);
  return {
    axes: model.axes,
    values: values.map((value, i) => denoised((value ?? NaN) - (model.nominal[i] ?? NaN), size)),
  };
}

function correctionAlongFlight(
  run: RunResult,
  name: string,
  model: ModelSamples,
  improved: Improvement,
): Figure {
  const { plan, path } = improved;
  const times = linspace(0, plan.finalTime, PATH_SAMPLES);
  const inputs = model.inputs.map((input) => resample(plan.time, column(path.inputs, input), times));
  const curve = (values: (number | null)[]) => {
    const difference = differenceFrom(model, values);
    return {
      x: times,
      y: times.map((_, i) =>
        gridValue(
          difference,
          inputs.map((input) => input[i]),
        ),
      ),
    };
  };
  const layers: Layer[] = [{ kind: 'line', name: 'Nominal', role: 'before', ...curve(model.nominal) }];
  if (model.updated) layers.push({ kind: 'line', name: 'Updated', role: 'after', ...curve(model.updated) });
  if (model.truth) layers.push({ kind: 'line', name: 'Truth', role: 'truth', ...curve(model.truth) });
  return {
    title: `${name} along the flight`,
    x: timeAxis(run.study),
    y: { label: `Change in ${name}`, leastSpan: LEAST_CHANGE * magnitude(model.nominal) },
    layers,
  };
}

function correctionMap(
  run: RunResult,
  name: string,
  model: ModelSamples,
  updated: (number | null)[],
): Figure {
  const inputs = model.inputs.slice(0, 2);
  const residuals = residualsOf(name, run.improved);
  const later = model.inputs.slice(2);
  const difference = differenceFrom(model, updated);
  const marks: Layer[] = [
    { ...pathLayer(run, inputs, run.improved), role: 'overMap' },
    ...markLayer(
      run,
      { name: 'Measured', role: 'measured', size: residuals.length > CROWD ? 4 : 8 },
      residuals,
      inputs,
    ),
  ];
  // The slice and the colours go by the cells about the flight and the tests: far from both, the update is a guess.
  const window = model.inputs.map((input) =>
    extent([
      ...column(run.improved?.path.inputs, input),
      ...residuals.map((one) => own(one.inputs, input) ?? NaN),
    ]),
  );
  const near = blankedOutside(difference, window);
  const held = peakIndices({ ...near, values: near.values.map(Math.abs) }).slice(2);
  const { axes, values } = slice(difference, held);
  const [min, max] = extent(slice(near, held).values);
  const places = later.map((input, i) => ` at ${inputLabel(input)} = ${number(model.axes[i + 2][held[i]])}`);
  return {
    title: `Correction to ${name}${places.join(',')}`,
    x: inputAxis(inputs[0], run.study),
    y: inputAxis(inputs[1], run.study),
    colour: { label: `Change in ${name}`, min, max, ramp: 'value' },
    layers: [{ kind: 'map', name, role: 'faint', x: axes[0], y: axes[1], values, backdrop: true }, ...marks],
  };
}

/** The coefficients that can be drawn before and after the update, those that matter most first. */
export function modelNames(run: RunResult): string[] {
  return rankedSensitivities(run)
    .map(({ name }) => name)
    .filter((name) => {
      const { inputs = [], updated } = own(run.models, name) ?? {};
      return inputs.length === 1 || (inputs.length > 1 && run.improved && updated);
    });
}

export function modelFigures(run: RunResult, names: string[]): Figure[] {
  const { improved } = run;
  return names.flatMap((name) => {
    const model = own(run.models, name);
    if (!model) return [];
    if (model.inputs.length === 1) return [curveFigure(run, name, model)];
    if (!improved || !model.updated) return [];
    return [
      correctionAlongFlight(run, name, model, improved),
      correctionMap(run, name, model, model.updated),
    ];
  });
}

export function roundsTable(rounds: RoundSummary[]): TextTable {
  return {
    headings: ['Round', 'Points so far', 'Plan objective', 'Effort predicted then'],
    rows: rounds.map(({ round, measurements, objective, predictedEffort }) => [
      round === 0 ? 'Untested' : `Round ${round}`,
      number(measurements),
      objective === null ? 'not solved' : number(objective, 6),
      effortText(predictedEffort),
    ]),
  };
}
