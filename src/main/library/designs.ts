import type { IssuedDesign } from '../../shared/api/records';
import { Failed } from '../failures';
import type { Connection } from './connection';

export interface StoredDesign extends IssuedDesign {
  options: Record<string, unknown>;
  hash: string;
}

/** Run matrices, as they went to the facility. */
export class Designs {
  constructor(private readonly sql: Connection) {}

  /** Newest first. */
  list(study: number): IssuedDesign[] {
    return this.sql.all(
      `SELECT designs.id, run_id AS run, name, issued_at AS issuedAt
       FROM designs JOIN runs ON runs.id = run_id WHERE study_id = ? ORDER BY designs.id DESC`,
      study,
    );
  }

  get(id: number): StoredDesign {
    const row = this.sql.get<IssuedDesign & { options: string; hash: string }>(
      'SELECT id, run_id AS run, name, issued_at AS issuedAt, options, hash FROM designs WHERE id = ?',
      id,
    );
    if (!row) throw new Failed('not-found', `there is no design ${id} in this library`);
    return { ...row, options: JSON.parse(row.options) };
  }

  add({ run, name, options, issuedAt, hash }: Omit<StoredDesign, 'id'>): void {
    const insert = 'INSERT INTO designs (run_id, name, options, issued_at, hash) VALUES (?, ?, ?, ?, ?)';
    this.sql.run(insert, run, name, JSON.stringify(options), issuedAt, hash);
  }
}
