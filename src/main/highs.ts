import type { Highs, InitOptions } from 'highs';
import { readFile } from 'node:fs/promises';
import { createRequire } from 'node:module';

type Receiver = (instance: WebAssembly.Instance) => void;

async function instantiate(): Promise<Highs> {
  const require = createRequire(import.meta.url);
  // Read with fs, which also sees inside the packaged app's archive.
  const module = await WebAssembly.compile(await readFile(require.resolve('highs/runtime')));
  const load = require('highs') as (options: InitOptions & { instantiateWasm: unknown }) => Promise<Highs>;
  return new Promise((resolve, reject) => {
    // The package documents `wasmBinary` and `wasmModule`, but its 1.15 build reads only this hook.
    const instantiateWasm = (imports: WebAssembly.Imports, receive: Receiver) =>
      void WebAssembly.instantiate(module, imports).then(receive).catch(reject);
    const silence = () => undefined;
    load({ instantiateWasm, print: silence, printErr: silence }).then(resolve, reject);
  });
}

let loading: Promise<Highs> | undefined;

/** Loads HiGHS on first use. It prints nothing. */
export function loadHighs(): Promise<Highs> {
  return (loading ??= instantiate());
}
