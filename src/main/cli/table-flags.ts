import { InputError } from '../../shared/problems';
import { tableOptionsSchema, type TableOptions } from '../../shared/table';
import { numberFlag } from './command';

/** Turns each use of a flag into the value of its option. */
type Reader = (texts: string[], flag: string) => unknown;

const number = (text: string, flag: string) => numberFlag(flag, text, {});
const word: Reader = (texts) => texts.at(-1);
const oneNumber: Reader = (texts, flag) => number(texts[texts.length - 1], flag);
const list = (texts: string[]) =>
  texts
    .flatMap((text) => text.split(/,(?![^([]*[)\]])/))
    .map((item) => item.trim())
    .filter(Boolean);

/** `--fix a=1 --fix b=2`, or `--fix a=1,b=2`. */
function pairs(read: (text: string, flag: string) => unknown): Reader {
  return (texts, flag) =>
    Object.fromEntries(
      texts
        .flatMap((text) => text.split(/(?<==[^=]*),(?=[^,=]+=)/))
        .map((pair) => {
          const at = flag === 'where' ? pair.indexOf('=') : pair.lastIndexOf('=');
          if (at < 1) throw new InputError(`--${flag} takes NAME=VALUE, not "${pair}"`);
          return [pair.slice(0, at).trim(), read(pair.slice(at + 1).trim(), flag)];
        }),
    );
}

function sample(text: string, flag: string) {
  if (!text.includes(':')) return list([text]).map((item) => number(item, flag));
  const [from, to, step] = text.split(':').map((item) => number(item, flag));
  return { from, to, step };
}

const DELIMITERS = new Map(
  Object.entries({ ',': 'comma', ';': 'semicolon', '\t': 'tab', '\\t': 'tab', ' ': 'space', '|': 'bar' }),
);

const FLAGS: Record<keyof TableOptions, [operand: string, help: string, read: Reader]> = {
  format: ['NAME', 'text, xlsx, tecplot, datcom, daveml, jsbsim, matlab or c81', word],
  encoding: ['NAME', 'such as windows-1252 or shift_jis', word],
  delimiter: [
    'NAME',
    'comma, semicolon, tab, space or bar',
    (texts, flag) => DELIMITERS.get(texts[texts.length - 1]) ?? word(texts, flag),
  ],
  decimal: ['MARK', 'point or comma', word],
  sheet: ['WHICH', 'of a workbook: a name, a position from 1, or all', word],
  zone: ['WHICH', 'of a Tecplot file', word],
  case: ['WHICH', 'of DATCOM output or a MATLAB file, or a block of text', word],
  rename: ['OLD=NEW', 'OLD is a heading, or a position from 1', pairs(String)],
  units: ['NAME=UNIT', "overrides the header's unit", pairs(String)],
  ignore: ['A,B', 'columns to leave out', list],
  axes: ['A,B', 'the inputs; of a matrix, its rows and then its columns', list],
  values: ['NAME', 'what a matrix holds', word],
  angles: ['UNIT', 'deg or rad, where the file does not say', word],
  forces: ['AXES', 'wind adds CL and CD; body adds CN and CA', word],
  negate: ['A,B', 'columns with the opposite sign convention', list],
  fix: ['AXIS=VALUE', 'holds an axis at one value', pairs(number)],
  where: ['NAME=TEXT', 'keeps the rows of one configuration or run', pairs(String)],
  missing: [
    'A,B',
    'numbers that mark a hole, as in --missing=-999',
    (texts, flag) => list(texts).map((item) => number(item, flag)),
  ],
  drift: ['AXIS=GAP', 'readings this close are one setting', pairs(number)],
  branch: ['WHICH', 'rising or falling, of a sweep that goes both ways', word],
  sample: ['AXIS=A:B:STEP', 'where to evaluate a model file; or AXIS=A,B,C', pairs(sample)],
  fit: ['METHOD', 'monotone (the default), spline, polynomial or smooth', word],
  degree: ['N', 'of the polynomial', oneNumber],
  smoothing: ['WEIGHT', 'of the smoothing fit', oneNumber],
};

const entries = Object.entries(FLAGS);

function flagsWithout<Name extends keyof TableOptions>(...others: Name[]) {
  const kept = entries.filter(([name]) => !others.includes(name as Name));
  return {
    flags: Object.fromEntries(kept.map(([name]) => [name, { type: 'string', multiple: true }])) as Record<
      Exclude<keyof TableOptions, Name>,
      { type: 'string'; multiple: true }
    >,
    usage: kept.map(([name, [operand, help]]) => `  ${`--${name} ${operand}`.padEnd(23)}${help}`).join('\n'),
  };
}

export const { flags: TABLE_FLAGS, usage: TABLE_FLAGS_USAGE } = flagsWithout<never>();
/** Results are read as tables are, but are not fitted. */
export const { flags: READING_FLAGS, usage: READING_FLAGS_USAGE } = flagsWithout(
  'fit',
  'degree',
  'smoothing',
);

export function readTableFlags(flags: Partial<Record<keyof TableOptions, string[]>>): TableOptions {
  const given = entries.flatMap(([name, [, , read]]) => {
    const texts = flags[name as keyof TableOptions];
    return texts ? [[name, read(texts, name)]] : [];
  });
  const result = tableOptionsSchema.safeParse(Object.fromEntries(given));
  if (result.success) return result.data;
  throw new InputError(
    result.error.issues.map(({ path: [name], message }) => {
      const [operand, help] = FLAGS[name as keyof TableOptions];
      return { message: `--${String(name)} takes ${operand} (${help}): ${message}` };
    }),
  );
}
