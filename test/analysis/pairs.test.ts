import { expect, it } from 'vitest';
import { hasPairs, rehearsePair } from '../../bench/support/pairs';

it.skipIf(!hasPairs).each([
  ['gtt', 0.1],
  ['f16', 0.5],
])(
  'four points mend a real prediction of the %s, by about as much as their results foretell',
  async (name, most) => {
    const { left, overPredicted } = await rehearsePair(name, { 'design.budget': 4 });
    expect(left).toBeLessThan(most);
    expect(overPredicted).toBeLessThan(2.5);
    expect(overPredicted).toBeGreaterThan(0.25);
  },
);
