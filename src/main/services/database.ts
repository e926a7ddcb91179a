import type { ValidParams } from '../../shared/api/requests';
import { sourceOf, type Context, type Handlers } from './context';
import { baseName, fileData, safeFileName } from './file-data';

/** The updated tables going out. */
export function databaseHandlers({ library, pool, build }: Context) {
  const inputOf = ({ study, options }: ValidParams<'database.preview'>) => ({
    source: sourceOf(library, study),
    stages: library.runs.cachedStages(study, build),
    options,
  });

  return {
    'database.preview': (params) => pool.run('files', 'previewDatabase', inputOf(params)),

    async 'database.export'({ format, ...params }) {
      const { summary, bytes } = await pool.run('files', 'exportDatabase', { ...inputOf(params), format });
      const stem = baseName(summary.table).replace(/\.\w+$/, '');
      return fileData(safeFileName(`${stem}-updated`, format), bytes);
    },
  } satisfies Partial<Handlers>;
}
