import type { KeyPath } from '../../shared/problems';
import { own } from '../../shared/records';
import { OPTIONS, type OptionKey } from './options';
import { placeOf, type Place } from './places';

/** Words, the name of a field, or the name of a reading option with the file that it is about. */
export type Phrase = { text: string; path?: KeyPath; option?: OptionKey; file?: string };

/** Messages are written for the study file and the terminal. These parts of them mean nothing in a form. */
const REWORDINGS: [RegExp, string][] = [
  [/this key is missing, and .+? does not state it; /g, ''],
  [/this key (?:is missing|has no value)/g, 'this is needed'],
  [/Leave the key out/g, 'Leave it empty'],
  [/(?:--[a-z]+ (?:"[^"]*"|[^\s()]+) )+\(([^()]*)\)/g, '$1'],
  [/with --table, by its file or a coefficient/g, 'under “Table”'],
  [/ \(--[a-z]+ [^()]*\)|, as in --[a-z]+ "[^"]*"/g, ''],
  [/give it as --sample \S+?(?=\.$)/g, 'set the option "sample"'],
  [/Beside "table", add .*/g, 'Open the file to answer that.'],
  [/, or give (?:one its own file, as in )?coefficients: \{.*\}/g, ', or add a table that has it'],
  [/, as in (rename|units): \{[^{}]*\}/g, ' with the option "$1"'],
  [/set aero\.forces: (\w+)/g, 'set the option "forces" to $1'],
  [/with "fix"/g, 'with the option "fix"'],
  [/check "where", "fix", "zone" and "case"/g, 'check the reading options'],
  [/([Ss])et plan\.margins to auto/g, '$1elect plan.margins'],
  [/rename "glider" to "aircraft", and add engine\.thrust/g, 'add one under Vehicle'],
  [/ask for objective: range/g, 'plan for the longest range'],
  [/the last segment’s "to"/g, 'where the last segment ends'],
  [/a sum under "reads"/g, 'a sum that a facility reads'],
  [/Set "candidates" to say/g, 'Give a facility’s settings to say'],
  [/under "define"/g, 'under Definitions'],
  [/under "constraints"/g, 'under Limits along the flight'],
  [
    /give setups, or setupCost and setupPer, but not both; setups/g,
    'give one set-up cost or nested ones, but not both; nested ones',
  ],
  [/add setupPer to say/g, 'say, under “A set-up for each”,'],
  [/add sweep to say/g, 'say, under “Sold as”,'],
  [/in cost or sweepCost/g, 'in the cost of a point or a sweep'],
  [/give isp or fuelFlow/g, 'give engine.isp or engine.fuelFlow'],
  [/with isp \(s\) or fuelFlow \(kg\/s\)/g, 'with engine.isp or engine.fuelFlow'],
  [/cg and momentReference/g, 'pitch.cg and pitch.momentReference'],
  [/measurements\.\d+\.rulings\.\d+/g, 'A ruling'],
];

const OPTION = /[Tt]he option "([a-z]+)"/y;
const FILE = /^([^:\n]+\.\w+): /;
const NEXT_WORD = /[\p{L}\p{N}_]+|[^\p{L}\p{N}_]+/uy;

/** Every key of more than one part that leads to a field, as messages spell it. */
export function keysOf(places: readonly Place[], template?: string): Map<string, KeyPath> {
  const keys = new Map<string, KeyPath>();
  for (const { path } of places) {
    for (let length = 2; length <= path.length; length++) {
      const key = path.slice(0, length);
      keys.set(key.join('.'), key);
      if (key[0] === template && length > 2) keys.set(key.slice(1).join('.'), key);
    }
  }
  return keys;
}

/** The longest key that starts at `start`, and where it ends. Positions within a list are taken with it. */
function keyAt(text: string, start: number, keys: ReadonlyMap<string, KeyPath>) {
  if (!/^[a-z]+\.\S/.test(text.slice(start, start + 20)) || /[\w./-]/.test(text[start - 1] ?? ''))
    return undefined;
  for (let end = Math.min(text.length, start + 200); end > start; end--) {
    const path = /[\p{L}\p{N}_]/u.test(text[end] ?? '') ? undefined : keys.get(text.slice(start, end));
    if (!path) continue;
    const [rest] = /^(?:\.\w+)*/.exec(text.slice(end)) ?? [''];
    return { path: [...path, ...rest.split('.').slice(1)], end: end + rest.length };
  }
  return undefined;
}

/** A message in the words of the screen, with each key that has a field replaced by that field's name. */
export function reword(
  message: string,
  places: readonly Place[],
  keys: ReadonlyMap<string, KeyPath>,
): Phrase[] {
  const text = REWORDINGS.reduce((said, [pattern, words]) => said.replace(pattern, words), message);
  const file = FILE.exec(text)?.[1];
  const phrases: Phrase[] = [];
  for (let at = 0; at < text.length;) {
    OPTION.lastIndex = NEXT_WORD.lastIndex = at;
    const [mention = '', option = ''] = OPTION.exec(text) ?? [];
    const key = keyAt(text, at, keys);
    const [spec, place] = [own(OPTIONS, option), key && placeOf(places, key.path)];
    if (spec) {
      phrases.push({ text: spec.label, option: option as OptionKey, file });
      at += mention.length;
    } else if (key && place) {
      phrases.push({ text: place.name, path: key.path });
      at = key.end;
    } else {
      const [word] = NEXT_WORD.exec(text) ?? [text.slice(at)];
      const last = phrases.at(-1);
      if (last && !last.path && !last.option) last.text += word;
      else phrases.push({ text: word });
      at += word.length;
    }
  }
  return phrases;
}

const FORCE_NAMES = { CL: 'lift', CD: 'drag', CN: 'normal force', CA: 'axial force', CM: 'pitching moment' };

/** `drag table` */
export const tableWanted = (coefficient: string) => `${own(FORCE_NAMES, coefficient) ?? coefficient} table`;
