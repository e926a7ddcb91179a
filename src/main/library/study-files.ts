import { extname } from 'node:path';
import type { ImportedSheet, StoredFile } from '../../shared/api/records';
import type { Measurement } from '../../shared/results/design';
import { sha256 } from '../digest';
import { Failed } from '../failures';
import type { Blobs } from './blobs';
import type { Connection } from './connection';

export interface SheetRecord {
  name: string;
  round: number;
  importedAt: string;
  points: Measurement[];
}

/** A study's tables and measurement sheets. Once a name has been given bytes, it keeps them. */
export class StudyFiles {
  constructor(
    private readonly sql: Connection,
    private readonly blobs: Blobs,
  ) {}

  list(study: number): StoredFile[] {
    return this.sql.all(
      `SELECT name, hash, length(bytes) AS size FROM study_files JOIN blobs USING (hash)
       WHERE study_id = ? ORDER BY study_files.rowid`,
      study,
    );
  }

  read(study: number, name: string): Uint8Array {
    const hash = this.hashOf(study, name);
    if (hash === undefined) throw new Failed('not-found', `this study holds no file "${name}"`);
    return this.blobs.get(hash);
  }

  /** `wanted`, unless other bytes have that name: then `aero (2).csv`, and so on. */
  nameFor(study: number, wanted: string, bytes: Uint8Array): string {
    const hash = sha256(bytes);
    const extension = extname(wanted);
    const stem = wanted.slice(0, wanted.length - extension.length);
    let name = wanted;
    for (let copy = 2; (this.hashOf(study, name) ?? hash) !== hash; copy++)
      name = `${stem} (${copy})${extension}`;
    return name;
  }

  add(study: number, wanted: string, bytes: Uint8Array): StoredFile {
    return this.sql.write(() => {
      const file = {
        name: this.nameFor(study, wanted, bytes),
        hash: this.blobs.put(bytes),
        size: bytes.length,
      };
      this.link(study, file);
      return file;
    });
  }

  link(study: number, { name, hash }: Omit<StoredFile, 'size'>): void {
    const insert = 'INSERT INTO study_files (study_id, name, hash) VALUES (?, ?, ?) ON CONFLICT DO NOTHING';
    this.sql.run(insert, study, name, hash);
  }

  recordSheet(study: number, { name, round, importedAt, points }: SheetRecord): void {
    this.sql.run(
      'INSERT INTO measurements (study_id, file_name, round, imported_at, points) VALUES (?, ?, ?, ?, ?)',
      ...[study, name, round, importedAt, JSON.stringify(points)],
    );
  }

  sheetRecords(study: number): SheetRecord[] {
    const rows = this.sql.all<Omit<SheetRecord, 'points'> & { points: string }>(
      'SELECT file_name AS name, round, imported_at AS importedAt, points FROM measurements WHERE study_id = ? ORDER BY id',
      study,
    );
    return rows.map((row) => ({ ...row, points: JSON.parse(row.points) }));
  }

  sheets(study: number): ImportedSheet[] {
    return this.sql.all(
      `SELECT file_name AS name, round, imported_at AS importedAt, json_array_length(points) AS count
       FROM measurements WHERE study_id = ? ORDER BY id`,
      study,
    );
  }

  private hashOf(study: number, name: string): string | undefined {
    const query = 'SELECT hash FROM study_files WHERE study_id = ? AND name = ?';
    return this.sql.get<{ hash: string }>(query, study, name)?.hash;
  }
}
