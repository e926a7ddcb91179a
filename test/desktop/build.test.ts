import { execFile } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { beforeAll, expect, test } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { ensureBuilt } from '../support/build';
import { runPreload } from './stand-in/preload';

const manifest = JSON.parse(readFileSync(installedPath('package.json'), 'utf8'));
const scriptsIn = (folder) =>
  readdirSync(installedPath(folder), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.js'))
    .map((name) => join(installedPath(folder), name));
const found = (path, pattern) => [...readFileSync(path, 'utf8').matchAll(pattern)].map((match) => match[1]);

beforeAll(() => ensureBuilt('main', 'preload', 'renderer'));

test('every file that the package and the code point at exists', () => {
  const named = scriptsIn('out/main').flatMap((path) => found(path, /installedPath\("([^"]+)"\)/g));
  expect(named).toEqual(expect.arrayContaining(['out/main/job-worker.js', 'out/preload/index.js']));
  const entries = [
    manifest.main,
    manifest.bin.leadline,
    manifest.exports['.'].default,
    'out/main/compare-worker.js',
  ];
  const assets = found(installedPath('out/renderer/index.html'), /(?:src|href)="\.\/([^"]+)"/g);
  expect(assets.length).toBeGreaterThan(0);
  const paths = [...named, ...entries, ...assets.map((name) => `out/renderer/${name}`)];
  expect(paths.filter((path) => !existsSync(installedPath(path)))).toEqual([]);
});

test('main requires only its own files, Node, Electron and the packages that are installed with it', () => {
  const packages = ['electron', ...Object.keys(manifest.dependencies)];
  const missing = scriptsIn('out/main').flatMap((path) =>
    found(path, /\b(?:require|import)\("([^"]+)"\)/g).filter((name) =>
      name.startsWith('.')
        ? !existsSync(join(dirname(path), name))
        : !isBuiltin(name) && !packages.includes(name.split('/')[0]),
    ),
  );
  expect(missing).toEqual([]);
});

test('only the desktop entry requires electron', () => {
  const users = scriptsIn('out/main').filter((path) => found(path, /require\("(electron)"\)/g).length > 0);
  expect(users).toEqual([installedPath(manifest.main)]);
});

test('every script of main and the preload is valid CommonJS', async () => {
  for (const path of [...scriptsIn('out/main'), ...scriptsIn('out/preload')]) {
    const checked = promisify(execFile)(process.execPath, [
      '--no-experimental-detect-module',
      '--check',
      path,
    ]);
    await expect(checked).resolves.toMatchObject({ stderr: '' });
  }
});

test('the preload is one file that runs in the sandbox, and exposes the bridge alone', () => {
  expect(scriptsIn('out/preload')).toHaveLength(1);
  const ipcRenderer = new EventEmitter();
  const exposed = runPreload(installedPath('out/preload/index.js'), ipcRenderer) as Record<string, never>;
  expect(Object.keys(exposed)).toEqual(['leadline']);
  expect(Object.keys(exposed.leadline).sort()).toEqual([
    'call',
    'onClosing',
    'onCommand',
    'onEvent',
    'saveFile',
  ]);

  const heard = [];
  exposed.leadline.onEvent((...args) => heard.push(args));
  ipcRenderer.emit('leadline:event', { sender: ipcRenderer }, '{}');
  expect(heard).toEqual([['{}']]);
});
