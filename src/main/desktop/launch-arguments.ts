import { extname, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { STUDY_EXTENSIONS } from './dialogs';

/** What the app was started with. Chromium's own switches, and the app's folder, are passed over. */
export function readLaunchArguments(argv: string[], folder: string): { library?: string; studies: string[] } {
  const { values, positionals } = parseArgs({
    args: argv.slice(1),
    options: { library: { type: 'string' } },
    strict: false,
  });
  const studies = positionals.filter((path) =>
    STUDY_EXTENSIONS.includes(extname(path).slice(1).toLowerCase()),
  );
  return {
    library: typeof values.library === 'string' ? resolve(folder, values.library) : undefined,
    studies: studies.map((path) => resolve(folder, path)),
  };
}
