import { describe, expect, it } from 'vitest';
import { Random } from '../../src/shared/random';
import { tableSamples } from '../../src/shared/table-samples';
import { fitSurface } from '../../src/solver/surrogate/fit';
import { valueAt } from '../../src/solver/surrogate/surface';
import { fixture, names, questionsOf, read, rowAt, rowsOf, warningsOf } from './support';

const product = (...lists) =>
  lists.reduce((rows, list) => rows.flatMap((row) => list.map((value) => [...row, value])), [[]]);
const csv = (header, rows) => [header, ...rows.map((row) => row.join())].join('\n');

describe('angles', () => {
  it('asks about small angles without a unit', async () => {
    const text = 'Mach,alpha,CL\n1,0,0\n1,0.1,0.5\n1,0.2,1';
    const [{ option, choices }] = await questionsOf(read(text));
    expect(option).toBe('angles');
    expect(rowsOf(await read(text, choices[0].options))[1].alpha).toBeCloseTo(5.729578, 6);
    expect(warningsOf(await read(text, { angles: 'deg' }))).toMatch(/If alpha is in radians/);
  });

  it('takes two rows of whole numbers as degrees, and says so', async () => {
    const table = await read('Mach,alpha,CL\n1,0,0\n1,2,0.2');
    expect(rowsOf(table)[1].alpha).toBe(2);
    expect(warningsOf(table)).toMatch(/taken to be in deg/);
  });

  it('gives radians to an input that is in radians', async () => {
    const samples = tableSamples(await read('alpha,CL\n0,0\n18,1'), {
      column: 'CL',
      inputs: [{ name: 'a', unit: 'rad' }],
      map: { a: 'alpha' },
    });
    expect(samples.coordinates[0][1]).toBeCloseTo(Math.PI / 10, 12);
  });
});

describe('forces and moments', () => {
  it.each([
    ['CL,CD,Cl,Cm,Cn', 'CL,CD,CLL,CM,CLN'],
    ['CN,CA,Cl,Cn', 'CN,CA,CLL,CLN'],
    ['cx,cz,cl,cm,cn', 'CX,CZ,CLL,CM,CLN'],
    ['Cl,Cd,Cm', 'CL,CD,CM'],
    ['Cn,Ca', 'CN,CA'],
    ['ca,cw', 'CL,CD'],
    ['CLo,CLtot,CDi,CDtot', 'CLo,CL,CDi,CD'],
  ])('reads %s as %s', async (header, expected) => {
    const rows = [0, 5].map((alpha) => [alpha, ...header.split(',').map((_, i) => (alpha + i + 1) / 100)]);
    expect(names((await read(csv(`alpha,${header}`, rows))).coefficients).join()).toBe(expected);
  });

  it('converts between body and wind axes', async () => {
    const wind = await read('alpha,CZ,CX\n0,0,-0.1\n30,-1,-0.1', { forces: 'wind' });
    const { CL, CD } = rowsOf(wind)[1];
    expect([CL, CD]).toEqual([
      expect.closeTo(Math.sqrt(3) / 2 - 0.05, 12),
      expect.closeTo(0.5 + Math.sqrt(3) / 20, 12),
    ]);
    const body = rowsOf(await read(`alpha,CL,CD\n0,0,0.1\n30,${CL},${CD}`, { forces: 'body' }))[1];
    expect(body).toMatchObject({ CN: expect.closeTo(1, 12), CA: expect.closeTo(0.1, 12) });
  });

  it('finds no lift and all drag in a force that opposes the velocity in sideslip', async () => {
    const [a, b] = [20, 10].map((degrees) => (degrees * Math.PI) / 180);
    const row = [20, 10, Math.cos(a) * Math.cos(b), -Math.sin(b), Math.sin(a) * Math.cos(b)];
    const table = await read(csv('alpha,beta,CA,CY,CN', [row]), { forces: 'wind' });
    expect(rowsOf(table)[0]).toMatchObject({ CL: expect.closeTo(0, 12), CD: expect.closeTo(1, 12) });
  });

  it('converts only on request', async () => {
    const table = await read('alpha,CN,CA\n0,0,0.1\n5,0.4,0.1');
    expect(() => tableSamples(table, { column: 'CL' })).toThrow('--forces wind');
  });

  it('warns of signs and sizes that cannot be right, and reverses a sign on request', async () => {
    const text = 'alpha,CL,CD,CY,CM\n0,0,-0.02,0,1e99\n5,-0.5,-0.03,0,0';
    expect(warningsOf(await read(text))).toMatch(
      /CM has absurd[^]*Zero on every row: CY[^]*Negative drag[^]*CL falls/,
    );
    const table = await read(text, { negate: ['cl', 'CD'], ignore: ['CY', 'CM'] });
    expect([rowsOf(table)[1], table.warnings]).toEqual([{ alpha: 5, CL: 0.5, CD: 0.03 }, []]);
  });
});

