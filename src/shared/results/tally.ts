import type { Tally, UpdateReport } from './design';

/** Of one round, or of all. A report without tallies lists every value, so they can be counted. */
export function tallyOf({ rounds, residuals }: UpdateReport, round?: number): Tally {
  const within = <One extends { round: number }>(items: One[]) =>
    items.filter((one) => one.round === (round ?? one.round));
  const [listed, tallies] = [within(residuals), within(rounds)];
  const outliers = listed.filter(({ outlier }) => outlier);
  const total = (key: keyof Tally, otherwise: number) =>
    tallies.every((one) => key in one) ? tallies.reduce((sum, one) => sum + (one[key] ?? 0), 0) : otherwise;
  return {
    values: total('values', listed.length),
    outliers: total('outliers', outliers.length),
    leftOut: total('leftOut', outliers.filter(({ used }) => !used).length),
    excluded: total('excluded', 0),
  };
}
