import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterAll, describe, expect, it } from 'vitest';
import { buildDatabase } from '../../src/main/export-database';
import { writeDatabase } from '../../src/main/formats/database';
import { runStudy } from '../../src/main/run-study';
import { loadStudy } from '../../src/main/study/load';
import { DATABASE_FORMATS } from '../../src/shared/database';
import { combinations, findCell, linspace } from '../../src/shared/numbers';
import { fullGrid } from '../../src/solver/database/breakpoints';
import { leadline } from '../support/cli';
import { temporaryFolder } from '../support/folders';
import { read, rowAt, rowsOf } from './support';

const csv = (header, rows) => [header, ...rows].join('\n');
const lift = ([mach, alpha]) => 0.05 + 0.08 * alpha + 0.1 * mach;
const table = (points) =>
  csv(
    'Mach,AoA,CL,CD,CM',
    points.map((point) => [...point, lift(point), 0.1 + 0.001 * point[1] ** 2, -0.1]),
  );
const GRID = combinations([
  [0.1, 0.3, 0.5, 0.9],
  [-2, 2, 6, 10],
]);
const RESULTS = csv(
  'mach,alpha,CL',
  combinations([
    [0.2, 0.6],
    [0, 4, 8, -2, 2, 6, 10],
  ]).map((point) => [...point, 1.1 * lift(point)]),
);
const TABLED =
  '{ CL: { inputs: [mach, alpha], nominal: { table: t.csv } }, CD: { inputs: [mach, alpha], nominal: { table: t.csv } } }';

function studyText({ coefficients = TABLED, unit = 'deg', lift = 'CL', more = '' } = {}) {
  const degree = unit === 'deg' ? 1 : Math.PI / 180;
  return `time: { final: 10 }
define: { mach: v / 10 }
states:
  x: { rate: v, initial: 0, final: 50 }
  v: { rate: 5 * ${lift} - CD * v, initial: 2 }
controls: { alpha: { min: ${-2 * degree}, max: ${10 * degree}, unit: ${unit} } }
coefficients: ${coefficients}
minimize: { integral: (alpha / ${10 * degree})^2 }
design: { absoluteNoise: 0.001 }
measurements: [{ round: 3, file: r.csv }]
${more}`;
}

async function build(keys = {}, files = {}, options = {}) {
  const all = { 't.csv': table(GRID), 'r.csv': RESULTS, ...files };
  const loaded = await loadStudy(studyText(keys), (name) => Buffer.from(all[name]));
  return { loaded, ...(await buildDatabase(loaded, options)) };
}

const readBack = async (database, format) => read(await writeDatabase(database, format), {}, `out.${format}`);
const rowsIn = ({ axes, points, coefficients }) =>
  points.map((point, row) =>
    Object.fromEntries([
      ...axes.map(({ name }, i) => [name, point[i]]),
      ...coefficients.flatMap(({ name, values, sigmas }) => [
        [name, values[row]],
        [`${name}_sigma`, sigmas[row]],
      ]),
    ]),
  );
const at = (database, place) =>
  rowsIn(database).find((row) => Object.keys(place).every((name) => row[name] === place[name]));
const formulas = (inputs, CL) =>
  `{ CL: { inputs: [${inputs}], nominal: ${CL} }, CD: { inputs: [], nominal: 0.1 } }`;

