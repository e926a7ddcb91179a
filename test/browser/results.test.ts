import { expect, it } from 'vitest';
import { eventually, useApp } from './app';

const app = useApp();

const current = (x1) => 1.03 * (4 + 3 * x1 + Math.sin(3 * x1));
const sheetOf = (slip) =>
  [
    'run,x1,g',
    ...[0.1, 0.4, 0.7, 1, 1.3, 1.6, 1.9, 2.2].map(
      (x1, i) => `${1 + (i >> 1)},${x1},${(current(x1) * (i === 5 ? slip : 1)).toFixed(3)}`,
    ),
  ].join('\n');

it('flags a typo, offers to replace its round with the corrected sheet, and keeps both files', async () => {
  await app.runExample('Zermelo');
  await app.tab('Results').click();
  await app.upload(app.button('Import measurements…'), 'tunnel.csv', sheetOf(10));
  await eventually(() => app.finding(app.dialog())).toBe(
    '8 measured points for round 1, with 1 value left out.',
  );
  expect.soft(await app.accessFaults()).toEqual([]);
  await app.run(() => app.button('Import and run').click());
  const values = app.page.getByRole('region', { name: 'Measurements' });
  expect(await values.getByRole('row').nth(1).textContent()).toMatch(/x1 1.6.*wild, left out.*Restore/);
  await app.figure('g: measured against predicted').waitFor();
  await app.figure('g: residuals against run order').waitFor();

  await app.button('Exclude…', values).first().click();
  await app.dialog().getByRole('radio', { name: 'All of run 1' }).check();
  await app.field('Reason').fill('balance fouled');
  await app.run(() => app.button('Exclude and run').click());
  expect(await values.getByText('excluded: balance fouled').count()).toBe(2);

  await app.upload(app.button('Import measurements…'), 'tunnel.csv', sheetOf(1));
  await app.dialog().getByText('This looks like round 1 corrected: 1 of its 8 values has changed.').waitFor();
  await eventually(() => app.finding(app.dialog())).toBe('8 measured points for round 1.');
  await app.run(() => app.button('Replace and run').click());
  expect(await app.finding()).toMatch(/^After 8 measured points/);
  expect(await values.getByText('wild, left out').count()).toBe(0);
  expect(await app.savedText()).toMatch(/round: 1\s+file: tunnel \(2\).csv[^]*exclude: balance fouled/);
  await app.page.getByRole('row', { name: /tunnel\.csv 8 rows, not in use/ }).waitFor();
  expect(String(await app.download(() => app.button('Save a copy of tunnel.csv').click()))).toBe(sheetOf(10));

  await app.run(() => app.menu(app.button('Change round 1'), 'Remove from the study'));
  expect(await app.savedText()).not.toMatch(/measurements:/);
  await eventually(() => app.button('Use again…').count()).toBe(2);
}, 300_000);

it('asks about a reversed sign, and takes the cure', async () => {
  await app.runExample('Zermelo');
  await app.tab('Results').click();
  await app.upload(
    app.button('Import measurements…'),
    'tunnel.csv',
    sheetOf(1).replace(/,([\d.]+)$/gm, ',-$1'),
  );
  await app
    .dialog()
    .getByText(/g has the opposite sign/)
    .waitFor();
  await app.field('Negate columns').fill('g');
  await app.field('Negate columns').press('Enter');
  await eventually(() => app.finding(app.dialog())).toBe('8 measured points for round 1.');
  await app.run(() => app.button('Import and run').click());
  expect(await app.savedText()).toMatch(/negate:\W+g/);
}, 300_000);
