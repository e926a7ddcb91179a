import type { Outcomes } from '../../shared/results/requirements';
import type { ErrorCovariances } from '../prediction/band';
import type { Outlook, Path } from '../prediction/outlook';
import type { RecordedPlan } from '../prediction/recorded-plan';
import type { ErrorModel } from '../uncertainty/error-model';
import { unread, type Reading } from '../uncertainty/reading';
import { isRequirement } from './checks';
import type { LinearFlight, LinearFlights } from './linear-flights';
import { backoffs, marginDeviations, type Backoff } from './margins';
import { tally } from './tally';

export interface ProspectSettings {
  probability: number;
  seed: number;
  /** Whether plans are backed off their limits. */
  margins: boolean;
  /** Whether the rate of success sets the budget. */
  decisive: boolean;
  missAt?(end: readonly number[]): number;
}

/**
 * A real update must learn the error's size and shape from the results, and the next plan is drawn to wherever that
 * update flatters it. So flights meet this much more error than an ideal update would leave. `bench/risk.ts` checks it.
 */
const SHORTFALL = 0.2;
/**
 * A design that hugs the likely plans fails the few flights whose plans move far. Those that go this many times as far
 * as their likely plan, one in fourteen, meet the errors along a plan for an error of this size.
 */
const [FAR_PART, FAR_SIZE] = [1.8, 3];

/** Enough for any figure but the far tail. */
export const FEW_FLIGHTS = 600;
const HOPELESS = 0.1;

/** What the linearised closed loop predicts of the requirements, now and after a test. */
export class Prospects {
  private covariancesNow?: ErrorCovariances;

  /** A test shrinks the margins, so what follows one is worked out about the `plain` plan, which has none. */
  constructor(
    readonly present: LinearFlights,
    readonly plain: LinearFlights,
    readonly errors: ErrorModel,
    readonly outlook: Outlook,
    readonly settings: ProspectSettings,
  ) {}

  /** Enough flights that about twenty fail at the probability that is asked for, or sixty where money rests on them. */
  get usualCount(): number {
    const { probability, decisive } = this.settings;
    return Math.min(40_000, (decisive ? 3 : 1) * Math.max(2000, 2 * Math.round(10 / (1 - probability))));
  }

  /** A search for success must serve the plans that success is judged on. */
  get pathsToServe(): Path[] {
    return [this.outlook.present, ...this.pathsAtRisk];
  }

  /** The plans that a test may lead to. The far ones are rare, but have most of the failures. */
  get pathsAtRisk(): Path[] {
    return [...new Set([...this.outlook.paths(), ...this.outlook.paths(FAR_SIZE)])];
  }

  /** Flights of the present plan. */
  now(count: number): Iterable<LinearFlight> {
    const { present, errors, settings } = this;
    const modes = present.modesOf(present.covariancesOf(errors));
    return present.sample(count, settings.seed, () => ({ modes }));
  }

  /** The margins that a plan would be given once only `left` is unknown. Undefined if the study asks for none. */
  backoffs(left: ErrorModel): Backoff[] | undefined {
    const { plain, settings } = this;
    if (!settings.margins) return undefined;
    return backoffs(plain, this.metAlong(left, this.pathsAtRisk), marginDeviations(settings.probability));
  }

  /**
   * Flights once only `left` is unknown. The results will have moved the plan, and with it both the places where the
   * error counts and what the plan itself achieves. Each flight takes one likely plan, and goes a half-normal
   * multiple of the way to it, which gives those few plans tails and keeps their variance.
   */
  after(
    left: ErrorModel,
    count: number,
    margins = this.backoffs(left)?.map(({ margin }) => margin),
  ): Iterable<LinearFlight> {
    const { outlook, plain, settings } = this;
    const { planned, gauge } = plain;
    const likely: RecordedPlan[] = outlook.data.plans.filter(({ size }) => size === 1);
    const futures = outlook.paths().map((path, p) => ({
      modes: plain.modesOf(this.metAlong(left, [path])),
      to: likely.at(p)?.record ?? planned,
    }));
    const far = outlook.paths(FAR_SIZE).map((path) => plain.modesOf(this.metAlong(left, [path])));
    return plain.sample(count, settings.seed, (random, pair) => {
      const { modes: near, to } = futures[pair % futures.length];
      const part = Math.abs(random.normal());
      const modes = part > FAR_PART ? far[pair % far.length] : near;
      const towards = (from: number, target: number) => from + part * (target - from);
      const excessShift = gauge.checks.map((check, j) => {
        if (check.kind === 'final') return 0;
        const most = isRequirement(check) ? Infinity : -(margins?.[j] ?? 0);
        return Math.min(most, towards(planned.excess[j], to.excess[j])) - planned.excess[j] || 0;
      });
      const endShift = planned.end.map((value, i) => towards(value, to.end[i]) - value);
      return { modes, excessShift, endShift };
    });
  }

  /** The errors that flights would meet on `paths`. An update falls short as far as it changes a coefficient with inputs. */
  private metAlong(left: ErrorModel, paths: readonly Path[]): ErrorCovariances {
    const { outlook, errors } = this;
    const now = (this.covariancesNow ??= outlook.covariances(errors, [outlook.present]));
    return outlook.covariances(left, paths).map((covariance, g) => {
      const places = outlook.present[g];
      if (places.every(({ at }) => at.length === 0)) return covariance;
      const [after, before] = [covariance, now[g]].map((matrix) =>
        places.reduce((sum, _, p) => sum + matrix[p * (places.length + 1)], 0),
      );
      const factor = (1 + SHORTFALL * Math.max(0, 1 - after / before || 0)) ** 2;
      return covariance.map((entry) => factor * entry);
    });
  }

  /** The share of flights that succeed once `readings` are taken: of `most`, unless the first few already fall far short. */
  successAfter(readings: readonly Reading[], most: number): number {
    let [flown, kept] = [0, 0];
    for (const { record } of readings.length > 0
      ? this.after(this.errors.assuming(unread(readings)), most)
      : this.now(most)) {
      if (this.plain.gauge.succeeds(record)) kept++;
      if (++flown === FEW_FLIGHTS && kept / flown <= this.settings.probability - HOPELESS) break;
    }
    return kept / flown;
  }

  outcomesOf(flown: Iterable<LinearFlight>): Outcomes {
    const records = Array.from(flown, ({ record }) => record);
    return tally(this.plain, records, records.length, this.settings.missAt);
  }
}
