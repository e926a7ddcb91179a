import { extent, formatNumber } from '../../shared/numbers';
import type { Surface } from './surface';
import { stridesOf, type Grid } from './tensor-spline';

/** Of the range of the data. A smooth peak between two points rises by less. */
const TOLERATED = 0.05;
const MOST_CHECKED = 50_000;

/** Describes where a spline strays furthest beyond the two points on either side of it, if that is far. */
export function describeOvershoot(spline: Surface, { levels, values }: Grid, inputs: string[]) {
  const [min, max] = extent(values);
  const strides = stridesOf(levels.map((sites) => sites.length));
  const [place, out] = [new Float64Array(levels.length), new Float64Array(1)];
  const rounding = 1e-9 * Math.max(-min, max);
  let worst = { severity: 0, value: 0, low: 0, high: 0, place };
  const step = Math.ceil(values.length / MOST_CHECKED);
  for (let node = 0; node < values.length; node += step) {
    const indices = levels.map((sites, i) => Math.floor(node / strides[i]) % sites.length);
    levels.forEach((sites, i) => (place[i] = sites[indices[i]]));
    levels.forEach((sites, i) => {
      if (indices[i] + 1 === sites.length) return;
      const [low, high] = extent([values[node], values[node + strides[i]]]);
      place[i] = (sites[indices[i]] + sites[indices[i] + 1]) / 2;
      spline.evaluate(place, 0, out);
      const excess = Math.max(low - out[0], out[0] - high);
      // Any dip below zero matters in data that has none, such as drag.
      const severity = excess / (max - min) + (min > 0 && out[0] < 0 ? 1 : 0);
      if (excess > rounding && severity > worst.severity) {
        worst = { severity, value: out[0], low, high, place: place.slice() };
      }
      place[i] = sites[indices[i]];
    });
  }
  if (worst.severity <= TOLERATED) return undefined;
  const where = inputs.map((name, i) => `${name} ${formatNumber(worst.place[i])}`).join(', ');
  const [value, low, high] = [worst.value, worst.low, worst.high].map((number) => formatNumber(number));
  return `the spline overshoots: at ${where} it gives ${value}, between points of ${low} and ${high}. Add points there, or use fit: monotone`;
}
