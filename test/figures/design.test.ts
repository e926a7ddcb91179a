import { expect, it } from 'vitest';
import { describeGap } from '../../src/shared/figures/design';

it('quotes the gap of hdsa as it is, and that of expected-effort against the effort that could be saved', () => {
  const design = { proven: false, gap: 0.75, initialObjective: 121, objective: 4, bound: 1 };
  expect(describeGap({ ...design, criterion: 'hdsa' })).toBe('75%, unproven');
  expect(describeGap({ ...design, criterion: 'expected-effort' })).toBe('at most 10% of the benefit');
  expect(describeGap({ ...design, criterion: 'expected-effort', proven: true, gap: 0 })).toBe('0%, proven');
});
