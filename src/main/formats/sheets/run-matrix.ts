import { InputError } from '../../../shared/problems';
import { Random } from '../../../shared/random';
import { own } from '../../../shared/records';
import type { DesignResult } from '../../../shared/results/design';
import { purchases, setupsBought, termsOf, type Purchase } from '../../../shared/results/purchases';
import { unknownName } from '../../../shared/suggest';

/** One row of a run matrix: a point or a sweep, run once, with the set-ups that it is the first to need. */
export interface Run extends Purchase {
  /** Both from 1. */
  number: number;
  repeat: number;
}

interface Ordering {
  order: 'sweep' | 'random';
  seed: number;
  /** In place of the design's own. */
  repeats?: number;
  facility?: string;
}

/** A heading of ours, made to differ from every input and coefficient: a study may have an input called `cost`. */
export function ownHeading(heading: string, studyNames: readonly string[]): string {
  return studyNames.some((name) => name.toLowerCase() === heading) ? `${heading} of point` : heading;
}

const settingOf = ({ inputs }: Purchase, input: string) => own(inputs, input) ?? 0;

/**
 * Groups that agree in all of `inputs`, with the first input changing least often. Where one changes, those inside it
 * stay as they are if they can: a group starts at the setting of the run `before`, and ends at one that comes `after`.
 */
function nested(
  runs: Purchase[],
  inputs: readonly string[],
  before?: Purchase,
  after: Purchase[] = [],
): Purchase[][] {
  if (inputs.length === 0) return [runs];
  const [input, ...inner] = inputs;
  const rising = [...new Set(runs.map((run) => settingOf(run, input)))].sort((a, b) => a - b);
  const present = before && settingOf(before, input);
  const fromTop = present !== undefined && 2 * present > rising[0] + rising[rising.length - 1];
  const values = fromTop ? rising.toReversed() : rising;
  const first = values.find((value) => value === present);
  const last = values.findLast(
    (value) => value !== first && after.some((run) => settingOf(run, input) === value),
  );
  const groups = [first, ...values.filter((value) => value !== first && value !== last), last]
    .filter((value) => value !== undefined)
    .map((value) => runs.filter((run) => settingOf(run, input) === value));
  const ordered: Purchase[][] = [];
  groups.forEach((group, g) =>
    ordered.push(...nested(group, inner, ordered.at(-1)?.at(-1) ?? before, groups[g + 1] ?? after)),
  );
  return ordered;
}

/**
 * The design in the order of running: by facility, then by set-up, and within a set-up in order or at random.
 * Repeats are whole passes over the set-up, so that drift shows as a difference between them.
 */
export function orderRuns(design: DesignResult, { order, seed, repeats, facility }: Ordering): Run[] {
  const listed = design.facilities.flatMap(({ name }) => name ?? []);
  if (facility !== undefined && !listed.includes(facility))
    throw new InputError(unknownName('facility', facility, listed));
  const [bought, random] = [purchases(design), new Random(seed)];
  const unpaid = new Set(setupsBought(design));
  const payFor = (run: Purchase) => {
    const due = [...unpaid].filter(
      ({ facility, inputs }) =>
        facility === run.facility &&
        Object.keys(inputs).every((input) => settingOf(run, input) === inputs[input]),
    );
    for (const setup of due) unpaid.delete(setup);
    return due.reduce((sum, { cost }) => sum + cost, 0);
  };

  return design.facilities
    .flatMap(({ name }) => {
      const terms = termsOf(design, name);
      // Each input is stepped through inside the one after it: alpha changes faster than beta.
      const rest = design.inputs
        .toReversed()
        .filter((input) => !terms.setups.includes(input) && input !== terms.sweep);
      const sorted = bought
        .filter((one) => one.facility === name)
        .sort((a, b) => rest.map((input) => settingOf(a, input) - settingOf(b, input)).find(Boolean) ?? 0);
      // Whatever a sweep holds fixed may be a change to the model, though the study puts no price on it.
      const groups: Purchase[][] = [];
      for (const one of nested(sorted, [...terms.setups, ...(terms.sweep === null ? [] : rest)]).flat()) {
        const last = groups.at(-1);
        if (last && terms.setups.every((input) => settingOf(last[0], input) === settingOf(one, input)))
          last.push(one);
        else groups.push([one]);
      }
      return groups.flatMap((group) =>
        Array.from({ length: repeats ?? terms.repeats }, (_, pass) =>
          (order === 'random' ? random.shuffled(group) : group).map((one) => ({
            ...one,
            repeat: pass + 1,
            cost: one.cost / one.repeats,
            setupCost: payFor(one),
          })),
        ).flat(),
      );
    })
    .filter((run) => facility === undefined || run.facility === facility)
    .map((run, index) => ({ ...run, number: index + 1 }));
}
