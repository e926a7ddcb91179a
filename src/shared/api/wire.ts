import type { Problem } from '../problems';

/**
 * Both hosts carry the same JSON text, so neither can pass what the other would lose.
 *
 * Over HTTP the page is opened at `/?token=…`. It posts a call to `callPath` and reads events from
 * `eventsPath` as server-sent events, repeating that query on each.
 */
export const HTTP = { callPath: '/api/call', eventsPath: '/api/events', tokenKey: 'token' } as const;

export const IPC = {
  call: 'leadline:call',
  event: 'leadline:event',
  command: 'leadline:command',
  saveFile: 'leadline:save-file',
  ready: 'leadline:ready',
  closing: 'leadline:closing',
} as const;

export const FAILURE_KINDS = [
  /** The user's mistake: see `problems`. */
  'input',
  /** Another window or process changed the study first. Nothing was saved. */
  'conflict',
  'not-found',
  /** A full disk, a read-only folder, a locked or damaged library. */
  'storage',
  /** The solver ended without an answer, as with an infeasible study. */
  'unsolved',
  /** The solver process died, or ran out of memory. */
  'crash',
  'cancelled',
  'internal',
] as const;
export type FailureKind = (typeof FAILURE_KINDS)[number];

export interface Failure {
  kind: FailureKind;
  message: string;
  problems: readonly Problem[];
}

/** The reply to every call. Errors lose their fields between processes, so failures are data. */
export type Outcome<Value> = { ok: true; value: Value } | { ok: false; failure: Failure };

/** Of one file on its way in or out. As base64, a larger one would near the longest string that V8 can hold. */
export const MAX_FILE_BYTES = 300e6;
export const MAX_CALL_BYTES = 1.4 * MAX_FILE_BYTES;
