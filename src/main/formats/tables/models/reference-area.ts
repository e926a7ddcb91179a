import type { VehicleData } from '../../../../shared/table';
import { toSi } from './units';

/** Titles and comments stand at the top. */
const HEAD = 4000;
/** `ref. area: 500.000[m**2]` or `Sref = 300 ft2`. A number with a comma could be read in two ways, and is not taken. */
const AREA =
  /(?<![\p{L}\d])(?:ref(?:erence|\.)?[ _]{0,3}area|s_?ref)[ \t]{0,20}[:=][ \t]{0,20}(\d+\.?\d*(?:e[+-]?\d+)?)[ \t]{0,3}[[(]?([a-z]{1,2})(?:(?:\*\*|\^)?2|²)(?!\d)/giu;

/** The reference area that a text table states with its unit, if it states just one. */
export function statedVehicle(text: string): VehicleData | undefined {
  const found = [...text.slice(0, HEAD).matchAll(AREA)].map(([, value, unit]) =>
    toSi(Number(value), `${unit}2`, 'area'),
  );
  const [area, ...others] = new Set(found);
  return area && Number.isFinite(area) && others.length === 0 ? { area } : undefined;
}
