import { existsSync, readFileSync } from 'node:fs';
import { readSheet } from 'read-excel-file/node';
import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { installedPath } from '../../src/main/installation';
import type { RunResult } from '../../src/shared/results/run';
import { example } from '../study/examples';
import { eventually, useApp } from './app';

const app = useApp();

/** One force of the rocket plane, laid out as the Aurora matrices are: no labels, and angles in radians. */
function matrix(force: 'CL' | 'CD', factor = 1): string {
  const lines = example('spaceplane.csv').split('\n');
  const [header, ...rows] = lines.filter(Boolean).map((line) => line.split(','));
  const levels = (column) => [...new Set(rows.map((row) => Number(row[column])))];
  const values = (mach) =>
    rows.filter((row) => +row[0] === mach).map((row) => factor * +row[header.indexOf(force)]);
  const top = [[2], levels(0), levels(1).map((alpha) => (alpha * Math.PI) / 180)];
  return [...top, ...levels(0).map(values)].map((line) => line.join('\t')).join('\n');
}

async function answerMatrix() {
  await app.page.getByRole('button', { name: /^rows are mach/ }).click();
  await app.page.getByRole('button', { name: /^radians/ }).click();
}

async function use(button = 'Use this table') {
  await app.button(button).click();
  await app.dialog().waitFor({ state: 'detached' });
}

/** The page itself counts each drop, each click and each field that is typed into. */
const COUNT_ACTIONS = `{
  const typedInto = new Set();
  window.actions = 0;
  for (const type of ['drop', 'click', 'keydown']) addEventListener(type, () => actions++, true);
  addEventListener('input', ({ target }) => {
    if (target.type !== 'radio' && !typedInto.has(target)) actions += typedInto.add(target) && 1;
  }, true);
}`;

const aurora = (force) => installedPath(`../shared/tables/aurora_${force}.txt`);
const VEHICLES = [
  {
    name: 'plane',
    read: matrix,
    mass: '5 t',
    area: '22',
    slow: '0.4, 0.6, 0.9, 1.2',
    fast: '1.5 to 4 by 0.5',
  },
  {
    name: 'aurora',
    read: (force) => readFileSync(aurora(force), 'utf8'),
    mass: '60,000',
    // Its files state the area.
    slow: '0.5 to 4 by 0.5',
    fast: '5, 6, 7, 8',
  },
];

for (const { name, read, mass, area, slow, fast } of VEHICLES) {
  it.skipIf(name === 'aurora' && !existsSync(aurora('CL')))(
    `goes from the two ${name} matrices to a costed run matrix for two tunnels in at most 15 actions`,
    async () => {
      await app.page.getByTestId('example').first().waitFor();
      await app.page.evaluate(COUNT_ACTIONS);
      await app.drop({ [`${name}_CL.txt`]: read('CL'), [`${name}_CD.txt`]: read('CD') });
      await answerMatrix();
      await app.dialog().getByRole('radio', { name: 'CFD' }).check();
      expect(await app.dialog().getByTestId('origin').textContent()).toMatch(/three aircraft/);
      await use('Use these tables');
      expect(await app.finding()).toBe(`Next, give the mass${area ? ' and reference area' : ''}.`);

      await app.field('Mass (kg)').fill(mass);
      if (area) await app.field('Reference area (m²)').fill(area);
      await app.field('Tunnel 1: Mach settings').fill(slow);
      await app.field('Tunnel 1: Cost a point').fill('1,200');
      await app.field('Tunnel 2: Mach settings').fill(fast);
      await app.field('Tunnel 2: Cost a point').fill('2,000');
      const run = await app.run(() => app.button('Choose the tests').click());
      await app.button('Export run matrix…').click();
      const sheet = await app.download(() => app.button('Export').click());
      expect(await app.page.evaluate('actions')).toBe(area ? 14 : 13);

      const [header, ...rows] = await readSheet(sheet);
      const prices = rows.map((row) =>
        ['facility', 'cost'].map((key) => row[header.indexOf(key)]).join(' at '),
      );
      expect([...new Set(prices)].sort()).toEqual(['Tunnel 1 at 1200', 'Tunnel 2 at 2000']);
      expect(parse(await app.savedText())).toMatchObject({
        name,
        coefficients: { CL: { error: { relative: 0.07 } }, CD: { error: { relative: 0.08 } } },
      });

      // What was assumed for the newcomer is on show.
      const result = (await app.served.call('runs.get', { run: run.id })).result as RunResult;
      await app.tab('Model').click();
      const shown = async (panel, label) => {
        const field = app.page
          .getByRole('region', { name: panel, exact: true })
          .getByLabel(label, { exact: true });
        return Number((await field.getAttribute('placeholder')).replace(/^auto: |,/g, ''));
      };
      expect([7200, 12000]).toContain(result.design.budget);
      expect(await shown('Test facilities', 'Budget')).toBe(result.design.budget);
      expect(await shown('Start', 'Altitude (m)')).toBeCloseTo(result.plan.states.h[0], 0);
      expect(await shown('End of the flight', 'or speed (m/s)')).toBeCloseTo(result.plan.states.v.at(-1), 0);
      expect(
        await app.page
          .locator('input[placeholder="automatic"]:not([aria-label^="Every"], [aria-label^="Tunnel 3"])')
          .count(),
      ).toBe(0);
    },
    240_000,
  );
}

