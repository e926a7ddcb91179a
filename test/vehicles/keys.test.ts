import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test } from 'vitest';
import { expandStudy } from '../../src/main/study/load';
import { referencedFiles } from '../../src/main/study/references';
import { InputError } from '../../src/shared/problems';
import { SEGMENT_KINDS } from '../../src/shared/study/aircraft';
import { starterText } from '../../src/shared/study/starters';
import { example, gridTable } from '../study/examples';
import { leadline } from '../support/cli';
import { temporaryFolder } from '../support/folders';
import { lacks, open, ratesOf, refusal, shared, trainer, TRAINER_PITCH } from './support';

const CLIMB = { end: { altitude: 2000 } };
const AT = { h: 3048, v: 150, alpha: 0, throttle: 0.5, mass: 4000 };

/** The thrust and the fuel flow that a study's equations hold. */
async function engineOf(engine, files?, beside = {}) {
  const rates = ratesOf(await open({ ...trainer({ ...CLIMB, engine }), ...beside }, files));
  return [(rates(AT).v - rates({ ...AT, throttle: 0 }).v) * AT.mass, -rates(AT).mass];
}

describe('an engine', () => {
  test('converts the units that its table states', async () => {
    const columns = { 'Thrust (lbf)': (_, ft) => 5000 - ft / 10, 'fuel flow (lb/h)': () => 3600 };
    const files = { 'e.csv': gridTable({ Mach: [0, 0.5, 1], 'Altitude (ft)': [0, 10000, 20000] }, columns) };
    const engine = { thrust: { table: 'e.csv' }, fuelFlow: { table: 'e.csv' } };
    expect(await engineOf(engine, files)).toEqual([
      expect.closeTo(2000 * 4.4482216, 3),
      expect.closeTo(0.45359237 / 2, 9),
    ]);
  });

  test('is not scaled again if it depends on the throttle', async () => {
    const files = {
      'e.csv': gridTable(
        { throttle: [0, 0.25, 0.5, 1], 'h (m)': [0, 9000] },
        { thrust_kN: (t) => 20 * t * t },
      ),
    };
    const engine = { thrust: { table: 'e.csv' }, fuelFlow: 'thrust * perNewton' };
    expect(await engineOf(engine, files, { define: { perNewton: '2e-5' } })).toEqual([
      expect.closeTo(5000, 6),
      expect.closeTo(0.1, 9),
    ]);
  });

  test('says which unit it assumes, and when it is too weak', async () => {
    const files = { 'e.csv': gridTable({ h: [0, 4000, 9000] }, { thrust: (h) => 900 - h / 100 }) };
    const { warnings } = await open(trainer({ ...CLIMB, engine: { thrust: { table: 'e.csv' } } }), files);
    expect(warnings.join()).toMatch(
      /"thrust" has no unit, and is taken to be in N.*level flight needs about \d+ N/,
    );
  });
});

describe('the vehicle’s own figures', () => {
  test.each(['aircraft', 'glider'] as const)('a new %s has none of another’s', async (kind) => {
    const text = starterText(kind, 'New')
      .replace("table: ''", 'table: x43.csv')
      .replace('thrust:', 'thrust: 1')
      .replace('altitude: #', 'altitude: 1 #');
    await expect(open(text)).rejects.toThrow(
      /mass: this key is missing, and x43.csv does not state it[^]*area: this key is missing/,
    );
  });

  test.skipIf(lacks('tables'))(
    'come from a JSBSim file, with the fuel added, and a clash is pointed out',
    async () => {
      const aero = { table: 'shared:tables/jsbsim_X15.xml' };
      const keys = {
        aero,
        engine: { thrust: 250000, isp: 276, fuel: 8000 },
        start: { altitude: 13700, mach: 0.8 },
      };
      const { study, warnings } = await open({
        aircraft: { ...keys, pitch: { chord: 10.27 }, segments: [{ kind: 'boost' }] },
      });
      expect(study.states.get('mass').initial).toBeCloseTo(14560 * 0.45359237 + 8000, 1);
      expect(Number(study.constants.get('area'))).toBeCloseTo(200 * 0.3048 ** 2, 4);
      expect(Number(study.constants.get('inertia')) / (80000 * 1.3558179)).toBeCloseTo(1, 5);
      expect(study.coefficients.get('CM').inputs).toEqual(['mach', 'alpha', 'elevator']);
      expect(warnings.join()).toMatch(/pitch.chord is 10.27 m, but .* refer to 3.13 m/);
    },
  );

  test.skipIf(lacks('tables'))('take the X-15 from its file to a run matrix', () => {
    const folder = temporaryFolder();
    onTestFinished(folder.remove);
    const table = JSON.stringify(shared('tables/jsbsim_X15.xml'));
    writeFileSync(
      join(folder.path, 'x15.yaml'),
      `aircraft: { aero: { table: ${table} }, start: { altitude: 6000 } }`,
    );
    const { status, stderr } = leadline(folder.path, 'sheet', 'x15.yaml', '--out', 'runs.csv');
    expect(status, stderr).toBe(0);
    const [heading, ...rows] = readFileSync(join(folder.path, 'runs.csv'), 'utf8').trim().split('\n');
    expect(heading).toMatch(/mach,alpha/);
    expect(rows).toHaveLength(6);
  });
});

