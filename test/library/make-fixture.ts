/** Adds a library and an exported study, as this version writes them, to the fixtures that must open for ever. */
import Sqlite from 'better-sqlite3';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { BUNDLE_FORMAT } from '../../src/main/formats/bundle-manifest';
import { installedPath } from '../../src/main/installation';
import { MIGRATIONS } from '../../src/main/library/migrations';
import { asFile, startWorkstation } from '../support/workstation';

const STUDY = `name: Cart α
time: { final: 2 }
states:
  x: { rate: v, initial: 0, final: 1 }
  v: { rate: force - drag * v^2, initial: 0, final: 0 }
controls:
  force: { min: -5, max: 5 }
coefficients:
  drag: { inputs: [v], nominal: { table: drag.csv }, truth: 0.5 + 0.1 * v }
minimize: { integral: force^2 }
design: { budget: 2 }
`;

async function makeFixtures() {
  const folder = installedPath('test/fixtures/library');
  const [library, bundle] = [
    `${folder}/v${MIGRATIONS.length}.sqlite`,
    `${folder}/v${BUNDLE_FORMAT}.leadline`,
  ];
  mkdirSync(folder, { recursive: true });
  const served = await startWorkstation();
  const { call, ended } = served;
  try {
    const { id: study } = await call('studies.create', { from: { text: STUDY } });
    await ended(await call('runs.start', { study }));
    await call('files.add', {
      study,
      file: asFile('drag.csv', 'v,drag\r\n-1,0.3\r\n0,0.4\r\n1,0.5\r\n2,0.6\r\n'),
    });
    const first = await ended(await call('runs.start', { study }));
    await call('designs.export', { run: first.id });
    await ended(await call('runs.compare', { study, random: 2, truths: 2 }));
    const file = asFile('round1.csv', 'v,drag\n0.4,0.54\n0.7,0.57\n');
    await call('measurements.import', { study, revision: 1, file });
    await ended(await call('runs.start', { study }));
    await call('runs.compare', { study, random: 1000, truths: 1000 });
    await served.restart('SIGKILL');
    await call('studies.delete', { study: (await call('studies.create', { from: { text: 'name: [' } })).id });
    await call('settings.set', { key: 'theme', value: 'dark' });

    const exported = await call('studies.export', { study });
    if (!existsSync(bundle)) writeFileSync(bundle, exported.base64, 'base64');
    const database = new Sqlite(served.library);
    if (!existsSync(library)) database.prepare('VACUUM INTO ?').run(library);
    database.close();
  } finally {
    await served.stop();
  }
}

void makeFixtures();
