import type { StudyDocument } from '../../shared/api/records';
import type { FileData } from '../../shared/api/requests';
import { InputError } from '../../shared/problems';
import type { Bundle } from '../formats/bundle';
import { BUNDLE_EXTENSION, hashesIn, manifestSchema } from '../formats/bundle-manifest';
import { decodeText } from '../formats/tables/cells/text';
import type { Library } from '../library/library';
import { STUDY_LIMITS } from '../study/document';
import { referencedFiles } from '../study/references';
import type { Context, Handlers } from './context';
import { baseName, bytesOf, fileData, safeFileName } from './file-data';
import { labelsOf } from './labels';
import { addStudy, announceChange } from './studies';

export function isBundle(name: string, bytes: Uint8Array): boolean {
  return name.toLowerCase().endsWith(`.${BUNDLE_EXTENSION}`) || (bytes[0] === 0x50 && bytes[1] === 0x4b);
}

export function studyTextOf(bytes: Uint8Array): string {
  const { text, encoding, assumed } = decodeText(bytes);
  const notice = `# This was read as ${encoding}. If any name looks wrong, save it as UTF-8 and import it again.\n`;
  return (assumed ? notice : '') + text.replace(/\r\n?/g, '\n');
}

function gather(library: Library, study: number): Bundle {
  const manifest = manifestSchema.parse({
    ...library.studies.get(study),
    files: library.files.list(study),
    sheets: library.files.sheetRecords(study),
    runs: library.runs
      .list(study)
      .map(({ id }) => library.runs.get(id))
      .reverse(),
    designs: library.designs
      .list(study)
      .map(({ id }) => library.designs.get(id))
      .reverse(),
  });
  return { manifest, blobs: new Map([...hashesIn(manifest)].map((hash) => [hash, library.blobs.get(hash)])) };
}

function restore(library: Library, { manifest, blobs }: Bundle): StudyDocument {
  return library.connection.write(() => {
    for (const bytes of blobs.values()) library.blobs.put(bytes);
    const study = library.studies.create(manifest.name, manifest.text);
    for (const file of manifest.files) library.files.link(study.id, file);
    for (const sheet of manifest.sheets) library.files.recordSheet(study.id, sheet);
    const newIds = new Map<number, number>();
    for (const run of manifest.runs) {
      const id = library.runs.start(study.id, run, run);
      library.runs.end(
        id,
        { ...run, status: run.status === 'running' ? 'interrupted' : run.status },
        run.endedAt,
      );
      newIds.set(run.id, id);
    }
    for (const design of manifest.designs)
      library.designs.add({ ...design, run: newIds.get(design.run) as number });
    return study;
  });
}

/** A page knows its files by their last names only, whatever folders the study puts before them. */
function matchFiles(names: string[], given: FileData[]): Map<string, Uint8Array> {
  const alike = (a: string, b: string) => baseName(a).toLowerCase() === baseName(b).toLowerCase();
  const only = <Item>(items: Item[]) => (items.length === 1 ? items[0] : undefined);
  const matches = names.flatMap((name) => {
    const isUnique = only(names.filter((other) => alike(other, name))) !== undefined;
    const file =
      only(given.filter((other) => other.name === name)) ??
      (isUnique ? only(given.filter((other) => alike(other.name, name))) : undefined);
    return file ? [[name, bytesOf(file)] as const] : [];
  });
  return new Map(matches);
}

/** Studies into the library and out of it. */
export function transferHandlers(context: Context) {
  const { library, pool } = context;
  return {
    async 'studies.export'({ study }) {
      const bundle = gather(library, study);
      const archive = await pool.run('files', 'packBundle', bundle);
      return fileData(safeFileName(bundle.manifest.name, BUNDLE_EXTENSION), archive);
    },

    async 'studies.import'({ files: [first, ...others] }) {
      const bytes = bytesOf(first);
      if (isBundle(first.name, bytes)) {
        const study = restore(library, await pool.run('files', 'unpackBundle', bytes));
        announceChange(context);
        return study;
      }
      const text = studyTextOf(bytes);
      // A study with a mistake in its YAML comes in all the same, to be mended in the editor.
      const isStudy =
        labelsOf(text) || (/\.(ya?ml|json)$/i.test(first.name) && text.length <= STUDY_LIMITS.characters);
      if (!isStudy) {
        throw new InputError(
          `"${first.name}" is not a study; choose a YAML, JSON or .${BUNDLE_EXTENSION} file`,
        );
      }
      const files = matchFiles(referencedFiles(text), others);
      // The text may have been decoded, and will be edited. This is the file as it came.
      if (!files.has(first.name)) files.set(first.name, bytes);
      return addStudy(context, { text, files }, baseName(first.name).replace(/(?<=.)\.\w+$/, ''));
    },
  } satisfies Partial<Handlers>;
}
