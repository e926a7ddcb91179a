import { own } from '../records';
import type { DesignResult, FacilityTerms, PointDetails, SetupBought, TestPoint } from './design';

/** What a design buys as one: a point, or a whole sweep. Its `inputs` are those that it holds fixed. */
export interface Purchase extends TestPoint, Omit<PointDetails, 'predicted' | 'uncertainty'> {
  /** The input that it sweeps, with its values. */
  along?: { input: string; values: number[] };
  /** Positions in `design.points`. */
  points: number[];
  /** How often it is run. `cost` covers them all. */
  repeats: number;
}

export function termsOf({ facilities }: DesignResult, facility: string | null): Required<FacilityTerms> {
  const terms = facilities.find(({ name }) => name === facility) ?? { name: facility, setupPer: null };
  return { setups: terms.setupPer === null ? [] : [terms.setupPer], sweep: null, repeats: 1, ...terms };
}

export function purchases(design: DesignResult): Purchase[] {
  const bought: Purchase[] = [];
  design.details.forEach(({ facility, sweep, cost, setupCost, forced, priority, gain, contribution }, i) => {
    const details = { facility, sweep, cost, setupCost, forced, priority, gain, contribution };
    const { sweep: input, repeats } = termsOf(design, facility);
    const [point, last] = [design.points[i], bought.at(-1)];
    if (input === null) return bought.push({ ...details, inputs: point, points: [i], repeats });
    const { [input]: value, ...inputs } = point;
    if (!last?.along || last.sweep !== sweep)
      return bought.push({ ...details, inputs, points: [i], repeats, along: { input, values: [value] } });
    last.points.push(i);
    last.along.values.push(value);
    last.cost += cost;
    last.gain = (last.gain ?? 0) + (gain ?? 0);
  });
  return bought;
}

/** The first release left each set-up's cost on one of its points. */
export function setupsBought(design: DesignResult): SetupBought[] {
  return (
    design.setups ??
    design.details.flatMap(({ facility, setupCost: cost }, i) => {
      const settings = termsOf(design, facility).setups.map((input) => [input, own(design.points[i], input)]);
      return cost > 0 ? { facility, inputs: Object.fromEntries(settings), cost } : [];
    })
  );
}

/** The one step between rising values, if they have one. */
export function stepOf(values: readonly number[]): number | undefined {
  const step = (values[values.length - 1] - values[0]) / (values.length - 1);
  const even = values.every((value, i) => Math.abs(value - values[0] - i * step) <= 1e-9 * step);
  return even ? Number(step.toPrecision(12)) : undefined;
}

export const hasSweeps = ({ details }: DesignResult, facility?: string) =>
  details.some((one) => one.sweep !== undefined && (facility === undefined || one.facility === facility));
