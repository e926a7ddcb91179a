/** The share of its infeasibility by which a point must beat another, in one measure or the other. */
const INFEASIBILITY_MARGIN = 1e-5;
const MERIT_MARGIN = 1e-8;

/** Whether `value` is at most `limit`, up to the rounding of numbers as large as `reference`. */
export function isWithinRounding(value: number, limit: number, reference: number): boolean {
  return value - limit <= 10 * Number.EPSILON * Math.abs(reference);
}

export function improvesOn(
  infeasibility: number,
  merit: number,
  oldInfeasibility: number,
  oldMerit: number,
): boolean {
  return (
    infeasibility <= (1 - INFEASIBILITY_MARGIN) * oldInfeasibility ||
    isWithinRounding(merit, oldMerit - MERIT_MARGIN * oldInfeasibility, oldMerit)
  );
}

/** Pairs of infeasibility and merit that the iterates have left behind, and must not return to. */
export class Filter {
  private readonly pairs: number[] = [];

  add(infeasibility: number, merit: number): void {
    this.pairs.push(infeasibility, merit);
  }

  clear(): void {
    this.pairs.length = 0;
  }

  admits(infeasibility: number, merit: number): boolean {
    const { pairs } = this;
    for (let i = 0; i < pairs.length; i += 2) {
      if (!improvesOn(infeasibility, merit, pairs[i], pairs[i + 1])) return false;
    }
    return true;
  }
}