describe('further axes', () => {
  const rows = product([0.5, 0.8], [0, 4, 8], [0, 20]).map(([mach, alpha, flap]) => [
    mach,
    alpha,
    flap,
    mach * 1e6,
    alpha / 10 + flap / 50,
  ]);
  const text = csv('Mach,alpha,flap [deg],Re,CL', rows);

  it('keeps a setting as an input, but not one that follows from Mach', async () => {
    expect(names((await read(text)).axes)).toEqual(['mach', 'alpha', 'flap']);
    expect(names((await read(text.replace('flap', 'dh'))).axes)).toEqual(['mach', 'alpha', 'dh']);
  });

  it('fixes one at a level or between two, and never outside them', async () => {
    expect(rowAt(await read(text, { fix: { flap: 20 } }), { mach: 0.5, alpha: 4 })).toEqual({
      mach: 0.5,
      alpha: 4,
      CL: 0.8,
    });
    expect(rowAt(await read(text, { fix: { FLAP: 5 } }), { mach: 0.5, alpha: 4 }).CL).toBeCloseTo(0.5, 12);
    await expect(read(text, { fix: { flap: 30 } })).rejects.toThrow('only 0 to 20');
  });

  it('asks about one that a coefficient does not take', async () => {
    const table = await read(text);
    expect(() =>
      tableSamples(table, { column: 'CL', inputs: [{ name: 'mach' }, { name: 'alpha' }] }),
    ).toThrow('--fix flap=0');
  });

  it('asks which configuration to read', async () => {
    const both = csv(
      'config,Mach,CD',
      product(['clean', 'brakes'], [1, 2, 3]).map(([config, mach]) => [config, mach, config.length / 10]),
    );
    const [{ choices }] = await questionsOf(read(both));
    expect(rowsOf(await read(both, choices[1].options))[0]).toEqual({ mach: 1, CD: 0.6 });
  });

  it('asks when an input is missing, rather than average different points', async () => {
    const lost = csv(
      'Mach,CL,CD',
      rows.map(([mach, alpha, , , lift]) => [mach, lift * mach, alpha / 100]),
    );
    expect((await questionsOf(read(lost)))[0].option).toBe('axes');
  });
});

