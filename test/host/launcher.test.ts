import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { temporaryFolder } from '../support/folders';

let checkout;
const at = (path) => join(checkout.path, path);
function write(path, text) {
  fs.mkdirSync(dirname(at(path)), { recursive: true });
  fs.writeFileSync(at(path), text, { mode: 0o755 });
}

/** The real scripts, in a checkout whose npm, bundler and Electron are imitations that only keep a log. */
beforeEach(() => {
  checkout = temporaryFolder();
  fs.cpSync(installedPath('scripts'), at('scripts'), {
    recursive: true,
    filter: (path) => !path.endsWith('.ts'),
  });
  write('log', '');
  write('src/main/a.ts', '');
  const packages = { '': { dependencies: { a: '1' } }, 'node_modules/a': { version: '1' } };
  write('package-lock.json', JSON.stringify({ packages }));
  write(
    'bin/npm',
    '#!/bin/sh\necho noise; echo "npm $1" >> log; rm -rf node_modules; cp -R registry node_modules',
  );
  write('registry/a/package.json', '{"version": "1"}');
  write('registry/electron/install.js', 'process.exit(1)');
  write(
    'registry/electron-vite/bin/electron-vite.js',
    `const fs = require('fs'), parts = process.env.LEADLINE_BUILD_PARTS;
     console.log('noise');
     fs.appendFileSync('log', 'build ' + parts + '\\n');
     for (const part of parts.split(',')) fs.mkdirSync('out/' + part, { recursive: true });
     fs.writeFileSync('out/main/cli.js', 'console.log(process.argv.slice(2).join(" "))');`,
  );
});
afterEach(() => checkout.remove());

function launch(args, variables = {}) {
  const env = { PATH: at('bin') + delimiter + process.env.PATH, ...variables };
  return promisify(execFile)(process.execPath, [at('scripts/launch.mjs'), ...args], { env });
}
const log = () => fs.readFileSync(at('log'), 'utf8').split('\n').filter(Boolean);

describe.skipIf(process.platform !== 'linux')('the launcher', () => {
  test('sets up once for commands started together, quietly, and builds again only after a change', async () => {
    const outputs = await Promise.all(['run', 'table'].map((command) => launch(['leadline', command])));
    expect(outputs.map(({ stdout }) => stdout)).toEqual(['run\n', 'table\n']);
    expect((await launch(['leadline', 'run'])).stderr).toBe('');
    expect(log()).toEqual(['npm ci', 'build main']);
    write('src/main/a.ts', 'changed');
    await launch(['leadline', 'serve']);
    expect(log().slice(2)).toEqual(['build main,renderer']);
  });

  test('installs again when a package is out of date, but never into a linked node_modules', async () => {
    write('node_modules/a/package.json', '{"version": "0"}');
    await launch(['leadline']);
    fs.renameSync(at('node_modules'), at('shared'));
    write('shared/a/package.json', '{"version": "0"}');
    fs.symlinkSync(at('shared'), at('node_modules'));
    await launch(['leadline']);
    expect(log()).toEqual(['npm ci', 'build main']);
  });

  test('opens the desktop app, or says why not and serves the page', async () => {
    const start = (variables) => launch(['start', '--library', 'a'], variables);
    const served = (why) => ({ stdout: 'serve --library a\n', stderr: expect.stringContaining(why) });
    expect(await start({})).toMatchObject(served('There is no display'));
    expect(await start({ DISPLAY: 'imitation' })).toMatchObject(served('Electron could not be fetched'));
    write('node_modules/electron/path.txt', 'electron');
    write('node_modules/electron/dist/electron', '#!/bin/sh\nexit 1');
    expect(await start({ DISPLAY: 'imitation' })).toMatchObject(served('Electron would not start'));
    write('node_modules/electron/dist/electron', '#!/bin/sh\necho window $2 $3');
    expect((await start({ DISPLAY: 'imitation' })).stdout).toBe('window --library a\n');
  });
});
