import { byName } from '../../shared/records';
import type { DesignResult, UpdateReport } from '../../shared/results/design';
import type { OutcomePrediction } from '../../shared/results/requirements';
import type { Flights, Improvement, RunResult, WarningSubject } from '../../shared/results/run';
import type { SensitivityOutput } from '../sensitivity/output';
import { AnalysisFailure } from '../sensitivity/steps';
import { extrapolationWarnings } from '../tracking/extrapolation';
import { NO_GAINS } from '../tracking/flight-report';
import type { Analysis } from '../analysis/analysis';
import type { FeedbackOutput } from '../stages/feedback';
import { checkFlights, checkTestPoints, type ModelsAndTruth } from './outside-data';
import { recoveryWarnings } from '../analysis/path';
import type { TracedPlan } from '../analysis/plan';
import { trimWarnings } from '../analysis/readings';
import { summariseStudy } from './summary';
import type { Update } from '../stages/update';

/** Simulated results hold no slip to ask about. */
function withoutDoubts({ doubts = [], ...update }: UpdateReport): UpdateReport {
  return {
    ...update,
    warnings: update.warnings.filter((text) => !doubts.some((doubt) => doubt.text === text)),
  };
}

/** Gathers the stages' outputs into a `RunResult`, which is whole and valid after each one. */
export class RunRecorder {
  readonly result: RunResult;
  private improvedPlan?: TracedPlan;

  constructor(
    private readonly models: ModelsAndTruth,
    private readonly plan: TracedPlan,
    warnings: readonly string[],
  ) {
    const { study, model, nominal } = models;
    this.result = {
      study: summariseStudy(study, model, nominal),
      reached: 'plan',
      warnings: [...warnings],
      warningsAbout: { study: [...warnings] },
      plan: plan.result,
      path: plan.path,
      margins: plan.backoff?.report,
      analysedPlan: 'nominal',
      pointsOutside: [],
    };
    this.checkPlan('plan', plan);
  }

  improvement(
    source: Improvement['source'],
    { plan, ...found }: Update,
    { rounds, rehearsed }: Pick<RunResult, 'rounds'> & Pick<Improvement, 'rehearsed'>,
  ): void {
    if (source === 'truth') found.update = withoutDoubts(found.update);
    this.result.improved = {
      source,
      plan: plan.result,
      path: plan.path,
      margins: plan.backoff?.report,
      ...found,
      ...(rehearsed && { rehearsed }),
    };
    this.improvedPlan = plan;
    if (rounds) this.result.rounds = rounds;
    if (source === 'measurements') this.result.analysedPlan = 'improved';
    this.warn('update', ...found.update.warnings);
    this.checkPlan('replan', plan);
  }

  sensitivities({ controlWeight }: Analysis, { coefficients, singular, warnings }: SensitivityOutput): void {
    this.result.reached = 'sensitivity';
    this.result.tracking = { controlWeight, clip: this.models.study.tracking.clip };
    this.result.sensitivities = byName(this.models.model.coefficients, (_, k) => coefficients[k]);
    this.result.singular = singular;
    this.warn('sensitivity', ...warnings);
  }

  design(design: DesignResult): void {
    this.result.reached = 'design';
    this.result.design = design;
    const { outside, warnings } = checkTestPoints(this.models, design);
    this.result.pointsOutside = outside;
    this.warn('design', ...design.warnings, ...warnings);
  }

  feedback(output: FeedbackOutput | null): void {
    if (!output) return this.warn('feedback', NO_GAINS);
    this.result.prediction = output.prediction;
    this.result.feedback = output.bands;
  }

  /** `curve` gives the share of flights that succeed at each step of the design's benefit, where that is known. */
  outcomes(outcomes: OutcomePrediction, design: DesignResult, curve: readonly (number | null)[] = []): void {
    this.result.outcomes = outcomes;
    const benefit = design.benefit.map((step, i) => ({ ...step, success: curve[i] ?? undefined }));
    this.result.design = { ...design, benefit };
  }

  flights(nominal: Flights, improved?: Flights): void {
    this.result.reached = 'flight';
    this.result.flight = this.checkFlights('nominal', this.plan, nominal);
    if (this.result.improved && this.improvedPlan && improved)
      this.result.improved.flight = this.checkFlights('updated', this.improvedPlan, improved);
  }

  /** Ends the run with what it has, if `error` is a solve that failed. */
  fail(error: unknown): void {
    if (!(error instanceof AnalysisFailure)) throw error;
    this.result.failure = error.message;
  }

  private checkPlan(about: 'plan' | 'replan', { result, path }: TracedPlan): void {
    const subject = about === 'plan' ? 'The plan' : 'The plan on the updated model';
    if (result.status !== 'solved') this.result.failure = `${subject} was not solved. ${result.message}`;
    else this.warn(about, ...recoveryWarnings(subject, result, this.models.study));
    this.warn(about, ...trimWarnings(subject, path.trim, result.time, this.models.study.time.unit));
    this.warn(about, ...extrapolationWarnings(subject, path, result.finalTime, this.models.study.time.unit));
  }

  private checkFlights(model: string, plan: TracedPlan, flown: Flights): Flights {
    const { flights, warnings } = checkFlights(this.models, plan, flown, model);
    for (const [loop, about, flight] of [
      ['Open', 'openLoop', flights.openLoop],
      ['Closed', 'closedLoop', flights.closedLoop],
    ] as const) {
      if (flight.status === 'failed') this.warn('feedback', NO_GAINS);
      if (flight.status === 'diverged')
        this.warn(about, `${loop} loop on the ${model} model: ${flight.message}`);
    }
    this.warn('openLoop', ...warnings.openLoop);
    this.warn('closedLoop', ...warnings.closedLoop);
    return flights;
  }

  private warn(subject: WarningSubject, ...warnings: string[]): void {
    if (warnings.length === 0) return;
    const about = this.result.warningsAbout;
    this.result.warningsAbout = {
      ...about,
      [subject]: [...new Set([...(about?.[subject] ?? []), ...warnings])],
    };
    this.result.warnings = [...new Set([...this.result.warnings, ...warnings])];
  }
}
