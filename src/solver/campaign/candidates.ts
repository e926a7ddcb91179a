import { combinations, formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { Random } from '../../shared/random';
import { own } from '../../shared/records';
import type { DesignCandidate, Measurement, TestPoint } from '../../shared/results/design';
import { MAX_CANDIDATES } from '../../shared/study/campaign';
import { type Campaign } from './campaign';
import { offersOf, type Facility, type Stated } from './facilities';
import { squaredDistance } from './prices';
import { defaultValues, nearestValue, statedValues, type Flown } from './settings';
import { shortlist } from './shortlist';

/** In lengths: how nearly a typed value must match a candidate's, and a measurement its planned point. */
const [TYPED_TOLERANCE, MEASURED_TOLERANCE] = [0.005, 0.1];
/** A measurement further than this from a forced point was hardly meant to be that point. */
const REACHED_TOLERANCE = 0.03;
/** Of a facility with too many combinations: the points on its shortlist, and the least number of its sweeps. */
const [SHORTLISTED, LEAST_SWEEPS] = [2000, 200];
const MOST_IN_A_SWEEP = 1000;

export interface Candidate extends DesignCandidate {
  /** In lengths, over all the study's inputs. NaN along one that the facility does not have. */
  position: number[];
}

/** What is sold as one: a point, or a whole sweep. Its `inputs` and `position` are those that it holds fixed. */
export interface Lot extends TestPoint {
  /** The input that it sweeps. */
  along: string | null;
  points: Candidate[];
  /** With its repeats, and without its set-ups. */
  cost: number;
  position: number[];
  forced: boolean;
}

/** One facility's candidates. */
interface Stock {
  facility: Facility;
  /** The values of each of its inputs. */
  axes: number[][];
  /** The points of each lot, whatever their state. */
  lots: Candidate[][];
}

type Done = TestPoint & Partial<Measurement>;

const combinationCount = (axes: readonly number[][]) => axes.reduce((count, { length }) => count * length, 1);

/** Everything that could be measured this round, each marked with what the study and earlier rounds say of it. */
export class Candidates {
  readonly all: Candidate[];
  readonly forSale: Lot[];
  /** Whether combinations that the study states were left off. */
  partial = false;
  readonly warnings: string[] = [];
  private shortlisted = false;
  private readonly done: Done[];
  private readonly stocks: Stock[];

  constructor(
    private readonly campaign: Campaign,
    measurements: readonly Measurement[],
    flown: Flown,
  ) {
    this.done = [...campaign.tabulated, ...campaign.standing(measurements)];
    const grids = campaign.facilities.map((facility) =>
      facility.inputs.map(
        (input) =>
          statedValues(campaign, facility, input) ?? defaultValues(campaign, input, own(flown, input)),
      ),
    );
    const total = grids.reduce((sum, axes) => sum + combinationCount(axes), 0);
    let unmodelled = 0;
    this.stocks = campaign.facilities.map((facility, f) => {
      const lots = this.listed(facility, grids[f], flown, total <= MAX_CANDIDATES).map((at) => {
        const points = this.through(facility, grids[f], at);
        const modelled = points.filter((point) => this.hasModel(point));
        unmodelled += points.length - modelled.length;
        return modelled;
      });
      return { facility, axes: grids[f], lots: lots.filter(({ length }) => length > 0) };
    });
    if (unmodelled > 0)
      this.warnings.push(`${unmodelled} candidates were left out: the model has no value there.`);
    this.markForbidden();
    for (const stock of this.stocks) this.markMeasured(stock);
    for (const { value, path, facility } of offersOf(campaign.study))
      value.forced.forEach((point, i) =>
        this.force({ value: point, path: [...path, 'forced', i] }, facility),
      );
    this.all = this.stocks.flatMap(({ lots }) => lots.flat());
    this.forSale = this.stocks.flatMap(({ facility, lots }) =>
      lots.flatMap((lot) => this.sold(facility, lot)),
    );
  }

  /** A point of each lot: every combination, or a shortlist where there are too many. `fit` is of all facilities'. */
  private listed(facility: Facility, axes: number[][], flown: Flown, fit: boolean): number[][] {
    const { name, inputs, sweep, settings, setups } = facility;
    const { criterion, seed } = this.campaign.study.design;
    const inSweep = sweep === null ? 1 : axes[inputs.indexOf(sweep)].length;
    if (sweep !== null && inSweep > MOST_IN_A_SWEEP) {
      const message = `a sweep of ${inSweep} points is over the limit of ${MOST_IN_A_SWEEP}; use a longer step`;
      throw new InputError({ message, path: settings.get(sweep)?.path ?? ['sensitivity', 'grid', sweep] });
    }
    const held = axes.map((values, a) => (inputs[a] === sweep ? values.slice(0, 1) : values));
    const isStated = inputs.every((input) => input === sweep || settings.has(input));
    const most = Math.max(
      Math.floor(SHORTLISTED / inSweep),
      Math.min(LEAST_SWEEPS, Math.floor(MAX_CANDIDATES / inSweep)),
    );
    const count = combinationCount(held);
    if (count <= most || (fit && (isStated || criterion === 'hdsa'))) return combinations(held);
    const drawn = shortlist(
      held.map((values, a) => ({
        values,
        flown: own(flown, inputs[a]),
        needsSetup: setups.some(({ input }) => input === inputs[a]),
      })),
      most,
      new Random(seed),
    );
    this.shortlisted = true;
    this.partial ||= isStated;
    this.warnings.push(
      `${name === null ? 'The grid of candidates' : `The grid of ${name}`} has ${formatNumber(count, 12)} ${sweep === null ? 'points' : 'sweeps'}, ` +
        `so the design chose among ${drawn.length} of them, most near the flight.` +
        (isStated ? '' : ' Set "candidates" to say which can be run.'),
    );
    return drawn;
  }

  /** The points of the lot that holds the inputs at `at`. */
  private through(facility: Facility, axes: number[][], at: number[]): Candidate[] {
    const swept = facility.inputs.findIndex((input) => input === facility.sweep);
    return (swept < 0 ? [at] : axes[swept].map((value) => at.with(swept, value))).map((one) =>
      this.create(facility, one),
    );
  }

  /** A sweep skips its forbidden points, and is sold whole for as long as any of the rest is unmeasured. */
  private sold(facility: Facility, lot: Candidate[]): Lot[] {
    const points = lot.filter(({ state }) => state !== 'forbidden');
    if (points.every(({ state }) => state === 'measured')) return [];
    const inputs = this.heldBy(points[0]);
    const forced = points.some(({ state }) => state === 'forced');
    const { name, sweep } = facility;
    return [
      {
        facility: name,
        inputs,
        along: sweep,
        points,
        cost: facility.price(points),
        position: this.locate(inputs),
        forced,
      },
    ];
  }

  private heldBy({ inputs, facility }: TestPoint): TestPoint['inputs'] {
    const { sweep } = this.campaign.facility(facility);
    return Object.fromEntries(Object.entries(inputs).filter(([input]) => input !== sweep));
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
    for (const candidate of this.stocks.flatMap(({ lots }) => lots.flat())) {
      for (const { path } of this.rulesAgainst(candidate)) {
        candidate.state = 'forbidden';
        idle.delete(path.join('.'));
      }
    }
    if (this.shortlisted) return;
    for (const key of idle) this.warnings.push(`${key} matches no candidate, so it forbids nothing.`);
  }

  /** The earlier points that gave everything that `facility` would read. One that names no facility counts for all. */
  private doneFor({ name, channels }: Facility): Done[] {
    return this.done.filter(
      ({ facility, values }) =>
        (facility === null || facility === name) &&
        (!values || channels.every((channel) => Object.hasOwn(values, channel.name))),
    );
  }

  private markMeasured({ facility, axes, lots }: Stock): void {
    const done = this.doneFor(facility);
    if (done.length === 0) return;
    const { inputs } = facility;
    const lengths = inputs.map((input) => this.campaign.length(input));
    const byPlace = new Map(lots.flat().map((point) => [Object.values(point.inputs).join(), point]));
    for (const point of done) {
      const reached = inputs.map((input) => own(point.inputs, input) ?? NaN);
      const planned = reached.map((value, a) => nearestValue(axes[a], value));
      const miss = Math.hypot(...planned.map((value, a) => (value - reached[a]) / lengths[a]));
      const twin = miss <= MEASURED_TOLERANCE ? byPlace.get(planned.join()) : undefined;
      if (twin && twin.state !== 'forbidden') twin.state = 'measured';
    }
  }

  /** The lot that holds the point, as the facility would run it, or why it cannot. */
  private asRunBy({ facility, axes }: Stock, point: ReadonlyMap<string, number>): Candidate[] | string {
    const at: number[] = [];
    for (const input of facility.inputs) {
      const offered = statedValues(this.campaign, facility, input);
      const implied =
        input === facility.sweep ? axes[at.length][0] : offered?.length === 1 ? offered[0] : undefined;
      const value = point.get(input) ?? implied;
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
    const named = facility.sweep === null || point.has(facility.sweep) ? [this.create(facility, at)] : [];
    const rest = this.through(facility, axes, at).filter((other) => !named.some((one) => isTwin(one, other)));
    const obstacle = (candidate: Candidate) => {
      const rule = this.rulesAgainst(candidate).at(0);
      if (rule) return `${rule.path.join('.')} forbids this point; take out one or the other`;
      return this.hasModel(candidate) ? undefined : 'the model has no value at this point';
    };
    const lot = [...named, ...rest.filter((other) => !obstacle(other))];
    return obstacle(lot[0] ?? rest[0]) ?? lot;
  }

  /** A point forced under `design` goes to the facility that measures most there, and then the cheapest. */
  private force({ value: point, path }: Stated<ReadonlyMap<string, number>>, name: string | null): void {
    const offers = this.stocks
      .filter(({ facility }) => name === null || facility.name === name)
      .map((stock) => ({ ...stock, wanted: this.asRunBy(stock, point) }));
    const [best] = offers
      .flatMap(({ wanted, ...stock }) => (typeof wanted === 'string' ? [] : { ...stock, wanted }))
      .sort(
        (a, b) =>
          b.facility.measures.length - a.facility.measures.length ||
          a.facility.price(a.wanted) - b.facility.price(b.wanted),
      );
    if (!best)
      throw new InputError({ message: [...new Set(offers.map(({ wanted }) => wanted))].join('; '), path });

    // A real sweep seldom reaches all its points, so most of them will do.
    const { facility, lots, wanted } = best;
    const { sweep } = facility;
    const asked = sweep === null || point.has(sweep) ? wanted.slice(0, 1) : wanted;
    const reached = this.doneFor(facility).map(({ inputs }) => this.locate(inputs));
    const isMeasured = (tolerance: number) =>
      asked.filter(({ position }) =>
        reached.some((other) => squaredDistance(other, position) <= tolerance ** 2),
      ).length >
      asked.length / 2;
    if (isMeasured(MEASURED_TOLERANCE)) {
      if (!isMeasured(REACHED_TOLERANCE))
        this.warnings.push(
          `${path.join('.')} is not forced, since a point near it has been measured. Shorten design.length to tell them apart.`,
        );
      return;
    }

    const held = this.locate(this.heldBy(wanted[0]));
    const distances = lots.map(([{ position }]) => squaredDistance(position, held));
    const least = distances.reduce((nearest, distance) => Math.min(nearest, distance), TYPED_TOLERANCE ** 2);
    const lot = lots[distances.indexOf(least)] ?? lots[lots.push([]) - 1];
    const settings = lot.length > 0 ? this.heldBy(lot[0]) : {};
    for (const one of wanted) {
      const placed = this.create(facility, Object.values({ ...one.inputs, ...settings }));
      const twin =
        lot.find((other) => squaredDistance(placed.position, other.position) === 0) ??
        lot.find((other) => isTwin(placed, other));
      if (twin) twin.state = 'forced';
      else lot.push({ ...placed, state: 'forced' });
    }
    if (sweep !== null) lot.sort((a, b) => a.inputs[sweep] - b.inputs[sweep]);
  }
}

const isTwin = (a: Candidate, b: Candidate) =>
  squaredDistance(a.position, b.position) <= TYPED_TOLERANCE ** 2;
