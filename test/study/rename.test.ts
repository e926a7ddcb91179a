import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { renameInStudy } from '../../src/shared/study/rename';
import { example, gridTable, load } from './examples';

// Each § is the state, and every other e is something else.
const STUDY = `name: e and more e # e
constants: { e2: 1e2, k: 2.e-1 }
states:
  §:   { rate: -k*§ + 1e-3 * e2 + u, initial: 1, unit: e }
controls: { u: { min: -1 } }
define:
  long: >-
    exp(§) +
      initial(§)
phases:
  - { name: e, duration: 1, states: { §: { max: 3 } }, jump: { §: 2 * § } }
  - { name: f, duration: 1, constraints: { path: { e: "§ <= 4" } } }
coefficients:
  C: { inputs: [§], nominal: 1 + §, truth: 'nominal * §', error: { weight: §^2 } }
outputs: { twice: 2 * §, thrice: { value: 3 * §, unit: e } }
minimize: { final: § }
requirements: { final: { e: abs(§) <= 1 } }
tracking: { lqr: { states: { §: 2 } } }
sensitivity: { grid: { §: { count: 5 } } }
design: { candidates: { §: [1, 2] }, cost: 1 + §, forced: [{ §: 1 }], length: { §: 1 } }
facilities: { e: { sweep: §, setups: { §: 1 }, forbidden: [{ §: { min: 3 } }] } }
measurements: [{ facility: e, points: [{ §: 1, C: 2 }] }]
`;
const withState = (name) => STUDY.replaceAll('§', name);

test('a state is renamed wherever it is used, and nothing else changes', () => {
  expect(renameInStudy(withState('e'), ['states'], 'e', 'énergie')).toBe(withState('énergie'));
  expect(renameInStudy(withState('exp'), ['states'], 'exp', 'x')).toBe(withState('x'));
});

test('a label is no name, so its formulas stay', () => {
  expect(renameInStudy(withState('e'), ['requirements', 'final'], 'e', 'near end')).toBe(
    withState('e').replace('{ e: abs', '{ near end: abs'),
  );
});

test.each([
  ['k', /taken/],
  ['pi', /meaning of its own/],
  ['True', /meaning of its own/],
  ['two words', /cannot be a name/],
])('the name %s is refused, since the formulas could not be told apart again', (name, message) => {
  expect(() => renameInStudy(withState('e'), ['states'], 'e', name)).toThrow(message);
});

test.each(['zermelo', 'reactor', 'shuttle'])('%s still loads with every name changed', async (name) => {
  const original = example(`${name}.yaml`);
  let text = original;
  for (const section of ['states', 'controls', 'coefficients', 'constants', 'define'])
    for (const key of Object.keys(parse(text)[section] ?? {}))
      text = renameInStudy(text, [section], key, `${key}_ŋ`);
  expect((await load(text)).model.states.every((state) => state.name.endsWith('_ŋ'))).toBe(true);
  expect(text.replaceAll('_ŋ', '')).toBe(original);
});

test('tables and results are still read by their old headings', async () => {
  const files = {
    'drag.csv': gridTable({ v: [0, 1, 2], h: [0, 1] }, { K: (v, h) => 1 + v + 10 * h, other: () => 0 }),
    'results.csv': 'v,h,K\n1,0,2.1',
  };
  let text = `time: { final: 1 }
states: { v: { rate: u - K, initial: 0 }, h: { rate: v, initial: 0 } }
controls: { u: {} }
coefficients: { K: { inputs: [v, h], nominal: { table: drag.csv } } }
minimize: { integral: u^2 }
measurements: [{ file: results.csv }]`;
  text = renameInStudy(renameInStudy(text, ['states'], 'v', 'w'), ['states'], 'w', 'speed');
  const { nominal, measurements } = await load(renameInStudy(text, ['coefficients'], 'K', 'drag'), files);
  const out = new Float64Array(6);
  nominal[0].evaluate(Float64Array.of(2, 1), 0, out);
  expect(out[0]).toBeCloseTo(13, 9);
  expect(measurements).toMatchObject([{ inputs: { speed: 1, h: 0 }, values: { drag: 2.1 } }]);
});
