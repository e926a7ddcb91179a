import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { summariseRun } from '../../src/main/formats/run/summary';
import { trajectoryCsv } from '../../src/main/formats/run/tables';
import { extent } from '../../src/shared/numbers';
import { example, gridTable } from '../study/examples';
import { DEG, fly, lacks, last, shared, steepest, trainer } from './support';

const G = 9.80665;
const within = (plan, name, values) => {
  const { from, to } = plan.phases.find((phase) => phase.name === name);
  return values.filter((_, i) => plan.time[i] > from && plan.time[i] <= to);
};

/** A study of shared/field, with its table where `open` finds it. */
const fieldStudy = (name) =>
  readFileSync(shared(`field/${name}`), 'utf8').replace('../tables/', 'shared:tables/');

const POLAR = { CL: (a) => a / 10, CD: (a) => 0.02 + 0.05 * (a / 10) ** 2 };
const FILES = { 'polar.csv': gridTable({ alpha: [0, 2, 4, 6, 8, 10, 12] }, POLAR) };
const sailplane = (keys) => ({ glider: { mass: 400, area: 10, aero: { table: 'polar.csv' }, ...keys } });
/** At sea level, by the polar's closed form. */
const BEST_GLIDE = {
  speed: Math.sqrt((2 * 400 * G) / (1.225 * 10 * Math.sqrt(0.4))),
  slope: (2 * Math.sqrt(0.001)) / DEG,
};

/** Each rise and each fall of more than `size`. */
function swings(values: number[], size: number): number {
  let [low, high, direction, count] = [values[0], values[0], 0, 0];
  for (const value of values) {
    [low, high] = [Math.min(low, value), Math.max(high, value)];
    const turn = direction <= 0 && value > low + size ? 1 : direction >= 0 && value < high - size ? -1 : 0;
    if (turn !== 0) [low, high, direction, count] = [value, value, turn, count + 1];
  }
  return count;
}

describe('a glide that a pilot could fly', () => {
  test.skipIf(lacks('tables'))('the HL-20 does not pulse its angle of attack', async () => {
    const { plan } = await fly(fieldStudy('hl20-pulses.yaml'));
    expect(extent(plan.controls.alpha)[1]).toBeLessThan(20);
    expect(steepest(plan.time, plan.controls.alpha)).toBeLessThan(1);
  });

  test('a slender body does not lift on its side force', async () => {
    const axes = { alpha: [0, 2, 4, 6, 8, 10, 12], beta: [-6, 0, 6] };
    const files = {
      'polar.csv': gridTable(axes, {
        CL: (a) => a / 50,
        CD: (a) => 0.03 + (a / 50) ** 2,
        CY: (_, b) => -b / 40,
      }),
    };
    const { controls } = (await fly(sailplane({ start: { altitude: 1000 } }), files)).plan;
    expect(extent([...controls.beta, ...controls.bank].map(Math.abs))[1]).toBeLessThan(0.1);
  });

  test('a polar with two good angles is not flown by flicking between them', async () => {
    const bump = (a) => 0.02 * Math.exp(-(((a - 6.3) / 1.5) ** 2));
    const alpha = Array.from({ length: 25 }, (_, i) => i / 2);
    const files = { 'polar.csv': gridTable({ alpha }, { CL: POLAR.CL, CD: (a) => POLAR.CD(a) + bump(a) }) };
    const { plan } = await fly(sailplane({ start: { altitude: 300, speed: 32 } }), files);
    expect(swings(plan.controls.alpha, 2)).toBeLessThanOrEqual(3);
    expect(steepest(plan.time, plan.controls.alpha)).toBeLessThan(3.01);
  });

  test.skipIf(lacks('tables'))('an F-16 over its field turns once, descending', async () => {
    const { plan, warnings } = await fly(fieldStudy('overhead-approach.yaml'));
    const { x, y, h, psi } = plan.states;
    expect(Math.hypot(last(x), last(y), last(h) - 50)).toBeLessThan(5);
    expect(Math.abs(last(psi))).toBeCloseTo(360, 4);
    expect(extent(plan.controls.bank.map(Math.abs))[1]).toBeLessThan(30);
    expect(warnings.join()).not.toContain('recovery point');
  });

  test.skipIf(lacks('tables'))('a small glider with height to spare does not dive home', async () => {
    const { plan } = await fly(fieldStudy('arrives-diving.yaml'));
    const { x, y, h, v, gamma } = plan.states;
    expect(Math.hypot(last(x) - 2000, last(y) - 2200, last(h) - 20)).toBeLessThan(5);
    expect([extent(v)[1] < 26, extent(gamma)[0] > -5]).toEqual([true, true]);
  });

  test.each([
    ['overhead', { north: 0, east: 0 }, undefined],
    ['overhead, on a heading', { north: 0, east: 0 }, 90],
    ['close ahead', { north: 1500, east: 0 }, undefined],
    ['behind', { north: -2500, east: 300 }, 0],
  ])('a point %s is reached near a steady glide', async (_, point, heading) => {
    const keys = {
      start: { altitude: 500, heading: 0 },
      recovery: { ...point, altitude: 0 },
      end: { heading },
    };
    const { plan, warnings } = await fly(sailplane(keys), FILES);
    const { x, y, h, v, gamma, psi } = plan.states;
    expect(Math.hypot(last(x) - point.north, last(y) - point.east, last(h))).toBeLessThan(5);
    expect(last(v) / BEST_GLIDE.speed).toBeLessThan(1.25);
    expect(extent(gamma)[0]).toBeGreaterThan(-2 * BEST_GLIDE.slope);
    expect(Math.cos((last(psi) - (heading ?? last(psi))) * DEG)).toBeCloseTo(1, 8);
    expect([swings(plan.controls.bank, 10) <= 3, warnings]).toEqual([true, []]);
  });

  test('one that cannot spend its energy says that it arrives fast', async () => {
    const start = { altitude: 29000, mach: 7 };
    const recovery = { north: 200000, east: 0, altitude: 15000 };
    const { warnings } = await fly({
      glider: { mass: 1275, area: 3.36, aero: { table: 'x43.csv' }, start, recovery },
    });
    expect(warnings.join()).toMatch(/arrives at 1\d{3} m\/s, where it could glide at 6\d\d m\/s/);
  });

  test('one that is too low to turn back says so', async () => {
    const { warnings } = await fly(
      sailplane({ start: { altitude: 15 }, recovery: { north: 0, east: 0, altitude: 0 } }),
      FILES,
    );
    expect(warnings.join()).toContain('out of its reach');
  });
});

