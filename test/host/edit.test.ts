import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { InputError } from '../../src/shared/problems';
import { editText } from '../../src/shared/study/edit';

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

test('any value reads back as it was set', () => {
  const value = fc.oneof(fc.string({ unit: 'grapheme-ascii' }), fc.double({ noNaN: true }), fc.boolean());
  const text = fc.constantFrom("name: ''", 'name: 0x10', '{ name: a }', 'name: |\n  a\n', 'b: 1');
  const readsBack = (before, name) => {
    expect(parse(editText(before, [{ path: ['name'], value: name }])).name).toBe(name);
  };
  fc.assert(fc.property(text, value, readsBack), { seed: 1, numRuns: 500 });
});
