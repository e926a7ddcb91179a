import { computed } from 'vue';
import { isRecord } from '../../../shared/records';
import type { Ruling } from '../../../shared/rounds';
import { useDraft } from '../../stores/draft';

/** The entries of `measurements` as the study's text has them now, which may be newer than the run on show. */
export function useSheets() {
  const draft = useDraft();
  return computed(() =>
    draft.list(['measurements']).map((entry, i) => {
      const { round, file } = isRecord(entry) ? entry : {};
      return {
        round: Number(round) || undefined,
        file: typeof file === 'string' ? file : undefined,
        rulings: draft.list(['measurements', i, 'rulings']).filter(isRecord) as Ruling[],
      };
    }),
  );
}
