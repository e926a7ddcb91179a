import { expect, it } from 'vitest';
import { parse } from 'yaml';
import { example } from '../study/examples';
import { eventually, useApp } from './app';

const app = useApp();

it('builds an aircraft with pitch and segments through the forms, and flies it', async () => {
  const panel = (name) => app.page.getByRole('region', { name, exact: true });
  const fill = async (within, values) => {
    for (const [label, value] of Object.entries(values))
      await within.getByLabel(label, { exact: true }).fill(String(value));
  };
  const file = (name) => [name, example(name)] as const;

  await app.upload(
    app.page.getByRole('button', { name: 'A glider from your table' }),
    ...file('climb-aero.csv'),
  );
  await app.button('Use this table').click();
  await panel('Vehicle')
    .getByText(/^Mass: give the mass/)
    .waitFor();
  await fill(panel('Vehicle'), { 'Mass (kg)': 4600, 'Reference area (m²)': 17 });

  await app.button('Add engine').click();
  await app.upload(app.button('Thrust: use a table'), ...file('climb-thrust.csv'));
  await app.button('climb-thrust.csv').waitFor();
  await fill(panel('Engine'), { 'Specific impulse (s)': 4200 });
  await app.button('Add pitch').click();
  await fill(panel('Pitch'), {
    'Elevator increment, dCM': '-0.014 * elevator',
    'Damping, CMq': -11,
    'Inertia (kg m²)': 17000,
    'Chord (m)': 1.8,
  });
  await fill(panel('Start'), { 'Altitude (m)': 1000, 'or speed (m/s)': 130 });

  for (let i = 0; i < 3; i++) await app.button('Add segment').click();
  await app.button('Segment 3: remove').click();
  await fill(app.page, { 'Segment 1: Altitude': 500, 'Segment 2: North': 25000, 'Segment 2: East': 4000 });
  await panel('Segments')
    .getByText(/give it a higher altitude/)
    .waitFor();
  await fill(app.page, { 'Segment 1: Altitude': 1800 });
  await app.button('Segment 2: add a waypoint').click();
  await fill(app.page, { 'Segment 2, waypoint 1: North': 16000, 'Segment 2, waypoint 1: East': 0 });
  await app.button('Segment 2: fly earlier').click();
  expect(await app.field('Segment 1: Kind').inputValue()).toBe('cruise');
  await app.button('Segment 2: fly earlier').click();
  await app.field('Plan for').selectOption('Least time');

  expect(parse(await app.savedText()).aircraft).toMatchObject({
    engine: { thrust: { table: 'climb-thrust.csv' }, isp: 4200 },
    segments: [
      { kind: 'climb', to: { altitude: 1800 } },
      { kind: 'cruise', to: { north: 25000, east: 4000 }, waypoints: [{ north: 16000, east: 0 }] },
    ],
    objective: 'time',
  });
  await eventually(() => app.finding()).toMatch(/^An aircraft with 9 states and 3 controls/);
  expect.soft(await app.accessFaults()).toEqual([]);
  const [{ id }] = await app.served.call('studies.list', {});
  const run = await app.run(() => app.served.call('runs.start', { study: id, until: 'plan' }));
  expect(run.status).toBe('done');

  await app.tab('Trajectory').click();
  await app.page.getByText(/Trim takes .* of elevator\. The static margin is 1\d/).waitFor();
  for (const title of ['Trim deflection', 'Static margin', 'Thrust', 'Mach number'])
    await app.figure(title).waitFor();
}, 180_000);
