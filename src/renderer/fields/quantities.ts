import { DEGREES_IN_A_RADIAN } from '../../shared/numbers';

const [FOOT, POUND, POUND_FORCE] = [0.3048, 0.45359237, 4.4482216152605];

/** Units of one kind, each as a multiple of the first, which is the one that a template uses. */
const KINDS = [
  { m: 1, km: 1000, cm: 0.01, mm: 0.001, ft: FOOT, kft: 1000 * FOOT, nmi: 1852 },
  { 'm²': 1, 'cm²': 1e-4, 'ft²': FOOT ** 2 },
  { kg: 1, t: 1000, lb: POUND },
  { 'kg m²': 1, 'slug ft²': POUND_FORCE * FOOT },
  { s: 1, min: 60, h: 3600 },
  { 'm/s': 1, 'km/s': 1000, 'km/h': 1 / 3.6, kt: 1852 / 3600, 'ft/s': FOOT },
  { 'kg/s': 1, 'kg/h': 1 / 3600, 'lb/h': POUND / 3600 },
  { N: 1, kN: 1000, MN: 1e6, lbf: POUND_FORCE },
  { Pa: 1, kPa: 1000, MPa: 1e6, psf: POUND_FORCE / FOOT ** 2 },
  { 'W/m²': 1, 'kW/m²': 1000, 'MW/m²': 1e6, 'W/cm²': 1e4 },
  { '°': 1, deg: 1, rad: DEGREES_IN_A_RADIAN },
  { '°/s': 1, 'deg/s': 1, 'rad/s': DEGREES_IN_A_RADIAN },
].map((kind) => new Map<string, number>(Object.entries(kind)));

/** In place of a unit: whichever a template uses for the kind of thing that was typed. */
export const TEMPLATE_UNITS = 'SI';

/** `0,500` is a decimal comma, and no thousands. */
const GROUPED = String.raw`[1-9]\d{0,2}(?:[,\u00a0\u202f ]\d{3})+(?!\d)`;
const AMOUNT = new RegExp(
  String.raw`^(?:[$€£]\s*|Mach\s+)?([+-]?(?:(?:${GROUPED}|\d+)\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)\s*([\p{L}°%$€£][\p{L}²/^2 ]*)?$`,
  'u',
);
const GROUPS_AND_BRACKETS = new RegExp(String.raw`[()]|(?<![\p{L}\d_.])${GROUPED}`, 'gu');
const SIGNS = new Map(Object.entries({ '−': '-', '≤': '<=', '≥': '>=', '×': '*' }));

export const tidy = (value: number) => Number(value.toPrecision(14));
export const plainSigns = (text: string) => text.replace(/[−≤≥×]/g, (sign) => SIGNS.get(sign) ?? sign);
const ungrouped = (digits: string) => digits.replace(/[,\s]/g, '');
const spelt = (unit: string) => unit.trim().replace(/\^?2$/, '²');
const kindOf = (unit: string) => KINDS.find((kind) => kind.has(spelt(unit)));

/** What a field in `unit` converts from. */
export const unitsLike = (unit: string) => [...(kindOf(unit)?.keys() ?? [unit])];

/** The unit of a number that was typed with one. */
export const unitTyped = (text: string) => AMOUNT.exec(plainSigns(text))?.[2];

function factorFrom(typed: string, unit = ''): number | undefined {
  if (spelt(typed) === spelt(unit) || /^[$€£]$/.test(typed)) return 1;
  if (typed === '%') return unit === '' ? 0.01 : undefined;
  const kind = kindOf(typed);
  const [from, to] = [kind?.get(spelt(typed)), unit === TEMPLATE_UNITS ? 1 : kind?.get(spelt(unit))];
  return from && to && from / to;
}

/** A number as the screens print one, such as `−120,000` or `2 km`, in `unit`. Undefined for anything else. */
export function readNumber(text: string, unit?: string): number | undefined {
  const [, digits, typed] = AMOUNT.exec(plainSigns(text.trim())) ?? [];
  const factor = typed === undefined ? 1 : factorFrom(typed, unit);
  if (digits === undefined || factor === undefined) return undefined;
  const value = Number(ungrouped(digits));
  if (!Number.isFinite(value * factor)) return undefined;
  return factor === 1 ? value : tidy(value * factor);
}

/** With all its digits, so that it reads back the same. */
export function writeNumber(value: number): string {
  const isLong = Math.abs(value) >= 1e4 && Math.abs(value) < 1e15;
  return isLong
    ? String(value).replace(/\d+/, (whole) => Number(whole).toLocaleString('en-US'))
    : String(value);
}

/** A formula without the marks of thousands. Inside brackets a comma parts arguments, and stays. */
export function plainFormula(text: string): string {
  let depth = 0;
  return plainSigns(text).replace(GROUPS_AND_BRACKETS, (found) => {
    depth += found === '(' ? 1 : found === ')' ? -1 : 0;
    return depth === 0 ? ungrouped(found) : found;
  });
}
