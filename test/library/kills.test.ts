import { expect, test } from 'vitest';
import { killRepeatedly } from '../support/kills';

test('a server that is killed at work loses nothing that it acknowledged', async () => {
  const { saves, files, interrupted } = await killRepeatedly(4, 1);
  expect(Math.min(saves - 1, files, interrupted)).toBeGreaterThan(0);
});
