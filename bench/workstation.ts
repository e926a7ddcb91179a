import { statSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Browser, Locator, Page } from 'playwright-core';
import { packJson, unpackJson } from '../src/main/formats/packed-json';
import { Library } from '../src/main/library/library';
import { openBrowser } from '../test/support/browser';
import { temporaryFolder } from '../test/support/folders';
import { startWorkstation } from '../test/support/workstation';
import { median, report } from './support/figures';

const STUDIES = 1000;
const REPEATS = 7;
/** Time enough for whatever the last action set going in the background. */
const PAUSE_MS = 1500;
const nameOf = (copy: number) => `Glider ${copy}.`;

/** The X-43 example, run once and then stored `STUDIES` times, each with a result of its own. */
async function fillLibrary(path: string): Promise<void> {
  const served = await startWorkstation({ library: path });
  const { id: study } = await served.call('studies.create', { from: { example: 'x43' } });
  const { id, status } = await served.ended(await served.call('runs.start', { study }));
  await served.stop();
  const library = await Library.open(path);
  const run = library.runs.get(id);
  if (status !== 'done' || run.resultHash === null) throw new Error(`the example's run ended ${status}`);
  const result = unpackJson<object>(library.blobs.get(run.resultHash));
  library.connection.write(() => {
    for (let copy = 1; copy < STUDIES; copy++) {
      const { id: stored } = library.studies.create(nameOf(copy), run.text);
      for (const file of run.files) library.files.link(stored, file);
      const resultHash = library.blobs.put(packJson({ ...result, copy }));
      library.runs.end(library.runs.start(stored, run), { ...run, resultHash });
    }
  });
  library.connection.close();
}

/** From starting the server's process to a page that offers the examples and lists the studies. */
async function firstScreen(browser: Browser, library: string): Promise<number> {
  const page = await browser.newPage();
  const start = performance.now();
  const served = await startWorkstation({ library });
  try {
    await page.goto(served.url, { waitUntil: 'commit' });
    await page.waitForFunction(
      () => document.querySelector('[data-testid=example]') && document.querySelector('nav .name'),
    );
    return performance.now() - start;
  } finally {
    await page.close();
    await served.stop();
  }
}

/** From a click to the first frame painted with `selector` in it, by the page's own clock. */
async function timeClick(button: Locator, selector: string): Promise<number> {
  return button.evaluate(async (element: HTMLElement, wanted) => {
    const start = performance.now();
    element.click();
    do await new Promise(requestAnimationFrame);
    while (!document.querySelector(wanted));
    await new Promise((resolve) => setTimeout(resolve));
    return performance.now() - start;
  }, selector);
}

async function openStored(page: Page, copy: number): Promise<number> {
  await page.getByTitle('First screen').click();
  await sleep(PAUSE_MS);
  return timeClick(page.getByTitle(nameOf(copy), { exact: true }), '[data-testid=finding]');
}

async function cancelSolve(page: Page): Promise<number> {
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await sleep(500);
  return timeClick(page.getByRole('button', { name: 'Cancel', exact: true }), 'header .primary.run');
}

/** From a new budget to the search's first points on the map, and to the finished finding. */
async function changeBudget(page: Page, budget: number): Promise<{ points: number; finding: number }> {
  const field = page.getByLabel('Budget', { exact: true });
  await field.fill(String(budget));
  const start = performance.now();
  const until = async (selector: string) => {
    await page.evaluate(async (wanted) => {
      while (!document.querySelector(wanted)) await new Promise(requestAnimationFrame);
    }, selector);
    return performance.now() - start;
  };
  await field.press('Enter');
  const points = await until('[data-testid=best-so-far]');
  const finding = await until('.page:not(.outdated)');
  await until('[data-run]');
  await sleep(PAUSE_MS);
  return { points, finding };
}

async function timeBudgets(page: Page): Promise<void> {
  await page.getByRole('tab', { name: 'Design' }).click();
  // A copy has no stages to reuse until it has been run.
  await page.getByRole('button', { name: 'Run', exact: true }).click();
  await page.locator('.outdated').waitFor();
  await page.locator('[data-run]').waitFor({ timeout: 0 });
  const findings: number[] = [];
  await show('A new budget, to its first points on the map', 1000, async (turn) => {
    const { points, finding } = await changeBudget(page, turn % 2 ? 6 : 10);
    findings.push(finding);
    return points;
  });
  await show('A new budget, to its final design and finding', 1000, async (turn) => findings[turn - 1]);
}

async function show(
  label: string,
  target: number,
  measure: (turn: number) => Promise<number>,
): Promise<void> {
  const times = [];
  for (let turn = 1; turn <= REPEATS; turn++) times.push(await measure(turn));
  report(
    `${label}, median of ${REPEATS} (slowest ${Math.round(Math.max(...times))} ms)`,
    median(times),
    '<=',
    target,
    ' ms',
  );
}

async function main(): Promise<void> {
  const folder = temporaryFolder();
  const library = join(folder.path, 'library.sqlite');
  const browser = await openBrowser();
  try {
    await fillLibrary(library);
    const size = Math.round(statSync(library).size / 1e6);
    console.log(
      `${STUDIES} X-43 studies, each with a run (${size} MB), served to Chromium ${browser.version()}`,
    );
    await show('First screen, from process start', 2000, () => firstScreen(browser, library));

    const served = await startWorkstation({ library });
    try {
      const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
      await page.goto(served.url);
      await show('Open a stored study, to its finding on screen', 300, (turn) =>
        openStored(page, STUDIES - turn),
      );
      await show('Cancel a solve, to the Run button on screen', 500, () => cancelSolve(page));
      await timeBudgets(page);
    } finally {
      await served.stop();
    }
  } finally {
    await browser.close();
    folder.remove();
  }
}

void main();
