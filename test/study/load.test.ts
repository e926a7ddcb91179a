import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { STUDY_LIMITS } from '../../src/main/study/document';
import { loadStudy, storedFiles } from '../../src/main/study/load';
import { referencedFiles } from '../../src/main/study/references';
import { InputError } from '../../src/shared/problems';
import { valueAt } from '../../src/solver/surrogate/surface';
import { fuzz } from '../fuzz/study';
import { example, gridTable, load, problemsOf } from './examples';

const STUDY = `name: Cart
constants: { mass: 2 * half, half: 25 }
time: { final: 20 }
states:
  x: { rate: v, initial: 0, final: 4 * half }
  v:
    rate: (force - drag * v^2) / mass
    initial: 0
controls:
  force: { min: -150, max: 150 }
coefficients:
  drag: { inputs: [v], nominal: 0.4 + 0.01 * v }
minimize: { integral: force^2 }
`;
const withSource = (source: string) => STUDY.replace('0.4 + 0.01 * v', source);
const TABLE = { 'drag.csv': gridTable({ speed: [0, 2, 4, 6, 8] }, { drag: (v) => 1 + v / 10 }) };

describe('a study', () => {
  test('takes a definition made of constants as a number', async () => {
    const { study } = await load(`${STUDY.replace('max: 150', 'max: weight')}define: { weight: 10 * mass }`);
    expect(study.controls.get('force').max).toBe(500);
  });

  test('has its constant expressions worked out, in any order', async () => {
    const { study, nominal, truth } = await load(STUDY);
    expect(study.states.get('x')?.final).toBe(100);
    expect(valueAt(nominal[0], [10])).toBeCloseTo(0.5, 14);
    expect(truth).toBeUndefined();
  });

  test('is the same as JSON, with other line ends or no-break spaces, and with a byte-order mark', async () => {
    const { study } = await load(STUDY);
    for (const text of [
      JSON.stringify(parse(STUDY), null, '\t'),
      STUDY.replaceAll('\n', '\r\n'),
      STUDY.replaceAll('\n', '\r'),
      STUDY.replaceAll(' ', '\u00a0'),
      `\uFEFF${STUDY}`,
    ]) {
      expect((await load(text)).study).toEqual(study);
    }
  });

  test.each(['constructor', '__proto__', 'toString', 'null', 'true', 'γ'])(
    'may name a state %s',
    async (name) => {
      const { model } = await load(STUDY.replace('  x:', `  ${name}:`));
      expect(model.states.map((state) => state.name)).toEqual([name, 'v']);
    },
  );

  test('may share keys through anchors and merges', async () => {
    const text = STUDY.replace('force: { min', 'force: &limits { min').replace(
      'coefficients:',
      '  brake: { <<: *limits, min: 0 }\ncoefficients:',
    );
    expect((await load(text)).study.controls.get('brake')).toEqual({ min: 0, max: 150 });
  });

  test('may leave a section empty', async () => {
    expect((await load(`${STUDY}tracking:\ndesign:\n  # budget: 3\n`)).study.design.budget).toBeUndefined();
  });

  test('may write its truth in terms of the nominal', async () => {
    const { truth } = await load(withSource('0.5, truth: nominal * (1 + v)'));
    expect(valueAt(truth[0], [3])).toBeCloseTo(2, 14);
  });
});

describe('a table', () => {
  const source = '{ table: drag.csv, axes: [speed], map: { v: speed } }';

  test('is read through the given reader, and can be loaded again from what was read', async () => {
    const { text, files, nominal } = await load(withSource(source), TABLE);
    expect(valueAt(nominal[0], [5])).toBeCloseTo(1.5, 10);
    expect([...files.keys()]).toEqual(['drag.csv']);
    expect(valueAt((await loadStudy(text, storedFiles(files))).nominal[0], [5])).toBe(
      valueAt(nominal[0], [5]),
    );
  });

  test('has its axes matched by name, not by position', async () => {
    const table = gridTable({ x: [0, 1, 2, 3], v: [0, 1, 2, 3] }, { drag: (x, v) => 1 + x + 10 * v });
    const text = withSource('{ table: t.csv, axes: [x, v] }').replace('[v]', '[v, x]');
    expect(valueAt((await load(text, { 't.csv': table })).nominal[0], [2, 1])).toBeCloseTo(22, 9);
  });

  test.each([
    [source.replace('drag.csv', 'drg.csv'), /did you mean "drag.csv"/],
    [source.replace('axes', 'column: darg, axes'), /did you mean "drag"/],
    ['{ table: drag.csv, axes: [speed] }', /map: \{ v: speed \}/],
  ])('named as %s gets its line and a cure', async (given, cure) => {
    const [problem] = await problemsOf(withSource(given), TABLE);
    expect(problem).toMatchObject({ line: 12, message: expect.stringMatching(cure) });
  });

  test('with an axis to spare asks for the key that settles it', async () => {
    const table = gridTable({ v: [0, 1, 2], flap: [0, 10] }, { drag: (v, flap) => 1 + v + flap });
    const [{ message }] = await problemsOf(withSource('{ table: t.csv, axes: [v, flap] }'), {
      't.csv': table,
    });
    expect(message).toContain('fix: { flap: 0 }');
  });

  test('is listed among the files that a study names, even in a study with mistakes', () => {
    const text = `${withSource('{ table: a.csv }, truth: { table: b.csv }')}mesurements: 1\nmeasurements: [{ file: c.csv }]`;
    expect(referencedFiles(text)).toEqual(['a.csv', 'b.csv', 'c.csv']);
    expect(referencedFiles(example('x43.yaml'))).toEqual(['x43.csv']);
    expect(referencedFiles('{ [')).toEqual([]);
  });
});

