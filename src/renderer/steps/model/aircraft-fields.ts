import { computed } from 'vue';
import type { KeyPath } from '../../../shared/problems';
import type { FieldSpec } from '../../fields/field';
import { useDraft } from '../../stores/draft';

const IN_METRES = [
  { key: 'north', label: 'North', unit: 'm' },
  { key: 'east', label: 'East', unit: 'm' },
];
export const IN_DEGREES = [
  { key: 'latitude', label: 'Latitude', unit: '°' },
  { key: 'longitude', label: 'Longitude', unit: '°' },
];

/** What the template's forms share. */
export function useAircraftFields() {
  const draft = useDraft();
  const pathOf = (...keys: KeyPath): KeyPath => [draft.template ?? 'aircraft', ...keys];
  const has = (key: string) => (draft.get(pathOf(key)) ?? null) !== null;
  const isRound = computed(() => (draft.get(pathOf('earth')) ?? 'flat') !== 'flat');

  const field = (
    keys: string,
    label: string,
    unit?: string,
    placeholder?: string,
    hint?: string,
  ): FieldSpec => ({
    path: pathOf(...keys.split('.')),
    label,
    unit,
    placeholder,
    hint,
  });

  /** Points are typed as the study has them already; failing that, as suits its Earth. */
  const coordinates = computed(() => {
    const places = JSON.stringify(['segments', 'recovery', 'keepOut'].map((key) => draft.get(pathOf(key))));
    return places.includes('"latitude":') || (isRound.value && !places.includes('"north":'))
      ? IN_DEGREES
      : IN_METRES;
  });

  return { pathOf, has, field, isRound, coordinates };
}
