import type { Database, Statement } from 'better-sqlite3';
import { explain, libraryError } from './errors';

type Value = string | number | null | Uint8Array;

/** An open library file. Users' text reaches SQL only as bound values, and every error is put plainly. */
export class Connection {
  private readonly statements = new Map<string, Statement<Value[]>>();

  constructor(
    private readonly database: Database,
    readonly path: string,
    private readonly schemaVersion: number,
  ) {}

  all<Row>(sql: string, ...values: Value[]): Row[] {
    return this.guarded(() => this.prepared(sql).all(...values) as Row[]);
  }

  get<Row>(sql: string, ...values: Value[]): Row | undefined {
    return this.guarded(() => this.prepared(sql).get(...values) as Row | undefined);
  }

  /** Gives the id of the row that an INSERT made. */
  run(sql: string, ...values: Value[]): number {
    return this.write(() => Number(this.prepared(sql).run(...values).lastInsertRowid));
  }

  /** All of `work` is on the disk when this returns, or none of it. It must not be asynchronous. */
  write<Result>(work: () => Result): Result {
    if (this.database.inTransaction) return work();
    const checked = () => {
      if (this.database.pragma('user_version', { simple: true }) === this.schemaVersion) return work();
      throw libraryError(this.path, 'a newer Leadline has just upgraded it; use that one');
    };
    // The write lock comes first, so that what `work` reads still holds when it writes.
    return this.guarded(() => this.database.transaction(checked).immediate());
  }

  /** Changes whenever another process commits. */
  foreignCommits(): unknown {
    return this.guarded(() => this.database.pragma('data_version', { simple: true }));
  }

  close(): void {
    this.database.close();
  }

  private prepared(sql: string): Statement<Value[]> {
    const statement = this.statements.get(sql) ?? this.database.prepare<Value[]>(sql);
    this.statements.set(sql, statement);
    return statement;
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw explain(this.path, error);
    }
  }
}

export const now = () => new Date().toISOString();
