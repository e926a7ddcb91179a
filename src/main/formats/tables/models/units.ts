export const FOOT = 0.3048;
export const SLUG = 14.593902937206364;
const [INCH, POUND] = [0.0254, 0.45359237];

/** As DAVE-ML and JSBSim spell them, in lower case and without punctuation. */
const UNITS = {
  length: { m: 1, cm: 0.01, mm: 0.001, ft: FOOT, f: FOOT, in: INCH },
  area: { m2: 1, cm2: 1e-4, ft2: FOOT ** 2, f2: FOOT ** 2, in2: INCH ** 2 },
  mass: { kg: 1, lbs: POUND, lbm: POUND, lb: POUND, slug: SLUG, sl: SLUG },
  inertia: { kgm2: 1, slugft2: SLUG * FOOT ** 2, slugf2: SLUG * FOOT ** 2, slf2: SLUG * FOOT ** 2 },
  angle: { rad: 1, deg: Math.PI / 180 },
};

export type Dimension = keyof typeof UNITS;

/** Undefined for a unit that we do not know. */
export function toSi(value: number, unit: string, dimension: Dimension): number | undefined {
  const factor = new Map(Object.entries(UNITS[dimension])).get(unit.toLowerCase().replace(/[\s*^_.-]/g, ''));
  return factor === undefined ? undefined : value * factor;
}
