import { expect, it } from 'vitest';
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
    onCommand: (listener) => (window.command = listener),
    onClosing: (save) => (window.closing = save),
    saveFile: async (file) => (saved.push(structuredClone(file).name), { ok: true, value: true }),
  };
`;

it('obeys the native menu, saves through the native dialog, and saves its edits before the window closes', async () => {
  await app.page.addInitScript(BRIDGE);
  await app.page.reload();
  const command = (given) => app.page.evaluate(`void command(${JSON.stringify(given)})`);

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
