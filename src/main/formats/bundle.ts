import { unzipSync, zipSync, type Zippable } from 'fflate';
import { MAX_FILE_BYTES } from '../../shared/api/wire';
import { InputError } from '../../shared/problems';
import { isRecord } from '../../shared/records';
import { sha256 } from '../digest';
import { VERSION } from '../installation';
import { BUNDLE_FORMAT, hashesIn, manifestSchema, type Manifest } from './bundle-manifest';
import { unpackJson } from './packed-json';

/** A study with all that belongs to it. As a file, it is a zip archive that docs/library.md describes. */
export interface Bundle {
  manifest: Manifest;
  /** By SHA-256. */
  blobs: Map<string, Uint8Array>;
}

/** A zip archive without its 64-bit extension holds fewer than 65,536 files. */
const BUNDLE_LIMITS = { unpackedBytes: 1e9, manifestBytes: 200e6, files: 60_000 };

const MANIFEST = 'manifest.json';
const CHECKSUM = 'manifest.sha256';
const blobPath = (hash: string) => `blobs/${hash}`;

export function packBundle({ manifest, blobs }: Bundle): Uint8Array {
  const json = Buffer.from(JSON.stringify({ format: BUNDLE_FORMAT, version: VERSION, ...manifest }, null, 1));
  const entries: Zippable = { [MANIFEST]: json, [CHECKSUM]: Buffer.from(sha256(json)) };
  // What could not be imported is refused now, while the user still has the library.
  const count = limitCounter();
  count(MANIFEST, json.length);
  count(CHECKSUM, 64);
  for (const [hash, bytes] of blobs) {
    count(blobPath(hash), bytes.length);
    entries[blobPath(hash)] = bytes;
  }
  const archive = zipSync(entries, { level: 3 });
  if (archive.length > MAX_FILE_BYTES) throw tooLarge(`${MAX_FILE_BYTES / 1e6} MB`);
  return archive;
}

export function unpackBundle(archive: Uint8Array): Bundle {
  const entries = unzip(archive);
  const manifest = readManifest(entries);
  const blobs = new Map<string, Uint8Array>();
  for (const hash of hashesIn(manifest)) {
    const bytes = entries.get(blobPath(hash));
    if (!bytes || sha256(bytes) !== hash) throw damaged('a file in it is missing or has changed');
    blobs.set(hash, bytes);
  }
  checkReferences({ manifest, blobs });
  return { manifest, blobs };
}

const damaged = (how: string) =>
  new InputError(`this Leadline file is damaged: ${how}; export the study again`);
const tooLarge = (limit: string) =>
  new InputError(`a Leadline file may hold ${limit}; export a duplicate of the study, which has no runs`);

function limitCounter() {
  let [files, total] = [0, 0];
  return (name: string, size: number) => {
    const { unpackedBytes, manifestBytes } = BUNDLE_LIMITS;
    if (++files > BUNDLE_LIMITS.files) throw tooLarge(`${BUNDLE_LIMITS.files} files`);
    if ((total += size) > unpackedBytes) throw tooLarge(`${unpackedBytes / 1e6} MB when unpacked`);
    if (name === MANIFEST && size > manifestBytes) throw tooLarge(`${manifestBytes / 1e6} MB of text`);
  };
}

function unzip(archive: Uint8Array): Map<string, Uint8Array> {
  try {
    // The first pass only reads the directory. No entry is then given more room than it declared there.
    const count = limitCounter();
    unzipSync(archive, {
      filter: ({ name, size, originalSize }) => {
        count(name, Math.max(size, originalSize));
        return false;
      },
    });
    return new Map(Object.entries(unzipSync(archive)));
  } catch (error) {
    throw error instanceof InputError ? error : damaged('it is not a whole zip archive');
  }
}

function readManifest(entries: Map<string, Uint8Array>): Manifest {
  const json = entries.get(MANIFEST);
  if (!json)
    throw new InputError('this is not a study that Leadline exported; import a table from within a study');
  const decoder = new TextDecoder();
  const data = attempt(() => JSON.parse(decoder.decode(json)));
  if (!isRecord(data) || typeof data.format !== 'number') throw damaged('its manifest cannot be read');
  if (data.format > BUNDLE_FORMAT) {
    throw new InputError(
      `this file is from a newer Leadline (format ${data.format}); upgrade Leadline to open it`,
    );
  }
  if (decoder.decode(entries.get(CHECKSUM)).trim() !== sha256(json))
    throw damaged('its manifest has changed');
  const parsed = manifestSchema.safeParse(data);
  if (!parsed.success) throw damaged(`its manifest is wrong at ${parsed.error.issues[0].path.join('.')}`);
  return parsed.data;
}

function checkReferences({ manifest: { files, sheets, runs, designs }, blobs }: Bundle): void {
  const hashOf = new Map(files.map(({ name, hash }) => [name, hash]));
  const ids = new Set(runs.map((run) => run.id));
  const isWhole =
    ids.size === runs.length &&
    designs.every((design) => ids.has(design.run)) &&
    sheets.every((sheet) => hashOf.has(sheet.name)) &&
    runs.every((run) => run.files.every((file) => hashOf.get(file.name) === file.hash));
  if (!isWhole) throw damaged('its manifest refers to something that it does not hold');
  for (const { kind, resultHash } of runs) {
    const bytes = resultHash === null ? undefined : blobs.get(resultHash);
    if (!bytes) continue;
    const result = attempt(() => unpackJson(bytes));
    const main =
      isRecord(result) && isRecord(result.study) && (kind === 'run' ? result.plan : result.designs);
    if (!main) throw damaged('the result of a run cannot be read');
  }
}

function attempt(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return undefined;
  }
}
