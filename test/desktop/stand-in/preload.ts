import type { ContextBridge } from 'electron';
import { readFileSync } from 'node:fs';
import { runInNewContext } from 'node:vm';

/**
 * What crosses the context bridge: functions are proxied, and all else is copied. A promise is taken over: it counts
 * as handled where it was made, and its failure, cut to the message, reaches only a caller that waits for it.
 */
function bridged(value: unknown): unknown {
  if (value instanceof Promise) {
    const copy = value.then(bridged, (error) => Promise.reject(new Error(error.message)));
    copy.catch(() => {});
    return copy;
  }
  if (typeof value !== 'function') return structuredClone(value);
  return (...args: unknown[]) => bridged(value(...args.map(bridged)));
}

/** Runs a preload as the sandbox does: one script with four modules to require. Gives what it exposes. */
export function runPreload(path: string, ipcRenderer: object): Record<string, unknown> {
  const exposed: Record<string, unknown> = {};
  const contextBridge: Pick<ContextBridge, 'exposeInMainWorld'> = {
    exposeInMainWorld(key, api) {
      exposed[key] = Object.fromEntries(Object.entries(api).map(([name, value]) => [name, bridged(value)]));
    },
  };
  const require = (name: string) => {
    if (name === 'electron') return { contextBridge, ipcRenderer };
    if (/^(node:)?(events|timers|url)$/.test(name)) return process.getBuiltinModule(name);
    throw new Error(`module not found: ${name}`);
  };
  runInNewContext(readFileSync(path, 'utf8'), { require, exports: {} }, { filename: path });
  return exposed;
}
