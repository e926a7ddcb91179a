import { linspace } from '../../shared/numbers';
import { own } from '../../shared/records';
import { FIT_METHODS, type FitOptions, type Samples } from '../../shared/table';
import type { FitCurve, FitMap, FitReport, FitView, ViewChoice } from '../../shared/table-view';
import { fitSurface, type Fit } from './fit';
import { distinctLevels, nearestLevel } from './points';
import { valueAt } from './surface';
import { crossValidate, errorOf, residuals } from './validation';

const MOST_CURVES = 10;
const CURVE_STEPS = 121;
const MAP_STEPS = 61;
const MOST_POINTS = 3000;

export function reportFit(samples: Samples, fit: Fit): FitReport {
  const { method, options, warnings } = fit;
  const misfit = errorOf(residuals(fit.surface, samples));
  return { method, options, misfit, crossValidated: crossValidate(samples, fit), warnings };
}

/** Every kind of fit that these points allow, so that the user can choose between them. */
export function compareFits(samples: Samples, options: FitOptions = {}): FitReport[] {
  const chosen = fitSurface(samples, options);
  return FIT_METHODS.flatMap((method) => {
    const fit = method === chosen.method ? chosen : fitSurface(samples, { fit: method });
    return fit.method === method ? reportFit(samples, fit) : [];
  });
}

/** The data against the fit: curves along one input, one for each level of a second, and a map of both. */
export function viewFit(samples: Samples, options: FitOptions = {}, choice: ViewChoice = {}): FitView {
  const { name, inputs, coordinates, values } = samples;
  const fit = fitSurface(samples, options);
  const levels = coordinates.map(distinctLevels);
  const varying = [...inputs.keys()].filter((i) => levels[i].length > 1);
  const firstOf = (candidates: number[], ...names: (string | undefined)[]): number | undefined =>
    names.map((wanted) => candidates.find((i) => inputs[i] === wanted)).find((i) => i !== undefined) ??
    candidates[0];
  const along = firstOf(varying, choice.along, 'alpha');
  const across = firstOf(
    varying.filter((i) => i !== along),
    choice.across,
    'mach',
  );
  const others = varying.filter((i) => i !== along && i !== across);

  const place = levels.map((sites) => sites[0] ?? 0);
  for (const i of others) place[i] = levels[i][nearestLevel(levels[i], own(choice.at, inputs[i]) ?? 0)];
  const placeWith = (x: number, y: number) =>
    place.map((held, i) => (i === along ? x : i === across ? y : held));
  const valueWith = (x: number, y: number) => valueAt(fit.surface, placeWith(x, y));
  const whichOutside = (places: number[][]) => {
    const outside = places.map((at) => fit.surface.coverage?.gapAt(at) !== undefined);
    return outside.includes(true) ? { outside } : {};
  };
  const spread = (i: number, count: number) => linspace(levels[i][0], levels[i][levels[i].length - 1], count);
  const near = (i: number, level: number) => {
    // Scattered points lie on no level, so a slice takes those close to it.
    const scattered = levels[i].length > values.length / 2;
    const [min, max] = spread(i, 2);
    const reach = (max - min) * (scattered ? 0.5 / MOST_CURVES : 1e-7);
    return (point: number) => Math.abs(coordinates[i][point] - level) <= reach;
  };
  const inSlice = others.reduce((kept, i) => kept.filter(near(i, place[i])), [...values.keys()]);

  let curves: FitCurve[] = [];
  let map: FitMap | undefined;
  if (along !== undefined) {
    const x = spread(along, CURVE_STEPS);
    const curve = (points: number[], at?: number): FitCurve => ({
      at,
      fit: x.map((position) => [position, valueWith(position, at ?? 0)]),
      ...whichOutside(x.map((position) => placeWith(position, at ?? 0))),
      data: thin(points, MOST_POINTS / MOST_CURVES).map((point) => [
        coordinates[along][point],
        values[point],
      ]),
    });
    curves =
      across === undefined
        ? [curve(inSlice)]
        : thin([...levels[across]], MOST_CURVES).map((at) => curve(inSlice.filter(near(across, at)), at));
  }
  if (along !== undefined && across !== undefined) {
    const [x, y] = [spread(across, MAP_STEPS), spread(along, MAP_STEPS)];
    map = {
      x,
      y,
      values: x.flatMap((u) => y.map((v) => valueWith(v, u))),
      ...whichOutside(x.flatMap((u) => y.map((v) => placeWith(v, u)))),
      data: thin(inSlice, MOST_POINTS).map((k) => [coordinates[across][k], coordinates[along][k], values[k]]),
    };
  }
  return {
    name,
    ...reportFit(samples, fit),
    along: along === undefined ? undefined : inputs[along],
    across: across === undefined ? undefined : inputs[across],
    held: others.map((i) => ({ name: inputs[i], value: place[i], levels: thin([...levels[i]], 50) })),
    curves,
    inSlice: { levels: across === undefined ? 1 : levels[across].length, points: inSlice.length },
    map,
  };
}

/** At most `count` items, evenly spread, with both ends. */
function thin<T>(items: T[], count: number): T[] {
  return items.length <= count
    ? items
    : linspace(0, items.length - 1, count).map((k) => items[Math.round(k)]);
}
