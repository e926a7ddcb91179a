import { expect, it } from 'vitest';
import { stringify } from 'yaml';
import { eventually, useApp } from './app';

const app = useApp();

const MARKUP = '<img src=x onerror=console.error(1)>';
const FORMULA = '=1+1';
const SQL = "'; DROP TABLE studies; --";
/** ECharts' rich text, and its label template. */
const RICH = '{a|b} {c} </svg>';

const study = stringify({
  name: MARKUP,
  description: SQL,
  illustrative: `</style></title>${MARKUP}`,
  time: { final: 20, unit: RICH },
  states: {
    constructor: { rate: 'v', initial: 0, final: 100, unit: MARKUP },
    v: { rate: '(force - drag * v^2) / 50', initial: 0, final: 0, unit: RICH },
  },
  controls: { force: { min: -150, max: 150, unit: FORMULA } },
  coefficients: { drag: { inputs: ['v'], nominal: 0.4, truth: 0.45 } },
  minimize: { integral: '(force / 100)^2' },
  constraints: { path: { [FORMULA]: 'v <= 7', [MARKUP]: 'v >= -1' } },
  facilities: { [MARKUP]: {} },
  design: { budget: 2 },
});

const planted = (page) => page.locator('img[src=x], [onerror], body script:not([src])').count();

it('keeps names that look like code as text, on every screen and in every export', async () => {
  // Canvas text leaves nothing in the page to look at, so record it as it is drawn.
  await app.page.evaluate(`{
    const { fillText } = CanvasRenderingContext2D.prototype;
    window.drawn = [];
    CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) { drawn.push(text); fillText.call(this, text, ...rest); };
  }`);
  await app.upload(app.button('Import a study'), 'names.yaml', study);
  await eventually(() => app.page.getByRole('heading', { level: 1 }).textContent()).toBe(MARKUP);
  await app.library().getByText(MARKUP).waitFor();

  const table = [
    `v,${MARKUP},${FORMULA},${SQL}`,
    ...[0, 2, 4, 6, 8].map((v) => `${v},${0.4 + v / 100},1,2`),
  ].join('\n');
  await app.tab('Tables').click();
  await app.upload(app.button('Import a table…'), `${SQL}.csv`, table);
  for (const heading of [MARKUP, FORMULA, SQL])
    await app.dialog().getByRole('cell', { name: heading, exact: true }).first().waitFor();
  await app.field('Column for drag').selectOption({ index: 1 });
  expect(await planted(app.page)).toBe(0);
  await app.button('Use this table').click();
  await app.figure('data against fit').locator('canvas').waitFor();
  expect((await app.run()).status).toBe('done');

  for (const step of ['Model', 'Controls', 'Sensitivity', 'Results', 'Design', 'Trajectory']) {
    await app.tab(step).click();
    await app.page.getByTestId('finding').first().waitFor();
    expect(await planted(app.page)).toBe(0);
  }
  await app
    .figure(/^constructor$/)
    .getByRole('img')
    .hover();
  await eventually(() => app.page.getByRole('tooltip').textContent()).toContain(MARKUP);
  expect(await planted(app.page)).toBe(0);
  expect(await app.page.evaluate('drawn')).toEqual(
    expect.arrayContaining([`v (${RICH})`, `5 ${RICH}`, MARKUP, `force (${FORMULA})`]),
  );

  expect(String(await app.saveChart(app.figure(FORMULA), 'CSV')).split('\n')[0]).toContain(`'${FORMULA}`);
  const svg = String(await app.saveChart(app.figure(MARKUP), 'SVG'));
  const parsed = await app.page.evaluate((source) => {
    const picture = new DOMParser().parseFromString(source, 'image/svg+xml');
    return [picture.querySelectorAll('parsererror, img').length, picture.querySelector('svg').textContent];
  }, svg);
  expect(parsed).toEqual([0, expect.stringContaining(MARKUP)]);

  const html = String(await app.download(() => app.button('Report').click()));
  const report = await app.newPage('about:blank');
  const fetched = [];
  report.on('request', (request) => fetched.push(request.url()));
  await report.setContent(html);
  expect([await planted(report), fetched]).toEqual([0, []]);
  expect(await report.title()).toContain(MARKUP);
  expect(await report.locator('h1').textContent()).toBe(MARKUP);
  expect(await report.locator('td').allTextContents()).toContain(MARKUP);
  expect(await report.locator('svg text').allTextContents()).toEqual(
    expect.arrayContaining([MARKUP, FORMULA, `5 ${RICH}`]),
  );
  expect(await report.locator('pre').textContent()).toBe(await app.savedText());
}, 300_000);
