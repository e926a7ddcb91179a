import { extent } from '../numbers';
import type { RunResult } from '../results/run';
import type { FitMethod } from '../table';
import type { FitError, FitReport, FitView } from '../table-view';
import type { Axis, Figure, Layer } from './chart/figure';
import { coverageFinding, outsideMarks } from './coverage';
import { analysed, column } from './histories';
import { pathLayer } from './overlays';
import { inputLabel, number, percent, type Fact, type Finding, type TextTable } from './words';

export const FIT_NAMES: Record<FitMethod, string> = {
  monotone: 'Monotone',
  spline: 'Spline',
  polynomial: 'Polynomial',
  smooth: 'Smoothing',
};

/** Tables hold their angles in degrees. */
function tableAxis(input: string): Axis {
  return { label: inputLabel(input), unit: input === 'alpha' || input === 'beta' ? 'deg' : undefined };
}

const dataExtent = ({ curves, map }: FitView) =>
  extent(
    map ? map.data.map(([, , value]) => value) : curves.flatMap(({ data }) => data.map(([, value]) => value)),
  );

export function fitFinding(view: FitView, run?: RunResult): Finding {
  const { name, crossValidated } = view;
  const [min, max] = dataExtent(view);
  const share =
    crossValidated && max > min ? ` (${percent(crossValidated.rms / (max - min))} of its range)` : '';
  const text = crossValidated
    ? `Between the table’s points, the fit of ${name} is good to about ${number(crossValidated.rms, 2)}${share}.`
    : `${name} has too few points to test its fit.`;
  if (!run)
    return { text, detail: 'Run the study to see where the flight crosses the table.', tone: 'neutral' };

  return { text, ...coverageFinding(run, name) };
}

/** An interpolating fit misses its own points only by rounding. */
function errorText(error: FitError | undefined): string {
  return !error
    ? '–'
    : error.max < 1e-12
      ? 'none'
      : `${number(error.rms, 2)} rms, ${number(error.max, 2)} max`;
}

export function fitFacts({ misfit, crossValidated }: FitView): Fact[] {
  return [
    { label: 'Misfit', value: errorText(misfit), hint: 'At the points that were fitted.' },
    { label: 'Cross-validated', value: errorText(crossValidated), hint: 'At points held out of the fit.' },
  ];
}

export function fitsTable(fits: FitReport[]): TextTable {
  return {
    headings: ['Fit', 'Misfit', 'Cross-validated'],
    rows: fits.map(({ method, misfit, crossValidated }) => [
      FIT_NAMES[method],
      errorText(misfit),
      errorText(crossValidated),
    ]),
  };
}

/** The plan's inputs can be drawn over a table only where the study calls them what the table does. */
const flies = (run: RunResult | undefined, inputs: string[]): run is RunResult =>
  run !== undefined && inputs.every((input) => column(analysed(run).path.inputs, input).length > 0);

const somePoints = (drawn: number, { inSlice }: FitView) =>
  drawn < inSlice.points ? `${number(drawn, 9)} of ${number(inSlice.points, 9)} points are drawn. ` : '';

export function fitCurvesFigure(view: FitView, run?: RunResult): Figure | undefined {
  const { name, along, across, curves, inSlice } = view;
  if (along === undefined) return undefined;
  const layers = curves.flatMap(({ at, fit, data, outside }): Layer[] => {
    const level = across === undefined ? '' : ` at ${inputLabel(across)} ${number(at)}`;
    const look = { role: 'after' as const, unlisted: across !== undefined };
    const columns = (points: [number, number][]) => ({
      x: points.map(([x]) => x),
      y: points.map(([, y]) => y),
    });
    const values = at === undefined ? undefined : data.map(() => at);
    // Each part takes one point of the other, so that they join.
    const part = (isOutside: boolean) =>
      columns(
        fit.map(([x, y], i) => [x, [i - 1, i, i + 1].some((k) => outside?.[k] === isOutside) ? y : NaN]),
      );
    const extrapolated: Layer[] = outside
      ? [{ kind: 'line', name: 'Extrapolated', role: 'faint', stray: true, ...part(true) }]
      : [];
    return [
      ...extrapolated,
      { kind: 'line', name: `Fit${level}`, ...look, ...(outside ? part(false) : columns(fit)), value: at },
      { kind: 'points', name: `Data${level}`, ...look, ...columns(data), values, size: 5.5 },
    ];
  });
  if (flies(run, [along])) {
    const { plan, path } = analysed(run);
    const flight = { x: column(path.inputs, along), y: column(path.coefficients, name), time: plan.time };
    layers.push({ kind: 'line', name: 'Flight', role: 'overMap', ...flight });
  }
  const drawn =
    across !== undefined && curves.length < inSlice.levels
      ? `${curves.length} of the table’s ${number(inSlice.levels, 9)} values of ${inputLabel(across)} are drawn. `
      : somePoints(curves.flatMap(({ data }) => data).length, view);
  const [min, max] = extent(curves.map(({ at }) => at ?? 0));
  return {
    title: `${name}: data against fit`,
    note: `${drawn}Dots are the table, and lines the fit.`,
    x: tableAxis(along),
    y: { label: name },
    colour: across === undefined ? undefined : { label: inputLabel(across), min, max, ramp: 'value' },
    layers,
  };
}

export function fitMapFigure(view: FitView, run?: RunResult): Figure | undefined {
  const { name, along, across, map } = view;
  if (!map || along === undefined || across === undefined) return undefined;
  const [x, y, values] = [0, 1, 2].map((i) => map.data.map((point) => point[i]));
  const supported = map.values.map((value, i) => (map.outside?.[i] ? NaN : value));
  const [min, max] = extent([...supported, ...values]);
  const flight: Layer[] = flies(run, [across, along])
    ? [{ ...pathLayer(run, [across, along]), role: 'overMap' }, ...outsideMarks(run, name, [across, along])]
    : [];
  return {
    title: `${name} over ${inputLabel(across)} and ${inputLabel(along)}`,
    note: `${somePoints(map.data.length, view)}A dot that stands out from its ground is a point that the fit misses.${map.outside ? ' Blank parts have no data.' : ''}`,
    x: tableAxis(across),
    y: tableAxis(along),
    colour: { label: name, min, max, ramp: 'value' },
    layers: [
      { kind: 'map', name: 'Fit', role: 'faint', x: map.x, y: map.y, values: supported },
      { kind: 'points', name: 'Data', role: 'faint', unlisted: true, x, y, values, size: 6 },
      ...flight,
    ],
  };
}
