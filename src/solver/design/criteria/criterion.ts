/** What a design is to minimise. It is never negative. */
export interface Criterion {
  /** Makes `chosen` the present design and returns its objective. Small changes are cheap. */
  select(chosen: readonly number[]): number;
  /** The objective of the present design with one more candidate. */
  valueWith(candidate: number): number;
  /** Multiplications done so far: a clock that reads the same on every machine. */
  readonly work: number;
  /** The most points that it can weigh at once. */
  readonly capacity: number;
  /** A gain below this is lost in the criterion's own error. */
  readonly resolution: number;
}

export interface Design {
  chosen: number[];
  objective: number;
}

/** The objective without each of `items` in turn. Halving lets the criterion reuse most of each selection. */
export function valuesWithout(
  criterion: Criterion,
  kept: readonly number[],
  items: readonly number[],
): number[] {
  if (items.length <= 1) return items.map(() => criterion.select(kept));
  const [first, second] = [items.slice(0, items.length >> 1), items.slice(items.length >> 1)];
  return [
    ...valuesWithout(criterion, [...kept, ...second], first),
    ...valuesWithout(criterion, [...kept, ...first], second),
  ];
}
