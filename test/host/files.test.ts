import fs from 'node:fs';
import { open } from 'node:fs/promises';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { readUserFile, writeFileAtomic } from '../../src/main/files';
import { safeFileName } from '../../src/main/services/file-data';
import { InputError } from '../../src/shared/problems';
import { temporaryFolder } from '../support/folders';
import { asOrdinaryUser } from '../support/permissions';

const onWindows = process.platform === 'win32';
let folder;
const at = (name) => join(folder.path, name);
beforeEach(() => void (folder = temporaryFolder()));
afterEach(() => {
  vi.restoreAllMocks();
  folder.remove();
});

test('writing makes folders, replaces the file, and leaves nothing beside it', async () => {
  await writeFileAtomic(at('a/b.csv'), 'old');
  await writeFileAtomic(at('a/b.csv'), 'new');
  expect([fs.readdirSync(at('a')), fs.readFileSync(at('a/b.csv'), 'utf8')]).toEqual([['b.csv'], 'new']);
});

test.skipIf(onWindows)('a link is written through, and the file keeps its permissions', async () => {
  fs.writeFileSync(at('real'), 'old', { mode: 0o600 });
  fs.symlinkSync(at('real'), at('link'));
  await writeFileAtomic(at('link'), 'new');
  expect([fs.readFileSync(at('real'), 'utf8'), fs.statSync(at('real')).mode & 0o777]).toEqual(['new', 0o600]);
});

test('when the disk fills part-way, the old file is whole and the error says why', async () => {
  fs.writeFileSync(at('a.csv'), 'old');
  const handle = await open(at('a.csv'));
  await handle.close();
  vi.spyOn(Object.getPrototypeOf(handle), 'sync').mockRejectedValue({ code: 'ENOSPC' });
  await expect(writeFileAtomic(at('a.csv'), 'new')).rejects.toThrow('a.csv": the disk is full');
  expect([fs.readdirSync(folder.path), fs.readFileSync(at('a.csv'), 'utf8')]).toEqual([['a.csv'], 'old']);
});

test.skipIf(onWindows)('a read-only folder gets a clear error', async () => {
  fs.chmodSync(folder.path, 0o555);
  await expect(asOrdinaryUser(() => writeFileAtomic(at('a.csv'), ''))).rejects.toThrow(
    'permission is denied',
  );
  fs.chmodSync(folder.path, 0o700);
});

test('a file that cannot be read is bad input', async () => {
  await expect(readUserFile(at('none'))).rejects.toThrow(InputError);
  await expect(readUserFile(folder.path)).rejects.toThrow('is a folder');
});

test.each([
  ['../../a/b', 'a b.csv'],
  ['<img src=x onerror=…>', 'img src x onerror.csv'],
  ['NUL', 'study NUL.csv'],
  ['???', 'study.csv'],
  ['Überschall α', 'Überschall α.csv'],
])('the file name for %s is %s', (title, name) => {
  expect(safeFileName(title, 'csv')).toBe(name);
});
