import type { Database } from 'better-sqlite3';
import { mkdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { fileErrorCause } from '../files';
import { Connection } from './connection';
import { DAMAGED, explain, libraryError, NOT_A_LIBRARY } from './errors';
import { APPLICATION_ID, MIGRATIONS } from './migrations';

const OLDEST_NODE = 22;
/** Beyond this size, reading every stored file would hold up the start. Each is checked when it is used. */
const FULL_CHECK_BYTES = 200e6;

/** Opens the library, making or upgrading it if need be. One that is refused is not written to. */
export async function connect(file: string, migrations = MIGRATIONS): Promise<Connection> {
  const path = resolve(file);
  const Sqlite = await loadSqlite();
  try {
    mkdirSync(dirname(path), { recursive: true });
  } catch (error) {
    throw libraryError(path, fileErrorCause(error));
  }
  let database: Database | undefined;
  try {
    database = new Sqlite(path, { timeout: 10_000 });
    const version = database.transaction(inspect)(database, path, migrations.length);
    // The default rollback journal, unlike WAL, leaves one whole file that is safe to copy, on any kind of disk.
    // With it, a commit outlasts a power cut only at EXTRA; and on macOS, only with fullfsync.
    database.exec('PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON; PRAGMA foreign_keys = ON');
    if (version < migrations.length) upgrade(database, path, version, migrations);
    return new Connection(database, path, migrations.length);
  } catch (error) {
    database?.close();
    throw explain(path, error);
  }
}

/** On an older Node the module does not fail to load: it crashes the process. */
async function loadSqlite() {
  if (Number.parseInt(process.versions.node) < OLDEST_NODE) {
    throw new Error(
      `the workstation needs Node ${OLDEST_NODE} or later, and this is ${process.versions.node}; ` +
        'upgrade Node, or use "npm start" in a checkout, which brings its own',
    );
  }
  return (await import('better-sqlite3')).default;
}

const versionOf = (database: Database) => database.pragma('user_version', { simple: true }) as number;

/** Gives the schema version, which is 0 for a new file. */
function inspect(database: Database, path: string, latest: number): number {
  const tables = database
    .prepare("SELECT name FROM sqlite_schema WHERE type = 'table'")
    .pluck()
    .all() as string[];
  const owner = database.pragma('application_id', { simple: true });
  const version = versionOf(database);
  // SQLite takes a file of one byte for an empty one.
  const { size } = statSync(path);
  if (tables.length === 0 && owner === 0 && version === 0 && size !== 1) return 0;
  if (owner !== APPLICATION_ID || version < 1) throw libraryError(path, NOT_A_LIBRARY);
  if (version > latest) {
    const versions = `its schema is version ${version}, and this Leadline knows ${latest}`;
    throw libraryError(
      path,
      `it is from a newer Leadline (${versions}), and has been left as it is; upgrade Leadline`,
    );
  }
  const small = tables.filter((name) => name !== 'blobs' && name !== 'stage_cache');
  const checks = size < FULL_CHECK_BYTES ? [''] : small.map((name) => `("${name.replaceAll('"', '""')}")`);
  const isSound = checks.every(
    (scope) => database.pragma(`integrity_check${scope}`, { simple: true }) === 'ok',
  );
  if (!isSound) throw libraryError(path, DAMAGED);
  return version;
}

function upgrade(database: Database, path: string, from: number, migrations: readonly string[]): void {
  if (from > 0) backUp(database, `${path}.v${from}-${Date.now()}.backup`);
  const migrate = database.transaction(() => {
    // Another process may have got there first.
    const version = versionOf(database);
    if (version >= migrations.length) return;
    for (const sql of migrations.slice(version)) database.exec(sql);
    database.exec(`PRAGMA application_id = ${APPLICATION_ID}; PRAGMA user_version = ${migrations.length}`);
  });
  migrate.immediate();
}

function backUp(database: Database, backup: string): void {
  const draft = `${backup}.${process.pid}.tmp`;
  try {
    database.prepare('VACUUM INTO ?').run(draft);
    renameSync(draft, backup);
  } finally {
    rmSync(draft, { force: true });
  }
}
