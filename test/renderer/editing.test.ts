import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { difference } from '../../src/renderer/steps/model/editor';
import { NOTATIONS } from '../../src/renderer/fields/notation';
import { textHistory } from '../../src/renderer/stores/history';

describe('a field', () => {
  it.each([
    ['value', '1275', 1275],
    ['value', '-pi / 2', '-pi / 2'],
    ['value', '0x10', '0x10'],
    ['value', '{ min: 1, max: 2 }', { min: 1, max: 2 }],
    ['value', '{ min: [', '{ min: ['],
    ['percent', '7', 0.07],
    ['names', 'mach, alpha', ['mach', 'alpha']],
    ['sweep', '2, 3.5, 5', [2, 3.5, 5]],
    ['sweep', '-4 to 12 by 2', { from: -4, to: 12, step: 2 }],
  ])('in %s notation reads and writes %s', (notation, text, value) => {
    expect(NOTATIONS[notation].read(text)).toEqual(value);
    expect(NOTATIONS[notation].write(value)).toBe(text);
  });
});

it('undoes a burst of typing as one step, and forgets the future on a new edit', () => {
  const history = textHistory();
  history.reset('a');
  history.change('ab', 'field');
  history.change('abc', 'field');
  history.change('x');
  history.undo();
  expect(history.text.value).toBe('abc');
  history.undo();
  expect([history.text.value, history.canUndo.value]).toEqual(['a', false]);
  history.redo();
  history.change('abcd', 'field');
  expect(history.canRedo.value).toBe(false);
  history.undo();
  expect(history.text.value).toBe('abc');
});

it('turns any text into any other with one replacement', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', '\n') });
  fc.assert(
    fc.property(text, text, (before, after) => {
      const { from, to, insert } = difference(before, after);
      expect(before.slice(0, from) + insert + before.slice(to)).toBe(after);
    }),
    { seed: 1 },
  );
});
