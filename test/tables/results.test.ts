import { existsSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { importSheet } from '../../src/main/formats/sheets/import';
import { loadStudy } from '../../src/main/study/load';
import { runStudy } from '../../src/main/run-study';
import { makeStudy } from '../design/support';
import { fixture, fixtureBytes, workbook } from './support';

const RAW_RUNS = new URL('../../../shared/pairs/crm/tunnel-raw.csv', import.meta.url);
const FLAP_STUDY = fixture('field/study-flap-held-at-0.yaml');
const LIFT_STUDY = fixture('field/study-lift.yaml');

/** Loads a study with one sheet of results: a field file, or the content given. */
async function measure(study, sheet, keys = '', table?) {
  const given = { sheet, 'table-with-flap.csv': table };
  const file = /^results-/.test(sheet) ? sheet : 'sheet';
  const text = `${study}\nmeasurements: [{ file: ${file}, ${keys} }]`;
  const loaded = await loadStudy(text, (name) =>
    given[name] ? Buffer.from(given[name]) : fixtureBytes(`field/${name}`),
  );
  const points = loaded.measurements.map(({ inputs, values }) => [inputs.alpha, values.CL]);
  return { loaded, points, warnings: loaded.warnings.join('\n') };
}

describe('results from the field', () => {
  it('for another flap leave the model as it is', async () => {
    const { loaded, points, warnings } = await measure(FLAP_STUDY, 'results-other-flap-setting.csv');
    expect(points).toEqual([[0.5, 0.09]]);
    expect(warnings).toMatch(/left out CL on 2 rows with flap 10, because the study's table is for flap 0/);
    const { residuals } = (await runStudy(loaded, { until: 'plan' })).improved.update;
    expect(residuals.map(({ updated }) => updated)).toEqual([expect.closeTo(0.09, 6)]);
  });

  it('in body axes give lift from CN and CA, not from the rolling moment', async () => {
    const { points, warnings } = await measure(LIFT_STUDY, 'results-body-axes-with-rolling-Cl.csv');
    expect(points[0]).toEqual([1, expect.closeTo(0.1326, 4)]);
    expect(warnings).toMatch(/came from the forces in body axes/);
  });

  it('in Tecplot are read', async () => {
    expect((await measure(LIFT_STUDY, 'results-tecplot.dat')).points).toEqual([
      [1, 0.132],
      [2, 0.213],
    ]);
  });

  it('completed by column count each value once', async () => {
    const { measurements } = await loadStudy(fixture('field/completed-by-column.yaml'), (name) =>
      fixtureBytes(`field/${name}`),
    );
    expect(measurements.map(({ values }) => Object.keys(values).join())).toEqual([
      'g',
      'g',
      'g',
      'k',
      'k',
      'k',
    ]);
  });

  it.skipIf(!existsSync(RAW_RUNS))(
    'as a tunnel took them keep their runs and their own Mach numbers',
    async () => {
      const { measurements, warnings } = await importSheet(readFileSync(RAW_RUNS), 'raw.csv', makeStudy(), {
        round: 1,
      });
      expect([measurements.length, new Set(measurements.map(({ run }) => run)).size, warnings]).toEqual([
        506,
        20,
        [],
      ]);
      expect(measurements[0]).toMatchObject({
        run: '62',
        inputs: { mach: 0.70064 },
        values: { CL: -0.234663 },
      });
    },
  );
});

describe("another configuration than the study's is left out", () => {
  const unfixed = FLAP_STUDY.replace(', fix: { flap: 0 }', '');
  const polar = (heading, value) => `alpha,${heading},CL\n0,${value},0.1\n4,${value},0.4\n8,${value},0.7`;

  it.each([
    ['under another spelling', FLAP_STUDY, 'alpha,delta_f [deg],CL\n1,0.04,0.1\n2,9.9,0.3'],
    ['in radians', FLAP_STUDY, 'alpha,Flaps (rad),CL\n1,0,0.1\n2,0.087,0.3'],
    ['given once for a sweep', FLAP_STUDY, 'flap,alpha,CL\n10,2,0.3\n,3,0.4\n0,1,0.1\n,5,'],
    ['in the titles of blocks', FLAP_STUDY, 'Flap = 10\nalpha,CL\n2,0.3\nFlap = 0\nalpha,CL\n1,0.1'],
    [
      'in the titles of zones',
      LIFT_STUDY,
      'variables=alpha,CL\nzone t="gear down"\n2 0.3\nzone t="clean"\n1 0.1',
    ],
    [
      'in the names of worksheets',
      FLAP_STUDY,
      workbook({
        'flap 10': [
          ['alpha', 'CL'],
          [2, 0.3],
        ],
        'flap 0': [
          ['alpha', 'CL'],
          [1, 0.1],
        ],
      }),
    ],
    ['as a word, where the study is silent', LIFT_STUDY, 'alpha,gear,CL\n1,up,0.1\n2,down,0.3'],
    ['by name', LIFT_STUDY, 'config,alpha,CL\nLanding,2,0.3\nClean,1,0.1'],
    ['where the table has one setting', unfixed, 'alpha,flap,CL\n1,20,0.1\n2,0,0.3', polar('flap', 20)],
    [
      'where the table has one name',
      unfixed,
      'alpha,Config,CL\n1,wb2,0.1\n2,WB1,0.3',
      polar('configuration', 'WB2'),
    ],
    [
      'where the study picks rows',
      FLAP_STUDY.replace('fix: { flap: 0 }', 'where: { pod: B }'),
      'alpha,pod,CL\n1,B,0.1\n2,A,0.3',
      polar('pod', 'B'),
    ],
  ])('%s', async (_, study, sheet, table?) => {
    const { points, warnings } = await measure(study, sheet, '', table);
    expect(points).toEqual([[1, 0.1]]);
    expect(warnings).toMatch(/left out/);
  });

  it('even if that is the whole sheet', async () => {
    const { points, warnings } = await measure(FLAP_STUDY, '# flap = 10\nalpha,CL\n2,0.3');
    expect([points, warnings]).toEqual([[], expect.stringMatching(/left out CL on 1 row with flap 10/)]);
  });

  it('and the user chooses where nothing shows which it is', async () => {
    const sheet = 'alpha,flap,CL\n1,10,0.1\n2,20,0.3';
    await expect(measure(LIFT_STUDY, sheet)).rejects.toThrow(/flap 10, 20.*"where"/);
    expect((await measure(LIFT_STUDY, sheet, 'where: { flap: 10 }')).points).toEqual([[1, 0.1]]);
  });

  it('but runs, Reynolds numbers and a flap that trembles are not', async () => {
    const sheet = 'Run 7\nalpha,Re,flap,CL\n1,2e6,0.02,0.1\nRun 8\nalpha,Re,flap,CL\n1,3e6,-0.03,0.11';
    const { loaded } = await measure(FLAP_STUDY, sheet);
    expect(loaded.measurements.map(({ run, values }) => [run, values.CL])).toEqual([
      ['7', 0.1],
      ['8', 0.11],
    ]);
  });
});

describe('results take the layouts and options of a table', () => {
  it.each([
    ['alpha,CL\n1,0.1\nCL,alpha\n0.2,2', ''],
    ['alpha CL\n0\n1 0.1\n2 0.2\n3', ''],
    ['1 -0.1\n2 -0.2', 'rename: { 1: alpha, 2: CL }, negate: [CL]'],
    ['CL: Mach\\alpha,1,2\n0.2,0.1,0.2\n0.6,0.3,0.4', 'fix: { mach: 0.2 }'],
    ['alpha,CL\n1,0.1\n2,0.2\n3,-7', 'missing: [-7]'],
    ['alpha,CL,note\n1,,redo\n1,0.1\n2,0.2\nMean,0.15', ''],
  ])('%j with %j', async (sheet, keys) => {
    expect((await measure(LIFT_STUDY, sheet, keys)).points).toEqual([
      [1, 0.1],
      [2, 0.2],
    ]);
  });

  it('and a block that lacks an input is reported', async () => {
    const { points, warnings } = await measure(LIFT_STUDY, 'alpha,CL\n1,0.1\nangle,CL\n2,0.2');
    expect([points.length, warnings]).toEqual([1, expect.stringMatching(/has CL but not all its inputs/)]);
  });

  it("and a study's own run matrix keeps the study's names", async () => {
    const coefficients = Object.fromEntries(
      ['CL', 'CD', 'CY', 'CN'].map((name) => [name, { inputs: ['alpha'], nominal: '1' }]),
    );
    const sheet = Buffer.from('alpha,CL,CD,CY,CN\n4,0.4,0.02,0.01,0.003');
    const { measurements } = await importSheet(sheet, 'r.csv', makeStudy({ coefficients }), { round: 1 });
    expect(measurements[0].values).toEqual({ CL: 0.4, CD: 0.02, CY: 0.01, CN: 0.003 });
  });

  it('down to a coefficient with no inputs', async () => {
    const study = makeStudy({ coefficients: { k: { inputs: [], nominal: '1' } } });
    const { measurements } = await importSheet(Buffer.from('k\n1.02\n0.98'), 'r.csv', study, { round: 1 });
    expect(measurements.map(({ values }) => values.k)).toEqual([1.02, 0.98]);
  });
});
