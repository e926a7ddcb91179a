import type { Samples } from '../../shared/table';
import type { FitError } from '../../shared/table-view';
import { fitSurface, type Fit } from './fit';
import { distinctLevels, nearestLevel } from './points';
import type { Surface } from './surface';

const FOLDS = 5;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** Above this, one fold for each input already holds out plenty. */
const MANY_POINTS = 50_000;
const MANY_INPUTS = 4;
/** By the number of inputs: how many of a fold's points are checked. Each costs ten times more with every input. */
const MOST_CHECKED = [0, 50_000, 5000, 2000, 500, 100, 20];

/** The surface minus the data, at each sample. */
export function residuals(surface: Surface, { coordinates, values }: Samples): number[] {
  const [place, out] = [new Float64Array(surface.dimension), new Float64Array(1)];
  return values.map((value, point) => {
    for (let i = 0; i < place.length; i++) place[i] = coordinates[i][point] ?? 0;
    surface.evaluate(place, 0, out);
    return out[0] - value;
  });
}

export function errorOf(differences: number[]): FitError {
  const squares = differences.reduce((sum, difference) => sum + difference ** 2, 0);
  const max = differences.reduce((largest, difference) => Math.max(largest, Math.abs(difference)), 0);
  return { rms: Math.sqrt(squares / differences.length), max };
}

/**
 * The error at points that the fit has not seen. Whole inner levels of each input are held out in turn, since
 * a single point is easily guessed from its own sweep. Gives nothing when no input has three levels.
 */
export function crossValidate(samples: Samples, { options }: Fit): FitError | undefined {
  const allLevels = samples.coordinates.map(distinctLevels);
  const dimension = allLevels.filter((levels) => levels.length > 1).length;
  const isLarge = samples.values.length > MANY_POINTS || dimension > MANY_INPUTS;
  const differences = samples.coordinates.flatMap((coordinate, i) => {
    const levels = allLevels[i];
    if (levels.length < 3) return [];
    const folds = coordinate.map((value) => {
      const level = nearestLevel(levels, value);
      return level === 0 || level === levels.length - 1 ? -1 : (level - 1) % FOLDS;
    });
    const count = isLarge ? 1 : Math.min(FOLDS, levels.length - 2);
    return Array.from({ length: count }, (_, fold) => {
      const kept = subset(samples, (point) => folds[point] !== fold);
      const heldOut = subset(samples, (point) => folds[point] === fold);
      // Steps of the golden ratio spread evenly over a grid of any shape.
      const share = MOST_CHECKED[dimension] / heldOut.values.length;
      const checked = subset(heldOut, (point) => (point * GOLDEN_RATIO) % 1 < share);
      return residuals(fitSurface(kept, options).surface, checked);
    }).flat();
  });
  return differences.length > 0 ? errorOf(differences) : undefined;
}

function subset(samples: Samples, keeps: (point: number) => boolean): Samples {
  const pick = (list: number[]) => list.filter((_, point) => keeps(point));
  return { ...samples, coordinates: samples.coordinates.map(pick), values: pick(samples.values) };
}
