import { deflateSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { fixtureBytes, names, questionsOf, read, rowAt, rowsOf, warningsOf } from './support';

const open = (name, options = {}) => read(fixtureBytes(`matlab/${name}.mat`), options, `${name}.mat`);
const follows = (table) =>
  rowsOf(table).every(({ mach, alpha, CL }) => Math.abs(CL - mach - alpha / 10) < 1e-12);

describe('a MATLAB file', () => {
  it.each(['grid', 'nested', 'mesh', 'runs', 'rows', 'matrix', 'columns'])('is read as %s', async (name) => {
    const table = await open(name);
    expect([names(table.axes), table.rowCount, follows(table)]).toEqual([['mach', 'alpha'], 6, true]);
  });

  it('may hold arrays in either order, compressed, and in any type', async () => {
    expect(rowAt(await open('grid'), { mach: 0.75, alpha: 5 }).CD).toBe(0.125);
    const cube = await open('cube');
    expect([cube.rowCount, follows(cube)]).toEqual([24, true]);
    expect(rowAt(cube, { mach: 0.5, alpha: 10, beta: -4 }).CY).toBe(0.04);
  });

  it('is asked about where two dimensions have one length', async () => {
    const [{ choices }] = await questionsOf(open('square'));
    expect(choices.map(({ label }) => label)).toEqual(['CL(mach, alpha)', 'CL(alpha, mach)']);
    expect(follows(await open('square', choices[0].options))).toBe(true);
    expect(follows(await open('square', choices[1].options))).toBe(false);
  });

  it('says what it did not read', async () => {
    expect(warningsOf(await open('nested'))).toMatch(/Not read: impedance \(complex\)/);
    await expect(open('version4')).rejects.toThrow(/MATLAB 4 file.*-v7/);
    await expect(read(fixtureBytes('matlab/grid.mat').subarray(0, 300))).rejects.toThrow(/damaged/);
  });

  it('is not unpacked beyond the limit', async () => {
    const packed = deflateSync(Buffer.alloc(251 * 2 ** 20), { level: 1 });
    const tag = Buffer.from(Uint32Array.of(15, packed.length).buffer);
    const bytes = Buffer.concat([fixtureBytes('matlab/grid.mat').subarray(0, 128), tag, packed]);
    await expect(read(bytes)).rejects.toThrow(/limit is 250 MB/);
  });
});
