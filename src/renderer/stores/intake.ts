import { watch } from 'vue';
import type { FileData } from '../../shared/api/requests';
import type { KeyPath } from '../../shared/problems';
import { isRecord } from '../../shared/records';
import { tableOptionsSchema, type TableOptions } from '../../shared/table';
import { call } from '../api/client';
import { chooseFiles } from '../api/files';
import { useDraft } from './draft';
import { isStudyFile, useLibrary } from './library';
import { useScreen } from './screen';
import { useStudy } from './study';

const baseName = (path: string) => path.replace(/^.*[\\/]/, '');

/** What the files' names share: `aurora` for aurora_CL.txt and aurora_CD.txt. */
export function sharedName(files: readonly { name: string }[]): string {
  const [first, ...others] = files.map(({ name }) => name.replace(/\.\w+$/, '').split(/(?=[\s_.-])/));
  const differs = first.findIndex((word, i) => others.some((words) => words[i] !== word));
  return (differs > 0 ? first.slice(0, differs) : first).join('');
}

/** What happens to the files that a user brings. Each asks for some unless it is given them. */
export function useIntake() {
  const [library, study, draft, screen] = [useLibrary(), useStudy(), useDraft(), useScreen()];

  /** With no study open, the tables start a new glider study. With their dialog open, they join it. */
  async function table(...given: (FileData | undefined)[]) {
    const files = given[0] ? given.filter((file) => file !== undefined) : await chooseFiles(true);
    if (files.length === 0) return;
    if (!study.saved) await library.create({ template: 'glider' }, 'model', sharedName(files));
    const open = screen.dialog?.name === 'table' ? screen.dialog : undefined;
    screen.dialog = { ...open, name: 'table', sources: [...(open?.sources ?? []), ...files] };
  }

  /** For a key other than today's model, such as a coefficient's truth. */
  async function tableInto(into: KeyPath) {
    const sources = await chooseFiles(true);
    if (sources.length > 0) screen.dialog = { name: 'table', sources, into };
  }

  /** Shows how the table at `path` is read, so that it can be changed. */
  function reopen(path: KeyPath) {
    const given = draft.get(path);
    if (!isRecord(given) || study.id === undefined) return;
    const entries = Object.entries(given).filter(([key]) => Object.hasOwn(tableOptionsSchema.shape, key));
    const isModel = path[1] === 'aero' || path[2] === 'nominal';
    screen.dialog = {
      name: 'table',
      sources: [{ study: study.id, name: String(given.table) }],
      options: Object.fromEntries(entries) as TableOptions,
      into: isModel ? undefined : path,
    };
  }

  /** `replace` is the round whose place they take. */
  async function measurements(given?: FileData, replace?: number) {
    if (!study.saved) throw new Error('Open the study that these measurements belong to first.');
    const files = given ? [given] : await chooseFiles(replace === undefined);
    await inTurn(files, replace);
  }

  /** Each sheet is screened against those before it, so each has a dialog of its own. */
  async function inTurn(files: FileData[], replace?: number) {
    const { id } = study;
    for (const [i, file] of files.entries()) {
      if (i > 0)
        await new Promise((closed) => watch(() => screen.dialog, closed, { once: true, flush: 'post' }));
      if (study.id !== id) return;
      screen.dialog = { name: 'measurements', file, replace };
    }
  }

  /** Each study takes from the other files those that it names. */
  async function studyFiles(given?: FileData[]) {
    const files = given ?? (await chooseFiles(true));
    const [studies, others] = [files.filter(isStudyFile), files.filter((file) => !isStudyFile(file))];
    if (studies.length === 0) return library.importStudy(files);
    for (const one of studies) await library.importStudy([one, ...others]);
  }

  /** Gives the study a file that it names and lacks. */
  async function supply(name: string, given?: FileData) {
    const file = given ?? (await chooseFiles()).at(0);
    if (!file) return;
    await study.whenSaved(({ id }) => call('files.add', { study: id, file: { ...file, name } }));
    await study.reload();
  }

  const expectsMeasurements = () =>
    study.check?.outline != null &&
    screen.dialog?.name !== 'table' &&
    ['design', 'results'].includes(screen.step);

  async function dropped(files: FileData[]) {
    if (files.some(isStudyFile)) return studyFiles(files);
    const missing = study.check?.missingFiles ?? [];
    const rest: FileData[] = [];
    for (const file of files) {
      const name = missing.find((wanted) => baseName(wanted) === file.name);
      if (name === undefined) rest.push(file);
      else await supply(name, file);
    }
    if (rest.length > 0) await (expectsMeasurements() ? inTurn(rest) : table(...rest));
  }

  return { table, tableInto, reopen, measurements, studyFiles, supply, dropped, expectsMeasurements };
}
