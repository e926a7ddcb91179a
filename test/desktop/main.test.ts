import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeAll, beforeEach, expect, onTestFinished, test, vi } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { openBrowser } from '../support/browser';
import { ensureBuilt } from '../support/build';
import { temporaryFolder } from '../support/folders';
import { asFile } from '../support/workstation';
import { StandInElectron } from './stand-in/electron';
import { launchMain } from './stand-in/launch';
import { isPrevented } from './stand-in/window';

let folder;
let electron: StandInElectron;

const eventually = <Value>(check: () => Value) => vi.waitFor(check, { timeout: 60_000, interval: 20 });

function start(args = []) {
  electron = new StandInElectron(folder.path);
  electron.switches = args.filter((arg) => arg.startsWith('--')).map((arg) => arg.slice(2));
  launchMain(electron, ['--library', join(folder.path, 'library.sqlite'), ...args]);
  electron.becomeReady();
}

/** Starts the app, and takes the page's part. */
async function launch(args = []) {
  start(args);
  await eventually(() => expect(electron.windows[0]?.bridge).toBeDefined());
  const [window] = electron.windows;
  const { bridge } = window;
  const [events, commands] = [[], []];
  bridge.onEvent((event) => events.push(JSON.parse(event)));
  bridge.onCommand((command) => commands.push(command));
  const outcome = async (method, params = {}) =>
    JSON.parse(await bridge.call(JSON.stringify({ method, params })));
  const call = async (method, params = {}) => {
    const reply = await outcome(method, params);
    expect(reply.failure).toBeUndefined();
    return reply.value;
  };
  await call('app.info');
  const ended = (run) =>
    eventually(() => events.find((event) => event.type === 'run-ended' && event.run.id === run.id).run);
  return { window, bridge, events, commands, outcome, call, ended };
}

const choose = (label) => (electron.menu.find((item) => item.label === label).click as () => unknown)();

async function quit() {
  electron.answer.button = 0;
  for (const window of electron.windows) if (!window.isDestroyed()) window.close();
  await eventually(() => expect(electron.hasQuit).toBe(true));
  await eventually(() => expect(electron.processes.filter((child) => child.pid)).toEqual([]));
}

beforeAll(() => ensureBuilt('main', 'preload', 'renderer'));
beforeEach(() => void (folder = temporaryFolder()));
afterEach(async () => {
  await quit();
  folder.remove();
});

test('runs an example in a utility process, survives its death, and exports through a dialog', async () => {
  const { bridge, events, call, ended } = await launch();
  const { id: study } = await call('studies.create', { from: { example: 'zermelo' } });

  const doomed = await call('runs.compare', { study, random: 1000, truths: 1000, seed: 1 });
  const busy = await eventually(() => {
    const child = electron.processes.find((other) => other.lastMessage?.task === 'compare');
    expect(child).toBeDefined();
    return child;
  });
  busy.emit('error', 'FatalError', 'out of memory', '');
  expect(await ended(doomed)).toMatchObject({ status: 'failed', failure: { kind: 'crash' } });

  const run = await ended(await call('runs.start', { study }));
  expect(run).toMatchObject({ status: 'done', headline: { points: 3 } });
  expect(events.some((event) => event.type === 'run-progress')).toBe(true);

  const sheet = await call('designs.export', { run: run.id });
  expect(await bridge.saveFile(sheet)).toEqual({ ok: true, value: false });
  electron.answer.path = join(folder.path, 'matrix.csv');
  expect(await bridge.saveFile(sheet)).toEqual({ ok: true, value: true });
  expect(readFileSync(electron.answer.path, 'base64')).toBe(sheet.base64);
});

test('cancels a run whose process has not even spawned', async () => {
  const { call } = await launch();
  const { id: study } = await call('studies.create', { from: { example: 'zermelo' } });
  const settings = { study, random: 1000, truths: 1000, seed: 1 };
  const runs = await Promise.all([1, 2, 3].map(() => call('runs.compare', settings)));
  await call('runs.cancel', { run: runs[2].id });
  expect((await call('runs.list', { study })).map((run) => run.status)).toEqual(Array(3).fill('cancelled'));
});

test('locks the page down', async () => {
  const { window } = await launch();
  const locked = { sandbox: true, contextIsolation: true, nodeIntegration: false };
  expect(window.options.webPreferences).toMatchObject(locked);
  expect(isPrevented(window.webContents, 'will-navigate')).toBe(true);
  expect(window.webContents.openHandler({} as never)).toEqual({ action: 'deny' });
  const grant = vi.fn();
  electron.permissions.request(null, 'media', grant);
  expect([grant.mock.calls, electron.permissions.check()]).toEqual([[[false]], false]);

  const policy = (await electron.fetch(window.frame.url)).headers.get('content-security-policy');
  expect(policy).toContain("script-src 'self';");
  for (const url of ['leadline://app/assets/..%2f..%2fmain/cli.js', 'leadline://other/index.html']) {
    expect((await electron.fetch(url)).status).toBe(404);
  }
});

