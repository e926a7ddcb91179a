import { expect, it } from 'vitest';
import { eventually, useApp } from './app';

const app = useApp();

it('runs an example from the first screen, under a policy that forbids eval, and explains each step', async () => {
  const policy = (await fetch(app.served.url)).headers.get('content-security-policy');
  expect(policy).toMatch(/script-src 'self'(;|$)/);

  await app.runExample('Zermelo navigation');
  const steps = {
    Model: [/2 states and 1 control, in which g is uncertain/],
    Trajectory: [/The best plan/, 'Phase plane', 'Convergence', 'Mesh'],
    Controls: [
      /effort falls 5\.5-fold/,
      'u, before the tests',
      'u, after the tests',
      'u, with its predicted band',
    ],
    Sensitivity: [
      /^Error in g where x1 is between .* causes \d+% of the feedback demand/,
      'Path, coloured',
      'Rate of x2',
      'Singular values',
      'Basis functions',
    ],
    Design: [
      /^If the error is as assumed, these 3 test points should/,
      'Where to test',
      'Benefit against budget',
    ],
    Results: [/from 0\.102 to 0\.018/, 'g, before and after', 'Feedback effort'],
  } as const;
  for (const [step, [finding, ...figures]] of Object.entries(steps)) {
    await app.tab(step).click();
    await eventually(app.finding).toMatch(finding);
    expect(await app.status(step)).toBe('done');
    for (const title of figures) await app.figure(title).locator('canvas').waitFor();
  }

  await app.field('Random designs').fill('4');
  await app.field('Truths').fill('2');
  await app.button('Compare').click();
  const scatter = await app.saveChart(app.figure('Comparison of designs'), 'CSV');
  expect(String(scatter).match(/^Random,/gm)).toHaveLength(4);
});

it('links the time cursors and the zoom of its charts, and exports them', async () => {
  await app.runExample('Zermelo navigation');
  const [x1, x2, plane] = [/^x1$/, /^x2$/, 'Phase plane'].map(app.figure);
  await x1.getByRole('img').hover();
  await eventually(() => app.page.getByRole('tooltip').textContent()).toMatch(
    /t = 0\.\d+.*Reference.*Open loop.*Closed loop/,
  );
  expect([await x2.locator('.cursor').count(), await plane.locator('.dot').count()]).toEqual([1, 3]);

  await x1.getByRole('img').press('+');
  await app.button('Reset view', x2).click();
  await eventually(() => app.button('Reset view').count()).toBe(0);

  const rows = String(await app.saveChart(plane, 'CSV'))
    .trim()
    .split('\n');
  expect(rows[0]).toBe('series,time,x1,x2');
  const [, time, range] = rows
    .findLast((row) => row.startsWith('Reference'))
    .split(',')
    .map(Number);
  expect([time, range]).toEqual([1, expect.closeTo(2.1016, 3)]);
  expect(String(await app.saveChart(plane, 'SVG'))).toMatch(/^<svg[^]*Phase plane \(illustrative\)/);
  const png = await app.saveChart(plane, 'PNG');
  expect([png.toString('latin1', 1, 4), png.readUInt32BE(16), png.length > 20_000]).toEqual([
    'PNG',
    1760,
    true,
  ]);
});

it('forces and forbids points, and repeats only the stages that an edit affects', async () => {
  await app.runExample('Zermelo navigation');
  await app.tab('Design').click();
  const column = (index) => app.page.locator(`tbody td:nth-child(${index})`).allTextContents();
  const [best] = await column(2);

  // It is on show too briefly to be polled for.
  await app.page.evaluate(`new MutationObserver(() => {
    window.sawBest ||= document.querySelector('[data-testid=best-so-far]') !== null;
  }).observe(document.body, { subtree: true, attributes: true }), null`);
  const again = await app.run(() => app.button('Forbid').first().click());
  expect([
    await app.page.evaluate('window.sawBest'),
    await app.page.getByTestId('best-so-far').count(),
  ]).toEqual([true, 0]);
  expect(again.reused).toEqual(expect.arrayContaining(['plan', 'sensitivity']));
  expect(await column(2)).not.toContain(best);

  // The last candidate lies at the far end of the axis, where the sensitivity is nil.
  const map = app.figure('Where to test').getByRole('img');
  const { width, height } = await map.boundingBox();
  await map.click({ position: { x: width - 32, y: height - 40 } });
  await app.run(() => app.button('Force', app.dialog()).click());
  expect(await column(2)).toContain('2.5');
  expect((await column(1)).join()).toContain('forced');

  await app.button('Undo edit').click();
  await eventually(() => app.status('Design')).toBe('stale');
  expect(await app.status('Trajectory')).toBe('done');

  await app.tab('Results').click();
  await app.page.getByRole('region', { name: 'What differs in the study' }).getByText('x1: 2.5').waitFor();
});
