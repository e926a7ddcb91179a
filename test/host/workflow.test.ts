import Sqlite from 'better-sqlite3';
import { readFileSync } from 'node:fs';
import Papa from 'papaparse';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { writeCsv } from '../../src/shared/csv';
import { editText } from '../../src/shared/study/edit';
import { asFile, startWorkstation, type Served } from '../support/workstation';

let served: Served;
beforeAll(async () => void (served = await startWorkstation()));
afterAll(() => served.stop());

const ZERMELO = readFileSync(installedPath('resources/examples/zermelo.yaml'), 'utf8');
const ENDLESS = { random: 1000, truths: 1000, seed: 1 };

const create = async (text = ZERMELO) => (await served.call('studies.create', { from: { text } })).id;
const run = async (study) => served.ended(await served.call('runs.start', { study }));
const textOf = (file) => Buffer.from(file.base64, 'base64').toString();

async function edit(study, path, value) {
  const { text, revision } = await served.call('studies.open', { study });
  return served.call('studies.save', { study, revision, text: editText(text, [{ path, value }]) });
}

/** The statuses of model, tables, trajectory, controls, sensitivity, design and results. */
async function steps(study) {
  const { steps } = await served.call('studies.check', { study });
  return Object.values(steps)
    .map((step) => step.status)
    .join(' ');
}

/** Fills in a run matrix for Zermelo, with currents 5% stronger than the model's. */
function filled(sheet) {
  const { data } = Papa.parse<Record<string, string>>(textOf(sheet).replace(/^\ufeff/, ''), {
    header: true,
    skipEmptyLines: true,
  });
  const rows = data.map((row) => ({
    ...row,
    g: 1.05 * (4 + 3 * Number(row.x1) + Math.sin(3 * Number(row.x1))),
  }));
  return asFile('tunnel.csv', writeCsv([Object.keys(rows[0]), ...rows.map(Object.values)]));
}

test('every example comes with its files and is valid', async () => {
  const examples = await served.call('examples.list', {});
  expect(examples[0]).toMatchObject({ id: 'zermelo', name: 'Zermelo navigation' });
  for (const { id: example } of examples) {
    const { id: study } = await served.call('studies.create', { from: { example } });
    expect(await served.call('studies.check', { study })).toMatchObject({ problems: [], missingFiles: [] });
  }
});

test('studies are renamed, duplicated, found, deleted and restored', async () => {
  const study = await create();
  const name = "'; DROP TABLE studies; --";
  expect((await served.call('studies.rename', { study, name })).text).toContain('criterion: hdsa');
  const copy = await served.call('studies.create', { from: { study } });
  const found = async (deleted = false) =>
    (await served.call('studies.list', { search: 'studies; drop', deleted })).map((entry) => entry.name);
  await served.call('studies.delete', { study: copy.id });
  expect([await found(), await found(true)]).toEqual([[name], [`${name} (copy)`]]);
  await served.call('studies.restore', { study: copy.id });
  expect(await found()).toHaveLength(2);
});

test('emptying the deleted list erases a study whole, and nothing that another uses', async () => {
  const own = await startWorkstation();
  onTestFinished(() => own.stop());
  const bundle = asFile('v1.leadline', readFileSync(installedPath('test/fixtures/library/v1.leadline')));
  const [kept, gone] = [
    await own.call('studies.import', { files: [bundle] }),
    await own.call('studies.import', { files: [bundle] }),
  ];
  await own.call('studies.delete', { study: gone.id });
  await own.call('runs.compare', { study: gone.id, ...ENDLESS });
  await own.call('studies.purge', { studies: [kept.id, gone.id] });
  expect(await own.call('runs.jobs', {})).toEqual([]);
  expect(await own.outcome('studies.open', { study: gone.id })).toMatchObject({
    failure: { kind: 'not-found' },
  });
  expect((await own.call('studies.export', { study: kept.id })).base64.length).toBeGreaterThan(1000);

  await own.call('studies.delete', { study: kept.id });
  await own.call('studies.purge', { studies: [kept.id] });
  const database = new Sqlite(own.library, { readonly: true });
  const tables = database.prepare("SELECT name FROM sqlite_schema WHERE type = 'table'").pluck().all();
  const used = tables.filter((name) => database.prepare(`SELECT 1 FROM ${name}`).get());
  database.close();
  expect(used.sort()).toEqual(['settings', 'sqlite_sequence']);
});

