import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { strFromU8, strToU8, unzipSync, zipSync } from 'fflate';
import Papa from 'papaparse';
import { beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { exportSheet } from '../../src/main/formats/sheets/export';
import { importSheet } from '../../src/main/formats/sheets/import';
import { readMeasurements } from '../../src/main/formats/sheets/measurements';
import { leadline } from '../support/cli';
import { makeCampaign, makeStudy, PITCH } from './support';

const rowsOf = (text) =>
  Papa.parse(String(Buffer.from(text)).trim(), { header: true, dynamicTyping: true }).data;
const UNITS = { alpha: 'deg', flap: 'deg' };
const reads = { CMtotal: 'CM + dCM' };

describe('a run matrix of sweeps', () => {
  const forced = [
    [3, -10],
    [3, 0],
    [3, 10],
    [4, 0],
    [5, -10],
    [5, 0],
  ].map(([mach, flap]) => ({ mach, flap }));
  const tunnel = {
    ...{ sweep: 'alpha', sweepCost: 2, cost: 0.5, setups: { mach: 10, flap: 1 }, reads, forced },
    candidates: { alpha: [-2, 2, 6, 10] },
    forbidden: [{ mach: 5, flap: -10, alpha: 2 }],
  };
  const { study, design: makeDesign } = makeCampaign({
    coefficients: PITCH,
    facilities: { tunnel },
    design: { budget: 59.5 },
  });
  let design;
  beforeAll(async () => void (design = await makeDesign()));

  test('has a row for each, keeps the flap where it is when Mach number changes, and adds up', async () => {
    expect(String(Buffer.from(await exportSheet(design, { priority: false }, UNITS)))).toBe(
      [
        'run,facility,mach,alpha from (deg),alpha to (deg),alpha step (deg),alpha values (deg),flap (deg),points,cost,set-up cost',
        '1,tunnel,3,-2,10,4,,-10,4,4,11',
        '2,tunnel,3,-2,10,4,,10,4,4,1',
        '3,tunnel,3,-2,10,4,,0,4,4,1',
        '4,tunnel,4,-2,10,4,,0,4,4,11',
        '5,tunnel,5,-2,10,4,,0,4,4,11',
        '6,tunnel,5,-2,10,,[-2 6 10],-10,3,3.5,1',
        '',
      ].join('\n'),
    );
    expect(design.cost).toBe(59.5);
    expect(
      String(Buffer.from(await exportSheet(design, { format: 'cape' })))
        .trim()
        .split('\n'),
    ).toHaveLength(24);
  });

  test('has a sheet for the results, which reads back point for point', async () => {
    const rows = rowsOf(await exportSheet(design, { part: 'results' }, UNITS));
    const filled = Papa.unparse(rows.map((row) => ({ ...row, CMtotal: row['predicted CMtotal'] })));
    const { measurements, warnings } = await importSheet(strToU8(filled), 'r.csv', study, { round: 1 });
    expect(warnings).toEqual([]);
    expect(new Set(measurements.map(({ inputs }) => inputs))).toEqual(new Set(design.points));
    expect(measurements[4]).toMatchObject({
      run: '2',
      facility: 'tunnel',
      values: { CMtotal: expect.closeTo(0.04 / 3 - 0.1, 5) },
    });
  });

  test('as a workbook holds both, and reads back from the second', async () => {
    const files = unzipSync(await exportSheet(design, { format: 'xlsx' }, UNITS));
    const part = 'xl/worksheets/sheet2.xml';
    files[part] = strToU8(
      strFromU8(files[part]).replace(/<c r="G2"[^>]*?(\/>|>.*?<\/c>)/, '<c r="G2"><v>0.25</v></c>'),
    );
    const { measurements } = await importSheet(zipSync(files), 'r.xlsx', study, { round: 1 });
    expect(measurements).toMatchObject([
      { inputs: { mach: 3, alpha: -2, flap: -10 }, values: { CMtotal: 0.25 } },
    ]);
  });
});

test('a sum may be typed into the study, needs all its inputs, and is not taken for its main term', async () => {
  const read = (point) =>
    readMeasurements(
      makeStudy({ coefficients: PITCH, design: { reads }, measurements: [{ points: [point] }] }),
      () => new Uint8Array(),
    );
  const at = { mach: 3, alpha: 2 };
  expect(await read({ ...at, flap: 5, CMtotal: 0.1 })).toMatchObject({
    measurements: [{ values: { CMtotal: 0.1 } }],
    warnings: [],
  });
  await expect(read({ ...at, CMtotal: 0.1 })).rejects.toThrow(/CMtotal but no value of flap/);
  expect((await read({ ...at, CM: 0.1 })).warnings[0]).toMatch(/If it is the sum, name it CMtotal/);
});

test('the command writes both sheets, and pays for repeats from the budget', () => {
  const folder = mkdtempSync(join(tmpdir(), 'leadline-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(
    join(folder, 'study.yaml'),
    `time: { final: 1 }
states: { x: { rate: push, initial: 0, final: 1, unit: m } }
controls: { u: { unit: N } }
coefficients: { push: { inputs: [x, u], nominal: u * (1 + x) } }
minimize: { integral: u^2 }
design: { budget: 4, sweep: x, sweepCost: 1, cost: 0, candidates: { x: [0, 0.5, 1], u: [0.4, 0.6, 0.8, 1] } }`,
  );
  const { stderr } = leadline(folder, 'sheet', 'study.yaml', '--out', 'a.csv', '--repeats', '2');
  expect(stderr).toMatch(/4 runs in a.csv, costing 4 of a budget of 4/);
  expect(
    rowsOf(readFileSync(join(folder, 'a.csv')))
      .map((row) => [row['x to (m)'], row.repeat])
      .join(' '),
  ).toBe('1,1 1,1 1,2 1,2');
  expect(rowsOf(readFileSync(join(folder, 'a-results.csv')))).toHaveLength(12);
  rmSync(join(folder, 'a.csv'));
  expect(leadline(folder, 'sheet', 'study.yaml', '--out', 'a.csv').stderr).toMatch(/"a-results.csv" exists/);
  expect(existsSync(join(folder, 'a.csv'))).toBe(false);
});
