import { join, resolve } from 'node:path';
import { _electron } from 'playwright-core';
import { expect, onTestFinished, test } from 'vitest';
import { hasDisplay, installedElectron } from '../../scripts/desktop.mjs';
import { installedPath } from '../../src/main/installation';
import { ensureBuilt } from '../support/build';
import { temporaryFolder } from '../support/folders';

const { LEADLINE_PACKAGED_APP: packaged, LEADLINE_REQUIRE_ELECTRON: required } = process.env;
const executablePath = packaged ? resolve(installedPath('.'), packaged) : installedElectron();

test('the real Electron opens the window, solves and compares', async ({ skip }) => {
  const canLaunch = executablePath !== undefined && hasDisplay();
  skip(
    !canLaunch && !packaged && !required,
    'it needs a display and Electron\'s binary: run "npx install-electron"',
  );
  expect(canLaunch).toBe(true);
  ensureBuilt('main', 'preload', 'renderer');

  const folder = temporaryFolder();
  const args = [`--library=${join(folder.path, 'library.sqlite')}`, `--user-data-dir=${folder.path}`];
  const app = await _electron.launch({
    executablePath,
    // Playwright would turn it off, and hide a package that cannot start with it.
    chromiumSandbox: true,
    args: packaged ? args : [installedPath('.'), ...args],
  });
  onTestFinished(async () => {
    // The warning of a missing sandbox would hold up a polite close.
    await (process.env.LEADLINE_SANDBOX_DENIED
      ? app.evaluate((electron) => electron.app.exit()).catch(() => {})
      : app.close());
    folder.remove();
  });
  const page = await app.firstWindow();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  await page.getByText('Zermelo navigation').first().waitFor();
  expect(await page.evaluate('typeof require + typeof process')).toBe('undefinedundefined');
  const isUnconfined = await app.evaluate((electron) => electron.app.commandLine.hasSwitch('no-sandbox'));
  expect(isUnconfined).toBe(Boolean(process.env.LEADLINE_SANDBOX_DENIED));

  const call = async (method, params) => {
    const request = JSON.stringify({ method, params });
    return JSON.parse(await page.evaluate((text) => window.leadline.call(text), request)).value;
  };
  const { id: study } = await call('studies.create', { from: { example: 'zermelo' } });
  await call('runs.start', { study });
  await call('runs.compare', { study, random: 2, truths: 2, seed: 1 });
  const statuses = async () =>
    (await call('runs.list', { study })).map((run) => run.failure?.message ?? run.status);
  await expect.poll(statuses, { timeout: 90_000 }).toEqual(['done', 'done']);
  expect(errors).toEqual([]);
});
