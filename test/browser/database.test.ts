import { expect, it } from 'vitest';
import { linspace } from '../../src/shared/numbers';
import { read, rowAt } from '../tables/support';
import { eventually, useApp } from './app';

const app = useApp();

const lift = (alpha) => 0.05 + 0.08 * alpha + 0.15 * Math.exp(-((alpha - 4) ** 2));
const FILES = {
  'wing.yaml': `name: Wing
time: { final: 10 }
states:
  x: { rate: v, initial: 0, final: 50 }
  v: { rate: 5 * CL - CD * v, initial: 2 }
controls: { alpha: { min: -2, max: 10, unit: deg } }
coefficients:
  CL: { inputs: [alpha], nominal: { table: lift.csv } }
  CD: { inputs: [v], nominal: 0.1 + v / 1000 }
minimize: { integral: (alpha / 10)^2 }
design: { budget: 1, absoluteNoise: 0.001 }
measurements: [{ file: results.csv }]`,
  'lift.csv': 'alpha,CL\n-2,-0.11\n2,0.21\n6,0.53\n10,0.85',
  'results.csv': ['alpha,CL', ...linspace(-2, 10, 25).map((alpha) => [alpha, lift(alpha)])].join('\n'),
};

it('exports the updated table, with finer breakpoints where it says that they are needed', async () => {
  const files = Object.entries(FILES).map(([name, text]) => ({ name, base64: btoa(text) }));
  await app.served.call('studies.import', { files });
  await app.library().getByTitle('Wing', { exact: true }).click();
  await app.run();
  await app.tab('Results').click();
  await app.button('Export updated table…').click();
  await app.dialog().getByText('too coarse').waitFor();
  await app.dialog().getByRole('checkbox').check();
  await eventually(() => app.dialog().getByText('too coarse').count()).toBe(0);
  await app.dialog().getByRole('radio', { name: 'MATLAB' }).check();
  const table = await read(await app.download(() => app.button('Export').click()));
  expect([table.format, rowAt(table, { alpha: 4 }).CL]).toEqual(['matlab', expect.closeTo(lift(4), 2)]);
});