describe('a mission in segments', () => {
  test('climbs, cruises level over its waypoint, and approaches on its heading', async () => {
    const segments = [
      { kind: 'climb', to: { altitude: 1200 } },
      { kind: 'cruise', waypoints: [{ north: 20000, east: 0 }], to: { speed: 120 } },
      { kind: 'approach', slope: 3, to: { speed: 100, heading: 90 } },
    ];
    const { plan } = await fly(trainer({ segments, recovery: { north: 30000, east: 35000, altitude: 700 } }));
    const { x, y, h, v, gamma, psi } = plan.states;
    expect(plan.phases.map(({ name }) => name)).toEqual(['climb', 'cruise', 'cruise 2', 'approach']);
    expect(extent(within(plan, 'climb', gamma))[0]).toBeGreaterThan(-0.01);
    expect([x, y].map((values) => last(within(plan, 'cruise', values)))).toEqual(
      [20000, 0].map((at) => expect.closeTo(at, 1)),
    );
    for (const height of extent(within(plan, 'cruise 2', h)))
      expect(Math.abs(height - 1200)).toBeLessThan(10);
    for (const speed of extent(within(plan, 'cruise 2', v))) expect(Math.abs(speed - 120)).toBeLessThan(1);
    expect([x, y, h, v, gamma, psi].map(last)).toEqual(
      [30000, 35000, 700, 100, -3, 90].map((at) => expect.closeTo(at, 3)),
    );
    expect(extent(within(plan, 'approach', psi))[0]).toBeGreaterThan(75);
    expect(extent(plan.controls.bank.map(Math.abs))[1]).toBeLessThan(30);
    expect(steepest(plan.time, plan.controls.throttle)).toBeLessThan(0.201);
  });

  test('cruises as far as the closed form for a parabolic polar says', async () => {
    const [mass, fuel, isp, speed, area] = [5000, 300, 3000, 150, 15];
    const aircraft = {
      mass,
      area,
      atmosphere: 'exponential',
      aero: { table: 'polar.csv' },
      engine: { thrust: 15000, isp, fuel },
      start: { altitude: 3000, speed },
      objective: 'range',
    };
    const { states } = (await fly({ aircraft }, FILES)).plan;
    const force = 0.5 * 1.225 * Math.exp(-3000 / 7200) * speed ** 2 * area;
    const angle = (kg) => Math.atan(((kg * G) / force) * Math.sqrt(0.05 / 0.02));
    const range = ((speed * isp) / Math.sqrt(0.001)) * (angle(mass) - angle(mass - fuel));
    expect(last(states.mass)).toBeCloseTo(mass - fuel, 3);
    expect(Math.abs(last(states.x) / range - 1)).toBeLessThan(0.005);
  });

  test('follows a great circle across the date line', async () => {
    const start = { altitude: 6000, mach: 0.6, latitude: 70, longitude: 178 };
    const { plan, path } = await fly(
      trainer({ earth: 'round', start, recovery: { latitude: 70, longitude: -176 } }),
    );
    const vertex = Math.atan(Math.tan(70 * DEG) / Math.cos(3 * DEG)) / DEG;
    expect([last(path.outputs.latitude), last(path.outputs.longitude)]).toEqual(
      [70, 184].map((at) => expect.closeTo(at, 6)),
    );
    expect(extent(path.outputs.latitude)[1]).toBeCloseTo(vertex, 3);
    expect(extent(plan.controls.bank.map(Math.abs))[1]).toBeLessThan(0.1);
  });
});

