import { parseArgs, type ParseArgsConfig } from 'node:util';
import { InputError } from '../../shared/problems';
import { own } from '../../shared/records';
import { unknownName } from '../../shared/suggest';

export const EXIT = { success: 0, failedSolve: 1, badInput: 2 } as const;
export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export interface Command {
  /** What `--help` prints. */
  usage: string;
  run(args: string[]): Promise<ExitCode>;
}

type Flags = NonNullable<ParseArgsConfig['options']>;

/** Reads `args` as the named `operands`, all required, and `flags`. */
export function readArguments<const F extends Flags>(args: string[], operands: string[], flags: F) {
  for (const token of parseArgs({ args, options: flags, strict: false, tokens: true }).tokens) {
    if (token.kind !== 'option') continue;
    const flag = own(flags, token.name);
    const known = Object.keys(flags).map((name) => `--${name}`);
    if (!flag) throw new InputError(unknownName('option', token.rawName, known));
    const lacksValue = token.value === undefined || (!token.inlineValue && token.value.startsWith('--'));
    if (flag.type === 'string' && lacksValue)
      throw new InputError(`${token.rawName} needs a value; see --help`);
  }
  let parsed;
  try {
    parsed = parseArgs({ args, options: flags, allowPositionals: true });
  } catch (error) {
    throw new InputError((error as Error).message);
  }
  const given = parsed.positionals;
  if (given.length < operands.length)
    throw new InputError(`${operands[given.length]} is missing; see --help`);
  if (given.length > operands.length) {
    throw new InputError(`"${given[operands.length]}" is one argument too many; see --help`);
  }
  return { operands: given, flags: parsed.values };
}

export function numberFlag(
  flag: string,
  text: string | undefined,
  { min = -Infinity, max = Infinity, whole = false },
): number | undefined {
  if (text === undefined) return undefined;
  const value = text.trim() === '' ? NaN : Number(text);
  if (Number.isFinite(value) && value >= min && value <= max && (!whole || Number.isInteger(value)))
    return value;
  const from = min === -Infinity ? '' : ` from ${min}`;
  const upTo = max === Infinity ? '' : ` up to ${max}`;
  throw new InputError(`--${flag} takes a ${whole ? 'whole ' : ''}number${from}${upTo}, not "${text}"`);
}

export function choiceFlag<const Choice extends string>(
  flag: string,
  text: string | undefined,
  choices: readonly Choice[],
): Choice | undefined {
  const choice = choices.find((one) => one === text);
  if (text === undefined || choice !== undefined) return choice;
  throw new InputError(`--${flag}: ${unknownName('choice', text, choices)}`);
}

export function printJson(document: unknown): void {
  process.stdout.write(`${JSON.stringify(document)}\n`);
}
