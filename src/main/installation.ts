import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

/** This file runs from `src/main`, or from a chunk under `out`. */
function findRoot(folder: string): string {
  if (existsSync(join(folder, 'package.json'))) return folder;
  if (dirname(folder) === folder) throw new Error('package.json is missing; install Leadline again');
  return findRoot(dirname(folder));
}

const root = findRoot(__dirname);

/** A file that ships with Leadline, such as `resources/examples`. */
export function installedPath(path: string): string {
  return join(root, path);
}

export const VERSION: string = JSON.parse(readFileSync(installedPath('package.json'), 'utf8')).version;
