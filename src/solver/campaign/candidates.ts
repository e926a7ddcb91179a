import { combinations, extent, formatNumber, linspace } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { own } from '../../shared/records';
import type { DesignCandidate, Measurement, TestPoint } from '../../shared/results/design';
import { MAX_CANDIDATES } from '../../shared/study/campaign';
import { type Campaign } from './campaign';
import { isMach, offersOf, type Facility, type Stated } from './facilities';
import { squaredDistance } from './prices';

/** In lengths: how nearly a typed value must match a candidate's, and a measurement its planned point. */
const [TYPED_TOLERANCE, MEASURED_TOLERANCE] = [0.005, 0.1];

/** Each input's history on the plan that the round is for. */
export type Flown = Readonly<Record<string, readonly number[]>>;

export interface Candidate extends DesignCandidate {
  /** In lengths, over all the study's inputs. NaN along one that the facility does not have. */
  position: number[];
}

const tooMany = (count: number) =>
  `this makes ${formatNumber(count, 6)} candidates, and the limit is ${MAX_CANDIDATES}; use fewer values`;

/** The values that a facility offers of one input, if the study states them. */
function statedValues(campaign: Campaign, facility: Facility, input: string): number[] | undefined {
  const setting = facility.settings.get(input);
  if (!setting) return undefined;
  const { value, path } = setting;
  if (typeof value === 'number' || Array.isArray(value))
    return [...new Set([value].flat())].sort((a, b) => a - b);
  const { from, to, count } = value;
  if (to < from) throw new InputError({ message: '"to" is below "from"; swap them', path });
  if (count !== undefined && value.step !== undefined)
    throw new InputError({ message: 'give count or step, not both', path });
  if (count !== undefined) return [...new Set(linspace(from, to, count))];
  const step = value.step ?? roundStep(campaign.length(input) / 3);
  const steps = Math.floor((to - from) / step + 1e-9);
  if (steps >= MAX_CANDIDATES) throw new InputError({ message: tooMany(steps + 1), path });
  const values = Array.from({ length: steps + 1 }, (_, i) => inSteps(from + i * step, step));
  return value.step === undefined && to - values[steps] > 1e-6 * step ? [...values, to] : values;
}

/** Rounded in units of the step, so that 0.1 × 3 is 0.3 and −0.3 + 0.1 × 3 is 0. */
function inSteps(value: number, step: number): number {
  return Number(value.toFixed(Math.min(100, Math.max(0, 9 - Math.floor(Math.log10(step)))))) + 0;
}

/** The largest of 1, 2, 5, 10, … that is not above `most`. */
function roundStep(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
}

/** The next of 1, 2, 2.5, 5, 10, … above `step`. */
function coarser(step: number): number {
  const power = 10 ** Math.floor(Math.log10(step * (1 + 1e-9)));
  return power * ([2, 2.5, 5].find((digit) => digit * power > step * (1 + 1e-9)) ?? 10);
}

/** An input's settings where the study states none: every multiple of a round step over a range. */
class DefaultSettings {
  values: number[];
  private origin: number;
  private step: number;
  private readonly range: [min: number, max: number];

  /** The paper's candidates are its grid. Otherwise the range grows to take in `flown`, within the tables. */
  constructor(
    campaign: Campaign,
    private readonly input: string,
    flown: readonly number[] = [],
  ) {
    const { values, width } = campaign.axis(input);
    const [from, to] = extent(values);
    const spacing = values.length > 1 ? values[1] - values[0] : width;
    // A grid that is round already keeps its values, which a study may have forced or forbidden.
    const unit = 10 ** Math.floor(Math.log10(spacing) - 1 + 1e-9);
    const isRound = [from, spacing].every(
      (value) => Math.abs(value / unit - Math.round(value / unit)) < 1e-6,
    );
    [this.origin, this.step] = isRound
      ? [from, Math.round(spacing / unit) * unit]
      : [0, coarser(spacing / 1.2)];
    const isPaper = campaign.study.design.criterion === 'hdsa';
    const [least, most] = campaign.coefficients.reduce(
      ([least, most], { inputs, nominal }) => {
        const [min, max] = nominal.dataRange?.[inputs.indexOf(input)] ?? [least, most];
        return [Math.max(least, min), Math.min(most, max)];
      },
      [-Infinity, Infinity],
    );
    const stated = campaign.study.sensitivity.grid.get(input);
    const [low, high] = extent(isPaper ? [] : flown);
    this.range = [
      stated?.from ?? Math.min(from, Math.max(least, low - this.step / 2)),
      stated?.to ?? Math.max(to, Math.min(most, high + this.step / 2)),
    ];
    const round = this.multiples();
    this.values = isPaper || round.length < Math.min(2, values.length) ? this.runnable(values) : round;
  }

