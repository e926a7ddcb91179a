import { extent } from '../numbers';
import { own } from '../records';
import type { DesignCandidate, DesignResult } from '../results/design';
import { hasSweeps, purchases, type Purchase } from '../results/purchases';
import type { RunResult } from '../results/run';
import { axisTitle, type Figure, type Layer } from './chart/figure';
import { sumOnto, type Grid } from './grids';
import { interpolate } from './histories';
import { designLayers, markLayer, pathLayer } from './overlays';
import { describeSweep, unitOfSale } from './purchases';
import { demandGrid, rankedSensitivities } from './sensitivity';
import { counted, inputAxis, number, percent, type Fact, type TextTable } from './words';

/** A bound that leaves more than this of the effort in question says nothing that an engineer can use. */
const USEFUL_GAP = 0.5;

/** How much better another design could be. The score is a mean square, and the gap is quoted in its root, the effort. */
export function describeGap({ proven, gap }: DesignResult): string {
  const inEffort = 1 - Math.sqrt(1 - gap);
  if (proven) return 'none, proven';
  return inEffort > USEFUL_GAP ? 'no useful bound' : `at most ${percent(Math.max(0.001, inEffort))}`;
}

export function designFacts(design: DesignResult): Fact[] {
  return [
    { label: 'Cost', value: `${number(design.cost, 5)} of ${number(design.budget, 5)}` },
    {
      label: 'Optimality gap',
      value: describeGap(design),
      hint: 'How much less effort the best affordable design could leave, by the criterion that chose this one.',
    },
  ];
}

/** The root of the demand among `inputs`, over the coefficients that depend on all of them. */
function demandAmong(run: RunResult, inputs: string[]): Grid | undefined {
  const grids = rankedSensitivities(run)
    .filter((one) => inputs.every((input) => one.inputs.includes(input)))
    .map((one) =>
      sumOnto(
        demandGrid(one),
        inputs.map((input) => one.inputs.indexOf(input)),
      ),
    );
  if (grids.length === 0) return undefined;
  const values = grids[0].values.map((_, i) =>
    Math.sqrt(grids.reduce((sum, grid) => sum + grid.values[i], 0)),
  );
  const peak = extent(values)[1] || 1;
  return { axes: grids[0].axes, values: values.map((value) => (100 * value) / peak) };
}

/** The one or two inputs on which the design is first shown. */
export function designInputs(run: RunResult): string[] {
  return (
    rankedSensitivities(run)
      .find(({ inputs }) => inputs.length > 0)
      ?.inputs.slice(0, 2) ?? []
  );
}

/** The candidates and the chosen points among one or two inputs, over the feedback demand. */
export function designFigure(run: RunResult, design: DesignResult, inputs: string[]): Figure {
  const demand = demandAmong(run, inputs);
  const curve = inputs.length === 1 ? { x: demand?.axes[0] ?? [0], y: demand?.values ?? [0] } : undefined;
  const height = curve && ((x: number) => interpolate(curve.x, curve.y, x));
  const marks = (name: string, state: DesignCandidate['state'], size: number) => {
    const those = design.candidates.filter((candidate) => candidate.state === state);
    const role = state === 'forbidden' || state === 'measured' ? state : 'faint';
    return markLayer(run, { name, role, size }, those, inputs, height);
  };
  const points = [
    ...marks('Candidate', 'free', curve ? 6 : 4),
    ...marks('Forbidden', 'forbidden', 9),
    ...marks('Measured', 'measured', 8),
    ...designLayers(run, inputs, height),
  ];
  const [x, y] = inputs.map((input) => inputAxis(input, run.study));
  const afterRound = rankedSensitivities(run).some(({ doubtLeft }) => doubtLeft);
  const label = afterRound ? 'Doubt that is left' : 'Feedback demand';
  const title = afterRound ? 'Where to test next' : 'Where to test';
  if (curve) {
    const line: Layer = { kind: 'line', name: label, role: 'path', ...curve };
    return { title, x, y: { label, unit: '% of peak', fromZero: true }, layers: [line, ...points] };
  }
  const map: Layer[] = demand
    ? [
        {
          kind: 'map',
          name: label,
          role: 'faint',
          x: demand.axes[0],
          y: demand.axes[1],
          values: demand.values,
        },
      ]
    : [];
  const colour = demand && { label: `${label} (% of peak)`, min: 0, max: 100, ramp: 'heat' as const };
  return { title, x, y, colour, layers: [...map, pathLayer(run, inputs), ...points] };
}

