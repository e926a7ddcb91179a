import { realpath } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { InputError } from '../../shared/problems';
import { readUserFile } from '../files';
import { checkFileSize } from '../formats/tables/cells/limits';
import { decodeText } from '../formats/tables/cells/text';
import { STUDY_LIMITS, TOO_LONG } from './document';
import { loadStudy, type FileReader, type LoadedStudy } from './load';

/** UTF-32 takes four bytes for a character. */
const MOST_BYTES = 4 * STUDY_LIMITS.characters;

async function decodeStudy(path: string) {
  const bytes = await readUserFile(path, (size) => {
    if (size > MOST_BYTES) throw new InputError({ file: path, message: TOO_LONG });
  });
  try {
    return decodeText(bytes);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError({ file: path, message: 'this is not text; a study is a YAML or JSON file' });
  }
}

export async function readStudyText(path: string): Promise<string> {
  return (await decodeStudy(path)).text;
}

/** Where a file that a study names lies. A study written on Windows works elsewhere too. */
function pathBeside(studyPath: string, name: string): string {
  return resolve(dirname(studyPath), name.replaceAll('\\', '/'));
}

export function filesBeside(studyPath: string): FileReader {
  return (name) => readUserFile(pathBeside(studyPath, name), checkFileSize);
}

export async function loadStudyFile(path: string): Promise<LoadedStudy> {
  const { text, encoding, assumed } = await decodeStudy(path);
  const loaded = await loadStudy(text, filesBeside(path), path);
  if (assumed)
    loaded.warnings.push(
      `${path} is not UTF-8, and was read as ${encoding}. If its text looks wrong, save it as UTF-8.`,
    );
  return loaded;
}

/** Refuses an output `path` that is the study itself, or one of the files that it names. */
export async function refuseToOverwriteInputs(path: string, studyPath: string, names: Iterable<string>) {
  const real = (file: string) => realpath(file).catch(() => resolve(file));
  const inputs = await Promise.all(
    [studyPath, ...[...names].map((name) => pathBeside(studyPath, name))].map(real),
  );
  if (!inputs.includes(await real(path))) return;
  throw new InputError(`"${path}" is one of the study's own files; write the output somewhere else`);
}
