import type { KeyPath } from '../../../shared/problems';
import { isRecord } from '../../../shared/records';
import { editText, type TextEdit } from '../../../shared/study/edit';
import type { Origin } from '../../../shared/study/origins';
import { renameInStudy } from '../../../shared/study/rename';
import { tableOptionsSchema, tableSourceKeys } from '../../../shared/table';
import { call } from '../../api/client';
import { originEdits, tabledNames } from '../../fields/errors';
import { isWithin } from '../../fields/places';
import { useDraft } from '../../stores/draft';
import { useFields } from '../../stores/fields';
import { useStudy } from '../../stores/study';
import { sourceEdits, tidyOptions } from './sources';
import type { TableFile } from './table-file';
import { needsPitch, ownTablePath } from './vehicle-tables';

const without = (keys: unknown, names: string[]) =>
  Object.fromEntries(Object.entries(isRecord(keys) ? keys : {}).filter(([key]) => !names.includes(key)));

/** What puts one file, kept under the name `table`, into the study. */
function editsFor(
  { role, sources, uses, options, table: summary, source }: TableFile,
  table: string,
): TextEdit[] {
  const draft = useDraft();
  const reading = tidyOptions(options);
  if (!role) {
    // A table that is opened again keeps the column and inputs that it was given.
    const kept = (path: KeyPath) =>
      'study' in source ? without(draft.get(path), Object.keys(tableOptionsSchema.shape)) : {};
    return uses.map(({ path }) => ({ path, value: { ...kept(path), table, ...reading } }));
  }
  // A template reads every force but the side force at zero sideslip.
  const sideslips = draft.template && summary?.axes.some(({ name, count }) => name === 'beta' && count > 1);
  return sourceEdits(sources, role, table, reading, sideslips ? { beta: 0 } : {}).flatMap(
    ({ path, value }) => {
      if (path[2] !== 'error') return [{ path, value }];
      const error = draft.get(path.slice(0, 3));
      const others = error === undefined || isRecord(error) ? error : { relative: error };
      const keys =
        path.length === 3
          ? { ...without(others, tableSourceKeys), ...without(value, []) }
          : { ...others, against: value };
      return [{ path: path.slice(0, 3), value: keys }];
    },
  );
}

/** Puts the files into the open study. If it cannot use them as they are read, it stays as it is, and this says why. */
export async function importTables(files: TableFile[], origin?: Origin): Promise<string | undefined> {
  const [study, draft, fields] = [useStudy(), useDraft(), useFields()];
  const placed: TextEdit[] = [];
  for (const file of files) {
    const { source } = file;
    const { name } =
      'base64' in source
        ? await study.whenSaved(({ id }) => call('files.add', { study: id, file: source }))
        : source;
    placed.push(...editsFor(file, name));
  }
  const uses = files.flatMap((file) => file.uses);
  const isNew = files.some(({ source }) => 'base64' in source);
  const superseded = uses
    .flatMap(({ path, columns }) => (isNew && path[1] === 'aero' ? columns.map(ownTablePath) : []))
    .filter((path) => draft.get([...path, 'table']));
  const pitch = [draft.template ?? '', 'pitch'];
  const addsPitch = uses.some(needsPitch) && draft.get(pitch) === undefined;
  let text = editText(study.text, [
    ...superseded.map((path) => draft.removal(path, 1)),
    ...(addsPitch ? [{ path: pitch, value: {} }] : []),
    ...placed,
  ]);
  const gainsEngine = draft.template === 'glider' && uses.some(({ path }) => path[1] === 'engine');
  if (gainsEngine) text = renameInStudy(text, [], 'glider', 'aircraft');

  const { problems, outline, sketch } = await call('studies.check', { study: study.id ?? 0, text });
  // Half a vehicle's forces are welcome: the other half is asked for next.
  const ours = problems.filter(({ path = [], lacks }) => {
    const before = gainsEngine && path[0] === 'aircraft' ? ['glider', ...path.slice(1)] : path;
    return !lacks && placed.some((edit) => isWithin(before, edit.path));
  });
  if (ours.length > 0) return ours.map(({ message }) => message).join('\n');

  if (origin) {
    const tabled = draft.template
      ? ((outline ?? sketch)?.coefficients ?? []).map(({ name }) => name)
      : [...tabledNames(fields.view), ...placed.map(({ path }) => String(path[1]))];
    text = editText(text, originEdits(draft, tabled, origin));
  }
  study.change(text);
  await study.recheck();
  return undefined;
}
