import { grouped } from '../../../shared/records';
import type { Measurement } from '../../../shared/results/design';
import type { Observation } from '../../uncertainty/reading';

export interface MeasuredValue extends Observation {
  /** Its column in a results sheet. */
  name: string;
  measurement: Measurement;
}

/** At most `most` of the items, spread over all of them in no period that sweeps could share. */
export function sampleOf<Item>(items: readonly Item[], most: number): readonly Item[] {
  if (items.length <= most) return items;
  const stride = items.length / most;
  return Array.from({ length: most }, (_, i) => {
    const [from, to] = [Math.floor(i * stride), Math.floor((i + 1) * stride)];
    return items[Math.min(items.length - 1, from + Math.floor(((i * Math.SQRT2) % 1) * (to - from)))];
  });
}

/** Each row's place in the order of testing, from 1: by round, then by run where all are numbered, then as written. */
export function testingOrder(measurements: readonly Measurement[]): Map<Measurement, number> {
  const sheets = [...grouped(measurements, ({ round, entry }) => `${round} ${entry}`).values()];
  const inTurn = sheets
    .sort((a, b) => a[0].round - b[0].round)
    .flatMap((rows) =>
      rows.every(({ run }) => Number.isFinite(Number(run)))
        ? rows.sort((a, b) => Number(a.run) - Number(b.run))
        : rows,
    );
  return new Map(inTurn.map((row, i) => [row, i + 1]));
}
