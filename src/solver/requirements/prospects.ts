import type { Outcomes } from '../../shared/results/requirements';
import type { Outlook } from '../prediction/outlook';
import type { RecordedPlan } from '../prediction/recorded-plan';
import type { ErrorModel } from '../uncertainty/error-model';
import { isRequirement } from './checks';
import type { LinearFlight, LinearFlights } from './linear-flights';
import { backoffs, marginDeviations, type Backoff } from './margins';
import { tally } from './tally';

export interface ProspectSettings {
  probability: number;
  seed: number;
  /** Whether plans are backed off their limits. */
  margins: boolean;
  missAt?(end: readonly number[]): number;
}

/** What the linearised closed loop predicts of the requirements, now and after a test. */
export class Prospects {
  /** A test shrinks the margins, so what follows one is worked out about the `plain` plan, which has none. */
  constructor(
    readonly present: LinearFlights,
    readonly plain: LinearFlights,
    readonly errors: ErrorModel,
    readonly outlook: Outlook,
    readonly settings: ProspectSettings,
  ) {}

  /** Enough flights that about twenty fail at the probability that is asked for. */
  get usualCount(): number {
    return Math.min(40_000, Math.max(2000, 2 * Math.round(10 / (1 - this.settings.probability))));
  }

  /** Flights of the present plan. */
  now(count: number): LinearFlight[] {
    const { present, errors, settings } = this;
    const modes = present.modesOf(present.covariancesOf(errors));
    return present.sample(count, settings.seed, () => ({ modes }));
  }

  /** The margins that a plan would be given once only `left` is unknown. Undefined if the study asks for none. */
  backoffs(left: ErrorModel): Backoff[] | undefined {
    const { outlook, plain, settings } = this;
    if (!settings.margins) return undefined;
    return backoffs(
      plain,
      outlook.covariances(left, outlook.paths()),
      marginDeviations(settings.probability),
    );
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
  ): LinearFlight[] {
    const { outlook, plain, settings } = this;
    const { planned, gauge } = plain;
    const likely: RecordedPlan[] = outlook.data.plans.filter(({ size }) => size === 1);
    const futures = outlook.paths().map((path, p) => ({
      modes: plain.modesOf(outlook.covariances(left, [path])),
      to: likely.at(p)?.record ?? planned,
    }));
    return plain.sample(count, settings.seed, (random, pair) => {
      const { modes, to } = futures[pair % futures.length];
      const part = Math.abs(random.normal());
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

  successOf(flown: readonly LinearFlight[]): number {
    return flown.filter(({ record }) => this.plain.gauge.succeeds(record)).length / flown.length;
  }

  outcomesOf(flown: readonly LinearFlight[]): Outcomes {
    const records = flown.map(({ record }) => record);
    return tally(this.plain.gauge, records, records.length, this.settings.missAt);
  }
}
