import { strFromU8, unzipSync } from 'fflate';
import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { exportSheet } from '../../src/main/formats/sheets/export';
import { importSheet } from '../../src/main/formats/sheets/import';
import { nextRound, readMeasurements } from '../../src/main/formats/sheets/measurements';
import { unescapeCell, writeCsv } from '../../src/shared/csv';
import { fuzz as fuzzProblems } from '../fuzz/design-problem';
import { fuzz as fuzzSheets } from '../fuzz/sheet';
import { makeCampaign, makeStudy } from './support';

const bytesOf = (text) => new TextEncoder().encode(text);
const textOf = (bytes) => new TextDecoder().decode(bytes);
const rowsOf = (bytes) => Papa.parse(textOf(bytes).trim(), { header: true, dynamicTyping: true }).data;

describe('CSV', () => {
  test.each(['=1+1', '+1', '-1', '@SUM(A1)', ' =1', '\t=1', '＝1', '=1\n+1'])(
    '%j stays text and reads back',
    (text) => {
      const [[cell]] = Papa.parse(writeCsv([[text, 1]]), { delimiter: ',' }).data;
      expect(cell).toBe(`'${text}`);
      expect(unescapeCell(cell)).toBe(text);
    },
  );

  test('keeps numbers as numbers', () => {
    expect(writeCsv([[-1.5, 1e-30, NaN, null, 'a;=1']])).toBe('-1.5,1e-30,,,"a;=1"\n');
  });
});

describe('a run matrix', () => {
  const tunnel = {
    setupCost: 2,
    forced: [
      [5, 6],
      [3, 9],
      [5, 0],
      [3, 3],
      [5, 3],
    ].map(([mach, alpha]) => ({ mach, alpha })),
  };
  const facilities = { '=1+1': tunnel, cfd: { measures: ['CD'], cost: 3, forced: [{ mach: 2 }] } };
  const { study, design: makeDesign } = makeCampaign({ facilities, design: { budget: 12 } });
  let design;
  beforeAll(async () => void (design = await makeDesign()));

  test('is grouped by facility and Mach, in sweep order, with costs that add up', async () => {
    const rows = rowsOf(await exportSheet(design));
    expect(Object.keys(rows[0]).join()).toBe(
      'run,facility,mach,alpha,priority,cost,set-up cost,predicted CL,predicted CD,CL,CD',
    );
    expect(rows.map(({ mach, alpha }) => [mach, alpha])).toEqual([
      [3, 3],
      [3, 9],
      [5, 0],
      [5, 3],
      [5, 6],
      [2, null],
    ]);
    expect(rows.reduce((sum, row) => sum + row.cost + row['set-up cost'], 0)).toBe(design.cost);
    expect(rows[0]).toMatchObject({ facility: "'=1+1", 'predicted CD': 0.0533333, CL: null });
  });

  test('in random order repeats with its seed and keeps each set-up together', async () => {
    const shuffled = async (seed) => rowsOf(await exportSheet(design, { order: 'random', seed, repeats: 2 }));
    const rows = await shuffled(1);
    expect(await shuffled(1)).toEqual(rows);
    expect(await shuffled(2)).not.toEqual(rows);
    expect(rows.map(({ mach }) => mach).join('')).toBe('333355555522');
    expect(new Set(rows.map(({ mach, alpha, repeat }) => `${mach} ${alpha} ${repeat}`)).size).toBe(12);
  });

  test('leaves out what is not wanted', async () => {
    const options = { facility: 'cfd', priority: false, cost: false, predicted: false, results: false };
    expect(textOf(await exportSheet(design, options))).toBe('run,facility,mach,alpha\n1,cfd,2,\n');
    await expect(exportSheet(design, { facility: 'cdf' })).rejects.toThrow(/did you mean "cfd"/);
  });

  test("has CAPE's form, with a folder of its own for each case", async () => {
    expect(textOf(await exportSheet(design, { format: 'cape', facility: 'cfd' }))).toBe(
      '# mach, alpha, beta\n2, 0, 0\n',
    );
    const lines = textOf(await exportSheet(design, { format: 'cape', repeats: 2 }))
      .trim()
      .split('\n');
    expect(lines.slice(0, 2)).toEqual(['# mach, alpha, beta, config, Label', '3, 3, 0, _1_1, repeat1']);
    expect(new Set(lines).size).toBe(13);
  });

  test('as a workbook holds no formula, and reads back as empty', async () => {
    const bytes = await exportSheet(design, { format: 'xlsx' });
    const xml = Object.values(unzipSync(bytes))
      .map((part) => strFromU8(part))
      .join();
    expect(xml).toContain('>=1+1<');
    expect(xml).not.toMatch(/<f[ >]/);
    await expect(importSheet(bytes, 'runs.xlsx', study, { round: 1 })).rejects.toThrow(
      'runs.xlsx: no row has a result; fill in CL or CD',
    );
  });

  test('comes back, partly filled, with its facilities', async () => {
    const rows = rowsOf(await exportSheet(design));
    Object.assign(rows[0], { mach: 3.01, CL: 0.07 });
    rows[5].CD = 0.071;
    const { measurements, warnings } = await importSheet(bytesOf(Papa.unparse(rows)), 'runs.csv', study, {
      round: 2,
    });
    expect(measurements).toEqual([
      {
        inputs: { mach: 3.01, alpha: 3 },
        values: { CL: 0.07 },
        facility: '=1+1',
        round: 2,
        run: '1',
        source: 'runs.csv, line 2',
      },
      {
        inputs: { mach: 2 },
        values: { CD: 0.071 },
        facility: 'cfd',
        round: 2,
        run: '6',
        source: 'runs.csv, line 7',
      },
    ]);
    expect(warnings).toEqual(['runs.csv: 4 of 6 runs have no result yet.']);
  });

  test('keeps an input called cost apart from the cost', async () => {
    const points = design.points.map(({ mach }) => ({ cost: mach }));
    const rows = rowsOf(await exportSheet({ ...design, inputs: ['cost'], points }, { facility: 'cfd' }));
    expect(rows[0]).toMatchObject({ cost: 2, 'cost of point': 3 });
  });
});

