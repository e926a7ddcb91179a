import { extent } from '../../shared/numbers';
import type { BenefitLimit } from '../../shared/results/prediction';
import { dot } from '../linalg/vectors';
import type { ErrorModel } from '../uncertainty/error-model';
import type { Field } from '../uncertainty/field';
import type { Place, Reading } from '../uncertainty/reading';
import type { Outlook } from './outlook';

/** In ranges: a place this far along some input from every candidate is out of reach. */
const REACH = 0.1;
/** The region that is named holds the places with at least this part of the worst one's share. */
const NOTABLE = 0.2;

interface Remote {
  place: Place;
  /** Its part of the squared effort. */
  share: number;
  /** The input along which the nearest candidate is furthest. None if the coefficient has no candidate. */
  axis?: number;
}

function gapAt({ ranges }: Field, at: readonly number[], offered: Iterable<readonly number[]>) {
  let nearest: { distance: number; axis?: number } = { distance: Infinity };
  for (const other of offered) {
    let distance = 0;
    let axis = 0;
    for (let i = 0; i < ranges.length; i++) {
      const gap = Math.abs(at[i] - other[i]) / (ranges[i].max - ranges[i].min);
      if (gap > distance) [distance, axis] = [gap, i];
    }
    if (distance < nearest.distance) nearest = { distance, axis };
    if (distance <= REACH) break;
  }
  return nearest;
}

/** How much of the effort that `left` implies arises far from every reading on offer, and where most of that is. */
export function outOfReach(
  outlook: Outlook,
  left: ErrorModel,
  fields: readonly Field[],
  offered: readonly Reading[],
): Extract<BenefitLimit, { cause: 'reach' }> | undefined {
  const sites = fields.map(() => new Map<string, readonly number[]>());
  for (const { terms } of offered)
    for (const { coefficient, at } of terms) sites[coefficient].set(at.join(), at);
  let total = 0;
  const remote: Remote[] = [];
  for (const path of outlook.paths()) {
    path.forEach((places, g) => {
      const [covariance, size] = [left.covariance(places), places.length];
      places.forEach((place, p) => {
        const row = (matrix: Float64Array) => matrix.subarray(p * size, (p + 1) * size);
        const share = Math.max(0, dot(row(covariance), row(outlook.grams[g])));
        const { distance, axis } = gapAt(
          fields[place.coefficient],
          place.at,
          sites[place.coefficient].values(),
        );
        total += share;
        if (distance > REACH) remote.push({ place, share, axis });
      });
    });
  }
  const sum = (some: Remote[]) => some.reduce((part, { share }) => part + share, 0);
  const regions = new Map<string, Remote[]>();
  for (const one of remote) {
    const key = `${one.place.coefficient} ${one.axis}`;
    regions.set(key, [...(regions.get(key) ?? []), one]);
  }
  const [worst] = [...regions.values()].sort((a, b) => sum(b) - sum(a));
  if (!worst || !(sum(worst) > 0)) return undefined;
  const [{ place, axis }] = worst;
  const { name, inputs } = fields[place.coefficient].stated;
  const found = { cause: 'reach' as const, share: sum(remote) / total, coefficient: name };
  if (axis === undefined) return found;
  const peak = extent(worst.map(({ share }) => share))[1];
  const [from, to] = extent(
    worst.filter(({ share }) => share >= NOTABLE * peak).map((one) => one.place.at[axis]),
  );
  return { ...found, input: inputs[axis], from, to };
}
