import { zipSync } from 'fflate';
import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { packBundle, unpackBundle } from '../../src/main/formats/bundle';
import { fuzz, sampleBundle, withManifest } from '../fuzz/bundle';

const archive = packBundle(sampleBundle());

test('what is packed is unpacked', () => {
  expect(unpackBundle(archive)).toEqual(sampleBundle());
});

test('a newer format, a dangling reference and another kind of zip are each named', () => {
  const edited = (from, to) => () => unpackBundle(withManifest(archive, (json) => json.replace(from, to)));
  expect(edited('"format": 1', '"format": 2')).toThrow('from a newer Leadline');
  expect(edited('"run": 7', '"run": 8')).toThrow('does not hold');
  expect(() => unpackBundle(zipSync({ 'xl/workbook.xml': new Uint8Array(1) }))).toThrow('not a study');
});

test('an archive that would unpack to too much is refused from its directory', () => {
  const huge = Buffer.from(zipSync({ noise: randomBytes(1e6) }));
  huge.writeUInt32LE(1.01e9, huge.lastIndexOf('PK\x01\x02') + 24);
  expect(() => unpackBundle(huge)).toThrow('1000 MB when unpacked');
});

test('damaged and edited archives give a study or a clear error', () => {
  expect(() => fuzz(600, 1)).not.toThrow();
});