it('asks for what is missing with a button, and names the field in every message', async () => {
  await app.drop({ 'one.txt': matrix('CL') });
  await answerMatrix();
  await app.button('Lift, CL').click();
  await use();
  expect(await app.finding()).toBe('This glider still needs its drag table.');
  await app.tab('Design').click();
  await app.upload(app.button('Add the drag table…'), 'CD.txt', matrix('CD'));
  await answerMatrix();
  await app.dialog().getByRole('radio', { name: 'CFD' }).waitFor();
  expect(await app.accessFaults()).toEqual([]);
  await use();

  await app.field('Mass (kg)').fill('5 km');
  await app.field('Reference area (m²)').fill('22');
  await app.tab('Design').click();
  await app.page.getByText('Mass: “km” is not a unit of this field, which takes kg, t and lb').waitFor();
  await app.button('Go to Mass').click();
  await eventually(() => app.page.evaluate('document.activeElement.ariaLabel')).toBe('Mass (kg)');
  await app.field('Mass (kg)').fill('5 t');
  await app.field('Load (g)').fill('0.5');
  expect(await app.field('Mass (kg)').inputValue()).toBe('5000');
  await app.button('Load', app.page.getByTestId('caveats')).click();
  await eventually(() => app.page.evaluate('document.activeElement.ariaLabel')).toBe('Load (g)');
  await app.field('Load (g)').fill('3');

  // A field inside a fold is unfolded.
  await app.page.getByText('Feedback and solver').click();
  await app.field('h: Weight').fill('-1');
  await app.page.getByText('Feedback and solver').click();
  await app.button('Go to h: Weight').click();
  await app.field('h: Weight').fill('4');

  await app.field('CD: Relative').fill('2');
  await app.upload(app.button('CD: Against a second model: use a table'), 'rans.txt', matrix('CD', 1.1));
  await answerMatrix();
  await use();
  await app.field('Tunnel 1: Sold as').selectOption('α sweeps');
  await app.page.getByText('More terms').click();
  await app.field('Tunnel 1: Forbidden regions').fill('Mach 2, α ≥ 8°; mach 3 to 4');
  await app.field('Tunnel 1: Absolute noise').fill('CL: 0.004, CD: 0.0003');
  await eventually(app.finding).toMatch(/^A glider with/);
  expect(await app.accessFaults()).toEqual([]);
  expect(parse(await app.savedText())).toMatchObject({
    tracking: { lqr: { states: { h: 4 } } },
    coefficients: {
      CD: { error: { relative: 0.02, against: { table: 'rans.txt', column: 'value', angles: 'rad' } } },
    },
    facilities: {
      'Tunnel 1': {
        sweep: 'alpha',
        forbidden: [{ mach: 2, alpha: { min: 8 } }, { mach: { min: 3, max: 4 } }],
        absoluteNoise: { CL: 0.004, CD: 0.0003 },
      },
    },
  });
}, 180_000);

it('takes the green from a finding that a warning undermines, and sends the reader to the field', async () => {
  const study = parse(example('zermelo.yaml'));
  const text = JSON.stringify({
    ...study,
    design: { budget: 3 },
    sensitivity: { grid: { x1: { from: 0, to: 1, count: 6 } } },
  });
  await app.drop({ 'narrow.json': text });
  await app.run(() => app.button('Choose the tests').click());
  const caveats = app.page.getByTestId('caveats');
  expect(await caveats.textContent()).toMatch(/but Grid in x1 covers only 0 to 1/);
  expect(await app.page.locator('[data-tone]').getAttribute('data-tone')).toBe('warning');
  await app.button('Grid in x1', caveats).click();
  await eventually(() => app.page.evaluate('document.activeElement.ariaLabel')).toBe('Grid in x1: From');
});

it('puts each of an aircraft’s files in its place, and loses none that clash', async () => {
  const files = (...parts) =>
    Object.fromEntries(parts.map((part) => [`climb-${part}.csv`, example(`climb-${part}.csv`)]));
  await app.drop({ ...files('thrust', 'aero'), 'climb-old.csv': example('climb-aero.csv') });
  await eventually(() => app.finding(app.dialog())).toBe(
    'climb-aero.csv and climb-old.csv both give the lift.',
  );
  expect(await app.button('Use these tables').isDisabled()).toBe(true);
  await app.dialog().getByRole('radio', { name: 'climb-old.csv' }).check();
  await app.button('Leave this file out').click();
  await app.drop(files('elevator'));
  await app
    .dialog()
    .getByText(/flown as a rigid body/)
    .waitFor();
  await use('Use these tables');
  await app.field('Damping, CMq').fill('-11');

  const sigmas = 'mach,alpha,CL,CL_sigma\n0,-5,9,0.01\n0,20,9,0.03\n1,-5,9,0.02\n1,20,9,0.05';
  await app.field('CL: Relative').fill('3');
  await app.upload(app.button('CL: From a table of σ: choose a table'), 'sigma.csv', sigmas);
  await use();
  const { aircraft, coefficients } = parse(await app.savedText());
  expect(aircraft).toMatchObject({
    aero: { table: 'climb-aero.csv' },
    engine: { thrust: { table: 'climb-thrust.csv' } },
    pitch: { elevator: { table: 'climb-elevator.csv' } },
  });
  expect(coefficients).toEqual({ CL: { error: { relative: 0.03, table: 'sigma.csv', column: 'CL_sigma' } } });
  await app.button('CL: From a table of σ: remove the table').click();
  expect(parse(await app.savedText()).coefficients).toEqual({ CL: { error: { relative: 0.03 } } });
});
