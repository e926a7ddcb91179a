import { dot } from '../../linalg/vectors';
import { Outlook } from '../../prediction/outlook';
import { worseSide } from '../../requirements/checks';
import type { Prospects } from '../../requirements/prospects';
import type { ErrorModel } from '../../uncertainty/error-model';

/*
 * A flight fails when the error δ moves some check by more than its room r. Near such a flight the move is gᵀδ, so the
 * criterion is the expected value of
 *
 *     Σ u² (gᵀδ / r)²,    u = the part of its room that the flight used,
 *
 * over each check's worst flights after a trial design. It is a quadratic form in δ, as squared effort is, so the same
 * search and bounds serve. The factor u² leaves checks that are safe already almost no say.
 */

const FLIGHTS = 600;
const WORST_OF_EACH = 16;
/** Of the criterion at the trial design: the weight of effort, which chooses among points that no check cares about. */
const EFFORT_SHARE = 0.02;
/** No test can be expected to rescue a flight that used more than this many times its room. */
const MOST_USED = 3;

/** An outlook whose "effort" is the criterion, weighed where `left` is what trial designs leave unknown. */
export function requirementsOutlook(prospects: Prospects, trials: readonly ErrorModel[]): Outlook {
  const { outlook, plain } = prospects;
  const grams = outlook.grams.map((gram) => new Float64Array(gram.length));
  for (const left of trials) {
    const covariances = outlook.covariances(left, prospects.pathsAtRisk);
    for (const [weight, parts] of [
      [1, failureGrams(prospects, left)],
      [EFFORT_SHARE, outlook.grams],
    ] as const) {
      const size = parts.reduce((sum, part, g) => sum + dot(part, covariances[g]), 0) * trials.length;
      if (size > 0)
        parts.forEach((part, g) => part.forEach((value, i) => (grams[g][i] += (weight * value) / size)));
    }
  }
  return new Outlook({ ...outlook.data, grams: grams.map((gram) => [...gram]) }, plain.predictor.groups);
}

function failureGrams(prospects: Prospects, left: ErrorModel): Float64Array[] {
  const flights = prospects.plain;
  const { checks } = flights.gauge;
  const backoffs = prospects.backoffs(left);
  const flown = [
    ...prospects.after(
      left,
      FLIGHTS,
      backoffs?.map(({ margin }) => margin),
    ),
  ];
  const places = flights.predictor.groups.map((group) => flights.predictor.placesIn(group));
  const grams = places.map(({ length }) => new Float64Array(length * length));
  checks.forEach((check, j) => {
    // A margin that follows the spread keeps its limit equally well after any test.
    if (backoffs && backoffs[j].wanted > 0 && backoffs[j].margin >= backoffs[j].wanted) return;
    const worst = flown
      .toSorted((a, b) => b.record.excess[j] - a.record.excess[j] || 0)
      .slice(0, WORST_OF_EACH);
    for (const { errors, sign, record } of worst) {
      const signed = errors.map((error) => sign * error);
      const slopes = flights.slopes(flights.respond(signed), j, record.time[j]);
      const moved = worseSide(check, record.value[j]) * dot(slopes, signed);
      const room = moved - record.excess[j];
      // Nor can a test help where the plan itself rides the limit or breaks it.
      if (!(moved > 0 && room > 2 * check.slack && room > 0.01 * moved)) continue;
      const weight = (Math.min(moved / room, MOST_USED) ** 2 / moved) ** 2;
      places.forEach((own, g) => {
        for (let p = 0; p < own.length; p++)
          for (let q = 0; q < own.length; q++)
            grams[g][p * own.length + q] += weight * slopes[own[p]] * slopes[own[q]];
      });
    }
  });
  return grams;
}
