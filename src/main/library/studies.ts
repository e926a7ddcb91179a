import type { StudyDocument, StudyEntry } from '../../shared/api/records';
import { Failed } from '../failures';
import { now, type Connection } from './connection';

/** Each study's text, which is all of its state that can be edited. */
export class Studies {
  constructor(private readonly sql: Connection) {}

  list(search: string, deleted: boolean): StudyEntry[] {
    const entries = this.sql.all<StudyEntry & { text: string }>(
      `SELECT id, name, used_at AS usedAt, updated_at AS updatedAt, iif(?, text, '') AS text,
         (SELECT status FROM runs WHERE study_id = studies.id AND kind = 'run' ORDER BY id DESC LIMIT 1) AS status
       FROM studies WHERE (deleted_at IS NOT NULL) = ? ORDER BY used_at DESC, id DESC`,
      Number(search !== ''),
      Number(deleted),
    );
    // SQLite's LIKE ignores the case of ASCII letters only.
    const words = search.toLowerCase().split(/\s+/);
    const holdsAll = (text: string) => words.every((word) => text.toLowerCase().includes(word));
    return entries.flatMap(({ text, ...entry }) => (holdsAll(`${entry.name}\n${text}`) ? [entry] : []));
  }

  /** A deleted study can still be read and saved, so that deleting it in one window loses no edit in another. */
  get(id: number): StudyDocument {
    const study = this.sql.get<StudyDocument>(
      'SELECT id, name, text, revision FROM studies WHERE id = ?',
      id,
    );
    if (!study) throw new Failed('not-found', `there is no study ${id} in this library`);
    return study;
  }

  create(name: string, text: string): StudyDocument {
    const time = now();
    const id = this.sql.run(
      'INSERT INTO studies (name, text, revision, created_at, updated_at, used_at) VALUES (?, ?, 1, ?, ?, ?)',
      ...[name, text, time, time, time],
    );
    return { id, name, text, revision: 1 };
  }

  /** `revision` is the one that the edit started from. */
  save({ id, name, text, revision }: StudyDocument): StudyDocument {
    return this.sql.write(() => {
      const stored = this.get(id);
      if (stored.text === text) return stored;
      if (stored.revision !== revision) {
        throw new Failed(
          'conflict',
          `"${stored.name}" has been changed in another window, so this edit was not saved`,
        );
      }
      const time = now();
      this.sql.run(
        'UPDATE studies SET name = ?, text = ?, revision = ?, updated_at = ?, used_at = ? WHERE id = ?',
        ...[name, text, revision + 1, time, time, id],
      );
      return { id, name, text, revision: revision + 1 };
    });
  }

  markUsed(id: number): void {
    this.sql.run('UPDATE studies SET used_at = ? WHERE id = ?', now(), id);
  }

  isDeleted(id: number): boolean {
    return this.sql.get('SELECT 1 FROM studies WHERE id = ? AND deleted_at IS NOT NULL', id) !== undefined;
  }

  setDeleted(id: number, deleted: boolean): void {
    this.sql.run('UPDATE studies SET deleted_at = ? WHERE id = ?', deleted ? now() : null, this.get(id).id);
  }
}
