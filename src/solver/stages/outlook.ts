import type { TestPoint } from '../../shared/results/design';
import type { Round } from '../design/choice';
import { Pilot } from '../design/pilot';
import { ClosedLoop } from '../prediction/closed-loop';
import { likelyPlans } from '../prediction/likely-plans';
import { Outlook, type OutlookData } from '../prediction/outlook';
import type { PathResponse } from '../sensitivity/output';
import type { Analysis, ModelledPlan } from '../analysis/analysis';

/** The sizes of error for which a pair of re-plans is made: to predict for the design, and to choose it as well. */
const FOR_PREDICTING = [1, 1, 1, 1, 1, 1, 1, 1, 3, 3];
const FOR_CHOOSING = [1, 1, 1, 1, 3, 3, 8, 8];
/** Measurements have told the error's size. */
const FOR_LATER_ROUNDS = [1, 1, 1, 1, 3];

/** A plan that rests on measurements has made its largest move. */
const [UNTESTED_WEIGHT, SETTLED_WEIGHT] = [2, 20];

/** Where no LQR holds the plan, the design still has the ideal controller's effort to go by. */
function idealOutlook(
  responses: readonly PathResponse[],
  groups: readonly (readonly number[])[],
): OutlookData {
  const grams = groups.map((group) => {
    const places = group.flatMap((k) => responses[k].times.map((_, p) => ({ k, p })));
    return places.flatMap((a) =>
      places.map((b) => (a.k === b.k ? responses[a.k].gram[a.p * responses[a.k].times.length + b.p] : 0)),
    );
  });
  return { samples: responses.map(({ times, points }) => ({ times, points })), grams, plans: [] };
}

/**
 * How errors turn into feedback on a plan, and where the results of `points` may move it. Without `points`, those of
 * a pilot design stand in, so that the answer holds for any budget and the design can allow for it.
 */
export function lookAhead(
  analysis: Analysis,
  plan: ModelledPlan,
  round: Round,
  points?: readonly TestPoint[],
): OutlookData {
  const { campaign, measurements, sensitivity } = round;
  const here =
    ClosedLoop.about(analysis, plan)?.outlook ?? idealOutlook(sensitivity.responses, campaign.groups);
  const { errors } = campaign.posterior(measurements);
  const isMeasured = measurements.length > 0;
  const after = (tested: readonly TestPoint[], sizes: readonly number[]): OutlookData => ({
    ...here,
    presentWeight: isMeasured ? SETTLED_WEIGHT : UNTESTED_WEIGHT,
    plans: likelyPlans(analysis, plan, here.samples, errors, campaign.readings(tested), sizes),
  });
  if (points) return after(points, FOR_PREDICTING);
  const pilot = new Pilot(round);
  const ahead = after(
    pilot.design(new Outlook(here, campaign.groups)),
    isMeasured ? FOR_LATER_ROUNDS : FOR_CHOOSING,
  );
  return { ...ahead, isInsured: isMeasured || pilot.affordsInsurance(new Outlook(ahead, campaign.groups)) };
}