describe('tables of other models', () => {
  it('finds the axes of a grid in any column order, and keeps every name', async () => {
    const rows = product([1, 2, 3], [0.1, 0.2, 0.3]).map(([m, beta]) => [m * beta, beta, m, m + 7 * beta]);
    const table = await read(csv('__proto__,beta,M,constructor', rows));
    expect([names(table.axes), names(table.coefficients), table.warnings]).toEqual([
      ['beta', 'M'],
      ['__proto__', 'constructor'],
      [],
    ]);
  });

  it('takes a curve as a function of its first column, and says so', async () => {
    const table = await read('T [K],k,cp\n300,1,4\n310,2,4\n320,4,5\n330,9,5');
    expect(table.axes).toMatchObject([{ name: 'T', unit: 'K' }]);
    expect(warningsOf(table)).toContain('"axes"');
  });

  it('asks about scattered points, unless a study names the inputs', async () => {
    const random = new Random(1);
    const text = csv(
      'f,x,y',
      Array.from({ length: 20 }, () => [random.uniform(), random.uniform(), random.uniform()]),
    );
    expect((await questionsOf(read(text)))[0].option).toBe('axes');
    expect(names((await read(text, {}, 'a.csv', ['y', 'x'])).axes)).toEqual(['x', 'y']);
  });

  it('does not make an axis of a result that has few values', async () => {
    const table = await read('x,g\n0,1\n1,1\n2,1\n3,2\n4,2\n5,2');
    expect([names(table.axes), table.rowCount]).toEqual([['x'], 6]);
  });

  it('matches inputs to columns whose names look aerodynamic', async () => {
    const table = await read('M,AoA,CL\n1,0,0\n1,5,0.4\n2,0,0\n2,5,0.2', {}, 'a.csv', ['M', 'aoa']);
    expect(
      tableSamples(table, { column: 'CL', inputs: [{ name: 'M' }, { name: 'aoa' }] }).coordinates,
    ).toEqual([
      [1, 1, 2, 2],
      [0, 5, 0, 5],
    ]);
  });
});

describe('data as measured', () => {
  it('reads a tunnel run with drift, repeats and holes, and fits it', async () => {
    const table = await read(fixture('tunnel.txt'));
    expect([names(table.axes), names(table.coefficients)]).toEqual([
      ['mach', 'alpha'],
      ['CN', 'CA'],
    ]);
    expect([...new Set(table.axes[0].values)]).toEqual([expect.closeTo(0.848, 3), expect.closeTo(1.2, 3)]);
    expect(rowAt(table, { alpha: 4.03 })).toMatchObject({ CN: NaN, CA: 0.0546 });
    expect(rowAt(table, { alpha: 8.04 })).toMatchObject({ CN: 0.4018, CA: NaN });
    expect(warningsOf(table)).toMatch(/-999[^]*mach drifts/);
    const { surface } = fitSurface(tableSamples(table, { column: 'CN' }));
    expect(valueAt(surface, [0.848, 1])).toBeCloseTo(0.05, 2);
    expect(valueAt(surface, [1.2, 4])).toBeCloseTo(0.24, 2);
  });

  it('keeps close Mach numbers that each have a sweep, and any that the user asks to keep', async () => {
    const fine = csv(
      'Mach,alpha,CL',
      product([0.85, 0.852, 0.854], [0, 2, 4]).map(([mach, alpha]) => [mach, alpha, (alpha * mach) / 10]),
    );
    expect((await read(fine)).rowCount).toBe(9);
    expect(new Set((await read(fixture('tunnel.txt'), { drift: { mach: 0 } })).axes[0].values).size).toBe(12);
  });

  it('leaves scattered points where they are', async () => {
    for (let seed = 0; seed < 30; seed++) {
      const random = new Random(seed);
      const rows = Array.from({ length: 20 + 4 * seed }, () => [
        5 + 3 * random.uniform(),
        10 * random.uniform(),
        1,
      ]);
      expect([...(await read(csv('Mach,alpha,CD', rows))).axes[0].values]).toEqual(
        rows.map(([mach]) => mach).sort(),
      );
    }
  });

  it('averages repeats, and says by how much they differ', async () => {
    const table = await read('alpha,CL\n0,0.01\n5,0.5\n0,0.03\n10,1');
    expect(rowsOf(table)[0].CL).toBeCloseTo(0.02, 12);
    expect(warningsOf(table)).toContain('CL differs by 0.02 at alpha 0');
  });

  it('names the line of a cell that is not a number', async () => {
    expect(warningsOf(await read('Mach,CL,CD\n1,0.1,0.2\n2,about 0.1,0.3\n3,0.1,0.2'))).toContain(
      '"about 0.1" on line 3',
    );
  });

  it('asks for names where there is no header', async () => {
    const text = '0.5,0.3\n1,0.5\n2,0.4';
    const [{ choices }] = await questionsOf(read(text));
    expect(rowsOf(await read(text, choices[0].options))[1]).toEqual({ mach: 1, CD: 0.5 });
  });
});
