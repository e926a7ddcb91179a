import { sourceOf, type Context, type Handlers } from './context';
import { baseName, bytesOf, fileData } from './file-data';

export function tableHandlers({ library, pool }: Context) {
  return {
    'files.add': ({ study, file }) =>
      library.files.add(library.studies.get(study).id, file.name, bytesOf(file)),
    'files.get': ({ study, name }) => fileData(baseName(name), library.files.read(study, name)),

    'tables.inspect'({ source, ...request }) {
      const bytes = 'study' in source ? library.files.read(source.study, source.name) : bytesOf(source);
      return pool.run('files', 'inspectTable', { ...request, name: source.name, bytes });
    },
    'tables.view': ({ study, text, ...request }) =>
      pool.run('files', 'viewTable', { ...request, source: sourceOf(library, study, text) }),
    'tables.fits': ({ study, text, coefficient }) =>
      pool.run('files', 'compareFits', { coefficient, source: sourceOf(library, study, text) }),
  } satisfies Partial<Handlers>;
}
