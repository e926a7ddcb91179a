import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { InputError } from '../../src/shared/problems';
import { editText, raiseEntry, renameKey } from '../../src/shared/study/edit';
import { example } from '../study/examples';

test('comments and order stay', () => {
  const text = '# A glider\nmass: 1.50 # kg\narea: 3\n';
  expect(editText(text, [{ path: ['mass'], value: 2 }])).toBe('# A glider\nmass: 2 # kg\narea: 3\n');
});

test('sections and lists are made on the way, and keys are removed', () => {
  const edits = [
    { path: ['design', 'forced', 0], value: { mach: 2 } },
    { path: ['design', 'forced', 1], value: { mach: 3 } },
    { path: ['a'], value: undefined },
    { path: ['no', 'such'], value: undefined },
  ];
  for (const text of ['', 'a: 1\ndesign:\n', '{"a": 1}']) {
    expect(parse(editText(text, edits))).toEqual({ design: { forced: [{ mach: 2 }, { mach: 3 }] } });
  }
});

test('JSON stays JSON', () => {
  expect(JSON.parse(editText('{"a": 1}', [{ path: ['name'], value: 'x' }]))).toEqual({ a: 1, name: 'x' });
});

test('an edit under an alias leaves its anchor alone', () => {
  const edited = editText('a: &limits { min: 1 }\nb: *limits\n', [{ path: ['b', 'max'], value: 2 }]);
  expect(parse(edited)).toEqual({ a: { min: 1 }, b: { min: 1, max: 2 } });
});

test('text that is not a mapping is refused, not replaced', () => {
  for (const text of ['a: [', '- 1']) expect(() => editText(text, [])).toThrow(InputError);
});

const SPACED = `# A glider

mass:    1.50     # kg
states:
    x:  {rate: v,   initial: 0}   # north
    v:
        rate: >-
            -drag
            - g


segments:
- {kind: boost}  # first
- kind: glide
  to:   [1,2]
`;

test.each([
  [['mass'], 2, '1.50  ', '2  '],
  [['states', 'x', 'initial'], undefined, 'v,   initial: 0}', 'v}'],
  [['states', 'x', 'rate'], undefined, 'rate: v,   ', ''],
  [['states', 'x', 'max'], 3, 'initial: 0}', 'initial: 0, max: 3}'],
  [['states', 'v', 'min'], 1, '- g\n', '- g\n        min: 1\n'],
  [['states', 'x'], undefined, '    x:  {rate: v,   initial: 0}   # north\n', ''],
  [['segments', 1, 'kind'], undefined, 'kind: glide\n  ', ''],
  [['segments', 1, 'to', 0], 7, '[1,2]', '[7,2]'],
  [['segments', 2], { kind: 'a, b' }, '[1,2]\n', '[1,2]\n- { kind: "a, b" }\n'],
  [['design', 'budget'], 3, '[1,2]\n', '[1,2]\ndesign:\n    budget: 3\n'],
])('setting %j to %j changes nothing else, with either kind of line end', (path, value, from, to) => {
  for (const end of ['\n', '\r\n']) {
    const edited = editText(SPACED.replaceAll('\n', end), [{ path, value }]);
    expect(edited).toBe(SPACED.replace(from, to).replaceAll('\n', end));
  }
});

test('a key is renamed in place, and an entry moves with its comment', () => {
  expect(renameKey(SPACED, [], 'states', 'things')).toBe(SPACED.replace('states', 'things'));
  expect(raiseEntry(SPACED, ['segments'], 1)).toMatch(/1\.50 {5}# kg[^]*kind: glide[^]*boost \} # first\n$/);
});

test('an edit anywhere in an example means what it should, and leaves the other sections as they were', () => {
  const pathsIn = (value, path = []) =>
    Object.entries(typeof value === 'object' ? value : {}).flatMap(([key, inner]) => {
      const at = [...path, Array.isArray(value) ? Number(key) : key];
      return [at, ...pathsIn(inner, at)];
    });
  const texts = ['x43', 'spaceplane', 'zermelo'].map((name) =>
    example(`${name}.yaml`).replace(/: (?=\S)/g, ':  '),
  );
  const places = [SPACED, ...texts].flatMap((text) => pathsIn(parse(text)).map((path) => ({ text, path })));
  const values = fc.constantFrom(undefined, 2, 'a, b: c', 'two\nlines', [1, 2], { a: { b: [1] } });
  const holds = ({ text, path }, value) => {
    const [wanted, edited] = [parse(text), editText(text, [{ path, value }])];
    const parent = path.slice(0, -1).reduce((data, key) => data[key], wanted);
    if (value === undefined && Array.isArray(parent)) parent.splice(path.at(-1), 1);
    else parent[path.at(-1)] = value;
    expect(parse(edited)).toEqual(wanted);
    for (const section of text.split(/^(?=[a-z#])/m))
      if (!section.startsWith(`${path[0]}:`)) expect(edited).toContain(section);
  };
  fc.assert(fc.property(fc.constantFrom(...places), values, holds), { seed: 1, numRuns: 300 });
});

test('any value reads back as it was set', () => {
  const value = fc.oneof(fc.string({ unit: 'grapheme-ascii' }), fc.double({ noNaN: true }), fc.boolean());
  const text = fc.constantFrom("name: ''", 'name: 0x10', '{ name: a }', 'name: |\n  a\n', 'b: 1');
  const readsBack = (before, name) => {
    expect(parse(editText(before, [{ path: ['name'], value: name }])).name).toBe(name);
  };
  fc.assert(fc.property(text, value, readsBack), { seed: 1, numRuns: 500 });
});
