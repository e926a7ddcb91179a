import { InputError } from '../../../shared/problems';
import { Random } from '../../../shared/random';
import { own } from '../../../shared/records';
import type { DesignResult, PointDetails } from '../../../shared/results/design';
import { unknownName } from '../../../shared/suggest';

/** One row of a run matrix. */
export interface Run extends PointDetails {
  inputs: Record<string, number>;
  /** From 1. */
  repeat: number;
}

interface Ordering {
  order: 'sweep' | 'random';
  seed: number;
  repeats: number;
  facility?: string;
}

/** A heading of ours, made to differ from every input and coefficient: a study may have an input called `cost`. */
export function ownHeading(heading: string, studyNames: readonly string[]): string {
  return studyNames.some((name) => name.toLowerCase() === heading) ? `${heading} of point` : heading;
}

/**
 * The design's points in the order of running: by facility, then by set-up, and within a set-up as a sweep or
 * at random. Repeats are whole passes over the set-up, so that drift shows as a difference between them.
 */
export function orderRuns(design: DesignResult, { order, seed, repeats, facility }: Ordering): Run[] {
  const listed = design.facilities.flatMap(({ name }) => name ?? []);
  if (facility !== undefined && !listed.includes(facility))
    throw new InputError(unknownName('facility', facility, listed));
  const points = design.points.map((inputs, i) => ({ ...design.details[i], inputs }));
  const random = new Random(seed);
  const value = (point: { inputs: Run['inputs'] }, input: string | null) =>
    (input && own(point.inputs, input)) || 0;

  return design.facilities
    .flatMap(({ name, setupPer }) => {
      // Each input is swept in turn inside the one after it: alpha changes faster than beta.
      const keys = [setupPer, ...design.inputs.toReversed()];
      const sweep = points
        .filter((point) => point.facility === name)
        .sort((a, b) => keys.map((key) => value(a, key) - value(b, key)).find(Boolean) ?? 0);
      return [...new Set(sweep.map((point) => value(point, setupPer)))].flatMap((setting) => {
        const group = sweep.filter((point) => value(point, setupPer) === setting);
        const setupCost = group.reduce((sum, point) => sum + point.setupCost, 0);
        return Array.from({ length: repeats }, (_, pass) =>
          (order === 'random' ? random.shuffled(group) : group).map((point) => ({
            ...point,
            repeat: pass + 1,
          })),
        )
          .flat()
          .map((run, i) => ({ ...run, setupCost: i === 0 ? setupCost : 0 }));
      });
    })
    .filter((run) => facility === undefined || run.facility === facility);
}
