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
  // In units of the step, so that 0.1 × 3 is 0.3 and −0.3 + 0.1 × 3 is 0.
  const digits = Math.min(100, Math.max(0, 9 - Math.floor(Math.log10(step))));
  const values = Array.from({ length: steps + 1 }, (_, i) => Number((from + i * step).toFixed(digits)) + 0);
  return value.step === undefined && to - values[steps] > 1e-6 * step ? [...values, to] : values;
}

/** The largest of 1, 2, 5, 10, … that is not above `most`. */
function roundStep(most: number): number {
  const power = 10 ** Math.floor(Math.log10(most));
  return power * ([5, 2].find((digit) => digit * power <= most) ?? 1);
}

/** The sensitivity grid may start at Mach 0, where nothing can be measured. */
function gridValues(campaign: Campaign, input: string): number[] {
  const { values } = campaign.axis(input);
  return values.filter((value) => value > 0 || !isMach(input) || values.every((other) => other <= 0));
}

/** Each facility's values of each of its inputs. A default grid that is too fine is thinned, not refused. */
function facilityAxes(campaign: Campaign, warnings: string[]): number[][][] {
  const { facilities } = campaign;
  const stated = facilities.map((facility) =>
    facility.inputs.map((input) => statedValues(campaign, facility, input)),
  );
  const axes = stated.map((own, f) =>
    own.map((values, a) => values ?? gridValues(campaign, facilities[f].inputs[a])),
  );
  const defaults = axes.flatMap((own, f) => own.filter((_, a) => stated[f][a] === undefined));
  const total = () =>
    axes.reduce((sum, own) => sum + own.reduce((count, { length }) => count * length, 1), 0);
  const wanted = total();
  while (total() > MAX_CANDIDATES) {
    const longest = defaults.reduce((top, values) => (values.length > top.length ? values : top), []);
    if (longest.length <= 3) {
      const path = facilities[0].name === null ? ['design', 'candidates'] : ['facilities'];
      throw new InputError({ message: tooMany(wanted), path });
    }
    longest.splice(0, Infinity, ...linspace(...extent(longest), Math.ceil(longest.length * 0.7)));
  }
  if (total() < wanted) {
    warnings.push(
      `The sensitivity grid has ${wanted} points, so the design chose among ${total()} over the same ranges. ` +
        'Set design.candidates to say which can be run.',
    );
  }
  return axes;
}

/** Everything that could be measured this round, each marked with what the study and earlier rounds say of it. */
export class Candidates {
  readonly all: Candidate[];
  readonly warnings: string[] = [];
  private readonly done: (TestPoint & Partial<Measurement>)[];

  constructor(
    private readonly campaign: Campaign,
    measurements: readonly Measurement[],
  ) {
    this.done = [...campaign.tabulated, ...measurements];
    const axes = facilityAxes(campaign, this.warnings);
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
