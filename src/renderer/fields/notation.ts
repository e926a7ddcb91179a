import { parse, stringify } from 'yaml';
import { isRecord } from '../../shared/records';

/** How a study's value is typed into one field. What it cannot read stays text, for the study's check to explain. */
interface Notation {
  write(value: unknown): string;
  read(text: string): unknown;
}

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
const SWEEP = /^(\S+)\s+to\s+(\S+)\s+by\s+(\S+)$/;

const tidy = (value: number) => Number(value.toPrecision(14));
const items = (text: string) => text.split(/\s*,\s*/).filter(Boolean);

/** A number, a formula, or a list or mapping in brackets. */
const value: Notation = {
  write(given) {
    if (given === undefined || given === null) return '';
    if (typeof given !== 'object') return String(given);
    return stringify(given, { collectionStyle: 'flow', lineWidth: 0 }).trim();
  },
  read(text) {
    if (NUMBER.test(text) && Number.isFinite(Number(text))) return Number(text);
    try {
      return /^[[{]/.test(text) ? parse(text, { logLevel: 'error' }) : text;
    } catch {
      return text;
    }
  },
};

const words: Notation = { write: value.write, read: (text) => text };

const names: Notation = {
  write: (given) => (Array.isArray(given) ? given.join(', ') : value.write(given)),
  read: items,
};

/** A fraction in the study, and a percentage in the field. */
const percent: Notation = {
  write: (given) => (typeof given === 'number' ? String(tidy(given * 100)) : value.write(given)),
  read(text) {
    const read = value.read(text.replace(/\s*%$/, ''));
    return typeof read === 'number' ? tidy(read / 100) : read;
  },
};

/** `2, 3, 5` or `0 to 12 by 2`. */
const sweep: Notation = {
  write(given) {
    const stepped = isRecord(given) && Object.keys(given).sort().join() === 'from,step,to';
    return stepped ? `${given.from} to ${given.to} by ${given.step}` : names.write(given);
  },
  read(text) {
    const [from, to, step] = SWEEP.exec(text)?.slice(1).map(value.read) ?? [];
    if (step !== undefined) return { from, to, step };
    return /^[[{]/.test(text) ? value.read(text) : items(text).map(value.read);
  },
};

/** `mach: 5, elevator: 2`: a mapping, with or without its braces. */
const pairs: Notation = {
  write: (given) => value.write(given).replace(/^\{\s*(.*?)\s*\}$/, '$1'),
  read(text) {
    const read = value.read(text.startsWith('{') ? text : `{ ${text.replace(/\s*[:=]\s*/g, ': ')} }`);
    return isRecord(read) && !Object.values(read).includes(null) ? read : text;
  },
};

export const NOTATIONS = { value, words, names, percent, sweep, pairs };
export type NotationName = keyof typeof NOTATIONS;
