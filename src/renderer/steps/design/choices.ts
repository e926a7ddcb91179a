import { computed } from 'vue';
import type { KeyPath } from '../../../shared/problems';
import { isRecord, own } from '../../../shared/records';
import type { TestPoint } from '../../../shared/results/design';
import { useDraft } from '../../stores/draft';
import { useRuns } from '../../stores/runs';

const RULINGS = ['forced', 'forbidden'] as const;
export type Ruling = (typeof RULINGS)[number];

/** One entry of a `forced` or `forbidden` list in the study. */
export interface Choice {
  ruling: Ruling;
  facility: string | null;
  inputs: Record<string, unknown>;
  path: KeyPath;
}

const listPath = (facility: string | null, ruling: Ruling) =>
  facility === null ? ['design', ruling] : ['facilities', facility, ruling];

function isAbout({ facility, inputs }: Choice, point: TestPoint): boolean {
  const entries = Object.entries(point.inputs);
  const agrees = ([name, value]: [string, number]) =>
    Math.abs(Number(own(inputs, name)) - value) <= 1e-9 * Math.abs(value);
  return (
    (facility === null || facility === point.facility) &&
    Object.keys(inputs).length === entries.length &&
    entries.every(agrees)
  );
}

/** The points that the user has forced or forbidden. Each change designs again. */
export function useChoices() {
  const [draft, runs] = [useDraft(), useRuns()];

  const all = computed(() =>
    [null, ...draft.keys(['facilities'])].flatMap((facility) =>
      RULINGS.flatMap((ruling) => {
        const path = listPath(facility, ruling);
        return draft
          .list(path)
          .flatMap((inputs, i): Choice[] =>
            isRecord(inputs) ? [{ ruling, facility, inputs, path: [...path, i] }] : [],
          );
      }),
    ),
  );

  const about = (point: TestPoint) => all.value.find((choice) => isAbout(choice, point));
  const drop = ({ path, facility }: Choice) =>
    draft.edit([draft.removal(path, facility === null ? 0 : 2)], 'choice');

  function withdraw(choice: Choice) {
    drop(choice);
    return runs.start();
  }

  /** Ruling the same way twice sets the point free again. */
  function toggle(point: TestPoint, ruling: Ruling) {
    const earlier = about(point);
    if (earlier) drop(earlier);
    if (earlier?.ruling !== ruling) {
      const path = listPath(point.facility, ruling);
      draft.edit(
        [{ path: [...path, draft.list(path).length], value: { ...point.inputs } }],
        earlier && 'choice',
      );
    }
    return runs.start();
  }

  return { all, about, withdraw, toggle };
}
