import { randomBytes } from 'node:crypto';
import { mkdir, open, readFile, realpath, rename, rm, stat, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { InputError } from '../shared/problems';

/** The disk or the library would not do what was asked. The message says why, and what to do. */
export class StorageError extends Error {
  override readonly name = 'StorageError';
}

export const DISK_FULL = 'the disk is full; free some space and try again';

const CAUSES = new Map([
  ['ENOSPC', DISK_FULL],
  ['EDQUOT', 'your disk quota is used up; free some space and try again'],
  ['EFBIG', 'the file is larger than this disk allows; choose another place'],
  ['EROFS', 'the disk is read-only; choose another place'],
  ['EACCES', 'permission is denied; change the permissions or choose another place'],
  ['EPERM', 'it is protected, or open in another program; close it or choose another place'],
  ['EBUSY', 'it is open in another program; close it and try again'],
  ['EISDIR', 'it is a folder, not a file'],
  ['ENOTDIR', 'part of its path is a file, not a folder'],
  ['EEXIST', 'part of its path is a file, not a folder'],
  ['ENOENT', 'there is no such file or folder'],
  ['ENAMETOOLONG', 'its name is too long'],
]);

/** Why a file operation failed, in plain words. */
export function fileErrorCause(error: unknown): string {
  const { code = '', message } = error as NodeJS.ErrnoException;
  return CAUSES.get(code) ?? message;
}

/** Reads a file that the user named. `checkSize` can refuse it before it is read. */
export async function readUserFile(path: string, checkSize?: (bytes: number) => void): Promise<Buffer> {
  try {
    checkSize?.((await stat(path)).size);
    return await readFile(path);
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`cannot read "${path}": ${fileErrorCause(error)}`);
  }
}

/** Makes any missing folders. Whatever happens, `path` holds its old content or all of the new. */
export async function writeFileAtomic(path: string, content: string | Uint8Array): Promise<void> {
  try {
    const existing = await stat(path).catch(() => undefined);
    // A pipe or a device must be written to, not replaced.
    if (existing && !existing.isFile()) return await writeFile(path, content);
    if (!existing) await mkdir(dirname(path), { recursive: true });
    await replaceFile(existing ? await realpath(path) : path, content, existing?.mode);
  } catch (error) {
    throw new StorageError(`cannot write "${path}": ${fileErrorCause(error)}`, { cause: error });
  }
}

async function replaceFile(path: string, content: string | Uint8Array, mode?: number): Promise<void> {
  const draft = join(dirname(path), `.leadline-${randomBytes(6).toString('hex')}.tmp`);
  const handle = await open(draft, 'wx', mode);
  try {
    try {
      await handle.writeFile(content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true });
    throw error;
  }
}
