import { expect, it } from 'vitest';
import { eventually, useApp } from './app';

const app = useApp();

const lift = (mach, alpha) => alpha * (0.02 + 0.05 / mach);
const drag = (mach, alpha) => 0.02 + 0.03 / mach + 0.9 * lift(mach, alpha) ** 2;

/** As a European spreadsheet saves it: UTF-16, semicolons, decimal commas, a title, a hole, and radians that go unsaid. */
function messyTable(): Buffer {
  const rows = [2, 3, 4, 5, 6].flatMap((mach) =>
    [0, 3, 6, 9, 12, 15].map((alpha) => {
      const hole = mach === 4 && alpha === 12;
      return [(alpha * Math.PI) / 180, mach, hole ? -999 : drag(mach, alpha), lift(mach, alpha)]
        .map((value) => value.toFixed(6).replace('.', ','))
        .join(';');
    }),
  );
  return Buffer.from(
    `\ufeffWindkanal, Messreihe 7\r\n\r\nAoA;Ma;c_d;C_L\r\n${rows.reverse().join('\r\n')}\r\n`,
    'utf16le',
  );
}

/** Fills in a run matrix from a vehicle with 4% less lift and 6% more drag than the table says. */
function filledIn(sheet: string): string {
  const [header, ...rows] = sheet
    .replace('\ufeff', '')
    .trim()
    .split(/\r?\n/)
    .map((line) => line.split(','));
  const [mach, alpha, cl, cd] = ['mach', 'alpha', 'CL', 'CD'].map((name) =>
    header.findIndex((heading) => heading.replace(/ \(.*/, '') === name),
  );
  for (const row of rows) {
    row[cl] = String(0.96 * lift(+row[mach], +row[alpha]));
    row[cd] = String(1.06 * drag(+row[mach], +row[alpha]));
  }
  return [header, ...rows].map((row) => row.join(',')).join('\n');
}

it('takes a messy table to a run matrix and the results back, and finds it all after a restart', async () => {
  await app.upload(
    app.page.getByRole('button', { name: 'A glider from your table' }),
    'Messreihe 7.csv',
    messyTable(),
  );
  await app
    .dialog()
    .getByRole('button', { name: /^radians/ })
    .click();
  await eventually(() => app.finding(app.dialog())).toBe('30 rows of CD and CL over Mach and α.');
  await app.button('Use this table').click();
  await app.dialog().waitFor({ state: 'detached' });

  await app.field('Mass (kg)').fill('1500');
  await app.field('Reference area (m²)').fill('6');
  await app.field('Tunnel 1: Mach settings').fill('2.5, 3.5, 4.5, 5.5');
  await app.field('Tunnel 1: α settings').fill('2 to 14 by 2');
  expect(await app.savedText()).toMatch(/mass: 1500 # kg\n[^]*angles: rad/);
  expect((await app.run()).status).toBe('done');

  await app.tab('Tables').click();
  await app.figure('CL over Mach and α').getByText('Flight').waitFor();
  await app.tab('Trajectory').click();
  const space = app.figure('Flight path');
  const atHome = await app.saveChart(space, 'SVG');
  await space.getByRole('img').press('ArrowRight');
  const shape = (svg) => String(svg).match(/points="[^"]*"/)[0];
  expect(shape(await app.saveChart(space, 'SVG'))).not.toBe(shape(atHome));

  await app.tab('Design').click();
  await app.field('Budget').fill('4');
  await app.run(() => app.field('Budget').press('Enter'));
  expect(await app.finding()).toMatch(/^If the error is as assumed, these 4 test points/);
  await app.button('Export run matrix…').click();
  await app.dialog().getByRole('radio', { name: 'CSV' }).check();
  const sheet = String(await app.download(() => app.button('Export').click()));

  await app.tab('Results').click();
  expect(await app.finding()).toBe('Nothing has been measured yet.');
  await app.upload(app.button('Import measurements…'), 'round 1.csv', filledIn(sheet));
  await eventually(() => app.finding(app.dialog())).toBe('4 measured points for round 1.');
  await app.run(() => app.button('Import and run').click());
  const finding = await app.finding();
  expect(finding).toMatch(/^After 4 measured points/);
  const kept = await app.download(() => app.button('Save a copy of round 1.csv').click());
  expect(kept.equals(Buffer.from(filledIn(sheet)))).toBe(true);
  const repeated = await app.run(() => app.button('Repeat').first().click());
  expect([repeated.reused, await app.finding()]).toEqual([[], finding]);

  await app.button('Switch theme').click();
  await eventually(() => app.served.call('settings.get', {})).toMatchObject({ theme: 'dark' });
  await app.restart('SIGKILL');
  await app.library().getByTitle('Messreihe 7', { exact: true }).click();
  await app.tab('Results').click();
  expect(await app.finding()).toBe(finding);
  expect(await app.page.locator('html').getAttribute('data-theme')).toBe('dark');
  await app.tab('Model').click();
  expect(await app.field('Mass (kg)').inputValue()).toBe('1500');
  await app.tab('Design').click();
  await app.page.getByRole('region', { name: 'Test points for round 2' }).waitFor();
  await app.button('Export run matrix…').click();
  expect(
    String(
      await app.download(() =>
        app
          .dialog()
          .getByRole('button', { name: /\.csv$/ })
          .click(),
      ),
    ),
  ).toBe(sheet);
}, 300_000);

it('builds a glider from dropped files that hold one force each, and asks about a spare axis', async () => {
  const drop = async (name, force) => {
    const rows = [0, 10].flatMap((flap) =>
      [2, 4, 6].flatMap((mach) =>
        [0, 5, 10, 15].map((alpha) => [mach, alpha, flap, force(mach, alpha) + flap / 1000]),
      ),
    );
    const text = [`mach,alpha,flap,${name}`, ...rows].join('\n');
    await app.drop({ [`${name}.csv`]: text });
    await app.field('Value of flap').fill('0');
    expect(await app.button('Use this table').isDisabled()).toBe(true);
    await app.button('Hold it there').click();
    await app.button('Use this table').click();
    await app.dialog().waitFor({ state: 'detached' });
  };
  await drop('CL', lift);
  await drop('CD', drag);
  await app.field('Mass (kg)').fill('1500');
  await app.field('Reference area (m²)').fill('6');
  await eventually(() => app.status('Tables')).toBe('done');
  await app.tab('Tables').click();
  await app.page.getByRole('radio', { name: 'CD' }).check();
  await app.figure('CD: data against fit').waitFor();
  await app.button('CD.csv').waitFor();
  await app.button('Compare fits').click();
  await app.dialog().getByRole('row', { name: 'Polynomial' }).getByRole('button').click();
  expect(await app.savedText()).toMatch(/table: CD\.csv[^]*fit: polynomial/);
});
