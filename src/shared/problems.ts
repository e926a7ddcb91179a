/** Keys and list positions from the root of a document, such as `['states', 'h', 'rate']`. */
export type KeyPath = readonly (string | number)[];

/** One mistake in something a user gave us. Plain data, so that it crosses processes. */
export interface Problem {
  /** What is wrong and how to cure it. */
  message: string;
  path?: KeyPath;
  /** Position within the text found at `path`, from 0. */
  offset?: number;
  file?: string;
  /** From 1. */
  line?: number;
  column?: number;
  /** The coefficient for which another table would be the cure. */
  lacks?: string;
}

export function describeProblem({ file, line, path, message }: Problem): string {
  const place = [file, line === undefined ? undefined : `line ${line}`].filter(Boolean).join(', ');
  return [place, path?.join('.'), message].filter(Boolean).join(': ');
}

/** Bad input, as opposed to a fault of ours: shown without a stack trace, and exit code 2. */
export class InputError extends Error {
  readonly problems: readonly Problem[];

  constructor(problems: string | Problem | readonly Problem[]) {
    const list = typeof problems === 'string' ? [{ message: problems }] : [problems].flat();
    super(list.map(describeProblem).join('\n'));
    this.name = 'InputError';
    this.problems = list;
  }
}

/** `error`, with `place` filled in where its problems have none. Any other error is returned as it is. */
export function withPlace(error: unknown, place: Omit<Problem, 'message'>): unknown {
  if (!(error instanceof InputError)) return error;
  return new InputError(error.problems.map((problem) => ({ ...place, ...problem })));
}
