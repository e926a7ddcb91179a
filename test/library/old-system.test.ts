import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { connect } from '../../src/main/library/open';
import { temporaryFolder } from '../support/folders';

test('a system too old for the SQLite binary is told what it needs', async () => {
  const folder = temporaryFolder();
  onTestFinished(folder.remove);
  vi.spyOn(process, 'dlopen').mockImplementation(() => {
    const message =
      "/lib/x86_64-linux-gnu/libc.so.6: version `GLIBC_2.34' not found (required by linux-x64.node)";
    throw Object.assign(new Error(message), { code: 'ERR_DLOPEN_FAILED' });
  });
  await expect(connect(join(folder.path, 'library.sqlite'))).rejects.toThrow(/glibc 2\.34.*build-release/);
});
