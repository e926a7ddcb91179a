import { extent } from '../numbers';
import { own } from '../records';
import type { DesignCandidate, DesignResult } from '../results/design';
import type { RunResult } from '../results/run';
import type { Figure, Layer } from './chart/figure';
import { sumOnto, type Grid } from './grids';
import { interpolate } from './histories';
import { designLayers, markLayer, pathLayer } from './overlays';
import { unitOfSale } from './purchases';
import { demandGrid, rankedSensitivities } from './sensitivity';
import { counted, inputAxis, number, percent, type Fact } from './words';

/** A bound that leaves more than this of the effort in question says nothing that an engineer can use. */
const USEFUL_GAP = 0.5;
/** The least share of the demand for which a coefficient's inputs may frame the map. */
const MATTERS = 0.05;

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

/** The one or two inputs on which the design is first shown: of those that matter, the pair that best spreads it. */
export function designInputs(run: RunResult): string[] {
  const ranked = rankedSensitivities(run).filter(({ inputs }) => inputs.length > 0);
  const pairs = ranked
    .filter(({ share }, rank) => rank === 0 || share >= MATTERS)
    .flatMap(({ inputs }) =>
      inputs.flatMap((first, i) => inputs.slice(i + 1).map((second) => [first, second])),
    );
  const points = run.design?.points ?? [];
  const spots = (inputs: string[]) =>
    new Set(points.map((point) => inputs.map((input) => own(point, input)).join())).size;
  const leading = ranked.at(0)?.inputs.slice(0, 2) ?? [];
  return pairs.reduce((best, pair) => (spots(pair) > spots(best) ? pair : best), leading);
}

/** The candidates and the chosen points among one or two inputs, over the feedback demand. `soFar` replaces those chosen. */
export function designFigure(
  run: RunResult,
  design: DesignResult,
  inputs: string[],
  soFar?: Record<string, number>[],
): Figure {
  const demand = demandAmong(run, inputs);
  const curve = inputs.length === 1 ? { x: demand?.axes[0] ?? [0], y: demand?.values ?? [0] } : undefined;
  const height = curve && ((x: number) => interpolate(curve.x, curve.y, x));
  const marks = (name: string, state: DesignCandidate['state'], size: number) => {
    const those = design.candidates.filter(
      (candidate) => (soFar && candidate.state === 'chosen' ? 'free' : candidate.state) === state,
    );
    const role = state === 'forbidden' || state === 'measured' ? state : 'faint';
    return markLayer(run, { name, role, size }, those, inputs, height);
  };
  const points = [
    ...marks('Candidate', 'free', curve ? 6 : 4),
    ...marks('Forbidden', 'forbidden', 9),
    ...marks('Measured', 'measured', 8),
    ...(soFar
      ? markLayer(
          run,
          { name: 'Best so far', role: 'chosen', size: 14 },
          soFar.map((point) => ({ inputs: point })),
          inputs,
          height,
        )
      : designLayers(run, inputs, height)),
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
          backdrop: true,
        },
      ]
    : [];
  const colour = demand && { label: `${label} (% of peak)`, min: 0, max: 100, ramp: 'heat' as const };
  return { title, x, y, colour, layers: [...map, pathLayer(run, inputs), ...points] };
}

export function benefitFigure({ prediction }: RunResult, design: DesignResult): Figure {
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
  const range: Layer[] = prediction
    ? [
        {
          kind: 'line',
          name: 'Its likely range',
          role: 'before',
          x: [design.budget, design.budget],
          y: [prediction.after.low, prediction.after.high],
        },
      ]
    : [];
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
      ...range,
    ],
  };
}
