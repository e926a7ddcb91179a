import { extent, linspace } from '../numbers';
import { own } from '../records';
import type { CoefficientSensitivity, RunResult } from '../results/run';
import type { ColourScale, Figure, Layer } from './chart/figure';
import { coordinates, mainPlane } from './flight-path';
import { peakIndices, projection, slice, sumOnto, type Grid } from './grids';
import { analysed, column, interpolate, planAxis, resample } from './histories';
import { designLayers, pathLayer } from './overlays';
import { inSentence } from './vocabulary';
import {
  coefficientLabel,
  inputAxis,
  inputLabel,
  listed,
  number,
  percent,
  withUnit,
  type Finding,
} from './words';

export interface NamedSensitivity extends CoefficientSensitivity {
  name: string;
}

/** The finding names the narrowest stretch that holds this much of the leading coefficient's demand. */
const HOT_SHARE = 0.6;
const PATH_DOTS = 70;
/** Of the peak. A map need not frame fainter cells, and in three dimensions they would hide the rest. */
const VISIBLE_SHARE = 0.1;

export function rankedSensitivities(run: RunResult): NamedSensitivity[] {
  const all = Object.entries(run.sensitivities ?? {}).map(([name, one]) => ({ name, ...one }));
  // After a round, what counts is the doubt that is left.
  const demands = all.map((one) =>
    one.doubtLeft ? demandGrid(one).values.reduce((sum, value) => sum + value, 0) : one.share,
  );
  const total = demands.reduce((sum, demand) => sum + demand, 0) || 1;
  return all.map((one, k) => ({ ...one, share: demands[k] / total })).sort((a, b) => b.share - a.share);
}

/** The first few of coefficients in order of rank: all of them if they are not many more. */
export const leadingFew = <Item>(ranked: Item[], few: number) =>
  ranked.length > few + 1 ? ranked.slice(0, few) : ranked;

const gridOf = ({ axes, values }: CoefficientSensitivity): Grid => ({
  axes: axes.map((axis) => axis.values),
  values,
});

/** (d_i a_i)²: what each basis function adds to the feedback demand, less what has been measured away. */
export function demandGrid(one: CoefficientSensitivity): Grid {
  return {
    ...gridOf(one),
    values: one.values.map((value, i) => (value * one.errorWeights[i] * (one.doubtLeft?.[i] ?? 1)) ** 2),
  };
}

/** The fewest neighbouring entries that hold `wanted` of the sum, and the share that they do hold. */
export function hottestStretch(
  values: number[],
  wanted: number,
): { from: number; to: number; share: number } {
  const sums = [0];
  for (const value of values) sums.push(sums[sums.length - 1] + value);
  const total = sums[values.length];
  for (let length = 1; length <= values.length; length++) {
    const held = sums.slice(length).map((sum, from) => sum - sums[from]);
    const best = extent(held)[1];
    const from = held.indexOf(best);
    if (best >= wanted * total) return { from, to: from + length - 1, share: best / total };
  }
  return { from: 0, to: values.length - 1, share: 1 };
}

/** A grid value, without the digits that the grid's spacing does not support. */
function asCoarseAs(axis: number[], index: number): number {
  const value = axis[index];
  const unit = 10 ** Math.floor(Math.log10(axis[1] - axis[0]));
  const isRound = Math.abs(Number(value.toPrecision(3)) - value) <= 1e-9 * Math.abs(value);
  return isRound || !(unit > 0) ? value : Math.round(value / unit) * unit;
}

export function sensitivityFinding(run: RunResult): Finding {
  const { study } = run;
  const [top, ...others] = rankedSensitivities(run);
  if (!top || !(top.share > 0)) {
    return { text: 'No error in the coefficients calls for any feedback on this plan.', tone: 'neutral' };
  }
  let [where, share] = ['', top.share];
  if (top.inputs.length > 0) {
    const { axes, values } = sumOnto(demandGrid(top), [0]);
    const stretch = hottestStretch(values, HOT_SHARE);
    const [input] = top.inputs;
    const [subject, prefix] = input === 'mach' ? ['', 'Mach '] : [` where ${inputLabel(input)} is`, ''];
    const [from, to] = [stretch.from, stretch.to].map((i) =>
      withUnit(asCoarseAs(axes[0], i), own(study.inputUnits, input), 6),
    );
    where = subject + (from === to ? ` near ${prefix}${from}` : ` between ${prefix}${from} and ${to}`);
    share *= stretch.share;
  }
  const label = coefficientLabel(top.name, study);
  const shares = [top, ...others].slice(0, 4).map((one) => `${one.name} ${percent(one.share)}`);
  return {
    text: `${label === top.name ? `Error in ${label}` : label}${where} causes ${percent(share)} of the feedback demand${top.doubtLeft ? ' that is left' : ''}.`,
    detail: `Sensitivity is the feedback needed to make up for a small error in the model at one place.${others.length > 0 ? ` Over the whole flight the ${others.length > 3 ? 'largest ' : ''}shares are ${listed(shares)}.` : ''}`,
    tone: 'neutral',
  };
}

