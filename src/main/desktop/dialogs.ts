import { app, dialog, type BrowserWindow, type FileFilter } from 'electron';
import { basename, dirname, extname, join } from 'node:path';
import { file as fileSchema, type FileData } from '../../shared/api/requests';
import type { Outcome } from '../../shared/api/wire';
import { InputError } from '../../shared/problems';
import { outcomeOf } from '../failures';
import { readUserFile, writeFileAtomic } from '../files';
import { BUNDLE_EXTENSION } from '../formats/bundle-manifest';
import { baseName, bytesOf, checkTransferSize, fileData, safeFileName } from '../services/file-data';
import { isBundle, studyTextOf } from '../services/transfer';
import { filesBeside } from '../study/disk';
import { referencedFiles } from '../study/references';

export const STUDY_EXTENSIONS = [BUNDLE_EXTENSION, 'yaml', 'yml', 'json'];

const TABLE_EXTENSIONS = ['csv', 'tsv', 'txt', 'dat', 'xlsx', 'mat', 'polar', 'out', 'dml', 'xml', 'c81'];

export const FILTERS = {
  study: { name: 'Studies', extensions: STUDY_EXTENSIONS },
  table: { name: 'Tables', extensions: TABLE_EXTENSIONS },
  measurements: { name: 'Results', extensions: TABLE_EXTENSIONS },
};

let lastFolder: string | undefined;

export async function chooseFile(window: BrowserWindow, filter: FileFilter): Promise<string | undefined> {
  const filters = [filter, { name: 'All files', extensions: ['*'] }];
  const options = { filters, defaultPath: lastFolder ?? app.getPath('documents') };
  const { canceled, filePaths } = await dialog.showOpenDialog(window, {
    ...options,
    properties: ['openFile'],
  });
  if (canceled) return undefined;
  lastFolder = dirname(filePaths[0]);
  return filePaths[0];
}

const read = (path: string) => readUserFile(path, (size) => checkTransferSize(path, size));

export async function readChosen(path: string): Promise<FileData> {
  return fileData(basename(path), await read(path));
}

/** A study that the user chose, and then whichever of the files it names can be read. The page asks for the rest. */
export async function readStudyWithFiles(path: string): Promise<FileData[]> {
  const bytes = await read(path);
  const files = [fileData(basename(path), bytes)];
  for (const name of isBundle(path, bytes) ? [] : referencedFiles(studyTextOf(bytes))) {
    try {
      files.push(fileData(name, await filesBeside(path)(name)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return files;
}

/** The page suggests a name. Only the user chooses the place. */
export function saveFile(window: BrowserWindow, payload: unknown): Promise<Outcome<boolean>> {
  return outcomeOf(async () => {
    const file = fileSchema.safeParse(payload).data;
    if (!file) throw new InputError('a file needs a name and its content in base64');
    const bytes = bytesOf(file);
    const name = baseName(file.name);
    const extension = /^\.\w{1,12}$/.test(extname(name)) ? extname(name).slice(1) : 'txt';
    const { canceled, filePath } = await dialog.showSaveDialog(window, {
      defaultPath: join(
        lastFolder ?? app.getPath('documents'),
        safeFileName(basename(name, `.${extension}`), extension, 200),
      ),
      filters: [{ name: extension.toUpperCase(), extensions: [extension] }],
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    if (canceled) return false;
    await writeFileAtomic(filePath, bytes);
    lastFolder = dirname(filePath);
    return true;
  });
}

/** Whether the user chose `action` over Cancel. */
export async function confirm(window: BrowserWindow, message: string, detail: string, action: string) {
  const options = { message, detail, buttons: [action, 'Cancel'], defaultId: 1, cancelId: 1 };
  return (await dialog.showMessageBox(window, { ...options, type: 'warning' })).response === 0;
}

/** Does `work`, and tells the user if it fails. */
export async function reporting(
  window: BrowserWindow,
  message: string,
  work: () => Promise<void>,
): Promise<void> {
  const outcome = await outcomeOf(work);
  if (outcome.ok || window.isDestroyed()) return;
  await dialog.showMessageBox(window, { type: 'error', message, detail: outcome.failure.message });
}
