import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { buildDatabase } from '../../src/main/export-database';
import { writeDatabase } from '../../src/main/formats/database';
import { filesBeside } from '../../src/main/study/disk';
import { loadStudy } from '../../src/main/study/load';
import { findCell } from '../../src/shared/numbers';
import { Random } from '../../src/shared/random';
import { StageCache } from '../../src/solver/stages/cache';
import { hasPairs, PAIRS } from './support';

function rowsOf(text) {
  const [header, ...lines] = text
    .replace('\ufeff', '')
    .trim()
    .split(/\r?\n/)
    .filter((line) => !/^"?#/.test(line));
  const names = header.split(',').map((heading) => heading.replace(/ ?[([].*/, ''));
  return lines.map((line) => Object.fromEntries(line.split(',').map((cell, i) => [names[i], Number(cell)])));
}
const read = (name) => readFileSync(`${PAIRS}/${name}`, 'utf8');
const cache = new StageCache('');

/** The exported table, read bilinearly as a simulator would. */
async function exported(withoutRuns = []) {
  const rulings = withoutRuns.map((run) => ({ run, exclude: 'held back' }));
  const text = `${read('crm.yaml')}measurements: ${JSON.stringify([{ file: 'crm/tunnel-raw.csv', rulings }])}`;
  const { database, summary } = await buildDatabase(
    await loadStudy(text, filesBeside(`${PAIRS}/crm.yaml`)),
    {},
    cache,
  );
  const rows = rowsOf(new TextDecoder().decode(await writeDatabase(database, 'csv')));
  const [machs, alphas] = ['mach', 'alpha'].map((axis) => [...new Set(rows.map((row) => row[axis]))]);
  const at = (name, { mach, alpha }) => {
    const [i, j] = [findCell(machs, mach), findCell(alphas, alpha)];
    const [u, v] = [
      (mach - machs[i]) / (machs[i + 1] - machs[i]),
      (alpha - alphas[j]) / (alphas[j + 1] - alphas[j]),
    ];
    const along = (k) =>
      (1 - v) * rows[k * alphas.length + j][name] + v * rows[k * alphas.length + j + 1][name];
    return (1 - u) * along(i) + u * along(i + 1);
  };
  return {
    at,
    covers: ({ alpha }) => alpha >= alphas[0] && alpha <= alphas.at(-1),
    warnings: summary.warnings,
  };
}

describe.skipIf(!hasPairs)('the CRM’s 20 tunnel runs', () => {
  test('give the published table, and none is questioned or left out', async () => {
    const { at, warnings } = await exported();
    const table = rowsOf(read('crm/tunnel.csv')).filter(({ alpha }) => alpha <= 6);
    const error = (name) =>
      Math.hypot(...table.map((row) => at(name, row) - row[name])) / Math.sqrt(table.length);
    expect(error('CL')).toBeLessThan(0.01);
    expect(error('CD')).toBeLessThan(0.001);
    expect(warnings.join()).not.toMatch(/opposite sign|radians|swapped|left out|drift/);
  });

  test.each([
    ['odd', (runs) => runs.filter((_, i) => i % 2 === 1)],
    ['even', (runs) => runs.filter((_, i) => i % 2 === 0)],
    ['random', (runs) => new Random(1).shuffled(runs).slice(10)],
  ])('held back by halves (%s) lie within two sigma of the rest’s table', async (_, half) => {
    const points = rowsOf(read('crm/tunnel-raw.csv'));
    const heldBack = half([...new Set(points.map(({ run }) => run))]);
    const { at, covers } = await exported(heldBack);
    const unseen = points.filter((point) => heldBack.includes(point.run) && covers(point));
    const shares = ['CL', 'CD'].map((name) => {
      const inside = unseen.filter(
        (one) => Math.abs(one[name] - at(name, one)) <= 2 * at(`${name}_sigma`, one),
      );
      return inside.length / unseen.length;
    });
    expect(Math.min(...shares)).toBeGreaterThanOrEqual(0.85);
  });
});
