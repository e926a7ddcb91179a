import { ref, shallowRef, watch } from 'vue';
import { messageOf } from '../stores/notices';

/** Keeps the answer to the latest `question`. The old answer stays on show until the new one comes. */
export function useRequest<Question, Answer>(
  question: () => Question,
  ask: (question: Question) => Promise<Answer>,
) {
  const answer = shallowRef<Answer>();
  const failure = ref<string>();
  const waiting = ref(true);
  watch(
    question,
    async (asked, _, onOvertaken) => {
      let current = true;
      onOvertaken(() => (current = false));
      waiting.value = true;
      const outcome = await ask(asked).then(
        (value) => ({ value, message: undefined }),
        (error) => ({ value: undefined, message: messageOf(error) }),
      );
      if (current) [answer.value, failure.value, waiting.value] = [outcome.value, outcome.message, false];
    },
    { immediate: true },
  );
  return { answer, failure, waiting };
}
