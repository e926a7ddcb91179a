import { defineStore } from 'pinia';
import { ref, shallowRef, watch } from 'vue';
import type { FileData } from '../../shared/api/requests';
import type { Step } from '../../shared/api/steps';
import type { KeyPath, Problem } from '../../shared/problems';
import type { TableOptions } from '../../shared/table';
import { useStudy } from './study';

type Place = Pick<Problem, 'line' | 'column'>;

export interface TableRequest {
  name: 'table';
  /** New files, or one that the study already holds. */
  sources: (FileData | { study: number; name: string })[];
  /** Those that the first is read with. */
  options?: TableOptions;
  /** The key that takes the table, if it is not today's model. */
  into?: KeyPath;
}

type OpenDialog =
  | TableRequest
  | { name: 'measurements'; file: FileData; replace?: number }
  | { name: 'run-matrix' }
  | { name: 'database'; study: number }
  | { name: 'shortcuts' };

/** Where the user is. */
export const useScreen = defineStore('screen', () => {
  const step = ref<Step>('model');
  const modelView = ref<'form' | 'text'>('form');
  const dialog = shallowRef<OpenDialog>();
  /** A place in the study's text that the editor should show. */
  const target = shallowRef<Place>();

  // A dialog belongs to the study that it was opened for, even if another was already on its way.
  const study = useStudy();
  watch(
    () => study.id,
    () => (dialog.value = undefined),
    { flush: 'sync' },
  );

  function showInText(place: Place) {
    [step.value, modelView.value, target.value] = ['model', 'text', { ...place }];
  }

  return { step, modelView, dialog, target, showInText };
});
