import Sqlite from 'better-sqlite3';
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sha256 } from '../../src/main/digest';
import { Random } from '../../src/shared/random';
import { temporaryFolder } from './folders';
import { asFile, startWorkstation, type Served } from './workstation';

/** What the server has said that it stored. */
interface Acknowledged {
  saves: number;
  /** From name to hash. */
  files: Map<string, string>;
  imports: number[];
  runs: number[];
}

const [EDITED, SOLVED] = [1, 2];
const LONGEST_ROUND_MS = 1500;
const textAt = (revision: number) => `name: revision ${revision}\n# ${'.'.repeat(20_000)}\n`;

/** Kills a busy server `rounds` times, at seeded moments. It throws if the library is ever damaged or short of a write. */
export async function killRepeatedly(rounds: number, seed: number) {
  const folder = temporaryFolder();
  const library = join(folder.path, 'library.sqlite');
  const [moments, contents] = [new Random(seed), new Random(seed, 1)];
  let served = await startWorkstation({ library });
  try {
    await served.call('studies.create', { from: { text: textAt(1) } });
    await served.call('studies.create', { from: { example: 'zermelo' } });
    const first = await served.ended(await served.call('runs.start', { study: SOLVED, until: 'plan' }));
    const bundle = await served.call('studies.export', { study: SOLVED });
    const known: Acknowledged = { saves: 1, files: new Map(), imports: [], runs: [first.id] };

    let midTransaction = 0;
    for (let round = 0; round < rounds; round++) {
      let { revision } = await served.call('studies.open', { study: EDITED });
      const busy = untilKilled([
        async () => {
          ({ revision } = await served.call('studies.save', {
            study: EDITED,
            revision,
            text: textAt(revision + 1),
          }));
          known.saves = revision;
        },
        async () => {
          const content = `${contents.uniform()}`.repeat(1 + contents.index(2000));
          const file = asFile(`${round}-${known.files.size}.csv`, content);
          known.files.set((await served.call('files.add', { study: EDITED, file })).name, sha256(content));
        },
        async () => known.imports.push((await served.call('studies.import', { files: [bundle] })).id),
        async () => {
          const run = await served.ended(await served.call('runs.repeat', { run: first.id }));
          assert.equal(run.status, 'done');
          known.runs.push(run.id);
        },
      ]);
      await Promise.race([busy, sleep(moments.uniform() * LONGEST_ROUND_MS)]);
      await served.stop('SIGKILL');
      await busy;
      if (existsSync(`${library}-journal`)) midTransaction++;
      served = await startWorkstation({ library });
      await verify(served, known);
    }
    for (const [name, hash] of known.files) {
      assert.equal(
        sha256(Buffer.from((await served.call('files.get', { study: EDITED, name })).base64, 'base64')),
        hash,
      );
    }
    for (const run of known.runs) assert((await served.call('runs.get', { run })).result);
    const all = await served.call('runs.list', { study: SOLVED });
    const interrupted = all.filter((run) => run.status === 'interrupted').length;
    const { saves, files, imports, runs } = known;
    return {
      saves,
      files: files.size,
      imports: imports.length,
      runs: runs.length,
      interrupted,
      midTransaction,
    };
  } finally {
    await served.stop();
    folder.remove();
  }
}

/** Repeats each writer until the server is gone, which `fetch` reports as a TypeError. */
function untilKilled(writers: (() => Promise<unknown>)[]): Promise<unknown> {
  const repeat = async (write: () => Promise<unknown>) => {
    try {
      for (;;) await write();
    } catch (error) {
      if (!(error instanceof TypeError)) throw error;
    }
  };
  return Promise.all(writers.map(repeat));
}

async function verify(served: Served, known: Acknowledged): Promise<void> {
  const database = new Sqlite(served.library, { readonly: true });
  assert.equal(database.pragma('integrity_check', { simple: true }), 'ok');
  assert.deepEqual(database.pragma('foreign_key_check'), []);
  database.close();

  const { revision, text, files } = await served.call('studies.open', { study: EDITED });
  assert(revision >= known.saves, `save ${known.saves} was lost`);
  assert.equal(text, textAt(revision));
  const hashes = new Map(files.map(({ name, hash }) => [name, hash]));
  for (const [name, hash] of known.files) assert.equal(hashes.get(name), hash);

  // An import that was never acknowledged may be there too, but only whole.
  const imported = (await served.call('studies.list', {})).filter((study) => study.id > SOLVED);
  assert(imported.every((study) => study.status === 'done'));
  const ids = new Set(imported.map((study) => study.id));
  for (const id of known.imports) assert(ids.has(id), `import ${id} was lost`);

  const statuses = new Map(
    (await served.call('runs.list', { study: SOLVED })).map((run) => [run.id, run.status]),
  );
  for (const id of known.runs) assert.equal(statuses.get(id), 'done');
  assert([...statuses.values()].every((status) => status === 'done' || status === 'interrupted'));
}