test('a job that has no solver yet says that it is waiting, until one is free', async () => {
  const started = [];
  const jobs = () => served.call('runs.jobs', {});
  while (!(await jobs()).some((job) => job.waiting))
    started.push(await served.call('runs.compare', { study: await create(), ...ENDLESS }));
  expect((await jobs()).filter((job) => job.waiting)).toMatchObject([{ run: started.at(-1).id }]);
  await served.call('runs.cancel', { run: started[0].id });
  expect((await jobs()).some((job) => job.waiting)).toBe(false);
  for (const { id } of started) await served.call('runs.cancel', { run: id });
});

test('a mistake is kept, and shown in place', async () => {
  const study = await create();
  const { text } = await edit(study, ['states', 'x2', 'rate'], 'sine(u)');
  const [problem] = (await served.call('studies.check', { study })).problems;
  expect(text.split('\n')[problem.line - 1].slice(problem.column - 1)).toMatch(/^sine/);
  expect(await run(study)).toMatchObject({ status: 'failed', hasResult: false, failure: { kind: 'input' } });
  expect(await steps(study)).toMatch(/^failed /);
});

test('an edit makes stale, and runs again, only what it affects', async () => {
  const study = await create();
  expect(await steps(study)).toBe('done unused pending pending pending pending pending');
  const first = await run(study);
  expect(first).toMatchObject({ status: 'done', reused: [], seed: 1 });
  await served.call('studies.rename', { study, name: 'Another name' });
  expect(await steps(study)).toBe('done unused done done done done done');

  await edit(study, ['design', 'budget'], 2);
  expect(await steps(study)).toBe('done unused done stale done stale stale');
  await served.restart();
  const second = await run(study);
  expect(second).toMatchObject({ reused: ['plan', 'sensitivity', 'outlook'], headline: { points: 2 } });

  const resultOf = async ({ id }) => (await served.call('runs.get', { run: id })).result;
  for (const earlier of [first, second]) {
    const again = await served.ended(await served.call('runs.repeat', { run: earlier.id }));
    expect(again.reused).toEqual([]);
    expect(await resultOf(again)).toEqual(await resultOf(earlier));
  }

  await edit(study, ['states', 'x2', 'final'], 5);
  expect(await steps(study)).toBe('done unused stale stale stale stale stale');
  expect(await run(study)).toMatchObject({
    status: 'failed',
    hasResult: true,
    failure: { kind: 'unsolved' },
  });
  expect(await steps(study)).toBe('done unused failed failed pending pending pending');
});

test('a table is inspected, imported into a glider and shown against its fit', async () => {
  const rows = [2, 3, 4].flatMap((mach) =>
    [0, 4, 8, 12].map((alpha) => [mach, alpha, 0.03 * alpha, 0.05 + 0.0005 * alpha ** 2]),
  );
  const file = asFile('aero.csv', writeCsv([['Mach', 'AoA (deg)', 'CL', 'CD'], ...rows]));
  const inspection = await served.call('tables.inspect', { source: file, column: 'CL' });
  expect(inspection).toMatchObject({ table: { rowCount: 12 }, questions: [], fit: { along: 'alpha' } });
  expect((await served.call('tables.inspect', { source: asFile('a.csv', '') })).problems).toHaveLength(1);

  const { id: study } = await served.call('studies.create', { from: { template: 'glider' } });
  expect(await steps(study)).toMatch(/^done failed /);
  await edit(study, ['glider', 'aero', 'table'], (await served.call('files.add', { study, file })).name);
  expect(await steps(study)).toMatch(/^failed /);
  await edit(study, ['glider', 'mass'], 1275);
  await edit(study, ['glider', 'area'], 3.36);
  expect(await steps(study)).toMatch(/^done done /);
  expect((await served.call('tables.view', { study, coefficient: 'CD' })).curves).toHaveLength(3);
  expect((await served.call('tables.fits', { study, coefficient: 'CD' })).length).toBeGreaterThan(1);
  const expanded = await served.call('studies.expand', { study });
  expect(expanded.text).toContain('states:');
  expect((await served.call('studies.check', { study, ...expanded })).problems).toEqual([]);
});

