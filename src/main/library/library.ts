import { DISK_FULL, StorageError } from '../files';
import { Blobs } from './blobs';
import type { Connection } from './connection';
import { Designs } from './designs';
import { connect } from './open';
import { Runs } from './runs';
import { Studies } from './studies';
import { StudyFiles } from './study-files';

/** What erases a study, in the order that the foreign keys allow. */
const ERASURES = [
  'DELETE FROM designs WHERE run_id IN (SELECT id FROM runs WHERE study_id = ?)',
  'DELETE FROM run_files WHERE run_id IN (SELECT id FROM runs WHERE study_id = ?)',
  'DELETE FROM runs WHERE study_id = ?',
  'DELETE FROM measurements WHERE study_id = ?',
  'DELETE FROM study_files WHERE study_id = ?',
  'DELETE FROM stage_cache WHERE study_id = ?',
  'DELETE FROM studies WHERE id = ?',
];

const ERASE_UNUSED_BLOBS = `DELETE FROM blobs WHERE hash NOT IN (
  SELECT hash FROM study_files UNION SELECT hash FROM run_files UNION SELECT hash FROM designs
  UNION SELECT result_hash FROM runs WHERE result_hash IS NOT NULL)`;

/** Everything that a user keeps, in one SQLite file. docs/library.md describes it. */
export class Library {
  readonly blobs: Blobs;
  readonly studies: Studies;
  readonly files: StudyFiles;
  readonly runs: Runs;
  readonly designs: Designs;

  static async open(path: string): Promise<Library> {
    const library = new Library(await connect(path));
    try {
      // A write, so that a library that could not keep the user's work is refused before they do any.
      library.setSetting('openedAt', new Date().toISOString());
      library.runs.interruptAbandoned();
    } catch (error) {
      // Space can be freed while it is open, and until then its studies can be exported.
      if (error instanceof StorageError && error.message.endsWith(DISK_FULL)) return library;
      library.connection.close();
      throw error;
    }
    return library;
  }

  private constructor(readonly connection: Connection) {
    this.blobs = new Blobs(connection);
    this.studies = new Studies(connection);
    this.files = new StudyFiles(connection, this.blobs);
    this.runs = new Runs(connection);
    this.designs = new Designs(connection);
  }

  /** Erases those of `studies` that are deleted, and the bytes that no other study uses. */
  purge(studies: number[]): void {
    this.connection.write(() => {
      for (const id of studies.filter((study) => this.studies.isDeleted(study)))
        for (const erasure of ERASURES) this.connection.run(erasure, id);
      this.connection.run(ERASE_UNUSED_BLOBS);
    });
  }

  /** Changes with every edit, deletion and run, but not when a study is only opened. */
  activity(): string {
    const studies = this.connection.get(
      'SELECT total(revision), total(id * (deleted_at IS NULL)) FROM studies',
    );
    const runs = this.connection.get(
      "SELECT max(id), (SELECT total(id) FROM runs WHERE status = 'running') FROM runs",
    );
    return JSON.stringify([studies, runs]);
  }

  settings(): Record<string, unknown> {
    const rows = this.connection.all<{ key: string; value: string }>('SELECT key, value FROM settings');
    return Object.fromEntries(rows.map(({ key, value }) => [key, JSON.parse(value)]));
  }

  setSetting(key: string, value: unknown): void {
    this.connection.run('REPLACE INTO settings (key, value) VALUES (?, ?)', key, JSON.stringify(value));
  }
}
