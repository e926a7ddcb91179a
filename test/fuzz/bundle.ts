import { unzipSync, zipSync } from 'fflate';
import assert from 'node:assert/strict';
import { sha256 } from '../../src/main/digest';
import { packBundle, unpackBundle, type Bundle } from '../../src/main/formats/bundle';
import { packJson } from '../../src/main/formats/packed-json';
import { InputError } from '../../src/shared/problems';
import { Random } from '../../src/shared/random';

export function sampleBundle(): Bundle {
  const [table, result] = [Uint8Array.of(1, 2, 3), new Uint8Array(packJson({ study: {}, plan: {} }))];
  const files = [{ name: 'a.csv', hash: sha256(table) }];
  const time = '2026-01-01T00:00:00.000Z';
  const inputs = {
    id: 7,
    kind: 'run' as const,
    settings: {},
    version: '1',
    startedAt: time,
    text: 'a: 1',
    files,
  };
  const ending = {
    status: 'done' as const,
    endedAt: time,
    seed: 1,
    resultHash: sha256(result),
    failure: null,
  };
  return {
    manifest: {
      name: 'a',
      text: 'a: 1',
      files,
      sheets: [{ name: 'a.csv', round: 1, importedAt: time, points: [] }],
      runs: [{ ...inputs, ...ending, headline: {}, stageKeys: { plan: 'k' }, reused: [] }],
      designs: [{ run: 7, name: 'd.csv', options: {}, issuedAt: time, hash: sha256(table) }],
    },
    blobs: new Map([table, result].map((bytes) => [sha256(bytes), bytes])),
  };
}

/** The archive with another manifest, under a checksum that fits. */
export function withManifest(archive: Uint8Array, edit: (json: string) => string): Uint8Array {
  const entries = unzipSync(archive);
  const json = edit(Buffer.from(entries['manifest.json']).toString());
  const changed = { 'manifest.json': Buffer.from(json), 'manifest.sha256': Buffer.from(sha256(json)) };
  return zipSync({ ...entries, ...changed }, { level: 0 });
}

const VALUES = [
  'null',
  '0',
  '-1',
  '1e999',
  '0.5',
  '""',
  '"__proto__"',
  '[]',
  '{}',
  '[null]',
  'true',
  '"a.csv"',
  '',
];
const SCALAR = /"[^"]*"|\b\d+\b|null|\[\]|\{\}/g;

/** A damaged archive is refused, or gives exactly what was packed. An edited manifest is refused, or read. */
export function fuzz(count: number, seed: number): void {
  const random = new Random(seed);
  const bundle = sampleBundle();
  const archive = packBundle(bundle);
  for (let i = 0; i < count; i++) {
    try {
      if (i % 2 === 0) assert.deepEqual(unpackBundle(damage(archive, random)), bundle);
      else unpackBundle(withManifest(archive, (json) => replaceScalar(json, random)));
    } catch (error) {
      if (!(error instanceof InputError)) throw new Error(`input ${i} of seed ${seed}`, { cause: error });
    }
  }
}

function damage(archive: Uint8Array, random: Random): Uint8Array {
  const bytes = archive.slice(0, random.index(8) === 0 ? random.index(archive.length) : undefined);
  for (let n = random.index(4); n >= 0; n--) bytes[random.index(bytes.length)] = random.index(256);
  return bytes;
}

function replaceScalar(json: string, random: Random): string {
  let countdown = random.index(json.match(SCALAR)?.length ?? 0);
  return json.replace(SCALAR, (scalar) => (countdown-- === 0 ? VALUES[random.index(VALUES.length)] : scalar));
}
