import { defineStore } from 'pinia';
import { computed, ref, shallowRef, watch } from 'vue';
import type { OpenedStudy, StudyDocument } from '../../shared/api/records';
import type { StudyCheck } from '../../shared/api/responses';
import type { Failure } from '../../shared/api/wire';
import { ApiError, call, onEvent } from '../api/client';
import { textHistory } from './history';
import { messageOf, useNotices } from './notices';

const AUTOSAVE_MS = 400;

/** The open study: its text, which is saved as it changes, and what the solver makes of that text. */
export const useStudy = defineStore('study', () => {
  const notices = useNotices();
  const { reset, ...history } = textHistory();
  const { text } = history;
  const saved = shallowRef<OpenedStudy>();
  const check = shallowRef<StudyCheck>();
  /** The text that `check` is about. */
  const checkedText = ref<string>();
  const saveFailure = shallowRef<Pick<Failure, 'kind' | 'message'>>();
  /** The library no longer holds it, so nothing can be saved or checked. */
  const erased = ref(false);
  const id = computed(() => saved.value?.id);
  const unsaved = computed(() => saved.value !== undefined && saved.value.text !== text.value);

  // Calls that read or move the revision take turns, or the page would conflict with itself.
  let lastTurn: Promise<unknown> = Promise.resolve();
  function inTurn<Value>(work: () => Promise<Value>): Promise<Value> {
    const turn = lastTurn.then(work);
    lastTurn = turn.catch(() => {});
    return turn;
  }

  let checksAsked = 0;
  async function recheck() {
    if (id.value === undefined || erased.value) return;
    const [turn, asked] = [++checksAsked, { study: id.value, text: text.value }];
    const answer = await call('studies.check', asked);
    if (turn === checksAsked && asked.study === id.value)
      [check.value, checkedText.value] = [answer, asked.text];
  }

  async function write(): Promise<boolean> {
    try {
      // The user can type on while a save is under way.
      while (saved.value && unsaved.value) {
        const study = saved.value;
        const edit = { study: study.id, revision: study.revision, text: text.value };
        saved.value = { ...study, ...(await call('studies.save', edit)), text: edit.text };
      }
      saveFailure.value = undefined;
    } catch (error) {
      saveFailure.value =
        error instanceof ApiError ? error.failure : { kind: 'internal', message: messageOf(error) };
    }
    return saveFailure.value === undefined;
  }

  /** False if edits remain unsaved. */
  const save = () => inTurn(write);

  async function writeOrRefuse() {
    if (!(await write()))
      throw new Error(`Your latest edits are not saved yet. ${saveFailure.value?.message}`);
  }

  /** Saves, then gives the study to a call that reads the saved text. */
  const whenSaved = <Value>(work: (study: OpenedStudy) => Promise<Value>) =>
    inTurn(async () => {
      await writeOrRefuse();
      if (!saved.value) throw new Error('Open a study first.');
      return work(saved.value);
    });

  /** For a call that rewrites the saved text. It can be undone like any edit. */
  const rewrite = (work: (study: OpenedStudy) => Promise<StudyDocument>) =>
    whenSaved(async (study) => {
      saved.value = { ...study, ...(await work(study)) };
      history.change(saved.value.text);
    });

  function show(study: OpenedStudy | undefined) {
    [saved.value, check.value, checkedText.value, saveFailure.value] = [
      study,
      undefined,
      undefined,
      undefined,
    ];
    reset(study?.text ?? '', study?.id);
    erased.value = false;
    notices.leaveStudy();
    recheck().catch(notices.report);
  }

  /**
   * With no study, closes the open one. Refuses to leave unsaved edits behind. `shown` is called before the
   * study is drawn.
   */
  const open = (study?: number, shown?: () => void) =>
    inTurn(async () => {
      if (study === id.value) return shown?.();
      const opened = study === undefined ? undefined : await call('studies.open', { study });
      if (!erased.value) await writeOrRefuse();
      show(opened);
      shown?.();
    });

  /** Takes in what the library holds now. Unsaved edits stay unless `discard` is set. */
  const reload = (discard = false) =>
    inTurn(async () => {
      const before = saved.value;
      if (!before) return;
      const latest = await call('studies.open', { study: before.id }).catch((error) => {
        if (!(error instanceof ApiError && error.failure.kind === 'not-found')) throw error;
      });
      erased.value = !latest;
      if (!latest) return;
      if (unsaved.value && !discard) {
        saved.value = { ...latest, name: before.name, text: before.text, revision: before.revision };
      } else {
        [saved.value, saveFailure.value] = [latest, undefined];
        history.change(latest.text);
      }
      recheck().catch(notices.report);
    });

  let timer: ReturnType<typeof setTimeout> | undefined;
  watch(text, () => {
    clearTimeout(timer);
    timer = setTimeout(() => {
      if (erased.value) return;
      void save();
      if (checkedText.value !== text.value) recheck().catch(notices.report);
    }, AUTOSAVE_MS);
  });

  onEvent(async (event) => {
    const ours = event.type === 'study-saved' && event.study === id.value;
    if (ours) await lastTurn;
    const overtaken = ours && event.revision > (saved.value?.revision ?? Infinity);
    const moved = event.type === 'study-moved' && event.study === id.value;
    if (overtaken || moved || (event.type === 'library-changed' && event.byAnotherProcess))
      reload().catch(notices.report);
  });

  return {
    ...history,
    id,
    saved,
    check,
    checkedText,
    saveFailure,
    unsaved,
    erased,
    open,
    reload,
    recheck,
    save,
    whenSaved,
    rewrite,
  };
});