test('a campaign goes out, comes back, and moves whole to another library', async () => {
  const study = await create(editText(ZERMELO, [{ path: ['coefficients', 'g', 'truth'], value: undefined }]));
  const first = await run(study);
  expect(await steps(study)).toMatch(/done unused$/);
  const file = filled(await served.call('designs.export', { run: first.id }));
  const preview = await served.call('measurements.preview', { study, file });
  expect([preview.round, preview.measurements.length, preview.review.residuals.length]).toEqual([1, 3, 3]);

  const late = await served.outcome('measurements.import', { study, revision: 9, file });
  expect(late).toMatchObject({ failure: { kind: 'conflict' } });
  expect((await served.call('studies.open', { study })).files).toEqual([]);
  const { revision } = await served.call('measurements.import', { study, revision: 1, file });
  const twice = served.call('measurements.import', { study, revision, file: { ...file, name: 'copy.csv' } });
  await expect(twice).rejects.toThrow('count twice');
  expect(await steps(study)).toBe('done unused done stale stale stale pending');

  const second = await run(study);
  expect(second).toMatchObject({ reused: ['plan'], headline: { round: 1 } });
  expect(second.headline.predictedEffort.after).toBeLessThan(first.headline.predictedEffort.after);
  const comparison = await served.ended(
    await served.call('runs.compare', { study, random: 2, truths: 2, seed: 1 }),
  );
  const report = await served.call('runs.report', { run: second.id, comparison: comparison.id });
  expect(textOf(report)).toContain('Zermelo navigation');

  const elsewhere = await startWorkstation();
  onTestFinished(() => elsewhere.stop());
  const { id } = await elsewhere.call('studies.import', {
    files: [await served.call('studies.export', { study })],
  });
  const contents = async (from: Served, which) => {
    const opened = await from.call('studies.open', { study: which });
    const runs = await Promise.all(opened.runs.map((entry) => from.call('runs.get', { run: entry.id })));
    const sheets = [
      await from.call('designs.get', { design: opened.designs[0].id }),
      await from.call('files.get', { study: which, name: 'tunnel.csv' }),
    ];
    const { steps } = await from.call('studies.check', { study: which });
    return JSON.stringify([opened, runs, sheets, steps], (key, value) =>
      ['id', 'run', 'revision'].includes(key) || (key === 'study' && value === which) ? undefined : value,
    );
  };
  expect(JSON.parse(await contents(elsewhere, id))).toEqual(JSON.parse(await contents(served, study)));
});

test('a study file is imported with its table, whatever its encoding', async () => {
  const text = 'name: Überschall\nglider: { aero: { table: ../tables/Aero.csv } }\n';
  const files = [
    asFile('a.yaml', Buffer.from(`\ufeff${text}`, 'utf16le')),
    asFile('aero.csv', 'alpha,CL,CD\n'),
  ];
  const { id: study, name } = await served.call('studies.import', { files });
  expect([name, (await served.call('studies.check', { study })).missingFiles]).toEqual(['Überschall', []]);
  expect(await served.call('files.get', { study, name: 'a.yaml' })).toEqual(files[0]);
  const legacy = await served.call('studies.import', {
    files: [asFile('a.yaml', Buffer.from('name: Café\r', 'latin1'))],
  });
  expect(legacy.text).toMatch(/^# This was read as windows-1252.*\nname: Café\n$/);
  await expect(served.call('studies.import', { files: [files[1]] })).rejects.toThrow('is not a study');
});

test('edits are checked during a solve, which can be cancelled, or is interrupted by the end of the program', async () => {
  const study = await create();
  const going = await served.call('runs.compare', { study, ...ENDLESS });
  expect((await served.call('studies.check', { study })).problems).toEqual([]);
  expect((await served.call('runs.cancel', { run: going.id })).status).toBe('cancelled');
  for (const signal of ['SIGTERM', 'SIGKILL'] as const) {
    const { id } = await served.call('runs.compare', { study, ...ENDLESS });
    await served.restart(signal);
    expect((await served.call('runs.get', { run: id })).status).toBe('interrupted');
  }
});

test('two processes on one library hear of each other, and neither overwrites the other', async () => {
  const study = await create();
  const going = await served.call('runs.compare', { study, ...ENDLESS });
  const other = await startWorkstation({ library: served.library });
  onTestFinished(() => other.stop());
  expect((await other.call('runs.get', { run: going.id })).status).toBe('running');
  await served.call('runs.cancel', { run: going.id });

  const { origin, search } = new URL(other.url);
  const stream = (await fetch(`${origin}/api/events${search}`)).body.pipeThrough(new TextDecoderStream());
  let heard = '';
  stream.pipeTo(new WritableStream({ write: (text) => void (heard += text) })).catch(() => {});
  await served.call('studies.save', { study, revision: 1, text: 'name: mine' });
  await vi.waitFor(() => expect(heard).toContain('"byAnotherProcess":true'), 20_000);
  const late = await other.outcome('studies.save', { study, revision: 1, text: 'name: theirs' });
  expect(late).toMatchObject({ failure: { kind: 'conflict' } });
  expect((await other.call('studies.open', { study })).text).toBe('name: mine');
});
