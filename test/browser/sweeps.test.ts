import { expect, it } from 'vitest';
import { eventually, useApp } from './app';

const app = useApp();

const STUDY = `name: Pitch-up
time: { final: 2, unit: s }
define: { mach: 3 - t / 2 }
states:
  alpha: { rate: q, initial: 0, final: 6, unit: deg }
  q: { rate: 100 * (CM + dCM) - q, initial: 0, final: 0, unit: deg/s }
controls:
  flap: { min: -30, max: 30, unit: deg }
coefficients:
  CM: { inputs: [mach, alpha], nominal: -0.02 * alpha / mach }
  dCM: { inputs: [alpha, flap], nominal: -0.01 * flap }
minimize: { integral: flap^2 }
design:
  budget: 30
  candidates: { mach: [2, 2.5, 3], alpha: { from: 0, to: 8, step: 1 }, flap: [-10, -5, 0, 5] }
`;

it('sells sweeps, from the facility form through both sheets to the risk that their results leave', async () => {
  await app.served.call('studies.create', { from: { text: STUDY } });
  await app.page.reload();
  await app.library().getByText('Pitch-up').click();
  await app.tab('Model').click();
  await app.field('Tunnel 1: Sold as').selectOption('α sweeps');
  await app.page.getByText('More terms').click();
  const terms = {
    'Cost a point': '0',
    'Cost a sweep': '4',
    'Nested set-up costs': 'mach: 5, flap: 1',
    'Sums that it reads': 'CMtotal = CM + dCM',
  };
  for (const [label, text] of Object.entries(terms)) await app.field(`Tunnel 1: ${label}`).fill(text);
  expect(await app.savedText()).toMatch(/setups:[^]*mach: 5[^]*flap: 1[^]*CMtotal: CM \+ dCM/);
  expect((await app.run()).status).toBe('done');

  await app.tab('Design').click();
  await eventually(app.finding).toMatch(/these \d α sweeps should/);
  const table = app.page.getByRole('region', { name: 'Sweeps for round 1' });
  await app.run(() => app.button('Force', table).first().click());
  await table.getByText('1 (forced)').waitFor();
  const sweeps = await table.getByText('0 to 8 by 1').count();

  expect.soft(await app.accessFaults()).toEqual([]);
  await app.tab('Risk').click();
  await eventually(app.finding).toMatch(/^If the error is as assumed, .* after these \d α sweeps/);
  await app.tab('Design').click();

  await app.button('Export run matrix…').click();
  await app.dialog().getByRole('radio', { name: 'CSV' }).check();
  const lines = async () =>
    String(await app.download(() => app.button('Export').click()))
      .trim()
      .split('\n');
  expect(await lines()).toHaveLength(1 + sweeps);
  await eventually(() => app.dialog().getByRole('radio', { name: 'Sheet for the results' }).isChecked()).toBe(
    true,
  );
  const results = await lines();
  expect(results).toHaveLength(1 + 9 * sweeps);
  expect(results[0]).toBe('run,facility,mach,alpha (deg),flap (deg),predicted CMtotal,CMtotal');

  await app.dialog().waitFor({ state: 'detached' });
  await app.tab('Results').click();
  const filled = results.map((line, i) => (i === 0 ? line : line.trim() + 1.05 * Number(line.split(',')[5])));
  await app.upload(app.button('Import measurements…'), 'sweeps.csv', filled.join('\n'));
  await app.run(() => app.button('Import and run').click());
  await eventually(app.finding).toMatch(new RegExp(`^After ${9 * sweeps} measured points`));
  await app.tab('Risk').click();
  await eventually(app.finding).toMatch(/^If the error is as the measurements suggest/);
}, 180_000);
