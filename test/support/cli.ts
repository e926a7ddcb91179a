import { spawnSync } from 'node:child_process';
import { installedPath } from '../../src/main/installation';
import { ensureBuilt } from './build';

/** Runs the built command in `folder`, as a user would. */
export function leadline(folder: string, ...args: string[]) {
  ensureBuilt('main');
  const command = [installedPath('out/main/cli.js'), ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
  return { status, stdout, stderr };
}
