import { execFileSync } from 'node:child_process';
import { installedPath } from '../../src/main/installation';

type Part = 'main' | 'preload' | 'renderer' | 'types';

const built = new Set<Part>();

/** Builds those of `parts` that are missing or stale. `npm test` has done so already; a lone `vitest` has not. */
export function ensureBuilt(...parts: Part[]): void {
  if (parts.every((part) => built.has(part))) return;
  execFileSync(process.execPath, [installedPath('scripts/launch.mjs'), 'build', ...parts], {
    stdio: ['ignore', 2, 2],
  });
  for (const part of parts) built.add(part);
}
