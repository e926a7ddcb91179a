import { z } from 'zod';
import { InputError, type KeyPath, type Problem } from '../problems';
import { isRecord } from '../records';
import { unknownName } from '../suggest';

type Issue = z.core.$ZodIssue;

const MOST_PROBLEMS = 20;
const LONGEST_QUOTE = 40;

/** Parses `data`, which stands at `path`, or throws its mistakes in plain words. */
export function validate<Schema extends z.ZodType>(
  schema: Schema,
  data: unknown,
  path: KeyPath = [],
): z.output<Schema> {
  const result = schema.safeParse(data, { error: phrase, reportInput: true });
  if (result.success) return result.data;
  throw new InputError(explain(result.error.issues, path).slice(0, MOST_PROBLEMS));
}

const KINDS = new Map([
  ['string', 'text'],
  ['number', 'a number'],
  ['int', 'a whole number'],
  ['boolean', 'true or false'],
  ['array', 'a list such as [a, b]'],
  ['tuple', 'a list such as [a, b]'],
]);

function keysOf(schema: unknown): string[] {
  return schema instanceof z.ZodObject ? Object.keys(schema.shape) : [];
}

/**
 * Only here is the schema at hand. For a value of the wrong kind the message is what was wanted, and for an
 * unknown key it is the known ones; `explain` makes sentences of those.
 */
function phrase(issue: z.core.$ZodRawIssue): string {
  switch (issue.code) {
    case 'invalid_type': {
      const keys = keysOf(issue.inst);
      const listed = `${keys.slice(0, 4).join(', ')}${keys.length > 4 ? ', …' : ''}`;
      return KINDS.get(issue.expected) ?? (listed ? `a section of keys (${listed})` : 'name: value pairs');
    }
    case 'invalid_value':
      return issue.values.map((value) => JSON.stringify(value)).join(' or ');
    case 'unrecognized_keys':
      return keysOf(issue.inst).join(' ');
    case 'too_small':
      return beyond(issue, issue.inclusive === false ? 'more than' : 'at least', issue.minimum);
    case 'too_big':
      return beyond(issue, issue.inclusive === false ? 'less than' : 'at most', issue.maximum);
    default:
      return `${describe(issue.input)} cannot be used here`;
  }
}

function beyond({ input }: { input: unknown }, relation: string, limit: number | bigint): string {
  if (typeof input === 'number') return `must be ${relation} ${limit}, not ${input}`;
  if (input === '' || (Array.isArray(input) && input.length === 0)) return 'must not be empty';
  return `must hold ${relation} ${limit} ${typeof input === 'string' ? 'characters' : 'entries'}`;
}

function describe(value: unknown): string {
  if (Array.isArray(value)) return 'a list';
  if (isRecord(value)) return 'a section of keys';
  if (typeof value !== 'string') return String(value);
  return `"${value.length > LONGEST_QUOTE ? `${value.slice(0, LONGEST_QUOTE)}…` : value}"`;
}

/** What would have done, if the value is not even of the right kind. */
function wanted(issue: Issue): string[] | undefined {
  if (issue.code === 'invalid_type' || issue.code === 'invalid_value') return [issue.message];
  if (issue.code !== 'invalid_union') return undefined;
  const kinds = issue.errors.map(wantedByChoice);
  return kinds.every((kind) => kind !== undefined) ? [...new Set(kinds.flat())] : undefined;
}

function wantedByChoice([first]: Issue[]): string[] | undefined {
  return first.path.length === 0 ? wanted(first) : undefined;
}

function explain(issues: readonly Issue[], parent: KeyPath): Problem[] {
  const problems = issues.slice(0, 2 * MOST_PROBLEMS).flatMap((issue) => {
    const path = [...parent, ...issue.path.map((key) => (typeof key === 'number' ? key : String(key)))];
    return explainOne(issue, path);
  });
  // A misspelt key is one mistake, not also a missing key.
  const misspelt = ({ path = [] }: Problem) =>
    problems.some(
      (other) =>
        other.message.endsWith(`did you mean "${path.at(-1)}"?`) &&
        String(other.path?.slice(0, -1)) === String(path.slice(0, -1)),
    );
  return problems.filter((problem) => !(problem.message.startsWith(MISSING) && misspelt(problem)));
}

const MISSING = 'this key is missing';

function explainOne(issue: Issue, path: KeyPath): Problem[] {
  const kinds = wanted(issue)?.join(' or ');
  if (kinds !== undefined) return [{ path, message: wrongKind(issue, kinds) }];
  switch (issue.code) {
    case 'unrecognized_keys':
      return issue.keys.slice(0, MOST_PROBLEMS).map((key) => ({
        path: [...path, key],
        message: unknownName('key', key, issue.message.split(' ')),
      }));
    case 'invalid_union': {
      const meant = issue.errors.filter((choice) => !wantedByChoice(choice));
      return explain(meant.sort((a, b) => strayKeys(a) - strayKeys(b))[0], path);
    }
    case 'invalid_key':
    case 'invalid_element':
      return explain(issue.issues, path);
    case 'custom':
      return [{ path, message: issue.message, offset: issue.params?.offset }];
    default:
      return [{ path, message: issue.message }];
  }
}

function strayKeys(choice: Issue[]): number {
  const stray = (issue: Issue) => (issue.code === 'unrecognized_keys' ? issue.keys.length : 0);
  return choice.reduce((sum, issue) => sum + (issue.path.length === 0 ? stray(issue) : 0), 0);
}

function wrongKind(issue: Issue, kinds: string): string {
  const { input } = issue;
  if (input === undefined) return `${MISSING}; it takes ${kinds}`;
  if (input === null) return `this key has no value; give it ${kinds}`;
  if (issue.code === 'invalid_value' && typeof input === 'string' && typeof issue.values[0] === 'string') {
    return unknownName('choice', input.slice(0, LONGEST_QUOTE), issue.values.map(String));
  }
  const cure = kinds === 'text' && typeof input !== 'object' ? '; put quotes round it' : '';
  const quoted = typeof input === 'string' && (kinds === input || /^(true|false)$/.test(input));
  return `must be ${kinds}, not ${describe(input)}${quoted ? '; remove the quotes' : cure}`;
}
