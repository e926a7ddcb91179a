import { expect, test } from 'vitest';
import { checkStudy } from '../../src/main/jobs/tasks/study';
import { example, load } from '../study/examples';

const GLIDER =
  'glider: { mass: 1275, area: 3.36, aero: { table: x43.csv }, recovery: { north: 500000, east: 0 }';
const check = (text, table: string | Buffer = example('x43.csv')) =>
  checkStudy({ text, files: new Map([['x43.csv', Buffer.from(table)]]) });

test('a template reports the values that it flies with', async () => {
  const { study, settled } = await load(`${GLIDER} }`);
  expect(settled).toMatchObject({
    'start.altitude': study.states.get('h').initial,
    'start.speed': study.states.get('v').initial,
    'start.mach': expect.closeTo(0.95 * 8, 2),
    'limits.alpha.max': study.controls.get('alpha').max,
    objective: 'smooth',
  });
  expect(study.requirements.final.get('miss')).toMatch(new RegExp(` <= ${settled.missDistance}$`));
});

test('a stated miss distance stands beside other requirements, and needs a point', async () => {
  const others = '\nrequirements: { final: { high: h >= 9000 } }';
  const finalOf = async (text) => Object.fromEntries((await load(text)).study.requirements.final);
  expect(await finalOf(`${GLIDER} }${others}`)).toEqual({ high: 'h >= 9000' });
  expect(await finalOf(`${GLIDER}, missDistance: 750 }${others}`)).toEqual({
    miss: expect.stringMatching(/ <= 750$/),
    high: 'h >= 9000',
  });
  await expect(load(GLIDER.replace(/recovery.*/, 'missDistance: 750 }'))).rejects.toThrow(/ends at no point/);
});

test('an unfinished template still says what its tables hold, and what they lack', async () => {
  const unfinished = 'aircraft: { aero: { table: x43.csv }, engine: { thrust: } }';
  const { outline, sketch } = await check(unfinished);
  expect([outline, sketch.lacks, sketch.coefficients.map(({ name }) => name)]).toEqual([
    null,
    undefined,
    ['CN', 'CA', 'CY'],
  ]);
  expect((await check(unfinished, 'alpha,CL\n0,0\n5,0.5\n10,1')).sketch).toMatchObject({
    coefficients: [],
    lacks: 'CD',
  });
  expect((await check('glider: { aero: { table: x43.csv }, pitch: {} }')).sketch.lacks).toBe('CM');
  expect((await check('glider: [')).sketch).toEqual({ coefficients: [] });
});
