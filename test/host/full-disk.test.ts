import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { spawnNodeWorker } from '../../src/main/jobs/node-process';
import { Connection } from '../../src/main/library/connection';
import { explain } from '../../src/main/library/errors';
import { openWorkstation } from '../../src/main/services/workstation';
import { ensureBuilt } from '../support/build';
import { temporaryFolder } from '../support/folders';

const fillDisk = () =>
  vi.spyOn(Connection.prototype, 'write').mockImplementation(() => {
    throw explain('library', { code: 'SQLITE_FULL' });
  });

test('on a full disk the library opens and exports, and a run is recorded as failed once there is room', async () => {
  ensureBuilt('main');
  const folder = temporaryFolder();
  const path = join(folder.path, 'library.sqlite');
  let disk = fillDisk();
  const { call, subscribe, close } = await openWorkstation(path, spawnNodeWorker);
  onTestFinished(() => {
    close();
    folder.remove();
  });
  disk.mockRestore();
  const { id: study } = await call('studies.create', { from: { example: 'zermelo' } });
  await call('runs.start', { study, until: 'plan' });

  disk = fillDisk();
  const failed = { status: 'failed', failure: { message: expect.stringContaining('the disk is full') } };
  expect(
    await new Promise((resolve) => subscribe((event) => event.type === 'run-ended' && resolve(event.run))),
  ).toMatchObject(failed);
  await expect(call('studies.save', { study, revision: 1, text: '' })).rejects.toThrow('the disk is full');
  expect((await call('studies.open', { study })).revision).toBe(1);
  expect((await call('studies.export', { study })).name).toBe('Zermelo navigation.leadline');

  disk.mockRestore();
  await expect.poll(() => call('runs.list', { study }), { timeout: 20_000 }).toMatchObject([failed]);
});
