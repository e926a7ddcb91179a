import { defineStore } from 'pinia';
import { computed, nextTick, shallowRef, watch } from 'vue';
import type { StudyOutline } from '../../shared/api/responses';
import { describeProblem, type KeyPath, type Problem } from '../../shared/problems';
import { PARTNER_FORCES } from '../../shared/study/aircraft';
import type { StudyView } from '../fields/field';
import { NOTATIONS } from '../fields/notation';
import { placeOf, placesOf } from '../fields/places';
import { controlFor, reveal } from '../fields/reveal';
import { keysOf, reword } from '../fields/wording';
import { useDraft } from './draft';
import { useRuns } from './runs';
import { useScreen } from './screen';
import { useStudy } from './study';

/** The open study's fields: what they are made from, what they are called, and the way to each. */
export const useFields = defineStore('fields', () => {
  const [study, draft, runs, screen] = [useStudy(), useDraft(), useRuns(), useScreen()];

  /** From the last valid text, so that rows do not vanish while a value in one is half typed. */
  const lastOutline = shallowRef<StudyOutline>();
  watch(
    () => study.check,
    (check) => (lastOutline.value = check && (check.outline ?? lastOutline.value)),
    { immediate: true, flush: 'sync' },
  );

  const view = computed((): StudyView => {
    const { template, get, keys, list } = draft;
    const { outline, sketch, steps } = study.check ?? {};
    const stated = keys(['coefficients']).map((name) => ({
      name,
      inputs: list(['coefficients', name, 'inputs']).map(String),
    }));
    const names = (kind: 'states' | 'controls') =>
      template ? (lastOutline.value?.[kind] ?? []) : keys([kind]);
    const current = (step: 'trajectory' | 'design') =>
      steps?.[step].status === 'done' && study.check?.run === runs.shown?.id ? runs.result : undefined;
    return {
      template,
      get,
      keys,
      list,
      coefficients: template ? ((outline ?? sketch)?.coefficients ?? []) : stated,
      states: names('states'),
      controls: names('controls'),
      settled: (outline ?? sketch)?.settled,
      outline: outline ?? undefined,
      planned: current('trajectory'),
      designed: current('design'),
    };
  });

  const places = computed(() => (study.saved && draft.data ? placesOf(view.value) : []));
  const keys = computed(() => keysOf(places.value, draft.template));

  /** The coefficient whose table a vehicle needs next. */
  const lacking = computed(() => {
    if (!draft.needsTable) return study.check?.sketch?.lacks;
    return [...PARTNER_FORCES].find(([force]) => draft.get(['coefficients', force, 'nominal']))?.[1];
  });

  /** A key that should not be there at all can only be mended in the text. */
  const placeFor = ({ path = [], message }: Problem) =>
    message.startsWith('unknown key') ? undefined : placeOf(places.value, path);

  /** What is wrong, as the field can best say it. */
  function explain(problem: Problem): string {
    const field = placeFor(problem)?.field;
    const typed = field && draft.get(field.path);
    const complaint =
      field && typeof typed === 'string' && NOTATIONS[field.notation ?? 'value'].complain?.(typed, field);
    return complaint || problem.message;
  }

  function describe(problem: Problem): string {
    const place = placeFor(problem);
    return place ? `${place.name}: ${explain(problem)}` : describeProblem(problem);
  }

  /** The key that the user was last sent to, for a form that shows one part at a time. */
  const sought = shallowRef<KeyPath>();
  /** The same for the file whose reading option they were sent to. */
  const soughtFile = shallowRef<{ name?: string }>();

  /** Goes to a key's field: on this step if it has one, and otherwise in the model. */
  async function show(key: KeyPath) {
    const path = placeOf(places.value, key)?.path ?? key;
    sought.value = [...path];
    if (!controlFor(path)) [screen.step, screen.modelView] = ['model', 'form'];
    await nextTick();
    // The field of a part that the study lacks is reached by the button that adds the part.
    await reveal(() => controlFor(path) ?? controlFor(path.slice(0, 2)));
  }

  return {
    view,
    lacking,
    sought,
    soughtFile,
    placeFor,
    explain,
    describe,
    show,
    showProblem: (problem: Problem) =>
      placeFor(problem) ? show(problem.path ?? []) : screen.showInText(problem),
    phrases: (message: string) => reword(message, places.value, keys.value),
  };
});