describe('the updated table', () => {
  const { path: folder, remove } = temporaryFolder();
  afterAll(remove);

  it('is on the original breakpoints, follows the results, and is surer where it was measured', async () => {
    const { database, summary } = await build();
    expect([database.points, summary.coarse]).toEqual([GRID, undefined]);
    const row = at(database, { mach: 0.5, alpha: 6 });
    expect(row).toMatchObject({ CL: expect.closeTo(1.1 * lift([0.5, 6]), 2), CD: 0.136 });
    expect(Math.abs(row.CL - 1.1 * lift([0.5, 6]))).toBeLessThan(3 * row.CL_sigma);
    expect(row.CL_sigma).toBeLessThan(0.2 * 0.05 * row.CL);
    expect(row.CD_sigma).toBeGreaterThan(0.5 * 0.05 * row.CD);
  });

  it('is the model that a run plans on', async () => {
    const { loaded, database } = await build({}, {}, { sample: { mach: [0.2], alpha: [4] } });
    const { residuals } = (await runStudy(loaded, { until: 'plan' })).improved.update;
    expect(database.coefficients[0].values).toEqual([expect.closeTo(residuals[1].updated, 11)]);
  });

  const scattered = linspace(0, 1, 40).map((u, k) =>
    [0.1 + 0.8 * u, -2 + 12 * ((k * 0.618034) % 1)].map((x) => Number(x.toFixed(4))),
  );
  const sideslip = combinations([
    [0.1, 0.9],
    [-2, 4, 10],
    [0, 5],
  ]).map(([mach, alpha, beta]) => [mach, alpha, beta, lift([mach, alpha]) - beta / 100, 0.1]);
  const HELD =
    '{ CL: { inputs: [mach, alpha], nominal: { table: t.csv, fix: { beta: 0 } } }, CD: { inputs: [mach, alpha, beta], nominal: { table: t.csv } } }';
  it.each([
    ['a square grid', {}, {}],
    ['a ragged table', {}, { 't.csv': table(GRID.filter(([mach, alpha]) => mach < 0.9 || alpha < 10)) }],
    ['scattered points', {}, { 't.csv': table(scattered) }],
    ['one Mach number', {}, { 't.csv': table(GRID.slice(0, 4)) }],
    [
      'a coefficient held at no sideslip',
      { coefficients: HELD, more: 'constants: { beta: 0 }' },
      { 't.csv': csv('mach,alpha,beta,CL,CD', sideslip) },
    ],
    [
      'a formula in radians',
      { unit: 'rad', coefficients: formulas('alpha', '0.05 + 4.6 * alpha') },
      { 'r.csv': 'alpha [deg],CL\n2,0.23' },
    ],
    [
      'a formula of other inputs',
      {
        coefficients:
          '{ CL: { inputs: [v, x], nominal: 0.2 + v * x / 1e4 }, CD: { inputs: [], nominal: 0.03 } }',
        lift: 'CL * alpha',
      },
      { 'r.csv': 'v,x,CL\n4,20,0.21' },
    ],
  ])('reads back from every format, for %s', async (_, keys, files) => {
    const { database } = await build(keys, files);
    for (const format of DATABASE_FORMATS) {
      const again = await readBack(database, format);
      expect(
        again.axes.map((axis) => axis.name),
        format,
      ).toEqual(database.axes.map((axis) => axis.name));
      expect(rowsOf(again), format).toEqual(rowsIn(database));
      if (format === 'dml')
        expect(again.checks).toEqual({ passed: again.checks.total, total: Math.min(5, again.rowCount) });
    }
  });

  it("keeps the original's effect of sideslip on a coefficient that the study holds at none", async () => {
    const keys = { coefficients: HELD, more: 'constants: { beta: 0 }' };
    const { database } = await build(keys, { 't.csv': csv('mach,alpha,beta,CL,CD', sideslip) });
    const [level, slipping] = [0, 5].map((beta) => at(database, { mach: 0.1, alpha: 4, beta }).CL);
    expect([level, level - slipping]).toEqual([
      expect.closeTo(1.1 * lift([0.1, 4]), 2),
      expect.closeTo(0.05, 10),
    ]);
  });

  it('samples a formula, in degrees', async () => {
    const { database } = await build(
      { unit: 'rad', coefficients: formulas('alpha', '0.05 + 4.6 * alpha') },
      { 'r.csv': 'alpha,CD\n0,0.1' },
    );
    expect(database.points.length).toBeGreaterThan(20);
    for (const { alpha, CL } of rowsIn(database))
      expect(CL).toBeCloseTo(0.05 + (4.6 * alpha * Math.PI) / 180, 10);
  });

  it('warns where its breakpoints lose the update, and finer ones hold it', async () => {
    const bump = (alpha) => 0.15 * Math.exp(-((alpha - 4) ** 2));
    const results = combinations([[0.2, 0.6], linspace(-2, 10, 25)]).map((point) => [
      ...point,
      lift(point) + bump(point[1]),
    ]);
    const files = { 'r.csv': csv('mach,alpha,CL', results) };
    const { summary } = await build({}, files);
    expect(summary.coarse.reason).toMatch(
      /breakpoints of alpha are too coarse.*alpha 4, .*misses CL by 0.1[456]/,
    );
    const fine = await build({}, files, { refine: true });
    expect([fine.summary.coarse, fine.summary.rowCount]).toEqual([undefined, summary.coarse.refinedRowCount]);
    expect(fine.database.points).toEqual(expect.arrayContaining(GRID));
    expect(at(fine.database, { mach: 0.3, alpha: 4 }).CL).toBeCloseTo(lift([0.3, 4]) + 0.15, 2);
  });

  it('is chosen by file or coefficient where a study has several', async () => {
    const keys = {
      coefficients:
        '{ CL: { inputs: [mach, alpha], nominal: { table: t.csv } }, CD: { inputs: [mach], nominal: { table: aero/drag.csv } } }',
    };
    const files = { 'aero/drag.csv': 'mach,CD\n0,0.1\n1,0.12' };
    await expect(build(keys, files)).rejects.toThrow(/several tables: t.csv \(CL\); aero\/drag.csv \(CD\)/);
    for (const table of ['drag', 'aero/drag.csv', 'CD'])
      expect((await build(keys, files, { table })).summary.coefficients).toEqual(['CD']);
  });

  it("says where it came from, and keeps the study's words as text", async () => {
    const name = 'Mach 5, =1+1; @x </description> & beta = 3\n1,2,3';
    const { database } = await build({ more: `name: ${JSON.stringify(name)}\nillustrative: Invented` });
    const text = Buffer.from(await writeDatabase(database, 'csv')).toString();
    expect(text).toMatch(
      /rounds: round 3 \(14 points\)[^]*illustrative: yes. Invented[^]*version: Leadline \d/,
    );
    for (const delimiter of [',', ';'])
      expect(
        Papa.parse(text, { delimiter })
          .data.flat()
          .filter((cell) => /^\s*[=@+]/.test(cell)),
      ).toEqual([]);
    for (const format of DATABASE_FORMATS)
      expect(rowsOf(await readBack(database, format))).toEqual(rowsIn(database));
  });

  const hasScipy = spawnSync('python3', ['-c', 'import scipy']).status === 0;
  it.skipIf(!hasScipy)('opens in SciPy, with its dimensions in the order stated', async () => {
    const { database } = await build({ more: 'name: Flügel' }, { 't.csv': table(GRID.slice(0, 12)) });
    const file = join(folder, 'out.mat');
    writeFileSync(file, await writeDatabase(database, 'mat'));
    const script = `import json, sys, scipy.io
m = scipy.io.loadmat(sys.argv[1], simplify_cells=True)
print(json.dumps([list(m['dimensions']), m['CL'].shape, m['mach'][2], m['alpha'][1], m['CL_sigma'][2, 1], m['provenance']['study']]))`;
    const { CL_sigma } = at(database, { mach: 0.5, alpha: 2 });
    expect(JSON.parse(String(spawnSync('python3', ['-c', script, file]).stdout))).toEqual([
      ['mach', 'alpha'],
      [3, 4],
      0.5,
      2,
      CL_sigma,
      'Flügel',
    ]);
  });

  it("is written by leadline export, but never over the study's own table", async () => {
    for (const [name, text] of Object.entries({
      's.yaml': studyText(),
      't.csv': table(GRID),
      'r.csv': RESULTS,
    }))
      writeFileSync(join(folder, name), text);
    expect(leadline(folder, 'export', 's.yaml', '--out', 'new.dml').stdout).toMatch(
      /Wrote CL, CD over mach, alpha to new.dml: 16 rows/,
    );
    expect(rowAt(await read(readFileSync(join(folder, 'new.dml'))), { mach: 0.5, alpha: 6 }).CD).toBe(0.136);
    for (const out of ['t.csv', 'new.txt'])
      expect(leadline(folder, 'export', 's.yaml', '--out', out).status).toBe(2);
  });
});

