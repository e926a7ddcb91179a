import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from 'yaml';
import { readTable } from '../../src/main/formats/tables';
import { NOTATIONS } from '../../src/renderer/fields/notation';
import { placeOf, placesOf } from '../../src/renderer/fields/places';
import { readNumber } from '../../src/renderer/fields/quantities';
import { keysOf, reword } from '../../src/renderer/fields/wording';
import { lackingForce, usesOf } from '../../src/renderer/steps/tables/vehicle-tables';
import { measure, number } from '../../src/shared/figures/words';
import { isRecord } from '../../src/shared/records';
import { templateOf } from '../../src/shared/study/templates';
import { example, load, problemsOf } from '../study/examples';

describe('a field', () => {
  const inputs = new Map([
    ['mach', undefined],
    ['alpha', '°'],
  ]);

  it.each([
    ['value', '120,000', 'm', 120000],
    ['value', '2 km', 'm', 2000],
    ['value', '−5°', '°', -5],
    ['value', '10,000 ft', 'm', 3048],
    ['value', '7.5 MW/m²', 'W/m²', 7.5e6],
    ['value', '90°', 'rad', expect.closeTo(Math.PI / 2, 12)],
    ['value', '99%', undefined, 0.99],
    ['value', '$1,200', undefined, 1200],
    ['value', '1,000 + max(1,000, x)', undefined, '1000 + max(1,000, x)'],
    // What could be meant in two ways, or is in the wrong unit, is left for the check to refuse.
    ['value', '0,500', undefined, '0,500'],
    ['value', '1,25', undefined, '1,25'],
    ['value', '2 kg', 'm', '2 kg'],
    ['value', '2 km', undefined, '2 km'],
    ['sweep', '100,200,300', undefined, [100, 200, 300]],
    ['sweep', '10,000, 12,500', 'm', [10000, 12500]],
    ['sweep', '2 to 8 km by 0.5', 'm', { from: 2000, to: 8000, step: 500 }],
    ['sweep', '−4° to 12°', '°', { from: -4, to: 12 }],
    ['relation', 'h ≥ 11 km', 'SI', 'h >= 11000'],
    ['relation', 'hypot(x, y) <= 3,000', undefined, 'hypot(x, y) <= 3000'],
    ['percent', 'CL: 1%, CD: 2%', '%', { CL: 0.01, CD: 0.02 }],
    ['pairs', 'Mach: 5,000, α = 2', undefined, { mach: 5000, alpha: 2 }],
    ['regions', 'α >= 2, α <= 4; Mach 3', undefined, [{ alpha: { min: 2, max: 4 } }, { mach: 3 }]],
    ['regions', 'alpha > 8', undefined, 'alpha > 8'],
    ['regions', 'mach 2, mach 3', undefined, 'mach 2, mach 3'],
  ])('in %s notation takes %s', (notation, text, unit, value) => {
    expect(NOTATIONS[notation].read(text, { unit, inputs })).toEqual(value);
  });

  const anyNumber = fc.double({ min: -1e18, max: 1e18, noNaN: true }).map((value) => value + 0);

  it('takes any number as the screens print it', () => {
    fc.assert(
      fc.property(anyNumber, (value) => {
        for (const text of [number(value), measure(value, 'm')])
          expect(Math.abs(readNumber(text, 'm') - value)).toBeLessThanOrEqual(0.0051 * Math.abs(value));
      }),
      { seed: 1 },
    );
  });

  it('reads back exactly what it shows', () => {
    const match = fc.oneof(
      anyNumber,
      fc.record({ min: anyNumber }),
      fc.record({ min: anyNumber, max: anyNumber }),
    );
    const values = fc.oneof(
      fc.tuple(fc.constant('value'), anyNumber),
      fc.tuple(fc.constant('sweep'), fc.array(anyNumber, { minLength: 1 })),
      fc.tuple(fc.constant('sweep'), fc.record({ from: anyNumber, to: anyNumber, step: anyNumber })),
      fc.tuple(fc.constant('regions'), fc.array(fc.record({ mach: match, alpha: match }), { minLength: 1 })),
    );
    fc.assert(
      fc.property(values, ([name, value]) => {
        expect(NOTATIONS[name].read(NOTATIONS[name].write(value))).toEqual(value);
      }),
      { seed: 1, numRuns: 500 },
    );
  });
});

async function formsOf(text: string, valid = text) {
  const files = Object.fromEntries(
    [...valid.matchAll(/[\w-]+\.csv/g)].map(([name]) => [name, example(name)]),
  );
  const [data, { study }] = [parse(text), await load(valid, files)];
  const get = (path) => path.reduce((value, key) => value?.[key], data);
  const places = placesOf({
    template: templateOf(data),
    get,
    keys: (path) => (isRecord(get(path)) ? Object.keys(get(path)) : []),
    list: (path) => (Array.isArray(get(path)) ? get(path) : []),
    coefficients: [...study.coefficients].map(([name, { inputs }]) => ({ name, inputs })),
    states: [...study.states.keys()],
    controls: [...study.controls.keys()],
  });
  const keys = keysOf(places, templateOf(data));
  const say = (message) =>
    reword(message, places, keys)
      .map(({ text, path, option }) => ((path ?? option) ? `[${text}]` : text))
      .join('');
  return { data, places, say, files };
}