describe('a sheet of results', () => {
  const study = makeStudy({ controls: { alpha: { unit: 'deg' } } });
  const read = (text, entry = {}) =>
    importSheet(typeof text === 'string' ? bytesOf(text) : text, 'r.csv', study, { round: 1, ...entry });

  test.each([
    ['other names and another order', 'C_D,AoA,cl,Ma\n0.05,4.5,0.1,3'],
    ['a title, semicolons and decimal commas', 'Tunnel 4\n\nmach;alpha;CL;CD\n3;4,5;0,1;0,05'],
    ['radians in the heading', `mach,α (rad),CL,CD\n3,${(4.5 * Math.PI) / 180},0.1,0.05`],
    ['radians in a row of units', `mach,alpha,CL,CD\n[-],[rad],[-],[-]\n3,${(4.5 * Math.PI) / 180},0.1,0.05`],
    [
      "CAPE's commented header",
      '# Database\n#mach,alpha,config,CL,CL_std,CD\n3,4.5,a,0.1,0.7,0.05\n#9,9,a,9,9,9',
    ],
    ['predictions beside the results', 'mach,alpha,CL (predicted),CL measured,Cl,CD\n3,4.5,0.3,0.1,0.7,0.05'],
    [
      'holes and a total',
      'run,mach,alpha,CL,CD\n1,3,4.5,0.1,0.05\n2,4,4,-999,failed\n3,5,5,NA,#N/A\nTotal,,,0.1,0.05',
    ],
  ])('is read with %s', async (_, text) => {
    const { measurements } = await read(text);
    expect(measurements.map(({ inputs, values }) => ({ ...inputs, ...values }))).toEqual([
      { mach: 3, alpha: expect.closeTo(4.5, 12), CL: 0.1, CD: 0.05 },
    ]);
  });

  test.each([
    ['mach,alpha,CL\n3,4,0.1\n3,,0.2', /r.csv, line 3: there is a result for CL but no value of alpha/],
    ['mach,alpha,CL\n3,4,0.1O2', /line 2: CL is "0.1O2", which is not a number/],
    ['mach,alpha,CL\n3,4,0.1\n3,5,0,2', /line 3: this row has 4 values for 3 columns/],
    ['mach,alpha,CL,CL\n3,4,0.1,0.2', /two columns could be CL/],
    ['mach,alpha,predicted CL\n3,4,0.1', /needs the columns mach, alpha, CL; or mach, CD/],
    ['mach,CD (counts)\n3,500', /CD is in counts/],
    ['mach alpha CL CD\n3 4 0.1 0.05\n3 5 0.05', /line 3: this row has 3 values for 4 columns/],
    ['mach;CD\n3;1,250', /decimal/],
  ])('%j is refused', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });

  test('in a workbook with two worksheets of results must be named', async () => {
    const sheets = [0.05, 0.06].map((CD, i) => ({
      sheet: `Day ${i + 1}`,
      data: [
        ['mach', 'CD'],
        [3, CD],
      ],
    }));
    const bytes = await writeWorkbook(sheets).toBuffer();
    await expect(read(bytes)).rejects.toThrow(/"Day 1", "Day 2"/);
    expect((await read(bytes, { sheet: 'Day 2' })).measurements[0].values).toEqual({ CD: 0.06 });
  });
});

describe("a study's measurements", () => {
  const files = {
    'half.csv': 'mach,CD\n3,0.05\n4,',
    'full.csv': 'mach,CD\n3,0.05\n4,0.04',
    'bad.csv': 'mach,CD\n,1',
  };
  const read = (measurements) =>
    readMeasurements(makeStudy({ measurements }), (name) => bytesOf(files[name]));

  test('come from files and lists, by round, and a sheet handed in twice counts once', async () => {
    const entries = [
      { file: 'half.csv' },
      { round: 1, file: 'full.csv' },
      { points: [{ mach: 5, CD: 0.03 }] },
    ];
    const { measurements, warnings } = await read(entries);
    expect(measurements.map(({ inputs, round }) => [inputs.mach, round])).toEqual([
      [3, 1],
      [4, 1],
      [5, 2],
    ]);
    expect(warnings.join()).toMatch(/full.csv: 1 of 2 measurements copy earlier ones/);
    expect(nextRound(makeStudy({ measurements: entries }))).toBe(3);
  });

  test.each([
    [{ points: [{ mach: 5, Cd: 1 }] }, /measurements.0.points.0: .*did you mean "CD"/],
    [{ points: [{ mach: 5 }] }, /give a result/],
    [{ file: 'bad.csv' }, /measurements.0.file: bad.csv, line 2: /],
    [{ round: 1 }, /give a file or points/],
  ])('mistake %# is placed', async (entry, message) => {
    await expect(read([entry])).rejects.toThrow(message);
  });
});

test('fuzzed sheets give a result or a clear error', () => fuzzSheets(600, 1));
test('fuzzed design problems give a result or a clear error', () => fuzzProblems(600, 1));