function heatScale(values: number[]): ColourScale {
  return { label: 'Sensitivity', min: 0, max: extent(values)[1], ramp: 'heat' };
}

function curveFigure(run: RunResult, one: NamedSensitivity, title: string): Figure {
  const curve = { x: one.axes[0].values, y: one.values };
  const stretch = hottestStretch(demandGrid(one).values, HOT_SHARE);
  const spans = [{ from: curve.x[stretch.from], to: curve.x[stretch.to] }];
  const hottest: Layer = {
    kind: 'spans',
    name: `Most of the demand${one.doubtLeft ? ' that is left' : ''}`,
    role: 'before',
    spans,
  };
  return {
    title,
    x: inputAxis(one.inputs[0], run.study),
    y: { label: 'Sensitivity', fromZero: true },
    layers: [
      ...(stretch.share > 0 ? [hottest] : []),
      { kind: 'line', name: 'Sensitivity', role: 'path', unlisted: true, ...curve },
      { kind: 'points', name: 'Sensitivity', role: 'path', unlisted: true, size: 4, ...curve },
      ...designLayers(run, one.inputs, (x) => interpolate(curve.x, curve.y, x)),
    ],
  };
}

function mapFigure(run: RunResult, one: NamedSensitivity, title: string, { axes, values }: Grid): Figure {
  const inputs = one.inputs.slice(0, 2);
  const colour = heatScale(one.values);
  const warm = one.centres.filter((_, i) => one.values[i] >= VISIBLE_SHARE * colour.max);
  return {
    title,
    x: { ...inputAxis(inputs[0], run.study), include: warm.map((centre) => centre[0]) },
    y: { ...inputAxis(inputs[1], run.study), include: warm.map((centre) => centre[1]) },
    colour,
    layers: [
      { kind: 'map', name: one.name, role: 'faint', x: axes[0], y: axes[1], values, backdrop: true },
      pathLayer(run, inputs),
      ...designLayers(run, inputs),
    ],
  };
}

/** A curve for one input, a map for two, and the paper's projection for more. None for a constant. */
export function sensitivityFigure(run: RunResult, one: NamedSensitivity): Figure | undefined {
  const label = coefficientLabel(one.name, run.study);
  const title =
    run.study.coefficients.length > 1
      ? `${label}: ${percent(one.share)} of the demand`
      : `Sensitivity to ${inSentence(label, one.name)}`;
  if (one.inputs.length === 0) return undefined;
  if (one.inputs.length === 1) return curveFigure(run, one, title);
  if (one.inputs.length === 2) return mapFigure(run, one, title, gridOf(one));
  const note = `Averaged over ${listed(one.inputs.slice(2).map(inputLabel))}, keeping the peak.`;
  return { ...mapFigure(run, one, title, projection(gridOf(one))), note };
}

/** For each input after the second, the position on its axis at which the sensitivity peaks. */
export const peakSlice = (one: NamedSensitivity) => peakIndices(gridOf(one)).slice(2);

export function sliceFigure(run: RunResult, one: NamedSensitivity, held: number[]): Figure {
  const places = held.map((index, i) => {
    const input = one.inputs[i + 2];
    return `${inputLabel(input)} = ${withUnit(one.axes[i + 2].values[index], own(run.study.inputUnits, input))}`;
  });
  return mapFigure(run, one, `${one.name} at ${places.join(', ')}`, slice(gridOf(one), held));
}

/** A coefficient of three or more inputs, among its first three. */
export function volumeFigure(run: RunResult, one: NamedSensitivity): Figure {
  const inputs = one.inputs.slice(0, 3);
  const colour = heatScale(one.values);
  const visible = [...one.values.keys()].filter((i) => one.values[i] >= VISIBLE_SHARE * colour.max);
  visible.sort((a, b) => one.values[a] - one.values[b]);
  const [x, y, z] = inputs.map((_, axis) => visible.map((i) => one.centres[i][axis]));
  const axes = inputs.map((input, i) => ({
    ...inputAxis(input, run.study),
    include: extent(one.axes[i].values),
  }));
  const values = visible.map((i) => one.values[i]);
  return {
    title: `${one.name} in ${listed(inputs.map(inputLabel))}`,
    note: `Only cells above ${percent(VISIBLE_SHARE)} of the peak are drawn. Drag to rotate.`,
    x: axes[0],
    y: axes[1],
    z: axes[2],
    colour,
    layers: [
      { kind: 'points', name: one.name, role: 'faint', unlisted: true, x, y, z, values, size: 8 },
      pathLayer(run, inputs),
      ...designLayers(run, inputs),
    ],
  };
}