const PAIRS = new URL('../../../shared/pairs/', import.meta.url);

describe.skipIf(!existsSync(PAIRS))('the Common Research Model, updated by its tunnel runs', () => {
  const file = (name) => readFileSync(new URL(name, PAIRS));
  async function updatedBy(results, options = {}) {
    const text = `${file('crm.yaml')}\nmeasurements: [{ file: results }]`;
    const loaded = await loadStudy(text, (name) => (name === 'results' ? results : file(name)));
    return (await buildDatabase(loaded, options)).database;
  }

  it('agrees with the tunnel up to 6°', async () => {
    const database = await updatedBy(file('crm/tunnel-raw.csv'));
    const pairs = rowsOf(await read(file('crm/tunnel.csv')))
      .map((row) => [row, at(database, { mach: row.mach, alpha: row.alpha })])
      .filter(([row, ours]) => ours && row.alpha <= 6);
    const rms = (name) =>
      Math.hypot(...pairs.map(([row, ours]) => row[name] - ours[name])) / Math.sqrt(pairs.length);
    expect(pairs.length).toBeGreaterThan(50);
    expect(rms('CL')).toBeLessThan(0.01);
    expect(rms('CD')).toBeLessThan(0.001);
  });

  it('holds 85% of the runs that it has not seen within 2σ, when it is interpolated linearly', async () => {
    const [header, ...lines] = String(file('crm/tunnel-raw.csv')).trim().split('\n');
    const half = (parity) =>
      csv(
        header,
        lines.filter((line) => Number(line.split(',')[1]) % 2 === parity),
      );
    const database = await updatedBy(Buffer.from(half(0)));
    const [machs, alphas] = fullGrid(database.points);
    const unseen = Papa.parse(half(1), { header: true, dynamicTyping: true }).data.filter(
      ({ alpha }) => alpha >= alphas[0] && alpha <= alphas.at(-1),
    );
    const weights = (levels, x) => {
      const cell = findCell(levels, x);
      const share = (x - levels[cell]) / (levels[cell + 1] - levels[cell]);
      return [
        [cell, 1 - share],
        [cell + 1, share],
      ];
    };
    const lookUp = (column, { mach, alpha }) =>
      weights(machs, mach)
        .flatMap(([i, u]) => weights(alphas, alpha).map(([j, v]) => u * v * column[i * alphas.length + j]))
        .reduce((sum, term) => sum + term);
    expect(unseen.length).toBeGreaterThan(200);
    for (const { name, values, sigmas } of database.coefficients) {
      const held = unseen.filter(
        (row) => Math.abs(row[name] - lookUp(values, row)) < 2 * lookUp(sigmas, row),
      );
      expect(held.length / unseen.length, name).toBeGreaterThan(0.85);
    }
  });
});
