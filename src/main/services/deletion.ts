import type { Context, Handlers } from './context';
import type { Runner } from './runner';
import { announceChange } from './studies';

/** The deleted list. */
export function deletionHandlers(context: Context, runner: Runner) {
  const { library, emit } = context;

  function announce(studies: number[]) {
    for (const study of studies) emit({ type: 'study-moved', study });
    return announceChange(context);
  }

  function move(study: number, deleted: boolean) {
    library.studies.setDeleted(study, deleted);
    return announce([study]);
  }

  return {
    'studies.delete': ({ study }) => move(study, true),
    'studies.restore': ({ study }) => move(study, false),

    'studies.purge'({ studies }) {
      for (const { study, run } of runner.jobs())
        if (studies.includes(study) && library.studies.isDeleted(study)) runner.cancel(run);
      library.purge(studies);
      return announce(studies);
    },
  } satisfies Partial<Handlers>;
}
