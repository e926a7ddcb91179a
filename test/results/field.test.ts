import { expect, test, vi } from 'vitest';
import { runStudy } from '../../src/main/run-study';
import { loadStudyFile } from '../../src/main/study/disk';
import { resultsFinding } from '../../src/shared/figures/outcome';
import { MOST_POOLS } from '../../src/solver/uncertainty/evidence';
import { GaussianProcess } from '../../src/solver/uncertainty/gaussian-process';

const run = async (name) => runStudy(await loadStudyFile(`test/fixtures/results/${name}.yaml`));

function expectFlownAsPredicted({ improved }) {
  expect(improved.flight.closedLoop.effort).toBeGreaterThan(improved.predictedRange.low);
  expect(improved.flight.closedLoop.effort).toBeLessThan(improved.predictedRange.high);
}

test('a facility with the opposite sign is named, and left out', async () => {
  const result = await run('facility-sign');
  expect(result.warnings).toEqual([
    expect.stringMatching(/facility B.*opposite sign.*facility A.*40 values were left out/),
  ]);
  for (const { facility, used } of result.improved.update.residuals) expect(used).toBe(facility === 'A');
  expectFlownAsPredicted(result);
});

test('a facility that reads 5% high is named, and the prediction allows for it', async () => {
  const result = await run('facility-bias');
  expect(result.warnings).toEqual([expect.stringMatching(/facility B reads about 5% above facility A/)]);
  const { residuals } = result.improved.update;
  expect(residuals.filter(({ outlier }) => outlier)).toEqual([]);
  const { predictedEffort, flight } = result.improved;
  expect(Math.abs(Math.log2(flight.closedLoop.effort / predictedEffort))).toBeLessThan(1);
  // The next results would be as biased, and so would hardly move the plan.
  const { before, after } = result.outcomes;
  expect(after.finalStates.x1.median).toBeCloseTo(before.finalStates.x1.median, 1);
  expectFlownAsPredicted(result);
});

test('a sheet that is out by one factor is used, and questioned', async () => {
  const result = await run('sheet-scaled');
  expect(result.warnings).toEqual([
    expect.stringMatching(
      /every value of g is about 1.29 times the table's, far beyond the stated error.*reference area/,
    ),
  ]);
  expect(result.improved.update.residuals.every(({ used }) => used)).toBe(true);
  expect(resultsFinding(result)).toMatchObject({
    tone: 'warning',
    detail: expect.stringMatching(/These figures hold only if/),
  });
});

test('a thousand rows are fitted as a few pools', async () => {
  const given = vi.spyOn(GaussianProcess.prototype, 'given');
  const result = await run('thousand-rows');
  const sizes = given.mock.calls.map(([pools]) => pools.length);
  given.mockRestore();
  expect(Math.max(...sizes)).toBeLessThanOrEqual(MOST_POOLS);
  expect(result.improved.update.rounds).toEqual([
    { round: 1, count: 1000, values: 1000, outliers: 0, leftOut: 0, excluded: 0 },
  ]);
  expect(result.warnings).toEqual([]);
  expectFlownAsPredicted(result);
});
