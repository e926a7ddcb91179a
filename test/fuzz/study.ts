import { parse } from 'yaml';
import { loadStudy } from '../../src/main/study/load';
import { InputError } from '../../src/shared/problems';
import { Random } from '../../src/shared/random';
import { example, filesOf, gridTable } from '../study/examples';

const GLIDER = `glider:
  mass: 900
  area: 4
  noseRadius: 0.1
  atmosphere: exponential
  aero: { table: t.csv, fit: spline }
  start: { altitude: 20000, mach: 3, heading: 10 }
  end: { flightPathAngle: -5 }
  recovery: { north: 90000, east: 0, altitude: 15000 }
  keepOut: { town: { north: 40000, east: 0, radius: 5000 } }
  limits: { alpha: { min: 0, max: 10 }, load: 3, heating: 1e6 }
coefficients: { CL: { truth: nominal * 1.1 } }
facilities: { tunnel: { candidates: { mach: [2, 3] }, cost: 2 } }
`;
const PHASES = `constants: { most: 2 }
define: { lift: { table: t.csv, column: CL, inputs: [mach, alpha] } }
states: { mach: { rate: push * lift - k, initial: 3, max: 2 * most } }
controls: { alpha: { min: 0, max: most, rate: { max: 1 } } }
coefficients: { k: { inputs: [mach], nominal: 0.01 * mach } }
phases:
  - { name: a, duration: most, constants: { push: 1, most: 3 }, jump: { mach: mach - 0.1 } }
  - name: b
    duration: { min: 1, guess: 2 }
    define: { push: mach / 3 }
    states: { mach: { rate: -k, guess: [3, 2] } }
    controls: { alpha: { rate: 2 } }
    constraints: { path: { low: mach <= most + 1 }, integral: { effort: rate(alpha)^2 <= 1 } }
constraints: { initial: { level: alpha == 0 }, final: { back: mach <= initial(mach) } }
maximize: { final: t }
`;
const TABLE = gridTable(
  { mach: [2, 4], alpha: [0, 5, 10] },
  { CL: (m, a) => a / m / 10, CD: (_, a) => 0.02 + a / 200 },
);
const PIECES = [
  ...':,-{}[]#&*!|>%@?\'"\\\t\n\r\0 ',
  ': ',
  '- ',
  '\n  ',
  '---\n',
  '&a ',
  '*a',
  '<<: ',
  '!!set ',
  '\u2028',
];
const VALUES = [
  null,
  true,
  0,
  -1,
  1e308,
  1e-300,
  NaN,
  '',
  '1/0',
  'x1',
  'constructor',
  [],
  [[]],
  [1, 'a'],
  {},
  { table: 1 },
];
const KEYS = ['__proto__', 'constructor', '', 't', 'pi', 'glider', 'table', 'min', 'a b', '0'];
/** The validator's own wording, which users should never see. */
const JARGON =
  /Invalid (input|option|key|string)|expected \w+, received|Unrecognized|Too (small|big)|\[object/;

function mangleText(text: string, random: Random): string {
  const at = random.index(text.length + 1);
  const from = random.index(text.length + 1);
  const inserted = [PIECES[random.index(PIECES.length)], '', text.slice(from, from + random.index(30))];
  return text.slice(0, at) + inserted[random.index(3)] + text.slice(at + random.index(4));
}

function mangleData(text: string, random: Random): string {
  const data = JSON.parse(text);
  const places: [Record<string, unknown>, string][] = [];
  const collect = (parent: Record<string, unknown>) =>
    Object.entries(parent).forEach(([key, child]) => {
      places.push([parent, key]);
      if (typeof child === 'object' && child !== null) collect(child as typeof parent);
    });
  collect(data);
  const [parent, key] = places[random.index(places.length)];
  const value = random.index(3) > 0 ? VALUES[random.index(VALUES.length)] : parent[key];
  if (random.index(3) === 0) Reflect.deleteProperty(parent, key);
  const name = random.index(4) === 0 ? KEYS[random.index(KEYS.length)] : key;
  if (random.index(6) > 0)
    Object.defineProperty(parent, name, { value, enumerable: true, configurable: true });
  return JSON.stringify(data);
}

/** Every text loads, or is refused with a line and in plain words. */
export async function fuzz(count: number, seed: number): Promise<void> {
  const random = new Random(seed);
  const seeds = [example('zermelo.yaml'), example('reactor.yaml'), GLIDER, PHASES];
  const asJson = seeds.map((text) => JSON.stringify(parse(text)));
  const files = filesOf({ 't.csv': TABLE });
  for (let i = 0; i < count; i++) {
    const [mangle, texts] = random.index(2) === 0 ? [mangleText, seeds] : [mangleData, asJson];
    let text = texts[random.index(texts.length)];
    for (let edits = 1 + random.index(3); edits > 0; edits--) text = mangle(text, random);
    try {
      await loadStudy(text, files);
    } catch (error) {
      const clear = error instanceof InputError && error.problems.every(({ line }) => line !== undefined);
      if (!clear || JARGON.test(error.message))
        throw new Error(`${error}\nfor this study:\n${text}`, { cause: error });
    }
  }
}