  thin(): void {
    this.origin = 0;
    for (const { length } = this.values; this.values.length >= length; this.values = this.multiples())
      this.step = coarser(this.step);
  }

  private multiples(): number[] {
    const { origin, step, range } = this;
    const [first, last] = [
      Math.ceil((range[0] - origin) / step - 1e-9),
      Math.floor((range[1] - origin) / step + 1e-9),
    ];
    const count = Math.min(Math.max(0, last - first + 1), MAX_CANDIDATES + 1);
    return this.runnable(Array.from({ length: count }, (_, i) => inSteps(origin + (first + i) * step, step)));
  }

  /** The sensitivity grid may start at Mach 0, where nothing can be measured. */
  private runnable(values: number[]): number[] {
    return isMach(this.input) && values.some((value) => value > 0)
      ? values.filter((value) => value > 0)
      : values;
  }
}

/** Each facility's values of each of its inputs. A default grid that is too fine is thinned, not refused. */
function facilityAxes(campaign: Campaign, flown: Flown, warnings: string[]): number[][][] {
  const { facilities } = campaign;
  const axes = facilities.map((facility) =>
    facility.inputs.map((input) => {
      const values = statedValues(campaign, facility, input);
      return values ? { values } : new DefaultSettings(campaign, input, own(flown, input));
    }),
  );
  const defaults = axes.flat().filter((axis) => axis instanceof DefaultSettings);
  const total = () =>
    axes.reduce((sum, own) => sum + own.reduce((count, { values }) => count * values.length, 1), 0);
  const wanted = total();
  while (total() > MAX_CANDIDATES) {
    const longest = defaults.toSorted((a, b) => b.values.length - a.values.length).at(0);
    if (!longest || longest.values.length <= 3) {
      const path = facilities[0].name === null ? ['design', 'candidates'] : ['facilities'];
      throw new InputError({ message: tooMany(wanted), path });
    }
    longest.thin();
  }
  if (total() < wanted) {
    warnings.push(
      `The sensitivity grid has ${wanted} points, so the design chose among ${total()} over the same ranges. ` +
        'Set design.candidates to say which can be run.',
    );
  }
  return axes.map((own) => own.map(({ values }) => values));
}

/** Everything that could be measured this round, each marked with what the study and earlier rounds say of it. */
export class Candidates {
  readonly all: Candidate[];
  readonly warnings: string[] = [];
  private readonly done: (TestPoint & Partial<Measurement>)[];

  constructor(
    private readonly campaign: Campaign,
    measurements: readonly Measurement[],
    flown: Flown,
  ) {
    this.done = [...campaign.tabulated, ...measurements];
    const axes = facilityAxes(campaign, flown, this.warnings);
    const grids = campaign.facilities.flatMap((facility, f) =>
      combinations(axes[f]).map((at) => this.create(facility, at)),
    );
    this.all = grids.filter((candidate) => this.hasModel(candidate));
    if (this.all.length < grids.length)
      this.warnings.push(
        `${grids.length - this.all.length} candidates were left out: the model has no value there.`,
      );
    this.markForbidden();
    this.markMeasured();
    for (const { value, path, facility } of offersOf(campaign.study))
      value.forced.forEach((point, i) =>
        this.force({ value: point, path: [...path, 'forced', i] }, facility),
      );
  }

  private create(facility: Facility, at: number[]): Candidate {
    const inputs = Object.fromEntries(facility.inputs.map((input, a) => [input, at[a]]));
    return {
      inputs,
      facility: facility.name,
      cost: facility.cost(at),
      state: 'free',
      position: this.locate(inputs),
    };
  }

  private locate(inputs: TestPoint['inputs']): number[] {
    return [...this.campaign.lengths].map(([input, length]) => (own(inputs, input) ?? NaN) / length);
  }

  private hasModel({ inputs, facility }: TestPoint): boolean {
    return this.campaign.facility(facility).measures.every((k) => {
      const coefficient = this.campaign.coefficients[k];
      return Number.isFinite(coefficient.deviation(coefficient.inputs.map((input) => inputs[input])));
    });
  }

