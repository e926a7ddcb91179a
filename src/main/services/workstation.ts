import { readFileSync } from 'node:fs';
import { z } from 'zod';
import { requests, type Method, type Params } from '../../shared/api/requests';
import type { ApiEvent, Responses } from '../../shared/api/responses';
import { valid } from '../../shared/api/valid';
import { InputError } from '../../shared/problems';
import { sha256 } from '../digest';
import { outcomeOf } from '../failures';
import { installedPath, VERSION } from '../installation';
import type { SpawnWorker } from '../jobs/messages';
import { Pool } from '../jobs/pool';
import { Library } from '../library/library';
import { campaignHandlers } from './campaign';
import { checkHandlers } from './checks';
import type { Context, Handlers } from './context';
import { databaseHandlers } from './database';
import { deletionHandlers } from './deletion';
import { Runner } from './runner';
import { runHandlers } from './runs';
import { studyHandlers } from './studies';
import { tableHandlers } from './tables';
import { transferHandlers } from './transfer';

/** All that the page can ask for. The desktop app and the loopback server are thin hosts around it. */
export interface Workstation {
  /** For the page: takes the JSON of a `Call`, whatever it holds, and gives the JSON of its `Outcome`. */
  answer(request: unknown): Promise<string>;
  /** For a host's own use. A failure is thrown. */
  call<M extends Method>(method: M, params: Params<M>): Promise<Responses[M]>;
  /** Gives the way to unsubscribe. */
  subscribe(listener: (event: ApiEvent) => void): () => void;
  close(): void;
}

const CHORES_MS = 1000;

const callSchema = z.object({
  method: z.enum(Object.keys(requests) as Method[]),
  params: z.unknown().default({}),
});

function parseCall(request: unknown) {
  let data: unknown;
  try {
    data = JSON.parse(request as string);
  } catch {
    throw new InputError('a call must be JSON');
  }
  return valid(callSchema, data);
}

export async function openWorkstation(libraryPath: string, spawn: SpawnWorker): Promise<Workstation> {
  const script = installedPath('out/main/job-worker.js');
  // The entry names its chunks by their content, so its own hash stands for all of the solver.
  const build = sha256(readFileSync(script));
  const library = await Library.open(libraryPath);
  const pool = new Pool(script, spawn);
  pool.warmUp();

  const listeners = new Set<(event: ApiEvent) => void>();
  const context: Context = {
    library,
    pool,
    build,
    emit: (event) => listeners.forEach((hear) => hear(event)),
  };
  const runner = new Runner(context);
  const handlers: Handlers = {
    'app.info': () => ({ version: VERSION, library: library.connection.path }),
    'settings.get': () => library.settings(),
    'settings.set'({ key, value }) {
      library.setSetting(key, value);
      return null;
    },
    ...studyHandlers(context),
    ...deletionHandlers(context, runner),
    ...checkHandlers(context),
    ...transferHandlers(context),
    ...tableHandlers(context),
    ...runHandlers(context, runner),
    ...campaignHandlers(context),
    ...databaseHandlers(context),
  };

  async function call<M extends Method>(method: M, params: unknown): Promise<Responses[M]> {
    return handlers[method](valid<unknown>(requests[method], params) as never);
  }

  // If the library cannot be read or written, the user's next call will say so.
  const chores = [otherProcessWatcher(context), () => runner.recordLateEndings()];
  const timer = setInterval(() => chores.forEach(outcomeOf), CHORES_MS);
  return {
    call,
    async answer(request) {
      const outcome = await outcomeOf(() => {
        const { method, params } = parseCall(request);
        return call(method, params);
      });
      return JSON.stringify(outcome);
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    close() {
      clearInterval(timer);
      listeners.clear();
      runner.close();
      pool.close();
      library.connection.close();
    },
  };
}

/** Gives a function that tells the pages if another process has changed the library since it was last called. */
function otherProcessWatcher({ library, emit }: Context): () => void {
  const observe = () => ({ commits: library.connection.foreignCommits(), activity: library.activity() });
  let seen = observe();
  return () => {
    if (library.connection.foreignCommits() === seen.commits) return;
    const before = seen;
    seen = observe();
    // A page answers this by opening its study again. If that counted, two pages would wake each other for ever.
    if (seen.activity !== before.activity) emit({ type: 'library-changed', byAnotherProcess: true });
  };
}
