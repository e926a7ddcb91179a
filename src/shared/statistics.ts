/** The value that a standard normal variable stays below with this probability, which must be from 0.5 to 1 − 1e-9. */
export function normalQuantile(probability: number): number {
  // Newton's method on Φ(x) = ½ + φ(x) (x + x³/3 + x⁵/15 + …). It is concave, so no step overshoots.
  let x = 0;
  for (let step = 0; step < 50; step++) {
    let series = 0;
    for (let term = x, n = 3; term > 1e-17 * series; term *= (x * x) / n, n += 2) series += term;
    x += (probability - 0.5) * Math.sqrt(2 * Math.PI) * Math.exp((x * x) / 2) - series;
  }
  return x;
}

const Z95 = 1.959964;

/** Wilson's 95% interval for a rate. Unlike the usual one, it has a width when all trials succeed. */
export function rateInterval(successes: number, trials: number): [low: number, high: number] {
  const spread = Z95 * Math.sqrt((successes * (trials - successes)) / trials + Z95 ** 2 / 4);
  const end = (sign: number) => (successes + Z95 ** 2 / 2 + sign * spread) / (trials + Z95 ** 2);
  return [successes === 0 ? 0 : end(-1), successes === trials ? 1 : end(1)];
}

/** The first of `sorted` that at least `share` of them do not come after. */
export const atShare = <Item>(sorted: ArrayLike<Item>, share: number): Item =>
  sorted[Math.max(0, Math.ceil(share * sorted.length - 1e-9) - 1)];