export function benefitFigure(design: DesignResult): Figure {
  // The first release stored only an ideal controller's effort, which it called demand.
  const closedLoop = design.benefit.every(({ effort }) => effort !== undefined);
  const efforts = design.benefit.map(({ effort, predictedEffort }) => effort ?? predictedEffort);
  const ours = design.benefit.findIndex(({ budget }) => budget === design.budget);
  const curve = {
    name: 'Best found',
    role: 'path' as const,
    x: design.benefit.map(({ budget }) => budget),
    y: efforts,
  };
  const details = design.benefit.map(
    ({ count, sweeps }) => counted(count, 'point') + (sweeps ? `, with ${counted(sweeps, 'sweep')}` : ''),
  );
  return {
    title: 'Benefit against budget',
    note: `More ${unitOfSale(design)}s stop paying where the curve flattens.`,
    x: { label: 'Budget', fromZero: true, whole: design.budget >= 2 },
    y: { label: closedLoop ? 'Expected feedback effort' : 'Feedback demand', fromZero: true },
    layers: [
      { kind: 'line', ...curve },
      { kind: 'points', ...curve, details, size: 6 },
      {
        kind: 'points',
        name: 'This design',
        role: 'chosen',
        x: [design.budget],
        y: [efforts[ours] ?? design.predictedEffort.after],
      },
    ],
  };
}

/** The design's points or sweeps, most valuable first. */
export function byPriority(design: DesignResult): Purchase[] {
  return purchases(design).sort((a, b) => a.priority - b.priority);
}

/** What the table of them is called. */
export function designTitle(design: DesignResult): string {
  if (!hasSweeps(design)) return 'Test points';
  return design.details.every(({ sweep }) => sweep) ? 'Sweeps' : 'Sweeps and test points';
}

/** To no more digits than its uncertainty supports. */
function toPlaces(value: number, sigma: number, otherwise = 4): string {
  const decimals = 1 - Math.floor(Math.log10(sigma));
  if (!(decimals >= 0 && decimals <= 8)) return number(value, otherwise);
  return (Number(value.toFixed(decimals)) || 0).toFixed(decimals).replace('-', '−');
}

const uncertain = (value: number, sigma: number) =>
  `${toPlaces(value, sigma)} ± ${toPlaces(sigma, sigma, 2)}`;

export function designTable(run: RunResult, design: DesignResult): TextTable {
  const bought = byPriority(design);
  const named = bought.some(({ facility }) => facility !== null);
  const [swept, repeated] = [hasSweeps(design), bought.some(({ repeats }) => repeats > 1)];
  const total = bought.reduce((sum, { contribution }) => sum + Math.max(0, contribution), 0);
  const today = bought.every(({ gain }) => gain !== undefined) ? run.prediction?.before.expected : undefined;
  const quantities = design.quantities ?? design.coefficients;
  const rows = bought.map(
    ({ priority, facility, forced, cost, setupCost, gain = 0, contribution, ...one }) => {
      const expected = (name: string) => {
        const values = one.points.flatMap((i) => own(design.details[i].predicted, name) ?? []);
        if (values.length === 0) return '–';
        const sigma = own(design.details[one.points[0]].uncertainty, name) ?? 0;
        const [least, most] = extent(values);
        if (most - least <= sigma / 10) return uncertain(values[0], sigma);
        return `${toPlaces(least, sigma)} to ${toPlaces(most, sigma)}`;
      };
      return [
        forced ? `${priority} (forced)` : String(priority),
        ...(named ? [facility ?? '–'] : []),
        ...design.inputs.map((input) =>
          one.along?.input === input ? describeSweep(one.along) : number(own(one.inputs, input), 4),
        ),
        ...(swept ? [String(one.points.length)] : []),
        ...(repeated ? [String(one.repeats)] : []),
        setupCost > 0 ? `${number(cost, 5)} + ${number(setupCost, 5)} set-up` : number(cost, 5),
        today ? percent(gain / today) : total > 0 ? percent(Math.max(0, contribution) / total) : '–',
        ...quantities.map(expected),
      ];
    },
  );
  return {
    headings: [
      'Priority',
      ...(named ? ['Facility'] : []),
      ...design.inputs.map((input) => axisTitle(inputAxis(input, run.study))),
      ...(swept ? ['Points'] : []),
      ...(repeated ? ['Runs'] : []),
      'Cost',
      today ? 'Gain' : 'Contribution',
      ...quantities.map((name) => `Expected ${name}`),
    ],
    rows,
  };
}
