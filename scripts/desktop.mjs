import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { inRoot, readText, recentNode } from './setup.mjs';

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

/** Kernel settings that deny Chromium's sandbox its user namespaces: the file, the value, and who sets it. */
const DENIALS = [
  ['apparmor_restrict_unprivileged_userns', '1', 'AppArmor, as on Ubuntu 24.04 and later,'],
  ['unprivileged_userns_clone', '0', 'This kernel'],
];
const SETUID = 0o4000;

/** The cause and cure, if Electron failed for want of its sandbox. Asked afterwards, since a profile may allow it. */
export function sandboxAdvice(binary, settings = '/proc/sys/kernel') {
  const helper = join(dirname(binary), 'chrome-sandbox');
  const file = statSync(helper, { throwIfNoEntry: false });
  if (!file || (file.uid === 0 && file.mode & SETUID)) return undefined;
  const denial = DENIALS.find(([name, value]) => readText(join(settings, name))?.trim() === value);
  if (!denial) return undefined;
  const quoted = `'${helper.replaceAll("'", "'\\''")}'`;
  return (
    `${denial[2]} stops Electron from making its sandbox. For the desktop app, install the .deb that ` +
    `"npm run dist" makes, or let Electron's own helper make the sandbox:\n` +
    `  sudo chown root ${quoted} && sudo chmod 4755 ${quoted}`
  );
}
