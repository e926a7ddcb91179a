import Module, { createRequire } from 'node:module';
import { installedPath } from '../../../src/main/installation';
import type { StandInElectron } from './electron';

const require = createRequire(installedPath('package.json'));

/** Runs the built main process with these arguments, up to the point at which the app would become ready. */
export function launchMain(electron: StandInElectron, args: string[]): void {
  // With this in the cache, the real package, which would start a download, is never run.
  const path = require.resolve('electron');
  require.cache[path] = Object.assign(new Module(path), { loaded: true, exports: electron.module() });
  for (const loaded of Object.keys(require.cache)) {
    if (loaded.startsWith(installedPath('out/main'))) Reflect.deleteProperty(require.cache, loaded);
  }
  const { argv } = process;
  process.argv = ['electron', installedPath('.'), ...args];
  try {
    require(installedPath(require('./package.json').main));
  } finally {
    process.argv = argv;
  }
}
