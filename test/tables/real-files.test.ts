import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { importSheet } from '../../src/main/formats/sheets/import';
import { makeStudy } from '../design/support';
import { mergeOptions } from '../../src/shared/table';
import { names, questionsOf, read, rowAt, rowsOf, warningsOf } from './support';

const FOLDER = new URL('../../../shared/tables/', import.meta.url);
const open = (name, options) => read(readFileSync(new URL(name, FOLDER)), options, name);

describe.skipIf(!existsSync(FOLDER))('real tables', () => {
  it.each([
    ['aurora.csv', { mach: 5, alpha: 0 }, 'CD', 0.0145732],
    ['cape_aero_arrow_no_base.csv', { mach: 0.5, alpha: 10 }, 'CN', 1.35768435644],
    ['cape_aero_arrow_no_base.xlsx', { mach: 0.5, alpha: 10 }, 'CN', 1.35768435644],
    ['aviary_large_single_aisle_1_aero_free.csv', { Altitude: 0, mach: 0, alpha: 0 }, 'CL', 0.1072],
    ['calisto_CD_Test.EXCERPT.csv', { mach: 1, alpha: 4 }, 'CN', 0.61259333973634],
    ['HL20_aero.EXCERPT.dml', { mach: 0.8, alpha: 12.34 }, 'CL', 0.450007736683],
    ['F16_aero.dml', { alpha: 5 }, 'CZ', -0.416],
    ['Citation_simple.out', { mach: 0.4, alpha: 14 }, 'CL', 1.38],
    ['valcs_2_DegenGeom.polar', { alpha: 10 }, 'CL', 0.4739178],
    ['valcs_6_DegenGeom.polar', { alpha: 10 }, 'CL', 0.688204027054],
    ['CLCD_Ladson_expdata.dat', { mach: 0.15, alpha: 10.12 }, 'CL', 1.0707],
    ['jsbsim_X15.xml', { mach: 2, alpha: 5 }, 'CL', 0.292966],
    ['jsbsim_X15.xml', { mach: 2, alpha: 5 }, 'CD', 0.122915],
    ['cape_bullet-fm-mab.mat', { mach: 0.8, alpha: -0.75, beta: 1.75 }, 'CN', -0.0348049876],
    ['xflr5_AG24.txt', { alpha: -10 }, 'CL', -0.5105],
    ['xflr5_AG24.txt', { alpha: -10 }, 'Cpmin', -1.7301],
    ['f4-aero.csv', { mach: 1 }, 'CD0', 0.031],
  ])('%s reads to its spot value with no options', async (name, place, column, value) => {
    // The HL-20's value is one of its check cases, which the file itself gives to 1e-6. The X-15's are rounded.
    expect(rowAt(await open(name), place)[column]).toBeCloseTo(
      value,
      /^HL20|X15/.test(name) ? 6 : name.endsWith('.mat') ? 10 : 11,
    );
  });

  it.each(['CL', 'CD'])(
    'the matrix of Aurora %s is asked about, and then equals the long form',
    async (column) => {
      const questions = await questionsOf(open(`aurora_${column}.txt`));
      expect(questions.map(({ option }) => option)).toEqual(['axes', 'angles']);
      const answers = questions.map(({ choices }) => choices[0].options).reduce(mergeOptions);
      const long = await open('aurora.csv', { ignore: [column === 'CL' ? 'CD' : 'CL'] });
      expect(rowsOf(await open(`aurora_${column}.txt`, answers))).toEqual(rowsOf(long));
    },
  );

  it('passes all 41 DAVE-ML check cases, and takes no moment for a force', async () => {
    const [lifter, fighter] = [await open('HL20_aero.EXCERPT.dml'), await open('F16_aero.dml')];
    expect([lifter.checks, fighter.checks]).toEqual([
      { passed: 25, total: 25 },
      { passed: 16, total: 16 },
    ]);
    expect(names(lifter.coefficients)).not.toContain('CN');
    expect(names(fighter.coefficients)).not.toContain('CL');
    expect(lifter.axes[1].values.at(-1)).toBe(30);
  });

  it('gives results the same columns as tables', async () => {
    const files = readdirSync(FOLDER).filter((name) => !/^README|^aurora_|^f4-(?:atm|thrust)/.test(name));
    expect(files.length).toBeGreaterThan(14);
    for (const file of files) {
      const whole = await open(file);
      // One Mach number keeps the larger files quick.
      const mach = whole.rowCount > 600 ? { mach: whole.axes[0].values.at(-1) } : undefined;
      const table = await open(file, { fix: mach });
      const inputs = names(table.axes).filter((name) => ['mach', 'alpha'].includes(name));
      const wanted = names(table.coefficients).filter((name) => /^C(?:[LDNAXZM]|D0)$/.test(name));
      const coefficients = Object.fromEntries(wanted.map((name) => [name, { inputs, nominal: '1' }]));
      const study = makeStudy({ controls: { alpha: { unit: 'deg' } }, coefficients });
      const bytes = readFileSync(new URL(file, FOLDER));
      const { measurements } = await importSheet(bytes, file, study, { round: 1, fix: mach });
      const row = rowsOf(table).findLast((one) => wanted.every((name) => !Number.isNaN(one[name])));
      const same = measurements.filter((one) =>
        [...inputs, ...wanted].every((name) => (one.inputs[name] ?? one.values[name]) === row[name]),
      );
      expect(same.length, file).toBeGreaterThan(0);
    }
  });

  it("gives the X-15's sizes in SI units, and its elevator's power", async () => {
    const table = await open('jsbsim_X15.xml', { sample: { mach: [1], alpha: [0], elevator: [0, 10] } });
    expect(table.vehicle).toMatchObject({
      area: expect.closeTo(18.5806, 4),
      mass: expect.closeTo(6604.3, 1),
    });
    expect(rowAt(table, { elevator: 10 }).CM).toBeCloseTo((-1.75 * 10 * Math.PI) / 180, 12);
    expect((await open('F16_aero.dml')).vehicle.chord).toBeCloseTo(11.32 * 0.3048, 12);
  });

  it('finds the repeats and the absurd values', async () => {
    expect((await open('aviary_large_single_aisle_1_aero_free.csv')).rowCount).toBe(1665);
    expect(warningsOf(await open('cape_aero_arrow_no_base.csv'))).toMatch(/CLL has absurd[^]*CLN has absurd/);
  });
});
