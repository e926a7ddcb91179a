// Brings a checkout up to date: its packages, then its build. It uses nothing but Node, since it runs before
// anything is installed, and it writes to standard error only.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = dirname(dirname(fileURLToPath(import.meta.url)));
export const inRoot = (path) => join(root, path);

const CONFIGURATION = ['package.json', 'package-lock.json', 'electron.vite.config.ts', 'tsconfig.json'];
const SOURCES = {
  main: ['src/main', 'src/solver', 'src/shared'],
  preload: ['src/preload', 'src/shared/api'],
  renderer: ['src/renderer', 'src/shared'],
  types: ['src/main', 'src/solver', 'src/shared', 'tsconfig.types.json'],
};
export const APP = ['main', 'preload', 'renderer'];

const isOld = Number.parseInt(process.versions.node) < 22;

/** A linked node_modules is shared with other checkouts, and not ours to change. */
const isLinked = () => fs.lstatSync(inRoot('node_modules'), { throwIfNoEntry: false })?.isSymbolicLink();

/** The Node that the project installs for itself, since better-sqlite3 and Electron's installer need 22. */
export function recentNode() {
  if (!isOld) return process.execPath;
  const installed = inRoot(`node_modules/node/bin/node${process.platform === 'win32' ? '.exe' : ''}`);
  return fs.existsSync(installed) ? installed : process.execPath;
}

/** Installs and builds whatever `parts` lack. Commands started together take turns. */
export function setUp(parts) {
  const isStale = (part) => readText(stampOf(part)) !== fingerprint(part);
  const lacksNode = () =>
    parts.includes('renderer') && isOld && recentNode() === process.execPath && !isLinked();
  if (!needsInstall() && !lacksNode() && !parts.some(isStale)) return;
  withLock(() => {
    if (needsInstall()) install();
    if (lacksNode()) installNode();
    build(parts.filter(isStale));
  });
}

export function readText(path) {
  try {
    return fs.readFileSync(path, 'utf8');
  } catch {
    return undefined;
  }
}

function needsInstall() {
  if (isLinked()) return false;
  if (!fs.existsSync(inRoot('node_modules')) || fs.existsSync(inRoot('build-cache/installing'))) return true;
  const { packages } = JSON.parse(readText(inRoot('package-lock.json')) ?? '{}');
  if (!packages) return false;
  return Object.keys({ ...packages[''].dependencies, ...packages[''].devDependencies }).some((name) => {
    const installed = JSON.parse(readText(inRoot(`node_modules/${name}/package.json`)) ?? '{}');
    return installed.version !== packages[`node_modules/${name}`].version;
  });
}

function install() {
  console.error('Installing packages…');
  // `npm ci` empties node_modules first, which Windows refuses while the Node in there is running.
  const command = process.execPath.startsWith(inRoot('node_modules')) ? ['install', '--no-save'] : ['ci'];
  // The marker outlives an install that was interrupted.
  fs.writeFileSync(inRoot('build-cache/installing'), '');
  // With scripts, npm runs node-gyp for better-sqlite3, which needs Python and make although the binary is prebuilt.
  npm(...command, '--ignore-scripts', '--include=dev', '--no-audit', '--no-fund');
  if (isOld) installNode();
  fs.rmSync(inRoot('build-cache/installing'));
}

/** An install that ran no scripts leaves this package without its program. */
const installNode = () => npm('rebuild', 'node', '--ignore-scripts=false');

function npm(...command) {
  // The npm that started us hands down its options, such as --silent, --global and --dry-run.
  const args = [...command, '--loglevel=error', '--global=false', '--dry-run=false'];
  const env = { ...process.env, LEADLINE_INSTALLING: '1' };
  if (process.platform === 'win32') step(`npm ${args.join(' ')}`, [], { env, shell: true });
  else step('npm', args, { env });
}

const stampOf = (part) => inRoot(`out/${part}/.built-from`);

function fingerprint(part) {
  const hash = createHash('sha1');
  const add = (path) => {
    const entry = fs.statSync(inRoot(path), { throwIfNoEntry: false });
    if (entry?.isDirectory()) for (const name of fs.readdirSync(inRoot(path))) add(`${path}/${name}`);
    else hash.update(`${path} ${entry?.size} ${entry?.mtimeMs}\n`);
  };
  [...CONFIGURATION, ...SOURCES[part]].forEach(add);
  return hash.digest('hex');
}

function build(parts) {
  if (parts.length === 0) return;
  console.error(`Building ${parts.join(', ')}…`);
  // Taken first, so that a file saved during the build makes it stale.
  const fingerprints = parts.map(fingerprint);
  for (const part of parts) fs.rmSync(inRoot(`out/${part}`), { recursive: true, force: true });
  const bundles = parts.filter((part) => APP.includes(part));
  if (bundles.length > 0) {
    const vite = ['node_modules/electron-vite/bin/electron-vite.js', 'build', '--ignoreConfigWarning'];
    const env = { ...process.env, NODE_ENV: 'production', LEADLINE_BUILD_PARTS: bundles.join() };
    step(recentNode(), [...vite, '--logLevel', 'warn'], { env });
  }
  if (parts.includes('types'))
    step(recentNode(), ['node_modules/typescript/bin/tsc', '-p', 'tsconfig.types.json']);
  parts.forEach((part, index) => fs.writeFileSync(stampOf(part), fingerprints[index]));
}

function step(command, args, options) {
  const { status, error } = spawnSync(command, args, { cwd: root, stdio: ['ignore', 2, 2], ...options });
  if (status !== 0) throw new Error(`set-up stopped at "${[command, ...args].join(' ')}"`, { cause: error });
}

function withLock(work) {
  const lock = inRoot('build-cache/lock');
  fs.mkdirSync(dirname(lock), { recursive: true });
  for (;;) {
    try {
      fs.writeFileSync(lock, String(process.pid), { flag: 'wx' });
      break;
    } catch (error) {
      if (error.code !== 'EEXIST') throw error;
      if (isAbandoned(lock)) fs.rmSync(lock, { force: true });
      else Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
    }
  }
  try {
    work();
  } finally {
    fs.rmSync(lock, { force: true });
  }
}

const LONGEST_SETUP_MS = 20 * 60_000;

function isAbandoned(lock) {
  try {
    const age = Date.now() - fs.statSync(lock).mtimeMs;
    const owner = Number(readText(lock));
    if (!owner) return age > 5000;
    process.kill(owner, 0);
    return owner === process.pid || age > LONGEST_SETUP_MS;
  } catch (error) {
    return error.code === 'ESRCH';
  }
}
