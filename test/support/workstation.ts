import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { installedPath } from '../../src/main/installation';
import type { RunEntry } from '../../src/shared/api/records';
import type { FileData, Method, Params } from '../../src/shared/api/requests';
import type { Responses } from '../../src/shared/api/responses';
import { HTTP, type Outcome } from '../../src/shared/api/wire';
import { ensureBuilt } from './build';
import { temporaryFolder } from './folders';

export type Served = Awaited<ReturnType<typeof startWorkstation>>;

export function asFile(name: string, content: string | Uint8Array): FileData {
  return { name, base64: Buffer.from(content).toString('base64') };
}

/** Starts the built `leadline serve`. Without `library` it gets a temporary one, which `stop` removes. */
export async function startWorkstation({ library, env }: { library?: string; env?: NodeJS.ProcessEnv } = {}) {
  ensureBuilt('main', 'renderer');
  const folder = temporaryFolder();
  const path = library ?? join(folder.path, 'library.sqlite');
  let server = await launch(path, env);

  async function outcome<M extends Method>(method: M, params: Params<M>): Promise<Outcome<Responses[M]>> {
    const { origin, search } = new URL(server.url);
    const body = JSON.stringify({ method, params });
    return (await fetch(origin + HTTP.callPath + search, { method: 'POST', body })).json();
  }

  async function call<M extends Method>(method: M, params: Params<M>): Promise<Responses[M]> {
    const reply = await outcome(method, params);
    if (!reply.ok) throw new Error(`${method}: ${reply.failure.message}`);
    return reply.value;
  }

  return {
    /** With its token. Like `pid`, it changes on `restart`. */
    get url() {
      return server.url;
    },
    get pid() {
      return server.pid;
    },
    library: path,
    /** The API, as the page calls it. `call` throws a failure, and `outcome` returns it. */
    call,
    outcome,
    /** Waits for a run to end. */
    async ended({ id, study }: RunEntry): Promise<RunEntry> {
      for (;;) {
        const run = (await call('runs.list', { study })).find((entry) => entry.id === id);
        if (run && run.status !== 'running') return run;
        await sleep(25);
      }
    },
    /** Ends the server, and starts another on the same library. */
    async restart(signal: NodeJS.Signals = 'SIGTERM') {
      await server.end(signal);
      server = await launch(path, env);
    },
    async stop(signal: NodeJS.Signals = 'SIGTERM') {
      await server.end(signal);
      folder.remove();
    },
  };
}

async function launch(library: string, env?: NodeJS.ProcessEnv) {
  const child = spawn(process.execPath, [installedPath('out/main/cli.js'), 'serve', '--library', library], {
    env: { ...process.env, ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  let errors = '';
  child.stderr.on('data', (text) => (errors += text));
  const exited = once(child, 'exit');
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).once('line', resolve);
    child.once('close', () => reject(new Error(`leadline serve ended: ${errors}`)));
  });
  child.stderr.pipe(process.stderr, { end: false });
  return {
    url,
    pid: child.pid as number,
    async end(signal: NodeJS.Signals) {
      child.kill(signal);
      await exited;
    },
  };
}
