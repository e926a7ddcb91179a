import { linspace } from '../../shared/numbers';
import type { Random } from '../../shared/random';
import { nearestValue } from './settings';

/** Of an input's range: how far from the flight the near combinations stray. */
const STRAY = 0.08;
/** Candidates can share a set-up only if there are not too many set-ups. */
const MOST_SETUP_VALUES = 30;
const MOST_DRAWS_EACH = 10;

export interface Axis {
  /** Rising. */
  values: readonly number[];
  /** The input's history on the plan, if there is one to go by. */
  flown?: readonly number[];
  needsSetup: boolean;
}

/**
 * About `count` combinations of the axes' values, in order, drawn without listing the rest. Each starts from a moment of
 * the flight and has some of its inputs set anywhere, so that they run from close along the path to evenly spread.
 */
export function shortlist(axes: readonly Axis[], count: number, random: Random): number[][] {
  const offered = axes.map(({ values, needsSetup }) =>
    needsSetup && values.length > MOST_SETUP_VALUES
      ? linspace(0, values.length - 1, MOST_SETUP_VALUES).map((place) => values[Math.round(place)])
      : values,
  );
  const found = new Map<string, number[]>();
  for (let draw = 0; found.size < count && draw < MOST_DRAWS_EACH * count; draw++) {
    const [moment, looseness] = [random.uniform(), random.uniform() ** 2];
    const at = offered.map((values, a) => {
      const { flown } = axes[a];
      if (!flown?.length || random.uniform() < looseness) return values[random.index(values.length)];
      const stray = STRAY * (values[values.length - 1] - values[0]) * random.normal();
      return nearestValue(values, flown[Math.floor(moment * flown.length)] + stray);
    });
    found.set(at.join(), at);
  }
  return [...found.values()].sort((a, b) => a.map((value, i) => value - b[i]).find(Boolean) ?? 0);
}
