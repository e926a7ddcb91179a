import { beforeEach, expect, it } from 'vitest';
import { HTTP } from '../../src/shared/api/wire';
import { asFile } from '../support/workstation';
import { eventually, useApp } from './app';

const app = useApp();

/** The desktop's bridge, carried by the loopback host, so that the page takes the paths that it takes under Electron. */
const BRIDGE = `
  window.saved = [];
  window.leadline = {
    call: async (body) => (await fetch('${HTTP.callPath}' + location.search, { method: 'POST', body })).text(),
    onEvent: (listener) => (new EventSource('${HTTP.eventsPath}' + location.search).onmessage = ({ data }) => listener(data)),
    // Like contextBridge, this takes over a promise that the listener returns, so the page never hears it fail.
    onCommand: (listener) => (window.command = (given) => Promise.resolve(listener(given)).catch(() => {})),
    onClosing: (save) => (window.closing = save),
    saveFile: async (file) => (saved.push(structuredClone(file).name), { ok: true, value: true }),
  };
`;

const command = (given) => app.page.evaluate(`void command(${JSON.stringify(given)})`);

beforeEach(async () => {
  await app.page.addInitScript(BRIDGE);
  await app.page.reload();
  await app.page.waitForFunction('window.command !== undefined');
});

it('obeys the native menu, saves through the native dialog, and saves its edits before the window closes', async () => {
  await app.runExample('Zermelo navigation');
  await command({ name: 'show-step', step: 5 });
  await eventually(app.finding).toMatch(/test points/);
  await command({ name: 'export-report' });
  await eventually(() => app.page.evaluate('saved')).toEqual([expect.stringMatching(/\.html$/)]);

  await command({ name: 'import-measurements', file: asFile('round.csv', 'x1,g\n0.3,5.8\n') });
  await eventually(() => app.finding(app.dialog())).toBe('1 measured point for round 1.');
  await app.page.keyboard.press('Escape');
  await app.dialog().waitFor({ state: 'detached' });

  await app.field('Budget').fill('17');
  expect(await app.page.evaluate('closing()')).toBe(true);
  const [{ id }] = await app.served.call('studies.list', {});
  expect((await app.served.call('studies.open', { study: id })).text).toContain('budget: 17');
  await command({ name: 'undo' });
  await eventually(() => app.field('Budget').inputValue()).toBe('3');
});

it('shows why a menu command failed', async () => {
  await command({ name: 'export-study' });
  expect(await app.page.getByTestId('failure').textContent()).toContain('Open a study first.');
  await app.button('Dismiss').click();
});

it('keeps a dialog with the study that it was opened for', async () => {
  const create = (name) => app.served.call('studies.create', { from: { example: 'zermelo' }, name });
  const [first, second] = [await create('First'), await create('Second')];
  const importSheet = { name: 'import-measurements', file: asFile('round.csv', 'x1,g\n0.3,5.8\n') };
  const textOf = async ({ id }) => (await app.served.call('studies.open', { study: id })).text;
  await command({ name: 'open-study', id: first.id });
  await eventually(() => app.page.title()).toMatch(/^First/);

  await command(importSheet);
  await app.dialog().waitFor();
  for (const name of ['open-study', 'new-study', 'delete-study', 'undo'])
    await command({ name, id: second.id });
  expect(await app.page.getByTestId('notice').textContent()).toContain('close this dialog first');
  await app.run(() => app.button('Import and run').click());
  expect(await textOf(first)).toContain('round.csv');
  expect(await textOf(second)).not.toContain('round.csv');

  // The dialog opens while the other study is on its way.
  await app.page.evaluate(
    `command({ name: 'open-study', id: ${second.id} }); void command(${JSON.stringify(importSheet)})`,
  );
  await eventually(() => app.page.title()).toMatch(/^Second/);
  expect(await app.dialog().count()).toBe(0);
});
