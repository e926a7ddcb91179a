import { deflateSync } from 'node:zlib';
import { fuzzTables, pick } from '../tables/mutations';
import { fixtureBytes } from '../tables/support';

const SEEDS = ['grid', 'nested', 'runs', 'rows', 'matrix', 'mesh'].map((name) =>
  fixtureBytes(`matlab/${name}.mat`),
);
const HEADER = 128;
const WORDS = [0, 1, 2, 3, 4, 5, 6, 9, 14, 15, 16, 17, 0x806, 0xffff, 0x40001, 0x7fffffff, 0xffffffff];

/** Damage inside a compressed variable only fails its checksum, so the first is packed after it is damaged. */
function withFirstPacked(bytes: Buffer, end: number): Buffer {
  const packed = deflateSync(bytes.subarray(HEADER, end));
  const tag = Buffer.from(Uint32Array.of(15, packed.length).buffer);
  return Buffer.concat([bytes.subarray(0, HEADER), tag, packed, bytes.subarray(end)]);
}

export const fuzz = (count: number, seed: number) =>
  fuzzTables(count, seed, (random) => {
    const bytes = Buffer.from(pick(random, SEEDS));
    const firstEnd = HEADER + 8 + bytes.readUInt32LE(HEADER + 4);
    for (let edits = 1 + random.index(3); edits > 0; edits--) {
      const at = HEADER + random.index(bytes.length - HEADER - 8);
      pick(random, [
        () => bytes.writeUInt8(random.index(256), at),
        () => bytes.writeUInt32LE(pick(random, WORDS), at & ~3),
        () => bytes.writeDoubleLE(pick(random, [NaN, Infinity, 0, 1, -999, 1e308]), at & ~7),
        () => bytes.copyWithin(at & ~7, HEADER + 8 * random.index(40), HEADER + 8 * random.index(40)),
      ])();
    }
    const whole = random.index(4) ? bytes : withFirstPacked(bytes, firstEnd);
    return random.index(10) ? whole : whole.subarray(0, random.index(whole.length));
  });
