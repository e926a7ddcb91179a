import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { readMeasurements } from '../../src/main/formats/sheets/measurements';
import { loadHighs } from '../../src/main/highs';
import { parseDesignProblem } from '../../src/shared/design-problem';
import { billFor } from '../../src/solver/campaign/offer';
import { solveDesignProblem } from '../../src/solver/design/standalone';
import { makeCampaign, PITCH } from './support';

const page = readFileSync('docs/campaign.md', 'utf8');
const blocks = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\n([^]*?)\`\`\``, 'g'))].map(([, text]) => text);

test("the page's study keys and its sheet work together", async () => {
  const { study, design } = makeCampaign(parse(blocks('yaml').join('')));
  const { measurements } = await readMeasurements(study, () => Buffer.from(blocks('csv')[0]));
  expect(measurements.map(({ round }) => round)).toEqual([1, 1, 2]);
  const result = await design(measurements);
  expect(result.details.filter(({ forced }) => forced)).toHaveLength(1);
  expect(result.cost).toBeLessThanOrEqual(study.design.budget);
  expect(result.predictedEffort.after).toBeLessThan(result.predictedEffort.before);
});

test("the page's sweeps cost what it says", async () => {
  const { campaign, design } = makeCampaign({ coefficients: PITCH, ...parse(blocks('yml')[0]) });
  const points = [3, 4].flatMap((mach) =>
    [0, 10].map((flap) => ({ facility: 'tunnel', inputs: { mach, alpha: 0, flap } })),
  );
  expect(billFor(campaign, points)).toBe(44);
  expect((await design()).quantities).toEqual(['CMtotal']);
});

test("the page's design problem has the answer that it gives", async () => {
  const [problem, answer] = blocks('json');
  const { objective, bound, ...rest } = JSON.parse(answer);
  expect(await solveDesignProblem(parseDesignProblem(problem), { seed: 1, loadHighs })).toEqual({
    ...rest,
    objective: expect.closeTo(objective, 4),
    bound: expect.closeTo(bound, 4),
  });
});
