import type { Failure, FailureKind, Outcome } from '../shared/api/wire';
import { InputError } from '../shared/problems';
import { StorageError } from './files';

/** An error that is already in the form in which the page gets it. */
export class Failed extends Error {
  readonly failure: Failure;

  constructor(kind: FailureKind, message: string, problems: Failure['problems'] = []) {
    super(message);
    this.failure = { kind, message, problems };
  }
}

export function toFailure(error: unknown): Failure {
  if (error instanceof Failed) return error.failure;
  if (error instanceof InputError) return { kind: 'input', message: error.message, problems: error.problems };
  if (error instanceof StorageError) return { kind: 'storage', message: error.message, problems: [] };
  // A fault of ours. The page gets no stack, so this is the only trace of it.
  console.error(error);
  return { kind: 'internal', message: error instanceof Error ? error.message : String(error), problems: [] };
}

export async function outcomeOf<Value>(work: () => Value | Promise<Value>): Promise<Outcome<Value>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return { ok: false, failure: toFailure(error) };
  }
}