describe('the expansion', () => {
  test.each(['climb.yaml', 'spaceplane.yaml'])(
    'of %s is an ordinary study with the same files',
    async (name) => {
      const text = await expandStudy(example(name), (file) => Buffer.from(example(file)));
      expect((await open(text)).study).toEqual((await open(example(name))).study);
      expect(referencedFiles(text).sort()).toEqual(referencedFiles(example(name)).sort());
    },
  );

  const segments = [{ kind: 'climb', to: { altitude: 2000 } }, { kind: 'glide' }];

  test('takes a phase’s keys by its segment’s name, and gives way to maximize', async () => {
    const phases = [{ name: 'glide', controls: { bank: { max: 10 } } }];
    const { study } = await open({ ...trainer({ segments }), phases, maximize: { final: 't' } });
    expect(study.phases.map(({ controls }) => controls.get('bank').max)).toEqual([undefined, 10]);
    expect(study.minimize).toBeUndefined();
  });

  test('does not hide a limit for the whole flight behind a phase’s own', async () => {
    const { model } = await open({ ...trainer({ segments }), states: { psi: { max: 5 } } });
    expect(model.states.find(({ name }) => name === 'psi').max).toBe(5);
  });

  test('warns of a point that the glide before an approach cannot reach', async () => {
    const keys = { segments: [...segments, { kind: 'approach' }], recovery: { north: 90000, east: 0 } };
    expect((await open(trainer(keys))).warnings.join()).toMatch(
      /"approach" is 90 km away, and .* only about [34]\d km/,
    );
  });

  const only = (segment) => ({ segments: [segment] });
  test.each([
    [{ ...CLIMB, engine: { thrust: '9000 * mahc' } }, 'engine.thrust', 'did you mean "mach"?'],
    [{ ...CLIMB, engine: { thrust: 9000, fuel: 100 } }, 'engine.fuel', 'how fast it burns'],
    [{ ...CLIMB, engine: { thrust: 9000, isp: 300, fuel: 5000 } }, 'mass', 'must exceed the 5000 kg'],
    [{ ...CLIMB, start: {} }, 'start.altitude', 'where it starts'],
    [
      { ...CLIMB, pitch: { ...TRAINER_PITCH, momentReference: undefined } },
      'pitch.momentReference',
      'go together',
    ],
    [
      { ...CLIMB, pitch: { ...TRAINER_PITCH, elevator: 0.1 } },
      'pitch.elevator',
      'does not depend on the elevator',
    ],
    [{ ...CLIMB, pitch: { ...TRAINER_PITCH, damping: undefined } }, 'pitch.damping', 'give CMq'],
    [{ recovery: { latitude: 3, longitude: 4 } }, 'recovery.latitude', 'needs earth: round'],
    [{ recovery: { north: 3000 } }, 'recovery.east', 'missing'],
    [{}, 'end', 'nothing ends this cruise'],
    [only({ kind: 'climb', to: { altitude: 100 } }), 'segments.0.to', 'a higher altitude'],
    [{ ...only({ kind: 'boost' }), engine: { thrust: 9000 } }, 'segments.0.to', 'nothing ends this boost'],
    [{ ...only({ kind: 'cruise', duration: 9 }), engine: undefined }, 'segments.0.kind', 'needs an engine'],
    [only({ kind: 'cruise', duration: 9, drop: 5 }), 'segments.0.drop', 'an earlier segment'],
    [only({ kind: 'cruse' }), 'segments.0.kind', 'did you mean "cruise"?'],
    [{ ...only({ kind: 'climb', to: { altitude: 900 } }), ...CLIMB }, 'end.altitude', 'give only one'],
    [{ segments: [{ kind: 'glide' }, ...segments] }, 'segments.0.to', 'where this glide ends'],
  ])('refuses %j', async (keys, key, message) => {
    expect(await refusal(trainer(keys))).toMatchObject({
      key: `aircraft.${key}`,
      message: expect.stringContaining(message),
    });
  });

  test('refuses an engine on a glider, and a phase that is no segment', async () => {
    expect((await refusal({ glider: trainer(CLIMB).aircraft })).message).toContain('rename the section');
    expect((await refusal({ ...trainer({ segments }), phases: [{ name: 'glid' }] })).message).toContain(
      '"glide"?',
    );
  });

  test('of any list of segments is a study, or a mistake placed in the template', async () => {
    const some = (min, max) => fc.option(fc.integer({ min, max }), { nil: undefined, freq: 2 });
    const point = fc.record({
      north: fc.integer({ min: -3e4, max: 3e4 }),
      east: fc.integer({ min: -3e4, max: 3e4 }),
    });
    const to = fc.tuple(
      fc.record({ altitude: some(0, 4000), speed: some(70, 200), heading: some(0, 360) }),
      fc.option(point),
    );
    const segment = fc.record({
      kind: fc.constantFrom(...SEGMENT_KINDS),
      to: to.map((parts) => Object.assign({}, ...parts)),
    });
    const property = fc.asyncProperty(fc.array(segment, { minLength: 1, maxLength: 3 }), async (segments) => {
      await open(trainer({ segments })).catch((error) => {
        if (!(error instanceof InputError)) throw error;
        expect(error.problems[0].path[0], error.message).toBe('aircraft');
      });
    });
    await fc.assert(property, { seed: 14, numRuns: 15 });
  });
});
