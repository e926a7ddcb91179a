import { extent, linspace } from '../numbers';
import { own } from '../records';
import type { Improvement, ModelSamples, RoundSummary, RunResult } from '../results/run';
import type { Figure, Layer, Role } from './chart/figure';
import { gridValue, peakIndices, slice } from './grids';
import { column, resample } from './histories';
import { markLayer, pathLayer } from './overlays';
import { rankedSensitivities } from './sensitivity';
import {
  counted,
  cut,
  describePoint,
  inputAxis,
  inputLabel,
  listed,
  number,
  percent,
  timeAxis,
  type Finding,
  type TextTable,
} from './words';

const PATH_SAMPLES = 160;

export function resultsFinding(run: RunResult): Finding {
  const { improved, rounds = [] } = run;
  if (!improved) {
    const detail =
      'Export the run matrix from the Design step, fill in its result columns, and import it here.';
    return { text: 'Nothing has been measured yet.', detail, tone: 'neutral' };
  }
  if (improved.plan.status !== 'solved') {
    return {
      text: 'The updated model has no confirmed plan.',
      detail: improved.plan.message,
      tone: 'failed',
    };
  }
  const moves = rankedSensitivities(run).flatMap(({ name }) => {
    const relative = own(improved.changes, name)?.relative;
    return relative ? [`${name} by up to ${percent(relative)}`] : [];
  });
  const change = moves.length > 0 ? `Along the flight, the tests moved ${listed(moves.slice(0, 2))}.` : '';
  const outcome = (
    subject: string,
    what: string,
    before: number,
    after: number,
    detail: string,
  ): Finding => ({
    text: `${subject} ${after < before ? `cut the ${what} ${cut(before, after)}` : after > before ? `raised the ${what}` : `left the ${what} unchanged`}${after === before ? '' : `, from ${number(before)} to ${number(after)}`}.`,
    detail,
    tone: after < before ? 'good' : 'warning',
  });

  const [first, last] = [rounds[0], rounds.at(-1)];
  if (improved.source === 'measurements' && first && last) {
    const outliers = improved.update.residuals.filter(({ outlier }) => outlier).length;
    const doubt = outliers > 0 ? ` Check ${counted(outliers, 'outlier')} in the table below.` : '';
    const subject = counted(last.measurements, 'measured point');
    return outcome(
      subject,
      'predicted feedback effort',
      first.predictedEffort,
      last.predictedEffort,
      change + doubt,
    );
  }
  const rehearsal = `The study’s truth model stood in for real tests. ${change}`;
  const [before, after] = [run.flight?.closedLoop, improved.flight?.closedLoop];
  const subject = `In rehearsal, measuring ${counted(run.design?.points.length ?? 0, 'point')}`;
  if (after?.status !== 'completed') {
    return {
      text: `${subject} was not enough for feedback to hold the flight.`,
      detail: rehearsal,
      tone: 'warning',
    };
  }
  if (before?.status !== 'completed') {
    return {
      text: `${subject} let feedback hold a flight that it lost before.`,
      detail: rehearsal,
      tone: 'good',
    };
  }
  return outcome(subject, 'feedback effort', before.effort, after.effort, rehearsal);
}

export function effortFigure({ flight, improved, rounds = [], feedback }: RunResult): Figure {
  const bars: [string, number][] = rounds.map(({ round, predictedEffort }) => [
    round === 0 ? 'Untested' : `After round ${round}`,
    predictedEffort,
  ]);
  if (feedback && rounds.length === 0) bars.push(['Predicted before', feedback.before.effort]);
  if (feedback)
    bars.push([rounds.length > 0 ? 'After next round' : 'Predicted after', feedback.after.effort]);
  for (const [name, one] of [
    ['Flown before', flight],
    ['Flown after', improved?.flight],
  ] as const) {
    if (one?.closedLoop.status === 'completed') bars.push([name, one.closedLoop.effort]);
  }
  const roles = bars.map(([name]): Role => (/after/i.test(name) ? 'after' : 'before'));
  const x = bars.map(([, effort]) => effort);
  return {
    title: 'Feedback effort',
    note: flight
      ? 'Predicted over all likely errors; flown against the one truth.'
      : 'Predicted over all likely errors.',
    x: { label: 'Effort', unit: 'scaled', fromZero: true },
    y: { label: 'Model', categories: bars.map(([name]) => name), reversed: true },
    layers: [
      {
        kind: 'bars',
        name: 'Effort',
        role: 'after',
        unlisted: true,
        x,
        labels: x.map((effort) => number(effort)),
        roles,
      },
    ],
  };
}

const filled = (values: (number | null)[]) => values.map((value) => value ?? NaN);
const residualsOf = (name: string, improved?: Improvement) =>
  improved?.update.residuals.filter(({ coefficient }) => coefficient === name) ?? [];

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
      size: 9,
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
  return { axes: model.axes, values: values.map((value, i) => (value ?? NaN) - (model.nominal[i] ?? NaN)) };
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
    y: { label: `Change in ${name}` },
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
  const held = peakIndices({ ...difference, values: difference.values.map(Math.abs) }).slice(2);
  const { axes, values } = slice(difference, held);
  const [min, max] = extent(values);
  const places = later.map((input, i) => ` at ${inputLabel(input)} = ${number(model.axes[i + 2][held[i]])}`);
  return {
    title: `Correction to ${name}${places.join(',')}`,
    x: inputAxis(inputs[0], run.study),
    y: inputAxis(inputs[1], run.study),
    colour: { label: `Change in ${name}`, min, max, ramp: 'value' },
    layers: [
      { kind: 'map', name, role: 'faint', x: axes[0], y: axes[1], values },
      { ...pathLayer(run, inputs), role: 'overMap' },
      ...markLayer(run, { name: 'Measured', role: 'measured', size: 8 }, residuals, inputs),
    ],
  };
}

/** Each coefficient before and after the update. */
export function modelFigures(run: RunResult): Figure[] {
  const { improved } = run;
  return Object.entries(run.models ?? {}).flatMap(([name, model]) => {
    if (model.inputs.length === 1) return [curveFigure(run, name, model)];
    if (!improved || !model.updated || model.inputs.length === 0) return [];
    return [
      correctionAlongFlight(run, name, model, improved),
      correctionMap(run, name, model, model.updated),
    ];
  });
}

export function roundsTable(rounds: RoundSummary[]): TextTable {
  return {
    headings: ['Round', 'Points so far', 'Plan objective', 'Predicted effort'],
    rows: rounds.map(({ round, measurements, objective, predictedEffort }) => [
      round === 0 ? 'Untested' : `Round ${round}`,
      number(measurements),
      objective === null ? 'not solved' : number(objective, 6),
      number(predictedEffort),
    ]),
  };
}

/** Every measured value against the model, outliers first. */
export function residualsTable({ study }: RunResult, { update }: Improvement): TextTable {
  const residuals = update.residuals.toSorted((a, b) => Number(b.outlier) - Number(a.outlier));
  return {
    headings: ['Point', 'Round', 'Coefficient', 'Measured', 'Nominal', 'Updated', 'Surprise (σ)'],
    rows: residuals.map((one) => [
      describePoint(one.inputs, study),
      String(one.round),
      one.coefficient,
      ...[one.measured, one.nominal, one.updated].map((value) => number(value, 4)),
      `${one.outlier ? (one.used ? 'outlier: ' : 'outlier, left out: ') : ''}${number(one.score, 2)}`,
    ]),
  };
}
