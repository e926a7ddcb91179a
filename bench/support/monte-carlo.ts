import { keyedRandom, Random } from '../../src/shared/random';
import type { TestPoint } from '../../src/shared/results/design';
import type { FeedbackPrediction } from '../../src/shared/results/run';
import type { Analysis } from '../../src/solver/analysis/analysis';
import { coarsePlanner, coarseStart } from '../../src/solver/analysis/coarse';
import type { Surface } from '../../src/solver/surrogate/surface';
import { Flight } from '../../src/solver/tracking/flight';
import { scheduleGains } from '../../src/solver/tracking/lqr';
import { Trajectory } from '../../src/solver/trajectory/trajectory';

const PROBES = 40;

export interface BandCheck {
  /** Root mean square. */
  effort: number;
  /** The part of the sampled feedback that lay inside the band. */
  coverage: number;
  /** The largest gap between twice the flown σ and the band, as a part of the band's peak, in scaled controls. */
  widthError: number;
  failed: number;
}

/** Checks a predicted band, at its `time`, against nonlinear flights. Each measures `points` and plans again. */
export function checkBand(
  analysis: Analysis,
  band: FeedbackPrediction & { time: number[] },
  points: TestPoint[],
  flights: number,
): BandCheck {
  const { campaign, models, nominal } = analysis;
  const [planner, warmStart] = [coarsePlanner(models), coarseStart(analysis)];
  const halfWidths = models.model.controls.map(({ name }) => band.halfWidth[name]);
  const probes = Array.from({ length: PROBES }, (_, i) =>
    Math.floor(((i + 0.5) * band.time.length) / PROBES),
  );
  const times = probes.map((i) => band.time[i]);

  const flown = Array.from({ length: flights }, (_, draw) => {
    const truth = campaign.prior.draw(new Random(1, draw));
    const { surfaces } = campaign.trusting(campaign.measure(points, truth, 1, keyedRandom(1, draw)));
    const plan = points.length > 0 ? planner.replan(surfaces, warmStart) : { ...nominal, status: 'solved' };
    return plan.status === 'solved' ? fly(analysis, { ...plan, surfaces }, truth, times) : [];
  }).flat();

  const { controlScale } = analysis.reference(nominal);
  let [inside, gap, peak] = [0, 0, 0];
  halfWidths.forEach((halfWidth, c) => {
    probes.forEach((i, probe) => {
      const samples = flown.map(({ feedback }) => feedback[probe][c]);
      inside += samples.filter((sample) => Math.abs(sample) <= halfWidth[i]).length;
      gap = Math.max(gap, Math.abs(2 * rootMeanSquare(samples) - halfWidth[i]) / controlScale[c]);
      peak = Math.max(peak, halfWidth[i] / controlScale[c]);
    });
  });
  return {
    effort: rootMeanSquare(flown.map(({ effort }) => effort)),
    coverage: inside / (flown.length * PROBES * halfWidths.length),
    widthError: gap / peak,
    failed: flights - flown.length,
  };
}

const rootMeanSquare = (values: number[]) => Math.hypot(...values) / Math.sqrt(values.length);

/** The feedback where the nominal plan is at `nominalTimes`. Nothing if it diverges. */
function fly(
  analysis: Analysis,
  plan: Parameters<Analysis['reference']>[0],
  truth: Surface[],
  nominalTimes: number[],
) {
  const reference = analysis.reference(plan);
  const flight = new Flight(reference, truth, false);
  const nominal = new Trajectory(analysis.nominal.trajectory);
  const times = nominalTimes.map((time) => reference.trajectory.timeMatching(nominal, time));
  const feedback: Float64Array[] = [];
  const completed = scheduleGains(reference, analysis.weights)?.every((piece) => {
    while (times[feedback.length] <= piece.to && flight.advance(piece, times[feedback.length])) {
      flight.observe();
      feedback.push(flight.control.map((control, c) => control - reference.control[c]));
    }
    return flight.advance(piece);
  });
  return completed ? [{ effort: flight.effort, feedback }] : [];
}
