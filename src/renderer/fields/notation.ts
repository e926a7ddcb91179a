import { parse, stringify } from 'yaml';
import { inputLabel, listed } from '../../shared/figures/words';
import { isRecord } from '../../shared/records';
import { plainFormula, plainSigns, readNumber, tidy, unitsLike, unitTyped, writeNumber } from './quantities';

/** What a field knows that helps to read it. */
export interface Context {
  unit?: string;
  /** The names that it may use, each with its unit. */
  inputs?: ReadonlyMap<string, string | undefined>;
}

/** How a study's value is typed into one field. What it cannot read stays text, for the study's check to refuse. */
interface Notation {
  write(value: unknown): string;
  read(text: string, context?: Context): unknown;
  /** Why some text was left as text, where the field can say that better than the check. */
  complain?(text: string, context: Context): string | undefined;
}

const RANGE = /^(.+?)\s+to\s+(.+?)(?:\s+by\s+(.+))?$/;
const isBracketed = (text: string) => /^[[{]/.test(text);

/** `2,3,5` and `100,200` are lists. A comma marks thousands in `5,000`, and wherever `, ` parts the items. */
function items(text: string): string[] {
  const hasThousands = /,\s|;|,0\d\d/.test(text);
  return text
    .split(hasThousands ? /;|,(?!\d{3}(?!\d))/ : ',')
    .map((item) => item.trim())
    .filter(Boolean);
}

/** `α` and `Mach` are how the screens print `alpha` and `mach`. */
function inputNamed(name: string, { inputs }: Context = {}): string {
  return inputs?.has(name)
    ? name
    : ([...(inputs?.keys() ?? [])].find((one) => inputLabel(one) === name) ?? name);
}

/** A number, a formula, or a list or mapping in brackets. */
const value: Notation = {
  write(given) {
    if (given === undefined || given === null) return '';
    if (typeof given !== 'object') return typeof given === 'number' ? writeNumber(given) : String(given);
    return stringify(given, { collectionStyle: 'flow', lineWidth: 0 }).trim();
  },
  read(text, { unit } = {}) {
    if (!isBracketed(text)) return readNumber(text, unit) ?? plainFormula(text);
    try {
      return parse(plainSigns(text), { logLevel: 'error' });
    } catch {
      return text;
    }
  },
  complain(text, { unit }) {
    const typed = unitTyped(text);
    if (typed === undefined || readNumber(text, unit) !== undefined) return undefined;
    return `“${typed}” is not a unit of this field, which takes ${unit ? listed(unitsLike(unit)) : 'a plain number'}`;
  },
};

const words: Notation = {
  write: (given) => (typeof given === 'number' ? String(given) : value.write(given)),
  read: (text) => text,
};

const names: Notation = {
  write: (given) => (Array.isArray(given) ? given.map(value.write).join(', ') : value.write(given)),
  read: items,
};

/** `h >= 11 km`: the number at the end is converted, if the field has a unit. */
const relation: Notation = {
  write: words.write,
  read: (text, { unit } = {}) =>
    plainFormula(text).replace(/(?<=[<>=]\s*)[^<>=\s][^<>=]*$/, (limit) =>
      unitTyped(limit) ? String(readNumber(limit, unit) ?? limit) : limit,
    ),
};

/** `2, 3, 5` or `0 to 12 by 2`. */
const sweep: Notation = {
  write(given) {
    if (!isRecord(given) || !/^from,(step,)?to$/.test(Object.keys(given).sort().join()))
      return names.write(given);
    const [from, to, step] = [given.from, given.to, given.step].map(value.write);
    return `${from} to ${to}${step && ` by ${step}`}`;
  },
  read(text, context) {
    const one = (item: string) => value.read(item, context);
    if (isBracketed(text)) return one(text);
    const [, from, to, step] = RANGE.exec(text) ?? [];
    if (from === undefined) return items(text).map(one);
    // In `2 to 8 km` the unit is that of both ends, and of the step.
    const unit = [step, to, from].map((part) => part && unitTyped(part)).find(Boolean);
    const part = (typed: string) => one(unit && readNumber(typed) !== undefined ? `${typed} ${unit}` : typed);
    return { from: part(from), to: part(to), ...(step !== undefined && { step: part(step) }) };
  },
};

/** `mach: 5, elevator: 2`: a mapping, with or without its braces. */
const pairs: Notation = {
  write: (given) => value.write(given).replace(/^\{\s*(.*?)\s*\}$/, '$1'),
  read(text, context) {
    const read = value.read(
      text.startsWith('{') ? text : `{ ${plainFormula(text).replace(/\s*[:=]\s*/g, ': ')} }`,
    );
    if (!isRecord(read) || Object.values(read).includes(null)) return text;
    return Object.fromEntries(Object.entries(read).map(([name, one]) => [inputNamed(name, context), one]));
  },
  complain: () => 'write each entry as a name, a colon and a value, with commas between the entries',
};

/** One value for all, or `CL: 1, CD: 2`. */
const each: Notation = {
  write: (given) => (isRecord(given) ? pairs : value).write(given),
  read: (text, context) => (/[:=]/.test(text) ? pairs : value).read(text, context),
  complain: value.complain,
};

function scaled(given: unknown, factor: number): unknown {
  if (typeof given === 'number') return tidy(given * factor);
  if (!isRecord(given)) return given;
  return Object.fromEntries(Object.entries(given).map(([name, one]) => [name, scaled(one, factor)]));
}

/** Fractions in the study, and percentages in the field. */
const percent: Notation = {
  write: (given) => each.write(scaled(given, 100)),
  read: (text) => scaled(each.read(text.replace(/\s*%/g, '')), 0.01),
};

const TERM = /^([\p{L}_][\p{L}\p{N}_]*)\s*(<=?|>=?|=|:|\s)\s*(.+)$/u;

function writeTerm([name, match]: [string, unknown]): string {
  if (!isRecord(match)) return `${name} ${value.write(match)}`;
  const [min, max] = [match.min, match.max].map(value.write);
  return min && max ? `${name} ${min} to ${max}` : min ? `${name} >= ${min}` : `${name} <= ${max}`;
}

function readRegion(text: string, context?: Context): Record<string, unknown> | undefined {
  const region = new Map<string, unknown>();
  for (const term of text.split(/,(?!\d{3}(?!\d))|\sand\s/)) {
    const [, typed, sign, amount] = TERM.exec(term.trim()) ?? [];
    // A region includes its edges, so `>` would forbid more than it says.
    if (typed === undefined || sign === '<' || sign === '>') return undefined;
    const name = inputNamed(typed, context);
    const one = (part: string) => value.read(part, { unit: context?.inputs?.get(name) });
    const [, min, max] = RANGE.exec(amount) ?? [];
    const edge = sign === '>=' ? 'min' : sign === '<=' ? 'max' : undefined;
    const match = edge ? { [edge]: one(amount) } : min ? { min: one(min), max: one(max) } : one(amount);
    const earlier = region.get(name);
    if (earlier !== undefined && !(edge && isRecord(earlier) && !(edge in earlier))) return undefined;
    region.set(name, isRecord(earlier) && isRecord(match) ? { ...earlier, ...match } : match);
  }
  return Object.fromEntries(region);
}

/** `mach 2, alpha >= 8; mach 5 to 6`: points or regions, each by some of its inputs. */
const regions: Notation = {
  write: (given) =>
    Array.isArray(given) && given.every(isRecord)
      ? given.map((region) => Object.entries(region).map(writeTerm).join(', ')).join('; ')
      : value.write(given),
  read(text, context) {
    if (isBracketed(text)) return value.read(text);
    const parts = plainSigns(text).split(';');
    const read = parts.filter((part) => part.trim()).map((part) => readRegion(part, context));
    return read.includes(undefined) ? text : read;
  },
  complain: (_, { inputs }) => {
    const [first = 'x', second = first] = inputs?.keys() ?? [];
    return `write it as “${first} 2, ${second} >= 8; ${first} 5 to 6”, with >= and <= because edges count`;
  },
};

export const NOTATIONS = { value, words, names, relation, percent, sweep, pairs, each, regions };
export type NotationName = keyof typeof NOTATIONS;