/** The plan, and one state's rate over time, under dots coloured by a coefficient's sensitivity. */
export function alongPathFigures(run: RunResult, one: NamedSensitivity, state: string): Figure[] {
  const { study } = run;
  const shown = analysed(run);
  const { time, finalTime, states } = shown.plan;
  const times = linspace(0, finalTime, PATH_DOTS);
  const colour = heatScale(one.alongPath);
  const dotted = (x: number[], y: number[]): Layer[] => [
    { kind: 'line', name: 'Reference', role: 'faint', unlisted: true, x, y, time },
    {
      kind: 'points',
      name: one.name,
      role: 'faint',
      unlisted: true,
      x: resample(time, x, times),
      y: resample(time, y, times),
      values: resample(time, one.alongPath, times),
      size: 9,
    },
  ];
  const unit = study.states.find(({ name }) => name === state)?.unit;
  const rate: Figure = {
    title: `Rate of ${state}, coloured by sensitivity to ${one.name}`,
    x: planAxis(run, analysed(run).plan),
    y: {
      label: `d${state}/dt`,
      unit: unit && study.timeUnit && `${unit}/${study.timeUnit}`.replace(/\/s\/s$/, '/s²'),
    },
    colour,
    layers: dotted(time, column(shown.path.rates, state)),
  };
  const plane = mainPlane(run, shown);
  if (plane.length < 2) return [rate];
  const { x, y } = coordinates(states, plane);
  const title = `Path, coloured by sensitivity to ${one.name}`;
  return [{ title, x: plane[0].axis, y: plane[1].axis, colour, layers: dotted(x, y) }, rate];
}

/** The state whose rate is shown at first: altitude, or else the second. */
export const defaultRateState = ({ study }: RunResult) =>
  study.view?.position[2] ?? (study.states[1] ?? study.states[0]).name;

export function rankingFigure(run: RunResult): Figure {
  const ranked = rankedSensitivities(run);
  const x = ranked.map(({ share }) => 100 * share);
  return {
    title: 'Ranking of coefficients',
    note: 'Sensitivity weighted by each one’s expected error.',
    x: { label: 'Share of the feedback demand', unit: '%', fromZero: true },
    y: { label: 'Coefficient', categories: ranked.map(({ name }) => name), reversed: true },
    layers: [
      {
        kind: 'bars',
        name: 'Share',
        role: 'after',
        unlisted: true,
        x,
        labels: ranked.map(({ share }) => percent(share)),
      },
    ],
  };
}

export function singularFigure({ singular }: RunResult): Figure {
  const y = singular?.values ?? [];
  const samples = {
    name: 'Singular value',
    role: 'after' as const,
    unlisted: true,
    x: y.map((_, i) => i + 1),
    y,
  };
  return {
    title: 'Singular values',
    note: 'The faster they fall, the fewer patterns of error matter.',
    x: { label: 'Pattern of error', whole: true },
    y: { label: 'Singular value', log: true },
    layers: [
      { kind: 'line', ...samples },
      { kind: 'points', ...samples },
    ],
  };
}

const MOST_BASIS_CURVES = 60;

/** The bumps by which the model is perturbed, along a coefficient's first input. */
export function basisFigure(run: RunResult, one: NamedSensitivity): Figure {
  const [{ values, width }] = one.axes;
  const stride = Math.ceil(values.length / MOST_BASIS_CURVES);
  const offsets = linspace(-3, 3, 41);
  return {
    title: 'Basis functions',
    note: `The model is perturbed by one bump at a time${stride > 1 ? `; one in ${stride} is drawn` : ''}.`,
    x: inputAxis(one.inputs[0], run.study),
    y: { label: 'Weight', fromZero: true },
    layers: values
      .filter((_, i) => i % stride === 0)
      .map((centre, i) => ({
        kind: 'line',
        name: `Bump at ${number(centre)}`,
        role: i === Math.floor(values.length / stride / 2) ? 'path' : 'faint',
        unlisted: true,
        x: offsets.map((offset) => centre + offset * width),
        y: offsets.map((offset) => Math.exp(-(offset ** 2))),
      })),
  };
}
