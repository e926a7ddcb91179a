import { findCell } from '../../shared/numbers';
import { keyedRandom, Random } from '../../shared/random';
import { byName } from '../../shared/records';
import { mainExcursions, type Extrapolation } from '../../shared/results/coverage';
import type { Measurement, TestPoint } from '../../shared/results/design';
import type { Loss } from '../../shared/results/risk';
import type { Histories } from '../../shared/results/run';
import type { Model } from '../model/model';
import type { Samples } from '../prediction/band';
import { isRequirement } from '../requirements/checks';
import { errorsAlong, flyAndJudge, type GuidedPlan } from '../requirements/nonlinear-flight';
import { Analysis } from '../analysis/analysis';
import type { StudyModels, TracedPlan } from '../analysis/plan';
import { findFlightExtrapolations } from '../tracking/extrapolation';
import type { FlightRecord } from '../tracking/flight-record';
import { Trajectory, type TrajectoryData } from '../trajectory/trajectory';
import { guide, Replanner } from '../trials/replanner';
import type { ErrorModel } from '../uncertainty/error-model';

/** All that a flight needs besides the study. Plain JSON, to send to workers. */
export interface RiskSetup {
  nominal: TracedPlan;
  /** The plan that the real measurements so far have led to. */
  present: TracedPlan;
  measurements: readonly Measurement[];
  warmStart: TrajectoryData;
  points: TestPoint[];
  /** For the plans after the test, by check. */
  margins?: number[];
  /** Times on the present plan: for the histories, and for the errors. */
  times: number[];
  samples: Samples[];
  seed: number;
}

export interface RiskTrial {
  truth: number;
  tested: boolean;
}

export interface Flown {
  record: FlightRecord;
  /** At each of the setup's times: the flight's own time, its states and its controls. */
  track: number[][];
  outside: Extrapolation[];
  /** For a failure: whether its plan breaks a requirement, and if not, the errors that it met and when they told. */
  failure?: 'planned' | { errors: number[]; times: number[] };
}

export type RiskOutcome = Flown | Loss;

/** Keeps the truths' random numbers apart from those of the noise. */
const FIRST_STREAM = 1 << 28;

/** Runs flights. An outcome depends on the trial alone, never on which others ran before it or where. */
export class RiskRunner {
  private readonly analysis: Analysis;
  private readonly errors: ErrorModel;
  private readonly present: GuidedPlan | Loss;
  private readonly timeline: Trajectory;
  private readonly replanner: Replanner;

  constructor(
    models: StudyModels,
    private readonly setup: RiskSetup,
  ) {
    const { nominal, present, measurements, warmStart, margins } = setup;
    this.analysis = new Analysis(models, nominal);
    this.errors = this.analysis.campaign.posterior(measurements).errors;
    this.present = guide(
      this.analysis,
      { ...present, surfaces: this.errors.surfaces },
      present.backoff?.margins,
    );
    this.timeline = new Trajectory(present.trajectory);
    this.replanner = new Replanner(this.analysis, warmStart, measurements, margins);
  }

  run({ truth: number, tested }: RiskTrial): RiskOutcome {
    const { seed, points, times, samples } = this.setup;
    const { gauge, models } = this.analysis;
    const truth = this.errors.draw(new Random(seed, FIRST_STREAM + number));
    const plan = tested ? this.replanner.after(points, truth, keyedRandom(seed, number)) : this.present;
    if (typeof plan === 'string') return plan;

    const rows: number[][] = [];
    const record = flyAndJudge(gauge, plan, truth, {
      clip: models.study.tracking.clip,
      visit: ({ time, state, control }) => rows.push([time, ...state, ...control]),
    });
    if (!record) return 'flight';
    const { trajectory } = plan.reference;
    const track = resample(
      rows,
      times.map((time) => trajectory.timeMatching(this.timeline, time)),
    );
    const reference = this.analysis.reference({ surfaces: truth, trajectory: trajectory.data });
    const histories = historiesOf(models.model, rows);
    const outside = findFlightExtrapolations(reference, histories, models.nominal, models.nominal);
    const flown = { record, track, outside: mainExcursions(outside) };
    if (gauge.succeeds(record)) return flown;

    const planned = gauge.recordPlan(plan.reference, plan.surfaces);
    if (
      gauge.checks.some(
        (check, j) => isRequirement(check) && gauge.breaks(planned, j) && gauge.breaks(record, j),
      )
    )
      return { ...flown, failure: 'planned' };
    const errors = errorsAlong(plan, truth, samples, this.timeline);
    return {
      ...flown,
      failure: { errors, times: record.time.map((time) => this.timeline.timeMatching(trajectory, time)) },
    };
  }
}

/** Rows are as in a `track`. */
export function historiesOf({ states, controls }: Model, rows: number[][]): Histories {
  const history = (column: number) => rows.map((row) => row[column]);
  return {
    time: history(0),
    states: byName(states, (_, i) => history(1 + i)),
    controls: byName(controls, (_, c) => history(1 + states.length + c)),
  };
}

/** Rows start with their time. */
function resample(rows: number[][], times: number[]): number[][] {
  const known = rows.map(([time]) => time);
  return times.map((time) => {
    const cell = findCell(known, time);
    const part = (time - known[cell]) / (known[cell + 1] - known[cell]);
    return rows[cell].map((value, i) => value + part * (rows[cell + 1][i] - value));
  });
}
