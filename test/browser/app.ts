import axe from 'axe-core';
import { readFileSync } from 'node:fs';
import type { Browser, Locator, Page } from 'playwright-core';
import { afterAll, afterEach, beforeAll, beforeEach, expect } from 'vitest';
import { openBrowser } from '../support/browser';
import { startWorkstation, type Served } from '../support/workstation';

const PATIENCE = { timeout: 45_000 };

/** Retries until the matcher that follows holds. */
export const eventually = (read: () => unknown) => expect.poll(read, PATIENCE);

/** The built workstation in a browser, as a user drives it. */
class App {
  served: Served;
  browser: Browser;
  page: Page;
  /** Console errors and warnings, uncaught exceptions and breaches of the content security policy. */
  complaints: string[] = [];

  async newPage(url = this.served.url): Promise<Page> {
    const page = await this.browser.newPage({ viewport: { width: 1280, height: 720 } });
    page.setDefaultTimeout(PATIENCE.timeout);
    page.on(
      'console',
      (line) => ['error', 'warning'].includes(line.type()) && this.complaints.push(line.text()),
    );
    page.on('pageerror', (error) => this.complaints.push(String(error)));
    await page.addInitScript(
      "addEventListener('securitypolicyviolation', (event) => console.error('Refused: ' + event.violatedDirective))",
    );
    await page.goto(url);
    return page;
  }

  async restart(signal?: NodeJS.Signals) {
    await this.page.close();
    await this.served.restart(signal);
    this.page = await this.newPage();
  }

  button = (name: string, within: Page | Locator = this.page) =>
    within.getByRole('button', { name, exact: true });
  field = (label: string) => this.page.getByLabel(label, { exact: true });
  tab = (step: string) => this.page.getByRole('tab', { name: step });
  status = (step: string) => this.tab(step).getAttribute('data-status');
  figure = (title: string | RegExp) => this.page.getByRole('figure', { name: title });
  finding = (within: Page | Locator = this.page) => within.getByTestId('finding').first().textContent();
  activity = () => this.page.getByTestId('activity').textContent();
  library = () => this.page.getByRole('navigation', { name: 'Library' });
  dialog = () => this.page.getByRole('dialog');

  async menu(opener: Locator, entry: string) {
    await opener.click();
    await this.page.getByRole('menuitem', { name: entry, exact: true }).click();
  }

  /** Does something that starts a run, and waits until that run's results are on show. */
  async run(start: () => Promise<unknown> = () => this.button('Run').click()) {
    const lastRun = async () => {
      const lists = (await this.served.call('studies.list', {})).map(({ id }) =>
        this.served.call('runs.list', { study: id }),
      );
      return (await Promise.all(lists)).flat().sort((a, b) => b.id - a.id)[0];
    };
    const before = (await lastRun())?.id;
    await start();
    await eventually(async () => (await lastRun())?.id).not.toBe(before);
    const ended = await this.served.ended(await lastRun());
    await this.page.locator(`[data-run="${ended.id}"]`).waitFor();
    return ended;
  }

  runExample = (name: string) =>
    this.run(() => this.page.getByTestId('example').filter({ hasText: name }).click());

  async upload(opener: Locator, name: string, content: string | Buffer) {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), opener.click()]);
    await chooser.setFiles({ name, mimeType: 'application/octet-stream', buffer: Buffer.from(content) });
  }

  async drop(files: Record<string, string>) {
    const dataTransfer = await this.page.evaluateHandle((all) => {
      const transfer = new DataTransfer();
      for (const [name, text] of Object.entries(all)) transfer.items.add(new File([text], name));
      return transfer;
    }, files);
    await this.page.locator('body').dispatchEvent('drop', { dataTransfer });
  }

  async download(start: () => Promise<unknown>): Promise<Buffer> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), start()]);
    return readFileSync(await download.path());
  }

  async saveChart(figure: Locator, format: string) {
    return this.download(() => this.menu(this.button('Save chart', figure), `Save as ${format}`));
  }

  /** What axe finds seriously wrong with the page as it stands, in either theme. */
  async accessFaults(): Promise<string[]> {
    if (!(await this.page.evaluate('window.axe !== undefined'))) await this.page.evaluate(axe.source);
    return this.page.evaluate(`(async (faults, { dataset }, theme = dataset.theme) => {
      // Only contrast depends on the theme.
      for (const [name, only] of [['light'], ['dark', { runOnly: ['color-contrast', 'link-in-text-block'] }]]) {
        dataset.theme = name;
        const { violations } = await axe.run({ resultTypes: ['violations'], ...only });
        for (const { id, impact, nodes } of violations.filter(({ impact }) => /serious|critical/.test(impact)))
          faults.push(...nodes.map(({ html, any }) => [name, impact, id, html, any[0]?.message].join(' | ')));
      }
      dataset.theme = theme;
      return faults;
    })([], document.documentElement)`);
  }

  /** The text of the study that was used last, once its edits are saved. */
  async savedText() {
    await eventually(() => this.page.getByTestId('saving').textContent()).toBe('Saved');
    const [{ id }] = await this.served.call('studies.list', {});
    return (await this.served.call('studies.open', { study: id })).text;
  }
}

/** Gives each test an empty library and a page on it, and fails the test if the page complains. */
export function useApp(): App {
  const app = new App();
  beforeAll(async () => void (app.browser = await openBrowser()));
  afterAll(() => app.browser?.close());
  beforeEach(async () => {
    app.complaints = [];
    app.served = await startWorkstation();
    app.page = await app.newPage();
  });
  afterEach(async () => {
    const failures = await app.page.getByTestId('failure').allTextContents();
    for (const context of app.browser.contexts()) await context.close();
    await app.served.stop();
    expect([...app.complaints, ...failures]).toEqual([]);
  });
  return app;
}