describe('a mistake', () => {
  test.each([
    ['force - drag', 'forse - drag', 7, 'states.v.rate', 'unknown name "forse"; did you mean "force"?'],
    ['    rate:', '    rat:', 7, 'states.v.rat', 'unknown key "rat"; did you mean "rate"?'],
    ['minimize', 'minimise', 13, 'minimise', 'did you mean "minimize"?'],
    ['final: 20', 'final: { mn: 3 }', 3, 'time.final.mn', 'did you mean "min"?'],
    ['final: 20', 'final: -1', 3, 'time.final', 'must be more than 0, not -1'],
    ['final: 20', 'final: [1]', 3, 'time.final', 'must be a number or a section of keys'],
    ['time: { final: 20 }', '', 1, 'time', 'this key is missing'],
    ['4 * half', '4 * hlf', 5, 'states.x.final', 'did you mean "half"?'],
    ['max: 150', 'max: 10 * v', 10, 'controls.force.max', '"v" varies'],
    ['half: 25', 'half: mass', 2, 'constants', 'mass'],
    ['max: 150', 'max: .inf', 10, 'controls.force.max', 'leave it out'],
    ['max: 150', 'max: 1,500', 10, 'controls.force', 'decimal point'],
    ['max: 150', 'max: -200', 10, 'controls.force', 'swap them'],
    ['max: 150', 'max:150', 10, 'controls.force', 'needs a space after its colon'],
    ['    initial: 0\n', '    initial:\n', 8, 'states.v.initial', 'has no value'],
    ['    initial: 0\n', '    initial: 0\n    initial: 1\n', 9, 'states.v.initial', 'given twice'],
    ['rate: v,', 'rate: max(v, 0),', 5, 'states.x', 'put quotes round a formula'],
    ['[v]', 'v', 12, 'coefficients.drag.inputs', 'must be a list'],
    ['  force:', '\tforce:', 10, '', 'use spaces'],
    ['name: Cart', 'format: 2', 1, 'format', 'a newer Leadline'],
    ['name: Cart', 'plan: { method: rado }', 1, 'plan.method', 'radau'],
    ['controls:', '---\ncontrols:', 9, '', 'one study'],
  ])('%j changed to %j', async (from, to, line, key, message) => {
    const problems = await problemsOf(STUDY.replace(from, to));
    expect(problems).toHaveLength(1);
    expect(problems[0].message).toContain(message);
    expect(problems[0].path?.join('.') ?? '').toContain(key);
    expect(problems[0]).toMatchObject({ file: 'study.yaml', line });
  });

  test('in a formula of several lines has the line and column of the name', async () => {
    const text = STUDY.replace('(force - drag * v^2) / mass', '>-\n      (force - drag * v^2)\n      / mas');
    expect(await problemsOf(text)).toMatchObject([{ line: 9, column: 9 }]);
  });

  test('found by a later stage gets its line too, and other errors pass', async () => {
    const { locate } = await load(STUDY);
    const later = new InputError({ path: ['controls', 'force', 'scale'], message: 'no' });
    expect(locate(later)).toMatchObject({ message: 'study.yaml, line 10: controls.force.scale: no' });
    const fault = new RangeError('ours');
    expect(locate(fault)).toBe(fault);
  });

  test.each(['', '# nothing', 'mach,alpha\n1,2', '[1]'])(
    'such as the whole text %j says what a study is',
    async (text) => {
      expect((await problemsOf(text))[0].message).toContain('a study has the keys');
    },
  );
});

describe('the limits', () => {
  const doubling = Array.from({ length: 40 }, (_, i) => `a${i + 1}: &a${i + 1} [*a${i}, *a${i}]`);

  test.each([
    ['aliases that multiply', ['a0: &a0 [1]', ...doubling].join('\n'), /counting aliases/],
    ['many aliases', `a: &a 1\nb: [${'*a, '.repeat(STUDY_LIMITS.aliases + 1)}]`, /aliases/],
    ['an alias inside itself', 'a: &a [*a]', /finished &a/],
    ['deep brackets', '['.repeat(500_000), /nested/],
    ['deep lists', '- '.repeat(200_000), /nested/],
    ['a long text', '#'.repeat(STUDY_LIMITS.characters + 1), /characters/],
  ])('refuse %s', async (_, text, message) => {
    expect((await problemsOf(text))[0].message).toMatch(message);
  });

  test('hold under fuzzing', () => expect(fuzz(600, 1)).resolves.toBeUndefined());
});
