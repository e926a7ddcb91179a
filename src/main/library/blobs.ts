import { sha256 } from '../digest';
import type { Connection } from './connection';
import { DAMAGED, libraryError } from './errors';

/** Bytes, each stored once under their hash. */
export class Blobs {
  constructor(private readonly sql: Connection) {}

  put(bytes: Uint8Array): string {
    const hash = sha256(bytes);
    this.sql.run('INSERT INTO blobs (hash, bytes) VALUES (?, ?) ON CONFLICT DO NOTHING', hash, bytes);
    return hash;
  }

  /** SQLite's own check cannot see a changed byte inside a value, but the hash can. */
  get(hash: string): Uint8Array {
    const row = this.sql.get<{ bytes: Uint8Array }>('SELECT bytes FROM blobs WHERE hash = ?', hash);
    if (!row || sha256(row.bytes) !== hash) throw libraryError(this.sql.path, DAMAGED);
    return row.bytes;
  }
}
