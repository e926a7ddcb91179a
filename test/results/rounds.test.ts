import { copyFileSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { parse } from 'yaml';
import { likeness } from '../../src/main/formats/sheets/likeness';
import { readMeasurements } from '../../src/main/formats/sheets/measurements';
import { editText } from '../../src/shared/study/edit';
import { withoutEntries } from '../../src/shared/rounds';
import { stageKey } from '../../src/shared/study/stages';
import { reviewMeasurements } from '../../src/solver/campaign/review';
import { makeCampaign, makeStudy } from '../design/support';
import { leadline } from '../support/cli';
import { temporaryFolder } from '../support/folders';
import { altered, goodSheet } from './support';

const { campaign } = makeCampaign();
const SHEET = 'run,mach,alpha,CL,CD\n1,4,2,0.04,0.045\n1,4,4,0.08,0.045\n2,4,6,1.2,0.045\n2,4,8,0.16,0.045\n';
const ruled = (rulings) =>
  readMeasurements(makeStudy({ measurements: [{ file: 'a.csv', rulings }] }), () => Buffer.from(SHEET));
async function unused(rulings) {
  const { residuals } = reviewMeasurements(campaign, (await ruled(rulings)).measurements);
  return residuals
    .filter(({ used }) => !used)
    .map((one) => `${one.coefficient} ${one.order} ${one.reason ?? 'wild'}`);
}

test('the last ruling on a value holds, over the screening too', async () => {
  expect(await unused([])).toEqual(['CL 3 wild']);
  expect(await unused([{ line: 4, coefficient: 'CL', restore: 'real' }])).toEqual([]);
  expect(
    await unused([
      { run: 2, exclude: 'fouled' },
      { line: 5, coefficient: 'CD', restore: 'another gauge' },
    ]),
  ).toEqual(['CL 3 fouled', 'CL 4 fouled', 'CD 3 fouled']);
  expect(await unused([{ exclude: 'all' }])).toHaveLength(8);
});

test('a ruling needs a reason, and one that matches nothing says so', async () => {
  expect(() => ruled([{ run: 2 }])).toThrow(/reason/);
  const { warnings, measurements } = await ruled([{ line: 4, value: 0.12, exclude: 'typo' }]);
  expect(warnings).toEqual([expect.stringMatching(/rulings.0 .* matches no value/)]);
  expect(measurements.some(({ excluded }) => excluded)).toBe(false);
});

test('any change to a row changes the stage keys', () => {
  const [study, rows] = [makeStudy(), goodSheet(campaign, 1, 18)];
  const versions = [
    rows,
    ...rows.map((_, r) => altered(rows, ({ CD }, __, i) => ({ CD: i === r ? CD + 1e-12 : CD }))),
  ];
  const keys = [...versions, structuredClone(rows)].map((measurements) =>
    stageKey('update', study, { tables: '', measurements }),
  );
  expect(new Set(keys).size).toBe(versions.length);
});

test.each([
  ['corrected', ({ CL }, _, i) => ({ CL: i === 4 ? CL * 10 : CL })],
  ['corrected', ({ alpha }, _, i) => ({ alpha: i === 4 ? 45 : alpha })],
  ['corrected', ({ alpha }) => ({ alpha: alpha / 57.3 })],
  ['corrected', ({ CL, CD }) => ({ CL: CD, CD: CL })],
  ['corrected', ({ CL, CD }) => ({ CL: CL * 1.29, CD: CD * 1.29 })],
  ['repeated', ({ CL, CD }, _, i) => ({ CL: CL + 1e-4 * (i + 1), CD: CD - 1e-5 * (i + 1) })],
  ['completed', () => ({})],
  [undefined, ({ CL, CD, mach }) => ({ mach: mach + 0.1, CL: 0.99 * CL, CD: 0.99 * CD })],
])('a second version of a sheet is known as %s: %s', (kind, change) => {
  const rows = goodSheet(campaign, 1, 18);
  expect(likeness(rows, altered(rows, change))?.kind).toBe(kind);
});

test('removing a round leaves the others their numbers', () => {
  const text = 'measurements: [{ file: a }, { file: b }, { file: c }]';
  const edited = editText(text, withoutEntries(parse(text).measurements, [1]));
  expect(parse(edited).measurements).toEqual([{ file: 'a' }, { file: 'c', round: 3 }]);
});

let folder;
beforeEach(() => void (folder = temporaryFolder()));
afterEach(() => folder.remove());

test('the command line excludes a run, replaces its round with a correction, and removes it', () => {
  const [path, run] = [(name) => join(folder.path, name), (...args) => leadline(folder.path, ...args)];
  const entries = () => parse(readFileSync(path('study.yaml'), 'utf8')).measurements;
  const sheet = 'run,x1,g\n1,0.3,5.8\n1,0.6,6.9\n2,1,7.1\n3,1.7,85\n';
  copyFileSync('resources/examples/zermelo.yaml', path('study.yaml'));
  writeFileSync(path('study.yaml'), 'measurements: [{ file: first.csv }]\n', { flag: 'a' });
  writeFileSync(path('first.csv'), sheet);
  writeFileSync(path('fixed.csv'), sheet.replace('85', '8.5'));

  const excluded = run('results', 'study.yaml', '--exclude', 'balance fouled', '--run', '2', '--save');
  expect(excluded.stdout).toMatch(
    /4 values, 1 left out, 1 excluded by you[^]*wild, left out\n.*excluded: balance fouled/,
  );
  expect(run('results', 'study.yaml', '--exclude', 'typo', '--run', '9').stderr).toMatch(/nothing matches/);

  expect(run('measure', 'study.yaml', 'fixed.csv', '--save')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/round 1 corrected: 1 of its 4 values has changed. Give --replace 1/),
  });
  expect(run('measure', 'study.yaml', 'fixed.csv', '--replace', '2').stderr).toMatch(/no round 2/);
  const replaced = run('measure', 'study.yaml', 'fixed.csv', '--replace', '1', '--save', '--json');
  expect(JSON.parse(replaced.stdout).improved.update.rounds).toMatchObject([
    { round: 1, leftOut: 0, excluded: 1 },
  ]);
  expect(entries()).toEqual([
    { round: 1, file: 'fixed.csv', rulings: [{ run: '2', exclude: 'balance fouled' }] },
  ]);

  expect(run('results', 'study.yaml', '--remove', '1', '--save').status).toBe(0);
  expect([entries(), existsSync(path('first.csv')), existsSync(path('fixed.csv'))]).toEqual([
    undefined,
    true,
    true,
  ]);
});
