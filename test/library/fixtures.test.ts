import Sqlite from 'better-sqlite3';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BUNDLE_FORMAT } from '../../src/main/formats/bundle-manifest';
import { installedPath } from '../../src/main/installation';
import { MIGRATIONS } from '../../src/main/library/migrations';
import { temporaryFolder } from '../support/folders';
import { asFile, startWorkstation } from '../support/workstation';

const FOLDER = installedPath('test/fixtures/library');
const fixtures = readdirSync(FOLDER);

test('the present formats have their fixtures', () => {
  expect(fixtures).toEqual(
    expect.arrayContaining([`v${MIGRATIONS.length}.sqlite`, `v${BUNDLE_FORMAT}.leadline`]),
  );
});

test.each(fixtures)('%s opens whole, and its study still runs', async (name) => {
  const folder = temporaryFolder();
  const library = join(folder.path, 'library.sqlite');
  if (name.endsWith('.sqlite')) copyFileSync(join(FOLDER, name), library);
  const { call, ended, stop } = await startWorkstation({ library });
  onTestFinished(() => stop().then(folder.remove));
  if (name.endsWith('.leadline'))
    await call('studies.import', { files: [asFile(name, readFileSync(join(FOLDER, name)))] });

  const [{ id: study }] = await call('studies.list', {});
  const opened = await call('studies.open', { study });
  expect(opened).toMatchObject({ name: 'Cart α', sheets: [{ name: 'round1.csv', round: 1, count: 2 }] });
  expect(opened.runs.map((run) => run.status)).toEqual(['interrupted', 'done', 'done', 'done', 'failed']);
  expect(await call('files.get', { study, name: 'round1.csv' })).toEqual(
    asFile('round1.csv', 'v,drag\n0.4,0.54\n0.7,0.57\n'),
  );
  expect(atob((await call('designs.get', { design: opened.designs[0].id })).base64)).toContain('drag');

  const [, latest, comparison] = opened.runs;
  const report = await call('runs.report', { run: latest.id, comparison: comparison.id });
  expect(Buffer.from(report.base64, 'base64').toString()).toContain('Cart α');
  expect((await call('designs.export', { run: latest.id })).name).toBe('Cart α.round-2.csv');
  const { steps } = await call('studies.check', { study });
  expect(Object.values(steps).map((step) => step.status)).toEqual(Array(7).fill('done'));
  const again = await ended(await call('runs.repeat', { run: latest.id }));
  expect(again.headline.objective).toBeCloseTo(latest.headline.objective, 4);
});

test.each(fixtures.filter((name) => name.endsWith('.sqlite')))(
  'the migrations that made %s have not changed',
  (name) => {
    const schemaOf = (database) =>
      database.prepare('SELECT sql FROM sqlite_schema ORDER BY name').pluck().all();
    const [released, rebuilt] = [new Sqlite(readFileSync(join(FOLDER, name))), new Sqlite(':memory:')];
    rebuilt.exec(MIGRATIONS.slice(0, released.pragma('user_version', { simple: true }) as number).join(''));
    expect(schemaOf(rebuilt)).toEqual(schemaOf(released));
  },
);
