import { isSetting, STANDARD_AXES, standardName, tidyUnit } from './vocabulary';
import { parseNumber } from '../cells/numbers';
import type { Condition } from './part';

const HIGHEST_MACH = 50;
const NUMBER = String.raw`[+-]?(?:\d+(?:[.,]\d+|\.)?|\.\d+)(?: ?[eE] ?[+-]?\d+)?`;
const NAME = String.raw`mach (?:number|no\.?)|angle of attack|[\p{L}∞][\p{L}_∞]*?`;
const UNIT_AFTER = String.raw`°|(?:deg(?:rees?)?|rad(?:ians?)?|kg|g|lbm?|k?m|ft|k?N)(?![\p{L}]|\s*[=:])`;
/** A range or a list describes a sweep, not a setting. */
const GOES_ON = String.raw`\s*(?:to\b|and\b|[-–…/]|\.\.|,)\s*[+-]?\.?\d|\s*to\b`;
const STATEMENT = new RegExp(
  String.raw`(?<![\p{L}\d/*])(${NAME})\s*(?:[([]([^()[\]]{1,12})[)\]])?([\s_]*[=:]?\s*)(${NUMBER})(?!\.?\d)(?:\s*(${UNIT_AFTER}))?(${GOES_ON})?`,
  'giu',
);

/**
 * The settings that lines of text state, such as `M=0.15` or `Mach 0.8, flap = 10`. In a `title`, which is
 * short and written to tell parts apart, `M0.8` counts too. One that is given two values is left out.
 */
export function conditionsIn(lines: readonly string[], title = false): Condition[] {
  const found = new Map<string, Condition | undefined>();
  for (const line of lines) {
    const text = line.slice(0, 500).replace(/\s+/g, ' ');
    for (const [, written, bracketed, link, number, after, goesOn] of text.matchAll(STATEMENT)) {
      const standard = standardName(written) ?? '';
      const name = STANDARD_AXES.includes(standard) ? standard : isSetting(written) ? written : undefined;
      const value = parseNumber(number.replaceAll(' ', '').replace(',', '.'));
      const unit = tidyUnit(bracketed ?? after);
      const stated = /[=:]/.test(link) || title || (link !== '' && /^mach/i.test(written));
      if (name === undefined || !stated || goesOn || Number.isNaN(value)) continue;
      if (name === 'mach' && (written === 'm' || unit || value < 0 || value > HIGHEST_MACH)) continue;
      const contradicts = found.has(name) && found.get(name)?.value !== value;
      found.set(name, contradicts ? undefined : { name, value, unit });
    }
  }
  return [...found.values()].filter((condition) => condition !== undefined);
}

/** `earlier` still holds where `later` says nothing. */
export function updateConditions(earlier: readonly Condition[], later: readonly Condition[]): Condition[] {
  return [...new Map([...earlier, ...later].map((condition) => [condition.name, condition])).values()];
}
