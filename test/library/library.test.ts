import Sqlite from 'better-sqlite3';
import fs from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { StorageError } from '../../src/main/files';
import { Library } from '../../src/main/library/library';
import { MIGRATIONS } from '../../src/main/library/migrations';
import { connect } from '../../src/main/library/open';
import { temporaryFolder } from '../support/folders';
import { asOrdinaryUser } from '../support/permissions';

let folder, path: string, library: Library;
const run = { kind: 'run' as const, settings: {}, text: 'a: 1', files: [] };

beforeEach(async () => {
  folder = temporaryFolder();
  path = join(folder.path, 'library.sqlite');
  library = await Library.open(path);
});
afterEach(() => {
  library.connection.close();
  folder.remove();
});

function directly(work: (database: Sqlite.Database) => unknown, file = path) {
  const database = new Sqlite(file);
  try {
    return work(database);
  } finally {
    database.close();
  }
}

const patch = (position: number, bytes: Uint8Array) =>
  fs.writeFileSync(path, fs.readFileSync(path).fill(bytes, position, position + bytes.length));

describe('a library that cannot be used is refused and left untouched', () => {
  const other = () => {
    fs.rmSync(path);
    directly((database) => database.exec('CREATE TABLE recipes (name)'));
  };
  test.each([
    ['newer', 'from a newer Leadline', () => directly((database) => database.pragma('user_version = 99'))],
    ['cut short', 'damaged', () => fs.truncateSync(path, fs.statSync(path).size - 8192)],
    ['with a page wiped', 'damaged', () => patch(3 * 4096, new Uint8Array(4096))],
    ['with its header wiped', 'not a Leadline library', () => patch(0, new Uint8Array(100))],
    ["another program's database", 'not a Leadline library', other],
    ['a table', 'not a Leadline library', () => fs.writeFileSync(path, 'mach,alpha,CL\n1,2,3\n')],
    ['one byte', 'not a Leadline library', () => fs.writeFileSync(path, '\n')],
  ])('%s', async (_, message, spoil) => {
    library.studies.create('a', 'text');
    library.connection.close();
    spoil();
    const before = fs.readFileSync(path);
    await expect(Library.open(path)).rejects.toThrow(message);
    expect(fs.readFileSync(path).equals(before)).toBe(true);
    expect(fs.readdirSync(folder.path)).toEqual(['library.sqlite']);
  });

  test.skipIf(process.platform === 'win32').each([
    ['a read-only folder', 0o555, 0o666, 'library.sqlite'],
    ['a read-only file', 0o777, 0o444, 'library.sqlite'],
    ['a new file in a read-only folder', 0o555, 0o666, 'new.sqlite'],
  ])('%s', async (_, folderMode, fileMode, name) => {
    library.connection.close();
    fs.chmodSync(path, fileMode);
    fs.chmodSync(folder.path, folderMode);
    const opening = asOrdinaryUser(() => Library.open(join(folder.path, name)));
    await expect(opening).rejects.toThrow('read-only');
    fs.chmodSync(folder.path, 0o700);
  });
});

describe('an upgrade', () => {
  const version = (file = path) =>
    directly((database) => database.pragma('user_version', { simple: true }), file);

  test('makes a backup first, and stops an older program that is still open from writing', async () => {
    library.studies.create('kept', 'text');
    const upgraded = await connect(path, [...MIGRATIONS, "UPDATE studies SET name = 'changed'"]);
    upgraded.close();
    const backup = join(
      folder.path,
      fs.readdirSync(folder.path).find((name) => name.endsWith('.backup')),
    );
    expect([version(backup), version()]).toEqual([MIGRATIONS.length, MIGRATIONS.length + 1]);
    const restored = await Library.open(backup);
    expect(restored.studies.get(1).name).toBe('kept');
    restored.connection.close();
    expect(() => library.studies.create('late', '')).toThrow('newer Leadline');
  });

  test('that fails part-way changes nothing', async () => {
    library.studies.create('kept', 'text');
    await expect(connect(path, [...MIGRATIONS, 'DELETE FROM studies', 'NOT SQL'])).rejects.toThrow();
    expect([version(), library.studies.get(1).name]).toEqual([MIGRATIONS.length, 'kept']);
  });
});