const leavesOf = (value, path = []) =>
  value && typeof value === 'object'
    ? Object.entries(value).flatMap(([key, one]) => leavesOf(one, [...path, key]))
    : [path];

it.each(['x43', 'climb', 'spaceplane', 'zermelo', 'reactor'])(
  'every key of the %s example has a field',
  async (name) => {
    const { data, places } = await formsOf(example(`${name}.yaml`));
    const without = leavesOf(data).filter((path) => !placeOf(places, path)?.field);
    // The criterion is chosen on the Design step.
    expect(
      without
        .join(' ')
        .replace(/format|name|design,criterion/g, '')
        .trim(),
    ).toBe('');
  },
);

describe('a message', () => {
  const GLIDER =
    'glider: { mass: 1275, area: 3.36, aero: { table: x43.csv } }\nfacilities: { "Ames 9x7.b": {} }';

  it.each([
    ['Set glider.earth to round or rotating.', 'Set [Earth] to round or rotating.'],
    ['check limits.alpha, or give start.altitude', 'check [Limits on α], or give [Start: Altitude]'],
    ['Raise plan.maxNodes (3000) or plan.tolerance.', 'Raise [Most nodes] (3000) or [Tolerance].'],
    [
      'facilities.Ames 9x7.b.forbidden.0 matches no candidate',
      '[Ames 9x7.b: Forbidden regions] matches no candidate',
    ],
    ['give coefficients.CY.error.absolute.', 'give [CY: Absolute].'],
    [
      'no test can mend: set plan.margins to auto.',
      'no test can mend: select [Back the plan off its limits].',
    ],
    ['set the option "drift" (--drift mach=0).', 'set [Drift of a setting].'],
    [
      'Settle it with the option "angles": --angles rad (radians) or --angles deg (degrees)',
      'Settle it with [Unlabelled angles]: radians or degrees',
    ],
    ['a.csv, line 4: mach: is blank', 'a.csv, line 4: mach: is blank'],
    ['design.csv and my-plan.tolerance are files', 'design.csv and my-plan.tolerance are files'],
  ])('names the field: %s', async (message, said) => {
    expect((await formsOf(GLIDER)).say(message)).toBe(said);
  });

  it.each([
    'limits: { heating: 1 }',
    'objective: fuel',
    'segments: [{ kind: climb }]',
    'pitch: {}',
    'recovery: { north: 1 }',
    'recovery: { north: 9e4, east: 0, altitude: 100 }, end: { altitude: 5 }',
  ])('about a real mistake has no study key in it: %s', async (keys) => {
    const text = GLIDER.replace('mass:', `${keys}, mass:`);
    const { say, places } = await formsOf(text, GLIDER);
    for (const { message, path } of await problemsOf(text)) {
      expect(placeOf(places, path), message).toBeDefined();
      expect(say(message)).not.toMatch(/[a-z]\.[a-z]|[{}]|\bkey\b/);
    }
  });
});

it('sends each of a vehicle’s files to its place, and knows which force is still lacking', () => {
  const places = (...columns) => usesOf('aircraft', columns).map(({ path }) => path.join('.'));
  expect(places('CL', 'CD', 'CM')).toEqual(['aircraft.aero']);
  expect(places('CD', 'CM')).toEqual(['coefficients.CD.nominal', 'coefficients.CM.nominal']);
  expect(places('dCM', 'dCL', 'thrust')).toEqual(['aircraft.pitch.elevator', 'aircraft.engine.thrust']);
  expect(places('value')).toEqual([]);
  expect([['CA'], ['CL', 'CN', 'CA'], ['CL', 'CM']].map(lackingForce)).toEqual(['CN', undefined, 'CD']);
});

it.each([
  ['# ref. area:    500.000[m**2] ref. length:    60.734[m]', 500],
  ['% Sref = 300 ft^2', expect.closeTo(27.870912, 9)],
  ['# Reference area: 3.36 m²', 3.36],
  ['# Sref = 300', undefined],
  ['# Sref = 1,500 m2', undefined],
  ['# Sref = 3 m2 (wing), Sref = 1 m2 (tail)', undefined],
])('takes the reference area from the title %s only if it leaves no doubt', async (title, area) => {
  const { vehicle } = await readTable('a.csv', Buffer.from(`${title}\nalpha,CL\n0,0\n5,0.5\n10,1`));
  expect(vehicle?.area).toEqual(area);
});
