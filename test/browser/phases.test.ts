import { expect, it } from 'vitest';
import { parse, stringify } from 'yaml';
import { eventually, useApp } from './app';

const app = useApp();

const study = stringify({
  name: 'Hop',
  constants: { thrust: 30 },
  time: { final: 4, unit: 's' },
  states: {
    h: { rate: 'v', initial: 0 },
    v: { rate: '(thrust * u - k * v) / m - 9.81', initial: 0 },
    m: { rate: 0, initial: 2 },
  },
  controls: { u: { min: 0, max: 1, rate: 2 } },
  coefficients: { k: { inputs: ['v'], nominal: 0.2, truth: 0.22 } },
  minimize: { final: 'h', integral: '-20 * u^2' },
  design: { budget: 2 },
});

it('splits a flight into phases in the form, and flies them', async () => {
  const type = async (label, text) => {
    await app.field(label).fill(text);
    await app.field(label).blur();
  };
  await app.upload(app.button('Import a study'), 'hop.yaml', study);
  await app.tab('Model').click();
  await app.page.getByRole('radio', { name: 'Maximise' }).check();
  await app.button('Add phase').click();
  await app.button('Add phase').click();
  await type('Phase 1: Name', 'boost');
  await type('Phase 2: Name', 'coast');
  await type('Phase 2: Duration', '2');
  await app.button('Add input').click();
  await app.field('u: Max').last().fill('0');
  await app.page.getByRole('radio', { name: 'boost' }).check();
  await app.button('Add jump').click();
  await type('h: New value', 'h + 5');
  await eventually(async () => parse(await app.savedText())).toMatchObject({
    time: { unit: 's' },
    maximize: { final: 'h' },
    phases: [
      { name: 'boost', duration: 4, jump: { h: 'h + 5' } },
      { name: 'coast', duration: 2, controls: { u: { max: 0 } } },
    ],
  });
  expect((await app.run()).status).toBe('done');
  await app.tab('Trajectory').click();
  await eventually(() => app.finding()).toMatch(/lasts 6 s.*rate of u/);
});