test('a full disk gets a clear error, stores nothing by halves, and is not the end', () => {
  library.connection.all('PRAGMA max_page_count = 100');
  const tooMuch = () =>
    library.connection.write(() =>
      library.files.add(library.studies.create('a', '').id, 'big', new Uint8Array(1e6)),
    );
  expect(tooMuch).toThrow(StorageError);
  expect(tooMuch).toThrow('the disk is full');
  expect(library.studies.list('', false)).toEqual([]);
  expect(library.studies.create('b', '').name).toBe('b');
});

test('two connections cannot overwrite each other', async () => {
  const second = await Library.open(path);
  const study = library.studies.create('a', 'first');
  second.studies.save({ ...study, text: 'theirs' });
  second.connection.close();
  expect(() => library.studies.save({ ...study, text: 'mine' })).toThrow('changed in another window');
  expect(library.studies.get(study.id)).toMatchObject({ text: 'theirs', revision: 2 });
  // A save that is sent again, because its reply was lost, is no conflict.
  expect(library.studies.save({ ...study, text: 'theirs' }).revision).toBe(2);
});

test('files are kept byte for byte, and a name never gets other bytes', () => {
  const { id } = library.studies.create('a', '');
  const contents = [
    Buffer.from([0xff, 0xfe, 0, 13, 10]),
    Buffer.alloc(0),
    Buffer.from([0xff, 0xfe, 0, 13, 10]),
  ];
  const names = contents.map((bytes) => library.files.add(id, 'aero.csv', bytes).name);
  expect(names).toEqual(['aero.csv', 'aero (2).csv', 'aero.csv']);
  expect(names.map((name) => library.files.read(id, name))).toEqual(contents);
});

test('a changed byte in a stored file is noticed', async () => {
  const { id } = library.studies.create('a', '');
  library.files.add(id, 'aero.csv', Buffer.from('alpha,CL\n0,0.125\n'));
  library.connection.close();
  patch(fs.readFileSync(path).indexOf('0.125'), Buffer.from('9'));
  library = await Library.open(path);
  expect(() => library.files.read(id, 'aero.csv')).toThrow('damaged');
});

test('a run that has ended cannot be changed', () => {
  const id = library.runs.start(library.studies.create('a', '').id, run);
  expect(() => library.connection.run("UPDATE runs SET text = ''")).toThrow('cannot be changed');
  library.runs.end(id, { status: 'done', seed: 7 });
  library.runs.end(id, { status: 'cancelled' });
  expect(() => library.connection.run('UPDATE runs SET seed = 8')).toThrow('cannot be changed');
  expect(library.runs.get(id)).toMatchObject({ status: 'done', seed: 7, text: 'a: 1' });
});

test('only the runs whose process is gone are marked interrupted', () => {
  const { id } = library.studies.create('a', '');
  const live = library.runs.start(id, run);
  const beforeBoot = library.runs.start(id, run, { version: '0', startedAt: '2000-01-01T00:00:00.000Z' });
  library.runs.interruptAbandoned();
  expect([live, beforeBoot].map((one) => library.runs.entry(one).status)).toEqual(['running', 'interrupted']);
});

test.each([
  "'; DROP TABLE studies; --",
  '" OR ""="',
  '100%_\\',
  '<img src=x onerror=alert(1)>',
  '=1+1',
  '__proto__',
  'a\0b',
])('%j stays text', (text) => {
  library.studies.create('another', 'study');
  const { id } = library.studies.create(text, text);
  library.files.add(id, text, Buffer.from(text));
  library.setSetting(text, text);
  expect(library.studies.list(text, false)).toMatchObject([{ id, name: text }]);
  expect(library.studies.get(id).text).toBe(text);
  expect(library.files.list(id)).toMatchObject([{ name: text }]);
  expect(Object.entries(library.settings())).toContainEqual([text, text]);
});

test('search takes words in any order and any case', () => {
  const { id } = library.studies.create('Überschall', 'glider: {}');
  library.studies.create('Boat', 'glider: {}');
  expect(library.studies.list('GLIDER über', false)).toMatchObject([{ id }]);
});
