import { DISK_FULL, StorageError } from '../files';

export const DAMAGED =
  'it is damaged, and has been left as it is; restore a backup, or choose another library';
export const NOT_A_LIBRARY = 'it is not a Leadline library, and has been left as it is; choose another file';
const READ_ONLY = 'the file or its folder is read-only; change the permissions, or copy it to another place';

/** By SQLite's primary result code. */
const CAUSES = new Map([
  ['FULL', DISK_FULL],
  ['READONLY', READ_ONLY],
  ['PERM', READ_ONLY],
  [
    'CANTOPEN',
    'it cannot be opened for writing; check that it is a file, and that its folder is not read-only',
  ],
  ['BUSY', 'another program has locked it; close that program and try again'],
  ['IOERR', 'the disk reported an error; check that it is connected and not full'],
  ['CORRUPT', DAMAGED],
  ['NOTADB', NOT_A_LIBRARY],
]);

const OLD_SYSTEM =
  'the SQLite that comes with Leadline needs glibc 2.34 and the C++ library of GCC 11, as in Ubuntu 22.04, Debian 12 ' +
  'and RHEL 9, and this system is older. Use a newer one, or compile it here: run "npm run build-release" in ' +
  'node_modules/better-sqlite3, with Python, make and a C++20 compiler. Every command but serve works as it is';

export function libraryError(path: string, cause: string): StorageError {
  return new StorageError(`cannot use the library "${path}": ${cause}`);
}

/** Puts an error of SQLite's that the user can cure into plain words. Any other comes back as it is. */
export function explain(path: string, error: unknown): unknown {
  const code = String((error as { code?: unknown } | null)?.code);
  if (code === 'ERR_DLOPEN_FAILED' && /\b(GLIBC|GLIBCXX|CXXABI)_\d/.test(String(error)))
    return libraryError(path, OLD_SYSTEM);
  if (code === 'SQLITE_READONLY_DBMOVED')
    return libraryError(path, 'it was moved or deleted while open; put it back');
  const cause = code.startsWith('SQLITE_') ? CAUSES.get(code.split('_')[1]) : undefined;
  return cause === undefined ? error : libraryError(path, cause);
}
