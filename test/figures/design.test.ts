import { expect, it } from 'vitest';
import { describeGap } from '../../src/shared/figures/design';

it('quotes the gap in effort, and says when the bound is of no use', () => {
  expect(describeGap({ proven: false, gap: 0.19 })).toBe('at most 10%');
  expect(describeGap({ proven: false, gap: 0.99998 })).toBe('no useful bound');
  expect(describeGap({ proven: true, gap: 0 })).toBe('none, proven');
});