test('answers only its own page, and checks what that sends', async () => {
  const { window, bridge, outcome } = await launch();
  expect(await outcome('studies.open', { study: 'one' })).toMatchObject({ failure: { kind: 'input' } });
  expect(JSON.parse(await bridge.call({} as never))).toMatchObject({ failure: { kind: 'input' } });
  expect(await bridge.saveFile({ path: 'a' } as never)).toMatchObject({ failure: { kind: 'input' } });
  await bridge.saveFile(asFile('../../elsewhere/chart.png', ''));
  expect(electron.saveDialogs[0].defaultPath).toBe(join(folder.path, 'chart.png'));

  const ours = window.frame;
  for (const frame of [null, { ...ours, url: 'leadline://other/' }, { ...ours, parent: ours }]) {
    window.frame = frame;
    await expect(outcome('app.info')).rejects.toThrow('own page');
  }
  window.frame = ours;
});

test('imports studies from its arguments, the menu and a second launch, and lists them as recent', async () => {
  const path = join(folder.path, 'mine.yaml');
  writeFileSync(path, 'name: R&D\nglider: { aero: { table: aero.csv } }\n');
  writeFileSync(join(folder.path, 'aero.csv'), 'alpha,CL\n');
  const { window, commands, call } = await launch([path]);
  await eventually(() => expect(commands).toEqual([{ name: 'open-study', id: 1 }]));
  expect((await call('studies.open', { study: 1 })).files.map((file) => file.name)).toContain('aero.csv');

  window.focused = false;
  electron.events.emit('second-instance', {}, [], folder.path, { argv: ['leadline', 'mine.yaml'] });
  await eventually(() => expect(commands).toHaveLength(2));
  expect(window.focused).toBe(true);

  electron.answer.path = installedPath('resources/icon.png');
  await choose('Import Study…');
  expect(electron.messages).toMatchObject([{ message: 'The study could not be imported' }]);
  electron.answer.path = join(folder.path, 'aero.csv');
  await choose('Import Table…');
  choose('R&&D');
  const table = { name: 'import-table', file: asFile('aero.csv', 'alpha,CL\n') };
  await eventually(() => expect(commands.slice(2)).toEqual([table, { name: 'open-study', id: 2 }]));
});

test('says once that an AppImage has lost its sandbox', async () => {
  vi.stubEnv('APPIMAGE', 'leadline.AppImage');
  onTestFinished(() => void vi.unstubAllEnvs());
  const warning = { message: 'Leadline is running without its sandbox' };
  for (const [args, messages] of [
    [[], []],
    [['--no-sandbox'], [warning]],
    [['--no-sandbox'], []],
  ]) {
    await launch(args);
    await quit();
    expect(electron.messages).toMatchObject(messages);
  }
});

test('a second instance leaves at once', () => {
  electron = new StandInElectron(folder.path, false);
  launchMain(electron, []);
  electron.becomeReady();
  expect([electron.hasQuit, electron.windows]).toEqual([true, []]);
});

test('stays open while edits are unsaved, and comes back at the same size, on the screen', async () => {
  const { window, bridge } = await launch();
  let canSave = false;
  bridge.onClosing(async () => canSave);
  electron.answer.button = 1;
  window.close();
  await eventually(() => expect(electron.messages).toHaveLength(1));
  expect(window.isDestroyed()).toBe(false);

  canSave = true;
  window.bounds = { x: 5000, y: 40, width: 1300, height: 750 };
  await quit();
  expect(electron.messages).toHaveLength(1);
  expect((await launch()).window.bounds).toEqual({ x: 620, y: 40, width: 1300, height: 750 });
});

test('says why it cannot use a library, and quits', async () => {
  writeFileSync(
    join(folder.path, 'library.sqlite'),
    'not a database, though long enough to be taken for one',
  );
  start();
  await eventually(() => expect(electron.hasQuit).toBe(true));
  expect(electron.messages[0].detail).toContain('not a Leadline library');
});

test('the built page works over the bridge: it runs an example, obeys the menu and saves through a dialog', async () => {
  const { window, bridge } = await launch();
  const browser = await openBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  const errors = [];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));

  // Chromium has no leadline: scheme, so every request is answered from the app's handler here, and none is sent.
  await page.route('**/*', async (route) => {
    const reply = await electron.fetch(
      new URL(new URL(route.request().url()).pathname, window.frame.url).href,
    );
    const body = Buffer.from(await reply.arrayBuffer());
    await route.fulfill({ status: reply.status, headers: Object.fromEntries(reply.headers), body });
  });
  await page.exposeFunction('toMain', (name, payload) => bridge[name](payload));
  await page.addInitScript(`window.heard = {};
    window.leadline = { call: (text) => toMain('call', text), saveFile: (file) => toMain('saveFile', file) };
    for (const name of ['onEvent', 'onCommand', 'onClosing']) leadline[name] = (hear) => (heard[name] = hear);`);
  await page.goto('http://leadline.invalid/');
  for (const name of ['onEvent', 'onCommand', 'onClosing']) {
    const relay = (payload) =>
      page.evaluate(([which, value]) => globalThis.heard[which](value), [name, payload]);
    bridge[name]((payload) => relay(payload).catch(() => false));
  }

  await page.getByTestId('example').first().click();
  await page.locator('[data-run]').waitFor({ timeout: 90_000 });
  choose('Design');
  await page.getByRole('tab', { name: 'Design', selected: true }).waitFor();
  electron.answer.path = join(folder.path, 'report.html');
  choose('Export Report…');
  await eventually(() => expect(readFileSync(electron.answer.path, 'utf8')).toContain('Zermelo navigation'));
  electron.answer.path = join(electron.answer.path, 'inside-a-file.html');
  choose('Export Report…');
  expect(await page.getByTestId('failure').textContent()).toContain('part of its path is a file');
  await quit();
  expect([errors, electron.messages]).toEqual([[], []]);
});