describe('trim and static margin', () => {
  const pitch = { inertia: 600, chord: 1, elevator: '-0.02 * elevator', damping: -15, momentReference: 0.25 };
  const body = { CN: (a) => a / 10, CA: () => 0.03, CM: (a) => 0.05 - 0.015 * a };
  const files = { 'polar.csv': gridTable({ alpha: [0, 4, 8, 12] }, body) };
  const keys = { start: { altitude: 60 }, limits: { elevator: { min: -10, max: 10 } } };

  test.each([
    [0.3, 0.1, 'The static margin is 10% of the chord.'],
    [0.45, -0.05, 'so it is unstable in pitch throughout.'],
  ])('are those of the closed form, with the centre of gravity at %d', async (cg, margin, sentence) => {
    const run = await fly(sailplane({ ...keys, pitch: { ...pitch, cg } }), files);
    const { deflection, staticMargin } = run.path.trim;
    const balance = run.plan.states.alpha.map((alpha) => (0.05 - (margin * alpha) / 10) / 0.02);
    expect(deflection).toEqual(balance.map((value) => expect.closeTo(value, 6)));
    expect(staticMargin).toEqual(balance.map(() => expect.closeTo(margin, 9)));
    expect(summariseRun(run, []).replace(/\s+/g, ' ')).toContain(sentence);
    expect(trajectoryCsv(run)).toMatch(/^t,.*,trim:deflection,trim:staticMargin/);
  });

  test('say when no deflection will do', async () => {
    const study = {
      time: { final: 10 },
      states: { a: { rate: 1, initial: 0 } },
      controls: { flap: { min: -2, max: 2 } },
      minimize: { integral: 'flap^2' },
      trim: { moment: '1 - a / 2 - flap', force: 'a', incidence: 'a', control: 'flap' },
    };
    const { plan, path, warnings } = await fly(study);
    expect(path.trim.deflection).toEqual(
      plan.time.map((t) =>
        Math.abs(t - 6) < 1e-6
          ? expect.toBeOneOf([null, expect.any(Number)])
          : t > 6
            ? null
            : expect.closeTo(1 - t / 2, 6),
      ),
    );
    expect(warnings.join()).toMatch(/cannot be trimmed within the limits of flap .* to 10/);
  });
});

describe('the examples', () => {
  test('the trainer climbs without a pause, in trim and stable', async () => {
    const { plan, path, warnings } = await fly(example('climb.yaml'));
    expect([last(plan.states.h), last(path.outputs.mach), warnings]).toEqual([
      expect.closeTo(6000, 3),
      expect.closeTo(0.6, 6),
      [],
    ]);
    expect(extent(plan.states.gamma)[0]).toBeGreaterThan(-0.01);
    const middle = plan.time.findIndex((t) => t > plan.finalTime / 2);
    expect(path.trim.deflection[middle]).toBeCloseTo(plan.controls.elevator[middle], 1);
    for (const margin of extent(path.trim.staticMargin)) expect(Math.abs(margin - 0.12)).toBeLessThan(0.03);
  });

  test('the rocket plane burns its fuel, drops its tank and lands where it should', async () => {
    const { engine, recovery } = parse(example('spaceplane.yaml')).aircraft;
    const { plan, path, warnings } = await fly(example('spaceplane.yaml'));
    expect(plan.phases[0].duration).toBeCloseTo((engine.fuel * G * engine.isp) / engine.thrust, 4);
    expect(extent(within(plan, 'approach', plan.states.mass))).toEqual(
      [5000, 5000].map((kg) => expect.closeTo(kg, 3)),
    );
    const landing = [path.outputs.latitude, path.outputs.longitude, plan.states.h].map(last);
    expect([landing, warnings]).toEqual([Object.values(recovery).map((at) => expect.closeTo(at, 5)), []]);
  });
});
