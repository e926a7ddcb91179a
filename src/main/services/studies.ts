import type { StudyDocument } from '../../shared/api/records';
import type { ValidParams } from '../../shared/api/requests';
import { editText } from '../../shared/study/edit';
import { starterText } from '../../shared/study/starters';
import { StorageError } from '../files';
import type { StudySource } from '../jobs/tasks/study';
import { withBytes, type Context, type Handlers } from './context';
import { listExamples, readExample } from './examples';
import { labelsOf, UNTITLED } from './labels';

export function announceChange({ emit }: Context): null {
  emit({ type: 'library-changed', byAnotherProcess: false });
  return null;
}

export function addStudy(
  context: Context,
  { text, files }: StudySource,
  fallbackName = UNTITLED,
): StudyDocument {
  const { library } = context;
  const created = library.connection.write(() => {
    const study = library.studies.create(labelsOf(text)?.name ?? fallbackName, text);
    for (const [name, bytes] of files) library.files.add(study.id, name, bytes);
    return study;
  });
  announceChange(context);
  return created;
}

/** `alongside` is stored in the same transaction as the text, or not at all. */
export function saveStudy(
  context: Context,
  { study: id, revision, text }: ValidParams<'studies.save'>,
  alongside?: () => void,
): StudyDocument {
  const { studies, connection } = context.library;
  const name = labelsOf(text)?.name;
  const saved = connection.write(() => {
    alongside?.();
    return studies.save({ id, revision, text, name: name ?? studies.get(id).name });
  });
  context.emit({ type: 'study-saved', study: id, revision: saved.revision });
  announceChange(context);
  return saved;
}

export function studyHandlers(context: Context) {
  const { library } = context;

  function origin(from: ValidParams<'studies.create'>['from']): StudySource & { name?: string } {
    if ('example' in from) return readExample(from.example);
    if ('template' in from) return { text: starterText(from.template, UNTITLED), files: new Map() };
    if (!('study' in from)) return { text: from.text, files: new Map() };
    const { text, name } = library.studies.get(from.study);
    return {
      ...withBytes(library, from.text ?? text, library.files.list(from.study)),
      name: `${name} (copy)`,
    };
  }

  const named = (text: string, name: string) => editText(text, [{ path: ['name'], value: name }]);

  return {
    'examples.list': listExamples,
    'studies.list': ({ search, deleted }) => library.studies.list(search, deleted),

    'studies.create'(params) {
      const source = origin(params.from);
      const name = params.name ?? source.name;
      // Text that cannot be read cannot be edited either, but it must still be kept.
      const text = name !== undefined && labelsOf(source.text) ? named(source.text, name) : source.text;
      return addStudy(context, { ...source, text }, name);
    },

    'studies.open'({ study }) {
      const document = library.studies.get(study);
      try {
        library.runs.interruptAbandoned();
        library.studies.markUsed(study);
        announceChange(context);
      } catch (error) {
        // On a full disk, a study can still be read and exported.
        if (!(error instanceof StorageError)) throw error;
      }
      const { files, runs, designs } = library;
      const held = { files: files.list(study), sheets: files.sheets(study) };
      const deleted = library.studies.isDeleted(study);
      return { ...document, ...held, deleted, runs: runs.list(study), designs: designs.list(study) };
    },

    'studies.save': (params) => saveStudy(context, params),

    'studies.rename'({ study, name }) {
      const { text, revision } = library.studies.get(study);
      return saveStudy(context, { study, revision, text: named(text, name) });
    },
  } satisfies Partial<Handlers>;
}
