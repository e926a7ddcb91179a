/** "Lead" in ASCII, in the file's header: tells a library from any other SQLite file. */
export const APPLICATION_ID = 0x4c656164;

/**
 * Entry `i` takes a library from schema version `i` to `i + 1`. A released entry never changes: add another,
 * and a fixture for the new version beside the others in test/fixtures/library.
 */
export const MIGRATIONS: readonly string[] = [
  `
  -- Imported files, issued run matrices and results, each stored once under its SHA-256.
  CREATE TABLE blobs (
    hash  TEXT PRIMARY KEY NOT NULL,
    bytes BLOB NOT NULL
  ) STRICT;

  CREATE TABLE studies (
    id         INTEGER PRIMARY KEY AUTOINCREMENT,
    name       TEXT NOT NULL,
    revision   INTEGER NOT NULL,
    created_at TEXT NOT NULL,
    updated_at TEXT NOT NULL,
    used_at    TEXT NOT NULL,
    deleted_at TEXT,
    text       TEXT NOT NULL
  ) STRICT;

  -- Tables and measurement sheets, under the names by which the study's text refers to them.
  CREATE TABLE study_files (
    study_id INTEGER NOT NULL REFERENCES studies (id),
    name     TEXT NOT NULL,
    hash     TEXT NOT NULL REFERENCES blobs (hash),
    PRIMARY KEY (study_id, name)
  ) STRICT;

  -- Every sheet ever imported, and its rows as they were then understood, in JSON.
  CREATE TABLE measurements (
    id          INTEGER PRIMARY KEY AUTOINCREMENT,
    study_id    INTEGER NOT NULL,
    file_name   TEXT NOT NULL,
    round       INTEGER NOT NULL,
    imported_at TEXT NOT NULL,
    points      TEXT NOT NULL,
    FOREIGN KEY (study_id, file_name) REFERENCES study_files (study_id, name)
  ) STRICT;
  CREATE INDEX measurements_by_study ON measurements (study_id, file_name);

  -- settings, owner, headline, stage_keys, reused and failure hold JSON. The result is gzipped JSON.
  CREATE TABLE runs (
    id          INTEGER PRIMARY KEY AUTOINCREMENT,
    study_id    INTEGER NOT NULL REFERENCES studies (id),
    kind        TEXT NOT NULL,
    status      TEXT NOT NULL,
    settings    TEXT NOT NULL,
    version     TEXT NOT NULL,
    seed        INTEGER,
    started_at  TEXT NOT NULL,
    ended_at    TEXT,
    owner       TEXT,
    headline    TEXT NOT NULL DEFAULT '{}',
    stage_keys  TEXT NOT NULL DEFAULT '{}',
    reused      TEXT NOT NULL DEFAULT '[]',
    failure     TEXT NOT NULL DEFAULT 'null',
    result_hash TEXT REFERENCES blobs (hash),
    text        TEXT NOT NULL
  ) STRICT;
  CREATE INDEX runs_by_study ON runs (study_id, kind);
  CREATE INDEX runs_going ON runs (id) WHERE status = 'running';

  CREATE TABLE run_files (
    run_id INTEGER NOT NULL REFERENCES runs (id),
    name   TEXT NOT NULL,
    hash   TEXT NOT NULL REFERENCES blobs (hash),
    PRIMARY KEY (run_id, name)
  ) STRICT;

  -- Run matrices as they were issued. options holds JSON.
  CREATE TABLE designs (
    id        INTEGER PRIMARY KEY AUTOINCREMENT,
    run_id    INTEGER NOT NULL REFERENCES runs (id),
    name      TEXT NOT NULL,
    options   TEXT NOT NULL,
    issued_at TEXT NOT NULL,
    hash      TEXT NOT NULL REFERENCES blobs (hash)
  ) STRICT;
  CREATE INDEX designs_by_run ON designs (run_id);

  -- Saves time and nothing else. Only the build of the solver that wrote an entry reads it.
  CREATE TABLE stage_cache (
    study_id INTEGER PRIMARY KEY REFERENCES studies (id),
    build    TEXT NOT NULL,
    bytes    BLOB NOT NULL
  ) STRICT;

  CREATE TABLE settings (
    key   TEXT PRIMARY KEY NOT NULL,
    value TEXT NOT NULL
  ) STRICT;

  CREATE TRIGGER blobs_are_fixed BEFORE UPDATE ON blobs
    BEGIN SELECT RAISE(ABORT, 'a stored file cannot be changed'); END;
  CREATE TRIGGER study_files_are_fixed BEFORE UPDATE ON study_files
    BEGIN SELECT RAISE(ABORT, 'a stored file cannot be changed'); END;
  CREATE TRIGGER measurements_are_fixed BEFORE UPDATE ON measurements
    BEGIN SELECT RAISE(ABORT, 'imported measurements cannot be changed'); END;
  CREATE TRIGGER designs_are_fixed BEFORE UPDATE ON designs
    BEGIN SELECT RAISE(ABORT, 'an issued design cannot be changed'); END;
  CREATE TRIGGER run_files_are_fixed BEFORE UPDATE ON run_files
    BEGIN SELECT RAISE(ABORT, 'a run cannot be changed'); END;
  CREATE TRIGGER run_inputs_are_fixed BEFORE UPDATE OF study_id, kind, settings, version, started_at, text ON runs
    BEGIN SELECT RAISE(ABORT, 'a run cannot be changed'); END;
  CREATE TRIGGER ended_runs_are_fixed BEFORE UPDATE ON runs WHEN OLD.ended_at IS NOT NULL
    BEGIN SELECT RAISE(ABORT, 'a run cannot be changed'); END;
  `,
];
