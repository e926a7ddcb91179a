import { existsSync, realpathSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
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

function realPath(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/**
 * Where a file that a study names lies: beside the path that the study was given by or, if that leads through a
 * symbolic link, beside the study itself. A study written on Windows works elsewhere too.
 */
function pathBeside(studyPath: string, name: string): string {
  const [given, real] = [studyPath, realPath(studyPath)].map((path) =>
    resolve(dirname(path), name.replaceAll('\\', '/')),
  );
  return existsSync(given) || !existsSync(real) ? given : real;
}

/** Whether `name`, in a study, stands for the file at `path`. */
export function namesFile(studyPath: string, name: string, path: string): boolean {
  return realPath(pathBeside(studyPath, name)) === realPath(path);
}

/** What a study must call a file to find it, whether the study is reached through a symbolic link or not. */
export function nameForFile(studyPath: string, path: string): string {
  const [realStudy, realFile] = [realPath(studyPath), realPath(path)];
  const names = [relative(dirname(studyPath), path), relative(dirname(realStudy), realFile)];
  const works = (name: string) => [studyPath, realStudy].every((from) => namesFile(from, name, path));
  const climbs = (name: string) => name.split(sep).filter((part) => part === '..').length;
  return (names.sort((a, b) => climbs(a) - climbs(b)).find(works) ?? realFile).replaceAll(sep, '/');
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
  const isInput =
    realPath(studyPath) === realPath(path) || [...names].some((name) => namesFile(studyPath, name, path));
  if (!isInput) return;
  throw new InputError(`"${path}" is one of the study's own files; write the output somewhere else`);
}
