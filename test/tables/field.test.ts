import { gzipSync, strToU8, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { loadStudy } from '../../src/main/study/load';
import { valueAt } from '../../src/solver/surrogate/surface';
import { fixture, fixtureBytes, names, questionsOf, read, rowAt, rowsOf, warningsOf } from './support';

const open = (name, options = {}) => read(fixtureBytes(`field/${name}`), options, name);
const columnsOf = async (text) => names((await read(text)).coefficients).join();

describe('tables from the field', () => {
  it.each([
    ['limited-extrapolation.dml', { sample: { alpha: [-20, 30] } }, { alpha: 30 }, { CL: 1.5 }],
    ['limited-extrapolation.dml', { sample: { alpha: [-20, 30] } }, { alpha: -20 }, { CL: -0.5 }],
    ['normal-force-Cn-taken-as-yaw-moment.csv', {}, { alpha: 8 }, { CN: 0.6386 }],
    ['spaced-headings-shift-columns.txt', {}, { alpha: -4 }, { Cpmin: -1.41, 'Bot Xtr': 0.11, XCp: 0.12 }],
    ['grid-study-result-taken-as-input.csv', {}, { GRID_LEVEL: 3 }, { CL: 0.611, CD_SF: 0.00611 }],
    ['units-row-with-tap-positions.txt', {}, { alpha: 0.1 * (180 / Math.PI) }, { CL: 0.62, Cp_1: -1.42 }],
    ['total-drag-TCd.txt', {}, { alpha: 6 }, { CD: 0.0301, PCd: 0.013 }],
    ['jsbsim-aircraft.xml', {}, { mach: 1.2 }, { CD: expect.closeTo(0.072, 14) }],
    ['aero-database.mat', {}, { alpha: 4 }, { CL: 0.4 }],
    ['wrapped-rows-c81.txt', {}, { mach: 0.9, alpha: 5 }, { CL: 0.47 }],
    ['hysteresis-up-down-sweep.csv', { branch: 'falling' }, { alpha: 14.01 }, { CL: 0.66 }],
  ])('%s gives its right value', async (name, options, place, values) => {
    expect(rowAt(await open(name, options), place)).toMatchObject(values);
  });

  it.each([
    ['spaced-headings-shift-columns.txt', /12 values under 10 headings/],
    ['hysteresis-up-down-sweep.csv', /CL differs by 0.54 near alpha 14 .*hysteresis/],
    ['wrapped-rows-c81.txt', /C81 table promises CD/],
  ])('%s is warned about', async (name, warning) => expect(warningsOf(await open(name))).toMatch(warning));

  it("gives a glider XFLR5's total drag", async () => {
    const { study, nominal } = await loadStudy(fixture('field/study-glider-TCd.yaml'), (name) =>
      fixtureBytes(`field/${name}`),
    );
    expect(valueAt(nominal[[...study.coefficients.keys()].indexOf('CD')], [6])).toBeCloseTo(0.0301, 10);
  });
});

describe('the numbers check a name', () => {
  const turn = (alpha, up, aft, sign) =>
    up * Math.cos(alpha / 57.2958) + sign * aft * Math.sin(alpha / 57.2958);
  const sheet = (header, ...columns) =>
    [header, ...[-4, 2, 6, 12].map((a) => [a, ...columns.map((of) => of(a))].join())].join('\n');
  const [force, drag, moment] = [(a) => 0.08 * a, (a) => 0.02 + 0.0004 * a * a, (a) => 0.0002 + 0.00003 * a];

  it.each([
    ['CN,CA,CL', sheet('alpha,CN,CA,Cl', force, drag, (a) => turn(a, force(a), drag(a), -1))],
    ['CN,CA,CLL', sheet('alpha,CN,CA,Cl', force, drag, moment)],
    ['CN,CA,CD,CLL', sheet('alpha,CN,CA,CD,Cl', force, drag, drag, moment)],
    ['CL,CD,CY,CN', sheet('alpha,CL,CD,CY,CN', force, drag, moment, (a) => turn(a, force(a), drag(a), 1))],
    ['CL,CD,CLN', sheet('alpha,cl,cd,cn', force, drag, moment)],
    ['CLL,CM,CLN', sheet('alpha,Cl,Cm,Cn', moment, drag, moment)],
    ['CL,CD,CLL,CLN', sheet('alpha,CLtot,CDtot,Cltot,Cntot', force, drag, moment, moment)],
  ])('and give %s', async (expected, text) => expect(await columnsOf(text)).toBe(expected));
});

describe('a header', () => {
  it.each([
    [
      'with no rule under it',
      '  alpha      CL  Top Xtr  Bot Xtr   Cpmin\n  0.000  0.1400   0.7200   0.6200  -0.520\n  4.000  0.5900   0.4300   0.9300  -1.330',
    ],
    [
      'as many words as values',
      '  alpha      CL  Top Xtr  Bot Xtr   Cpmin\n  0.000  0.1400   0.7200   0.6200  -0.520  0.0  0.0\n  4.000  0.5900   0.4300   0.9300  -1.330  0.0  0.0',
    ],
  ])('keeps names that hold a space, %s', async (_, text) => {
    expect(rowAt(await read(text), { alpha: 4 })).toEqual({
      alpha: 4,
      CL: 0.59,
      'Top Xtr': 0.43,
      'Bot Xtr': 0.93,
      Cpmin: -1.33,
    });
  });

  it.each(['[rad],[-],0.1,0.5', 'radians,,10,50'])('has its units in the row %s', async (units) => {
    const table = await read(`alpha,CL,Cp1,Cp2\n${units}\n0,0,-0.2,-0.1\n0.1,0.6,-1.4,-0.5`);
    expect([...table.axes[0].values]).toEqual([0, expect.closeTo(5.72958, 5)]);
  });

  it.each([
    [fixture('field/headerless-alpha-cl-cd-cm.dat'), 'alpha, CL, CD, CM'],
    ['0 0.01 0.2\n5 0.02 0.7\n10 0.05 1.1', 'alpha, CD, CL'],
    ['0.3 0.41\n0.9 0.48\n1.1 0.62', 'mach, CD'],
    ['-4 0.5 -0.3 0.02\n4 0.5 0.3 0.02\n-4 0.8 -0.4 0.03\n4 0.8 0.4 0.03', 'alpha, mach, CL, CD'],
    ['0.5 0 0 0.02\n0.5 8 0.6 0.04\n0.8 0 0 0.03\n0.8 8 0.7 0.05', 'mach, alpha, CL, CD'],
  ])('that is missing is offered from the numbers (%#)', async (text, first) => {
    const [{ choices }] = await questionsOf(read(text));
    expect(choices[0].label).toBe(first);
    if (text.trim().startsWith('-'))
      expect(choices.filter(({ label }) => label.startsWith('mach'))).toEqual([]);
  });
});

describe('a result is never an axis', () => {
  it.each(['CDv', 'CD_PR', 'L/D', 'first cell'])('such as %s', async (result) => {
    const rows = [1, 2, 3, 4].flatMap((grid) =>
      [0, 4].map((alpha) => [alpha, grid * 1e5, alpha / 10 + grid / 1000, grid < 4 ? 0.5 : 0.6]),
    );
    const table = await read([`alpha,cells,CL,${result}`, ...rows].join('\n'));
    expect([names(table.axes), table.rowCount]).toEqual([['alpha', 'cells'], 8]);
  });

  it('and grids with names are asked about', async () => {
    const [{ option }] = await questionsOf(
      read('grid,alpha,CL,CDf\ncoarse,5,0.60,0.006\nmedium,5,0.61,0.006\nfine,5,0.62,0.007'),
    );
    expect(option).toBe('where');
  });
});

describe('hysteresis', () => {
  const sweep = (points) => ['alpha,CL', ...points].join('\n');
  const up = [0, 4, 8, 12, 14, 16].map((alpha) => [alpha, alpha < 15 ? alpha / 10 : 0.8]);

  it('is found where the way down repeats the angles, or falls between them', async () => {
    for (const down of [
      [
        [14, 0.7],
        [12, 0.7],
        [8, 0.8],
      ],
      [
        [13, 0.7],
        [10, 0.7],
        [6, 0.6],
      ],
    ])
      expect(warningsOf(await read(sweep([...up, ...down])))).toMatch(/near alpha 1[34] .*hysteresis/);
  });

  it('is not a repeat that agrees, a second run or a stall between two points', async () => {
    const others = [
      up.toReversed().slice(1),
      up.map(([alpha, CL]) => [alpha, CL + 0.2]),
      [
        [15, 1.35],
        [10, 1],
        [6, 0.6],
      ],
    ];
    for (const more of others)
      expect(warningsOf(await read(sweep([...up, ...more])))).not.toMatch(/hysteresis/);
  });
});

describe('other formats', () => {
  it('reads the three tables of C81, whose fields may touch', async () => {
    const rows = rowsOf(await read(fixture('section.c81')));
    expect(rows[0]).toEqual({ mach: 0.3, alpha: -10, CL: -1, CD: 0.02, CM: 0.01 });
    expect(rows.at(-1)).toEqual({ mach: 0.6, alpha: 10, CL: 1.2, CD: 0.05, CM: NaN });
  });

  it.each([
    [/MATLAB 7.3.*-v7/, 'MATLAB 7.3 MAT-file'.padEnd(124) + '\0\x02IM'],
    [/HDF5.*CSV/, Buffer.from('\x89HDF\r\n\x1a\n\0\0', 'latin1')],
    [/PDF.*CSV/, '%PDF-1.7\n1 0 obj'],
    [/Parquet.*CSV/, 'PAR1\0\0'],
    [/gzip.*unpack/, gzipSync(strToU8('alpha,CL\n0,0'))],
    [/OpenDocument.*xlsx/, zipSync({ 'content.xml': strToU8('<a/>') })],
    [/zip archive.*unpack/, zipSync({ 'polar.csv': strToU8('alpha,CL') })],
    [/JSON.*CSV/, '{"alpha": [0, 5], "CL": [0, 0.5]}'],
    [/JSON.*CSV/, JSON.stringify({ alpha: [0, 5, 10], CL: [0, 0.5, 1] }, null, 2)],
    [/JSON.*CSV/, '[\n{"alpha": 0, "CL": 0.1},\n{"alpha": 5, "CL": 0.5}\n]'],
    [/YAML.*CSV/, 'alpha: [0, 5, 10, 15]\nCL: [0, 0.5, 0.9, 1.1]'],
    [/script.*savemat/, 'alpha = [0 5 10];\nCL = [0 0.5 0.9];'],
    [/HTML/, '<!DOCTYPE html><html><table><tr><td>1<br></table>'],
    [/CPACS.*aeroMap/, '<?xml version="1.0"?><!-- <a> --><cpacs></cpacs>'],
    [/root is <polar>.*CSV/, '<polar><point alpha="0"/></polar>'],
    [
      /AVL's output/,
      ' Vortex Lattice Output -- Total Forces\n  Alpha =   5.00000     pb/2V =  -0.00000\n  CLtot =   0.5',
    ],
  ])('names what it refuses: %s', async (message, content) => {
    await expect(read(content)).rejects.toThrow(message);
  });
});
