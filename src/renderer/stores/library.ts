import { defineStore } from 'pinia';
import { ref, shallowRef, watch } from 'vue';
import type { StudyEntry } from '../../shared/api/records';
import type { FileData, Params } from '../../shared/api/requests';
import type { Example } from '../../shared/api/responses';
import type { Step } from '../../shared/api/steps';
import { call, onEvent } from '../api/client';
import { saveFile } from '../api/files';
import { useNotices } from './notices';
import { useRuns } from './runs';
import { useScreen } from './screen';
import { useStudy } from './study';

const REFRESH_DELAY_MS = 120;

export const useLibrary = defineStore('library', () => {
  const [study, runs, screen, notices] = [useStudy(), useRuns(), useScreen(), useNotices()];
  const entries = shallowRef<StudyEntry[]>();
  const examples = shallowRef<Example[]>([]);
  const search = ref('');
  const showDeleted = ref(false);

  let asked = 0;
  async function refresh() {
    const turn = ++asked;
    const found = await call('studies.list', { search: search.value, deleted: showDeleted.value });
    // Rows must not jump under the pointer merely because one of them was opened.
    if (turn === asked) entries.value = found.toSorted((a, b) => b.updatedAt.localeCompare(a.updatedAt));
  }

  async function load() {
    [examples.value] = await Promise.all([call('examples.list', {}), refresh()]);
  }

  let timer: ReturnType<typeof setTimeout> | undefined;
  function refreshSoon() {
    clearTimeout(timer);
    timer = setTimeout(() => refresh().catch(notices.report), REFRESH_DELAY_MS);
  }
  watch(search, refreshSoon);
  watch(showDeleted, () => {
    // The rows of one list must never stand under the heading and buttons of the other.
    entries.value = undefined;
    return refresh();
  });
  onEvent(({ type }) => !type.endsWith('progress') && refreshSoon());

  /** Without `step`, a study with results opens on the step that is showing. */
  async function open(id: number, step?: Step) {
    const fromStart = study.id === undefined;
    await study.open(id, () => {
      const ran = runs.entries.some(({ hasResult }) => hasResult);
      screen.step = step ?? (!ran ? 'model' : fromStart ? 'trajectory' : screen.step);
    });
  }

  async function create(from: Params<'studies.create'>['from'], step: Step = 'model', name?: string) {
    if (!study.erased) await study.save();
    const { id } = await call('studies.create', { from, name: name?.trim().slice(0, 200) || undefined });
    [search.value, showDeleted.value] = ['', false];
    await open(id, step);
  }

  async function runExample(example: string) {
    await create({ example }, 'trajectory');
    await runs.start();
  }

  async function rename(id: number, name: string) {
    const request = () => call('studies.rename', { study: id, name });
    await (id === study.id ? study.rewrite(request) : request());
  }

  async function restore(id: number) {
    await call('studies.restore', { study: id });
    showDeleted.value = false;
    await open(id);
  }

  async function remove({ id, name }: { id: number; name: string }) {
    if (id === study.id) await study.open(undefined);
    await call('studies.delete', { study: id });
    notices.tell(`Deleted “${name}”.`, { label: 'Undo', run: () => restore(id) }, { ofLibrary: true });
  }

  async function exportStudy(id: number) {
    const request = () => call('studies.export', { study: id });
    await saveFile(await (id === study.id ? study.whenSaved(request) : request()));
  }

  /** A study file, with any tables that it names. */
  async function importStudy(files: FileData[]) {
    if (files.length === 0) return;
    const ordered = files.toSorted((a, b) => Number(isStudyFile(b)) - Number(isStudyFile(a)));
    await open((await call('studies.import', { files: ordered })).id);
  }

  return {
    entries,
    examples,
    search,
    showDeleted,
    load,
    open,
    create,
    runExample,
    rename,
    restore,
    remove,
    exportStudy,
    importStudy,
  };
});

export const isStudyFile = ({ name }: FileData) => /\.(leadline|ya?ml|json)$/i.test(name);
