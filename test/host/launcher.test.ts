import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { sandboxAdvice } from '../../scripts/desktop.mjs';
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
  // Like the real one, this npm needs Python and make if it may run every package's scripts.
  write(
    'bin/npm',
    `#!/usr/bin/env node
     const fs = require('fs'), args = process.argv.slice(2);
     console.log('noise');
     fs.appendFileSync('log', 'npm ' + args[0] + '\\n');
     if (args[0] === 'rebuild') process.exit(args[1] === 'node' ? 0 : 1);
     if (!args.includes('--ignore-scripts')) require('child_process').execSync('python3 --version && make --version');
     fs.rmSync('node_modules', { recursive: true, force: true });
     fs.cpSync('registry', 'node_modules', { recursive: true });`,
  );
  fs.symlinkSync(process.execPath, at('bin/node'));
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

/** With nothing but node and npm on the path. */
function launch(args, variables = {}) {
  const env = { PATH: at('bin'), ...variables };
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

  test('on Node 20, fetches its own Node once the packages are in', async () => {
    write('old.cjs', "Object.defineProperty(process.versions, 'node', { value: '20.19.0' })");
    await launch(['leadline'], { NODE_OPTIONS: `--require=${at('old.cjs')}` });
    expect(log()).toEqual(['npm ci', 'npm rebuild', 'build main']);
  });

  test('knows when AppArmor is what stopped Electron', () => {
    const advice = () => sandboxAdvice(at("it's/electron"), at('kernel'));
    write("it's/chrome-sandbox", '');
    expect(advice()).toBeUndefined();
    write('kernel/apparmor_restrict_unprivileged_userns', '0\n');
    expect(advice()).toBeUndefined();
    write('kernel/apparmor_restrict_unprivileged_userns', '1\n');
    expect(advice()).toMatch(/^AppArmor.*\n.*sudo chmod 4755 '.*it'\\''s\/chrome-sandbox'$/);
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
