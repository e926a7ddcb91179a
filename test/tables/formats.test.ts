import { describe, expect, it } from 'vitest';
import { LIMITS } from '../../src/main/formats/tables/cells/limits';
import { fixture, names, pack, read, rowAt, rowsOf, warningsOf, workbookFiles } from './support';

describe('Tecplot', () => {
  it('joins zones of different Mach numbers, in point and block packing', async () => {
    const table = await read(fixture('zones.dat'));
    expect(table.rowCount).toBe(6);
    expect(rowAt(table, { mach: 0.6, alpha: 4 })).toMatchObject({ CL: 0.4, CD: 0.03 });
    expect(rowAt(table, { mach: 1.2, alpha: 4 })).toMatchObject({ CL: 0.3, CD: 0.05 });
    expect((await read(fixture('zones.dat'), { zone: 'second' })).rowCount).toBe(3);
  });

  it('reads one of two zones that are alternatives', async () => {
    const text = 'variables=alpha,cl\nzone, t="smooth"\n0 0\n5 .5\nzone, t="rough"\n.1 0\n5.1 .4';
    const table = await read(text);
    expect([table.rowCount, warningsOf(table)]).toEqual([2, expect.stringContaining('--zone')]);
    expect((await read(text, { zone: 'all' })).rowCount).toBe(4);
  });

  it('reads data without a zone, and the nodes of a mesh', async () => {
    expect(rowsOf(await read('VARIABLES="x","y"\n1 2\n3 4'))[1]).toEqual({ x: 3, y: 4 });
    expect(
      (await read('VARIABLES="x","y"\nZONE N=2, E=1, F=FEPOINT, ET=LINESEG\n1 2\n3 4\n1 2')).rowCount,
    ).toBe(2);
  });

  it.each(['ZONE I=2\n1 2 3\n4 5', 'ZONE\n1 2 3 4\n1 2 3 4\n1 2 3 4', 'ZONE\n1 2 3\n4 5\n6 7\n8 9\n'])(
    'refuses numbers that do not make rows',
    async (zone) => {
      await expect(read(`VARIABLES=x,y,z\n${zone}`)).rejects.toThrow(/line 2.*of 3 variables/);
    },
  );
});

describe('Digital DATCOM', () => {
  it('reads the whole aircraft of the first case, with its holes', async () => {
    const table = await read(fixture('dart.out'));
    expect([names(table.axes), table.rowCount]).toEqual([['mach', 'alpha'], 6]);
    expect(rowAt(table, { mach: 0.6, alpha: 10 })).toMatchObject({
      CL: 0.49,
      CM: -1234.5678,
      CN: 0.495,
      CMA: NaN,
      CYB: NaN,
      CLB: -6e-4,
    });
    expect(rowAt(table, { mach: 2, alpha: 0 })).toMatchObject({ CD: 0.04, XCP: NaN, CLA: 0.03, CYB: -5e-3 });
    expect(warningsOf(table)).toMatch(/3 cases.*--case/);
  });

  it('reads another case, whose derivatives are per radian', async () => {
    const table = await read(fixture('dart.out'), { case: 'long nose' });
    expect(table.coefficients.find(({ name }) => name === 'CLA')).toMatchObject({
      unit: '1/rad',
      values: Float64Array.of(2.865, 2.865),
    });
  });
});

describe('other programs', () => {
  it('VSPAERO, with banners and a header for each sweep', async () => {
    const sweep = (mach) =>
      `Beta Mach AoA Re/1e6 CLo CLtot CDo CDtot L/D\n${[0, 1, 2].map((a) => `0.0 ${mach} ${a}.0 10 0 0.${a} 0.01 0.0${a + 1} 5 0`).join('\n')}\n`;
    const table = await read(
      `Surface forces -->  Wake forces -->\nSurf-Surf Wake-Wake\n${sweep(0.1)}\n${sweep(0.3)}`,
    );
    expect(rowAt(table, { mach: 0.3, alpha: 2 })).toMatchObject({ CL: 0.2, CD: 0.03 });
    expect(warningsOf(table)).toMatch(/9 names.*10 columns/);
    expect(warningsOf(table)).not.toMatch(/taken to be in deg/);
  });

  it('XFOIL, whose Mach number is in its preamble', async () => {
    const preamble =
      ' XFOIL Version 6.99\n 1 1 Reynolds number fixed   Mach number fixed\n xtrf =   1.000 (top)   1.000 (bottom)\n Mach =   0.200     Re =     1.000 e 6     Ncrit =   9.000\n\n';
    const table = await read(
      `${preamble}  alpha    CL       CD\n ------ ------- -------\n  0.000  0.0000  0.0054\n  4.000  0.4400  0.0073\n`,
    );
    expect(rowsOf(table)[1]).toEqual({ mach: 0.2, alpha: 4, CL: 0.44, CD: 0.0073 });
  });

  it('RASAero II, whose plain CD ignores alpha', async () => {
    const text =
      'Mach,Alpha,CD,CD Power-Off,CD Power-On,CA Power-Off,CA Power-On\n1,0,.6,.6,.5,.6,.5\n1,2,.6,.62,.52,.61,.51';
    expect(rowsOf(await read(text))[1]).toMatchObject({ CD: 0.62, CA: 0.61, CD0: 0.6 });
    expect(rowsOf(await read(text, { rename: { 'CD Power-On': 'CD' } }))[1].CD).toBe(0.52);
  });

  it('CAPE, with its header in a comment and statistics beside each value', async () => {
    const table = await read(
      '# Database\n#\n#mach,alpha,config,Label,CN,CN_std,nIter\n2,0,off,,0,inf,200\n2,5,off,,0.5,0.01,300\n',
    );
    expect(rowsOf(table)[1]).toEqual({ mach: 2, alpha: 5, CN: 0.5 });
  });

  it('Aviary, which declares its inputs', async () => {
    const table = await read(
      'Altitude (ft, input), Mach (input), CD (output)\n0, 0.2, 0.02\n1000, 0.4, 0.03',
    );
    expect(table.axes).toMatchObject([{ name: 'mach' }, { name: 'Altitude', unit: 'ft' }]);
  });
});

describe('limits', () => {
  it.each([
    ['bytes', () => new Uint8Array(LIMITS.fileBytes + 1), /limit is 200 MB/],
    ['rows', () => `x,y\n${'1,2\n'.repeat(LIMITS.rows + 1)}`, /more than 2,000,000 rows/],
    ['columns', () => '1,'.repeat(LIMITS.columns + 1), /5,000 columns/],
    ['line length', () => 'x'.repeat(LIMITS.lineLength + 1), /characters on one line/],
    ['repeats in Tecplot', () => 'VARIABLES=x,y\n99999999999*1', /cells/],
    [
      'nesting',
      () => `<DAVEfunc>${'<a>'.repeat(5000)}${'</a>'.repeat(5000)}</DAVEfunc>`,
      /nested more than 100/,
    ],
  ])('refuses too many %s', async (_, make, message) => await expect(read(make())).rejects.toThrow(message));

  it('refuses a workbook that would unpack too large, or is cut short', async () => {
    const bytes = Buffer.from(pack(workbookFiles({ Data: '<row/>' })));
    await expect(read(bytes.subarray(0, -40))).rejects.toThrow('damaged');
    bytes.writeUInt32LE(LIMITS.unpackedBytes, bytes.lastIndexOf('PK\x01\x02') + 24);
    await expect(read(bytes)).rejects.toThrow(/unpacked.*limit is 250 MB/);
  });
});
