import type { RunEntry, RunRequest, StoredFile } from '../../shared/api/records';
import type { Stage } from '../../shared/study/stages';
import { Failed } from '../failures';
import { VERSION } from '../installation';
import { now, type Connection } from './connection';
import { isAlive, thisProcess } from './owner';

/** For each stage that a run got through, a digest of all that the stage read. */
export type StageKeys = Partial<Record<Stage, string>>;

export interface RunInputs {
  text: string;
  files: Omit<StoredFile, 'size'>[];
}

export type RunEnding = Pick<RunEntry, 'status'> &
  Partial<Pick<RunEntry, 'seed' | 'headline' | 'reused' | 'failure'>> & {
    stageKeys?: StageKeys;
    resultHash?: string | null;
  };

export type StoredRun = RunEntry & {
  text: string;
  files: StoredFile[];
  stageKeys: StageKeys;
  resultHash: string | null;
};

const ENTRY = `id, study_id AS study, kind, status, settings, version, seed, started_at AS startedAt,
  ended_at AS endedAt, headline, reused, failure, result_hash IS NOT NULL AS hasResult`;

function toEntry(row: Record<string, unknown>): RunEntry {
  const parsed = ['settings', 'headline', 'reused', 'failure'].map((key) => [
    key,
    JSON.parse(row[key] as string),
  ]);
  return { ...row, ...Object.fromEntries(parsed), hasResult: row.hasResult === 1 };
}

/** Runs and comparisons. Their inputs are fixed when they start, and the rest when they end. */
export class Runs {
  constructor(private readonly sql: Connection) {}

  /** Newest first. */
  list(study: number): RunEntry[] {
    const query = `SELECT ${ENTRY} FROM runs WHERE study_id = ? ORDER BY id DESC`;
    return this.sql.all<Record<string, unknown>>(query, study).map(toEntry);
  }

  entry(id: number): RunEntry {
    const row = this.sql.get<Record<string, unknown>>(`SELECT ${ENTRY} FROM runs WHERE id = ?`, id);
    if (!row) throw new Failed('not-found', `there is no run ${id} in this library`);
    return toEntry(row);
  }

  get(id: number): StoredRun {
    const entry = this.entry(id);
    const [{ text, stageKeys, resultHash }] = this.sql.all<{
      text: string;
      stageKeys: string;
      resultHash: string | null;
    }>('SELECT text, stage_keys AS stageKeys, result_hash AS resultHash FROM runs WHERE id = ?', id);
    const files = this.sql.all<StoredFile>(
      'SELECT name, hash, length(bytes) AS size FROM run_files JOIN blobs USING (hash) WHERE run_id = ? ORDER BY name',
      id,
    );
    return { ...entry, text, files, stageKeys: JSON.parse(stageKeys), resultHash };
  }

  /** `origin` is given for a run that was made elsewhere. */
  start(
    study: number,
    { kind, settings, text, files }: RunRequest & RunInputs,
    origin = { version: VERSION, startedAt: now() },
  ): number {
    return this.sql.write(() => {
      const id = this.sql.run(
        `INSERT INTO runs (study_id, kind, status, settings, text, version, started_at, owner)
         VALUES (?, ?, 'running', ?, ?, ?, ?, ?)`,
        ...[study, kind, JSON.stringify(settings), text],
        ...[origin.version, origin.startedAt, JSON.stringify(thisProcess())],
      );
      for (const { name, hash } of files) {
        this.sql.run('INSERT INTO run_files (run_id, name, hash) VALUES (?, ?, ?)', id, name, hash);
      }
      return id;
    });
  }

  /** Does nothing to a run that has ended already. */
  end(id: number, ending: RunEnding, endedAt: string | null = now()): void {
    const { status, seed = null, resultHash = null } = ending;
    const { headline = {}, stageKeys = {}, reused = [], failure = null } = ending;
    this.sql.run(
      `UPDATE runs SET owner = NULL, status = ?, ended_at = ?, seed = ?, result_hash = ?,
         headline = ?, stage_keys = ?, reused = ?, failure = ?
       WHERE id = ? AND ended_at IS NULL`,
      ...[status, endedAt, seed, resultHash],
      ...[headline, stageKeys, reused, failure].map((value) => JSON.stringify(value)),
      id,
    );
  }

  /** They get no end time: if the owner is alive after all, on another machine, it can still store its result. */
  interruptAbandoned(): void {
    const going = this.sql.all<{ id: number; owner: string; startedAt: string }>(
      "SELECT id, owner, started_at AS startedAt FROM runs WHERE status = 'running'",
    );
    for (const { id, owner, startedAt } of going) {
      if (!isAlive(JSON.parse(owner), startedAt)) this.end(id, { status: 'interrupted' }, null);
    }
  }

  cachedStages(study: number, build: string): Uint8Array | undefined {
    const query = 'SELECT bytes FROM stage_cache WHERE study_id = ? AND build = ?';
    return this.sql.get<{ bytes: Uint8Array }>(query, study, build)?.bytes;
  }

  cacheStages(study: number, build: string, bytes: Uint8Array): void {
    this.sql.run('REPLACE INTO stage_cache (study_id, build, bytes) VALUES (?, ?, ?)', study, build, bytes);
  }
}
