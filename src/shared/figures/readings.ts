import { extent, magnitude } from '../numbers';
import { own } from '../records';
import type { RunResult } from '../results/run';
import type { Figure, Layer } from './chart/figure';
import { column, flown, leastSpan, limitLayers, planAxis, type PlanChoice } from './histories';
import { variableTitle } from './vocabulary';
import { inputLabel, number, withUnit } from './words';

/** What a study asks to have reported along its plan: its trim, and its outputs. */

const known = (values: (number | null)[]) => values.filter((value) => value !== null);
const inPercent = (shares: (number | null)[]) => shares.map((share) => (share === null ? null : 100 * share));

function spread(values: number[], unit: string | undefined): string {
  const [low, high] = extent(values).map((value) => Number(value.toFixed(2)));
  const text = (value: number) => (unit === '%' ? `${number(value)}%` : withUnit(value, unit));
  return text(low) === text(high) ? text(low) : `${text(low)} to ${text(high)}`;
}

export function trimSentence(run: RunResult, choice: PlanChoice): string | undefined {
  const { trim } = flown(run, choice).path;
  if (!trim) return undefined;
  const unit = run.study.controls.find(({ name }) => name === trim.control)?.unit;
  const [deflections, margins] = [known(trim.deflection), known(inPercent(trim.staticMargin))];
  const isPartly = deflections.length < trim.deflection.length;
  const balance =
    deflections.length === 0
      ? `No ${trim.control} within its limits trims it.`
      : `${isPartly ? 'Where it can be trimmed, that takes' : 'Trim takes'} ${spread(deflections, unit)} of ${trim.control}.`;
  if (margins.length === 0) return balance;
  const unstable = margins.filter((margin) => margin < 0).length;
  const verdict =
    unstable === 0
      ? ''
      : `, so it is unstable in pitch ${unstable < margins.length ? 'in places' : 'throughout'}`;
  return `${balance} The static margin is ${spread(margins, '%')} of the chord${verdict}.`;
}

export function trimFigures(run: RunResult, choice: PlanChoice): Figure[] {
  const { plan, path } = flown(run, choice);
  if (!path.trim) return [];
  const { control, deflection, staticMargin } = path.trim;
  const { unit, min = null, max = null } = run.study.controls.find(({ name }) => name === control) ?? {};
  const planned = (values: (number | null)[]): Layer => ({
    kind: 'line',
    name: 'Reference',
    role: 'reference',
    x: plan.time,
    y: values.map((value) => value ?? NaN),
  });
  return [
    {
      title: 'Trim deflection',
      note: `The ${control} that balances the pitching moment, with no rate of pitch.`,
      x: planAxis(run, plan),
      y: { label: control, unit, leastSpan: leastSpan(run, control) },
      layers: [planned(deflection), ...limitLayers('Limit', [min, max])],
    },
    {
      title: 'Static margin',
      note: 'How far the neutral point lies aft of the centre of gravity. Below zero is unstable.',
      x: planAxis(run, plan),
      y: { label: 'Margin', unit: '% chord', fromZero: true },
      layers: [planned(inPercent(staticMargin))],
    },
  ];
}

/** Mach first, then the study's other outputs, then any input of a coefficient that no other chart draws. */
export function outputFigures(run: RunResult, choice: PlanChoice): Figure[] {
  const { study } = run;
  const { plan, path } = flown(run, choice);
  const outputs = (path.outputs ? (study.outputs ?? []) : []).map((one) => ({
    ...one,
    y: column(path.outputs, one.name),
  }));
  const drawn = [
    't',
    ...[...study.states, ...study.controls, ...study.parameters, ...outputs].map(({ name }) => name),
  ];
  const inputs = Object.keys(path.inputs)
    .filter((name) => !drawn.includes(name))
    .map((name) => ({ name, unit: own(study.inputUnits, name), y: column(path.inputs, name) }));
  return [...outputs, ...inputs]
    .sort((a, b) => Number(b.name === 'mach') - Number(a.name === 'mach'))
    .map(({ name, unit, y }) => ({
      title: name === 'mach' ? 'Mach number' : variableTitle(name, study),
      x: planAxis(run, plan),
      y: { label: inputLabel(name), unit, leastSpan: magnitude(y) / 1000 },
      layers: [{ kind: 'line', name: 'Reference', role: 'reference', x: plan.time, y }],
    }));
}
