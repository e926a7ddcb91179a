import type { ValidParams } from '../../shared/api/requests';
import { Failed } from '../failures';
import type { SheetInput } from '../jobs/tasks/sheets';
import { now } from '../library/connection';
import { sourceOf, type Context, type Handlers } from './context';
import { bytesOf, fileData, safeFileName } from './file-data';
import { packedResult } from './runs';
import { saveStudy } from './studies';

const EXTENSIONS = { csv: 'csv', xlsx: 'xlsx', cape: 'cape.csv' };

/** Run matrices going out, and measurements coming back. */
export function campaignHandlers(context: Context) {
  const { library, pool, build } = context;

  function sheetInput(params: ValidParams<'measurements.preview'>): SheetInput {
    const { study, file, facility, options, sheet = options?.sheet, replace } = params;
    const bytes = bytesOf(file);
    const entry = { file: library.files.nameFor(study, file.name, bytes), facility, ...options, sheet };
    return { source: sourceOf(library, study), entry, bytes, replace };
  }

  return {
    async 'designs.export'({ run, options }) {
      const bytes = await pool.run('files', 'writeSheet', {
        result: packedResult(library, run, 'run'),
        options,
      });
      const { study, headline } = library.runs.entry(run);
      const part = options.format === 'csv' && options.part === 'results' ? '-results' : '';
      const ending = `round-${(headline.round ?? 0) + 1}${part}.${EXTENSIONS[options.format]}`;
      const name = safeFileName(library.studies.get(study).name, ending);
      library.connection.write(() =>
        library.designs.add({ run, name, options, issuedAt: now(), hash: library.blobs.put(bytes) }),
      );
      return fileData(name, bytes);
    },

    'designs.get'({ design }) {
      const { name, hash } = library.designs.get(design);
      return fileData(name, library.blobs.get(hash));
    },

    async 'measurements.preview'(params) {
      const review = { stages: library.runs.cachedStages(params.study, build) };
      return (await pool.run('files', 'readSheet', { ...sheetInput(params), review })).preview;
    },

    async 'measurements.import'(params) {
      const { study, revision } = params;
      const input = sheetInput(params);
      const { preview, text } = await pool.run('files', 'readSheet', input);
      return saveStudy(context, { study, revision, text }, () => {
        const { name } = library.files.add(study, input.entry.file, input.bytes);
        const isOvertaken =
          name !== input.entry.file || library.studies.get(study).text !== input.source.text;
        if (isOvertaken)
          throw new Failed('conflict', 'the study changed during the import; import the sheet again');
        const { round, measurements: points } = preview;
        library.files.recordSheet(study, { name, round, points, importedAt: now() });
      });
    },
  } satisfies Partial<Handlers>;
}
