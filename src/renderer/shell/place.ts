import { watchEffect } from 'vue';
import { STEPS } from '../../shared/api/steps';
import { ApiError } from '../api/client';
import { useLibrary } from '../stores/library';
import { useScreen } from '../stores/screen';
import { useStudy } from '../stores/study';

const KEY = 'place';

/** Returns to where this window was before a reload, and from then on notes where it is. */
export async function keepPlace(): Promise<void> {
  const [library, study, screen] = [useLibrary(), useStudy(), useScreen()];
  const [id, step, view] = sessionStorage.getItem(KEY)?.split(' ') ?? [];
  watchEffect(() => sessionStorage.setItem(KEY, `${study.id ?? 0} ${screen.step} ${screen.modelView}`));
  if (!Number(id)) return;
  if (view === 'text') screen.modelView = view;
  try {
    await library.open(
      Number(id),
      STEPS.find((known) => known === step),
    );
  } catch (error) {
    if (!(error instanceof ApiError && error.failure.kind === 'not-found')) throw error;
  }
}
