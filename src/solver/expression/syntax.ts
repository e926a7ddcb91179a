import { InputError, type KeyPath } from '../../shared/problems';

/** Formula text and the key at which the study holds it. */
export interface Source {
  text: string;
  path: KeyPath;
}

export type Operator = '+' | '-' | '*' | '/' | '^';

/** `from` and `to` delimit the term in its source text. */
export type Term = { from: number; to: number } & (
  | { kind: 'number'; value: number }
  | { kind: 'name'; name: string }
  | { kind: 'negate'; operand: Term }
  | { kind: 'call'; name: string; args: Term[] }
  // Left to right. A flat list keeps long sums from nesting deeply.
  | { kind: 'chain'; first: Term; rest: { operator: Operator; operand: Term }[] }
);

export type Comparison = '<=' | '>=' | '==';

/** `a <= b` has two sides, and `a <= b <= c` has three. */
export interface Relation {
  sides: Term[];
  comparison: Comparison;
}

export function mistakeAt({ path }: Source, offset: number, message: string): InputError {
  return new InputError({ message, path, offset });
}

export function namesIn(term: Term): Extract<Term, { kind: 'name' }>[] {
  switch (term.kind) {
    case 'number':
      return [];
    case 'name':
      return [term];
    case 'negate':
      return namesIn(term.operand);
    case 'call':
      return term.args.flatMap(namesIn);
    case 'chain':
      return [term.first, ...term.rest.map((link) => link.operand)].flatMap(namesIn);
  }
}
