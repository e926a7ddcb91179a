import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { example } from '../study/examples';
import { eventually, useApp } from './app';

const app = useApp();
const TUTORIAL = readFileSync(installedPath('docs/tutorial.md'), 'utf8');

const ENTRIES = {
  Vehicle: { 'Mass (kg)': '1275', 'Reference area (m²)': '3.36' },
  Start: { 'Altitude (m)': '26 km', Mach: '5' },
  'Recovery point': { 'North (m)': '300 km', 'East (m)': '0', 'Altitude (m)': '18 km' },
  'Test facilities': {
    'Tunnel 1: Mach settings': '2.5 to 5 by 0.5',
    'Tunnel 1: α settings': '0 to 12 by 2',
    'Tunnel 1: β settings': '0',
    'Tunnel 1: Cost a point': '0',
    'Tunnel 1: Set-up cost': '5,000',
  },
};

/** `LEADLINE_PICTURES=1 npm test -- test/browser/tutorial` renews the tutorial's pictures. */
async function picture(step: string, height: number) {
  if (!process.env.LEADLINE_PICTURES) return;
  await app.page.mouse.move(0, 0);
  await app.page.waitForTimeout(2000);
  const path = installedPath(`docs/images/tutorial-${step}.png`);
  await app.page.screenshot({ path, clip: { x: 216, y: 42, width: 1064, height } });
}

it('goes as the tutorial says, from the table to the table out', async () => {
  await app.page.getByTestId('example').first().waitFor();
  await app.drop({ 'x43.csv': example('x43.csv') });
  await app.dialog().getByRole('radio', { name: 'CFD' }).check();
  await app.button('Use this table').click();
  await app.dialog().waitFor({ state: 'detached' });
  for (const [name, fields] of Object.entries(ENTRIES)) {
    const panel = app.page.getByRole('region', { name, exact: true });
    for (const [label, text] of Object.entries(fields)) {
      expect(TUTORIAL).toContain(`\`${text}\``);
      await panel.getByLabel(label, { exact: true }).fill(text);
    }
  }
  await app.field('Tunnel 1: Sold as').selectOption('α sweeps');
  await app.field('Tunnel 1: Cost a sweep').fill('2,000');
  await app.field('Miss distance (m)').fill('2 km');
  await app.page.getByLabel('Find the least budget').check();
  await app.run(() => app.button('Choose the tests').click());
  await picture('design', 616);
  const [, today, cost] = /Today about (\d+) flights in 100.*?, for ([\d,]+), should make that 99/.exec(
    TUTORIAL,
  );
  expect(await app.finding()).toMatch(new RegExp(`${today} flights in 100 .* \\(cost ${cost}\\), 99`));

  await app.tab('Results').click();
  const [, results] = /```csv\n(.*?)```/s.exec(TUTORIAL);
  await app.upload(app.button('Import measurements…'), 'round1.csv', results);
  await app.run(() => app.button('Import and run').click());
  await eventually(app.finding).toMatch(/^After 8 measured points/);
  await picture('results', 446);
  await app.button('Export updated table…').click();
  expect(String(await app.download(() => app.button('Export').click()))).toContain('CN_sigma');

  await app.dialog().waitFor({ state: 'detached' });
  await app.tab('Design').click();
  await eventually(app.finding).toMatch(/over 99 flights in 100 would meet the requirements today/);
}, 240_000);
