import { gunzipSync, gzipSync } from 'node:zlib';

const MAX_JSON_BYTES = 256e6;

/** How results are stored: as JSON, gzipped. */
export function packJson(value: unknown): Uint8Array {
  return gzipSync(JSON.stringify(value), { level: 3 });
}

export function unpackJson<Value>(bytes: Uint8Array): Value {
  return JSON.parse(gunzipSync(bytes, { maxOutputLength: MAX_JSON_BYTES }).toString());
}
