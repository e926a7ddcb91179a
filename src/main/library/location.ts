import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where the desktop app and `leadline serve` both keep the library, unless told otherwise. */
export function defaultLibraryPath(): string {
  const { LEADLINE_LIBRARY, APPDATA, XDG_DATA_HOME } = process.env;
  if (LEADLINE_LIBRARY) return LEADLINE_LIBRARY;
  const file = 'library.sqlite';
  if (process.platform === 'win32')
    return join(APPDATA || join(homedir(), 'AppData/Roaming'), 'Leadline', file);
  if (process.platform === 'darwin') return join(homedir(), 'Library/Application Support/Leadline', file);
  return join(XDG_DATA_HOME || join(homedir(), '.local/share'), 'leadline', file);
}