  private rulesAgainst({ inputs, facility }: TestPoint) {
    return this.campaign.facility(facility).forbidden.filter(({ value: rule }) => {
      for (const [input, match] of rule) {
        const value = own(inputs, input) ?? NaN;
        const length = this.campaign.length(input);
        const [min, max, slack] =
          typeof match === 'number'
            ? [match, match, TYPED_TOLERANCE * length]
            : [match.min ?? -Infinity, match.max ?? Infinity, 1e-9 * length];
        if (!(value >= min - slack && value <= max + slack)) return false;
      }
      return true;
    });
  }

  private markForbidden(): void {
    const idle = new Set(
      this.campaign.facilities.flatMap(({ forbidden }) => forbidden.map(({ path }) => path.join('.'))),
    );
    for (const candidate of this.all) {
      for (const { path } of this.rulesAgainst(candidate)) {
        candidate.state = 'forbidden';
        idle.delete(path.join('.'));
      }
    }
    for (const key of idle) this.warnings.push(`${key} matches no candidate, so it forbids nothing.`);
  }

  /** Whether `point` gave everything that `facility` would measure. One that names no facility counts for all. */
  private covers(point: (typeof this.done)[number], facility: string | null): boolean {
    if (point.facility !== null && point.facility !== facility) return false;
    const { values } = point;
    const { coefficients } = this.campaign;
    return (
      !values ||
      this.campaign.facility(facility).measures.every((k) => Object.hasOwn(values, coefficients[k].name))
    );
  }

  private markMeasured(): void {
    for (const { name } of this.campaign.facilities) {
      const offered = this.all.filter(({ facility }) => facility === name);
      for (const point of this.done.filter((one) => this.covers(one, name))) {
        const twin = nearest(offered, this.locate(point.inputs), MEASURED_TOLERANCE);
        if (twin) twin.state = 'measured';
      }
    }
  }

  /** The point as `facility` would run it, or why it cannot. */
  private asRunBy(facility: Facility, point: ReadonlyMap<string, number>): Candidate | string {
    const at: number[] = [];
    for (const input of facility.inputs) {
      const offered = statedValues(this.campaign, facility, input);
      const value = point.get(input) ?? (offered?.length === 1 ? offered[0] : undefined);
      if (value === undefined) return `give a value of ${input}`;
      const slack = TYPED_TOLERANCE * this.campaign.length(input);
      const setting = facility.settings.get(input)?.value;
      const listed = offered?.find((other) => Math.abs(other - value) <= slack);
      const sweeps = typeof setting === 'object' && 'from' in setting;
      const possible =
        !offered || listed !== undefined || (sweeps && value >= setting.from && value <= setting.to);
      if (!possible && facility.name !== null) {
        const choices = sweeps ? `${setting.from} to ${setting.to}` : offered.slice(0, 12).join(', ');
        return `${facility.name} cannot run ${input} ${value}, only ${choices}`;
      }
      at.push(sweeps ? value : (listed ?? value));
    }
    const candidate = this.create(facility, at);
    const rule = this.rulesAgainst(candidate).at(0);
    if (rule) return `${rule.path.join('.')} forbids this point; take out one or the other`;
    return this.hasModel(candidate) ? candidate : 'the model has no value at this point';
  }

  /** A point forced under `design` goes to the facility that measures most there, and then the cheapest. */
  private force({ value: point, path }: Stated<ReadonlyMap<string, number>>, name: string | null): void {
    const { campaign } = this;
    const offers = campaign.facilities
      .filter((facility) => name === null || facility.name === name)
      .map((facility) => this.asRunBy(facility, point));
    const reach = ({ facility }: Candidate) => campaign.facility(facility).measures.length;
    const [wanted] = offers
      .filter((offer) => typeof offer !== 'string')
      .sort((a, b) => reach(b) - reach(a) || a.cost - b.cost);
    if (!wanted) throw new InputError({ message: [...new Set(offers)].join('; '), path });

    const isMeasured = this.done.some(
      (one) =>
        this.covers(one, wanted.facility) &&
        squaredDistance(this.locate(one.inputs), wanted.position) <= MEASURED_TOLERANCE ** 2,
    );
    if (isMeasured) return;
    const offered = this.all.filter(({ facility }) => facility === wanted.facility);
    const twin = nearest(offered, wanted.position, TYPED_TOLERANCE);
    if (twin) twin.state = 'forced';
    else this.all.push({ ...wanted, state: 'forced' });
  }
}

function nearest(candidates: Candidate[], position: number[], within: number): Candidate | undefined {
  let [found, least]: [Candidate | undefined, number] = [undefined, within ** 2];
  for (const candidate of candidates) {
    const distance = squaredDistance(candidate.position, position);
    if (distance <= least) [found, least] = [candidate, distance];
  }
  return found;
}
