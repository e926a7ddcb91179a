import { computed, ref, shallowRef } from 'vue';

const MOST_STEPS = 200;
const PAUSE_MS = 1500;

/** A text with undo and redo. Changes from one `source` in quick succession are undone together. */
export function textHistory() {
  const text = ref('');
  const past = shallowRef<string[]>([]);
  const future = shallowRef<string[]>([]);
  let last: { source?: string; at: number } = { at: 0 };

  let shown: number | undefined;
  const shelved = new Map<number, { text: string; past: string[]; future: string[] }>();

  /** Turns to the text of `owner`, with the history that it had. A change made meanwhile is one more step. */
  function reset(to: string, owner?: number) {
    if (shown !== undefined) shelved.set(shown, { text: text.value, past: past.value, future: future.value });
    const kept = (owner !== undefined && shelved.get(owner)) || { text: to, past: [], future: [] };
    [text.value, past.value, future.value, shown] = [kept.text, kept.past, kept.future, owner];
    change(to);
    last = { at: 0 };
  }

  function change(to: string, source?: string) {
    if (to === text.value) return;
    const continues = source !== undefined && source === last.source && Date.now() - last.at < PAUSE_MS;
    if (!continues) past.value = [...past.value, text.value].slice(-MOST_STEPS);
    [text.value, future.value, last] = [to, [], { source, at: Date.now() }];
  }

  function move(from: typeof past, to: typeof past) {
    const restored = from.value.at(-1);
    if (restored === undefined) return;
    [from.value, to.value] = [from.value.slice(0, -1), [...to.value, text.value]];
    [text.value, last] = [restored, { at: 0 }];
  }

  return {
    text,
    reset,
    change,
    undo: () => move(past, future),
    redo: () => move(future, past),
    canUndo: computed(() => past.value.length > 0),
    canRedo: computed(() => future.value.length > 0),
  };
}
