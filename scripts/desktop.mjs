import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { inRoot, recentNode } from './setup.mjs';

const DOWNLOAD_MS = 10 * 60_000;

/** Electron's executable, if it is there. Asking `require('electron')` would start a download. */
export function installedElectron() {
  const pointer = inRoot('node_modules/electron/path.txt');
  if (!existsSync(pointer)) return undefined;
  const binary = inRoot(`node_modules/electron/dist/${readFileSync(pointer, 'utf8').trim()}`);
  return existsSync(binary) ? binary : undefined;
}

export function hasDisplay() {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  return ['win32', 'darwin'].includes(process.platform) || Boolean(DISPLAY || WAYLAND_DISPLAY);
}

/** The `binary` that opens the desktop app, fetched on first use, or else the `obstacle`. */
export function findDesktop() {
  if (!hasDisplay()) return { obstacle: 'There is no display' };
  if (!installedElectron()) {
    console.error('Fetching Electron…');
    spawnSync(recentNode(), [inRoot('node_modules/electron/install.js')], {
      stdio: 'ignore',
      timeout: DOWNLOAD_MS,
    });
  }
  const binary = installedElectron();
  return binary ? { binary } : { obstacle: 'Electron could not be fetched (npx install-electron tells why)' };
}
