import { extent } from '../../shared/numbers';
import { testPoints, type DesignResult } from '../../shared/results/design';
import type { AssumedError, BenefitLimit, Prediction } from '../../shared/results/prediction';
import type { FeedbackBands } from '../../shared/results/run';
import type { Campaign } from '../campaign/campaign';
import { EffortCriterion } from '../design/criteria/effort';
import type { Round } from '../design/choice';
import { ClosedLoop } from '../prediction/closed-loop';
import { outOfReach } from '../prediction/limit';
import type { Outlook } from '../prediction/outlook';
import type { ErrorModel } from '../uncertainty/error-model';
import { unread, type Reading } from '../uncertainty/reading';
import type { Analysis, ModelledPlan } from '../analysis/analysis';

/** Plain JSON. */
export interface FeedbackOutput {
  bands: FeedbackBands;
  prediction: Prediction;
}

const LARGER = 3;
/** A reading repeated this often has no noise left. */
const REPEATS = 1e6;
/** Of the effort that is left: a change that would bring it below this is worth naming. */
const WORTH_NAMING = 0.75;
/** The same for twice the money. */
const WORTH_DOUBLING = 0.85;

/** The feedback to expect on `plan`, before and after the design is measured. Null if no LQR holds the plan. */
export function predictFeedback(
  analysis: Analysis,
  plan: ModelledPlan,
  { campaign, measurements }: Round,
  design: DesignResult,
  outlook: Outlook,
): FeedbackOutput | null {
  const loop = ClosedLoop.about(analysis, plan);
  if (!loop) return null;
  const { errors } = campaign.posterior(measurements);
  const readings = campaign.pooledReadings(testPoints(design));
  const tested = (model: ErrorModel) => model.assuming(unread(readings));
  const here = [outlook.present];
  const moved = (size?: number) => (readings.length > 0 ? outlook.paths(size) : here);
  const [left, larger, rougher] = [
    tested(errors),
    errors.varied({ larger: LARGER }),
    errors.varied({ rougher: true }),
  ];
  const leftOfLarger = tested(larger);
  const bands = loop.predictor.bands(outlook.covariances(errors, here), outlook.covariances(left, moved()));
  if (!Number.isFinite(bands.before.effort + bands.after.effort)) return null;
  const after = outlook.range(left, moved());
  const noises = readings
    .map(({ variance, terms }) => Math.sqrt(variance) / campaign.typicalReading(terms))
    .filter(Number.isFinite);
  const prediction: Prediction = {
    before: outlook.range(errors, here),
    after,
    ifLarger: {
      factor: LARGER,
      before: outlook.effort(larger, here),
      after: outlook.effort(leftOfLarger, moved(LARGER)),
    },
    ifRougher: { before: outlook.effort(rougher, here), after: outlook.effort(tested(rougher), moved()) },
    ifPlanStays: { after: outlook.effort(left, here), larger: outlook.effort(leftOfLarger, here) },
    replans: outlook.data.plans.length,
    limit: findLimit(campaign, design, outlook, { errors, left, readings, effort: after.expected }),
    errors: assumedErrors(campaign, errors),
    noise: noises.length > 0 ? extent(noises) : null,
  };
  return { bands, prediction };
}

function findLimit(
  campaign: Campaign,
  design: DesignResult,
  outlook: Outlook,
  {
    errors,
    left,
    readings,
    effort,
  }: { errors: ErrorModel; left: ErrorModel; readings: Reading[]; effort: number },
): BenefitLimit {
  const withMoreMoney = (design.benefit.at(-1)?.effort ?? effort) / effort;
  const offered = campaign.readings(design.candidates.filter(({ state }) => state !== 'forbidden'));
  const reach = outOfReach(outlook, left, campaign.fields, offered);
  if (reach && reach.share > 0.5 && withMoreMoney > WORTH_NAMING) return reach;
  const unbiased = readings.map((reading) => ({ ...reading, channel: '' }));
  const criterion = new EffortCriterion(errors, outlook.forms(outlook.paths()), [unbiased]);
  const noiseless = Math.sqrt(criterion.relax(Float64Array.of(REPEATS), new Float64Array(1)));
  const ideal = Math.sqrt(
    new EffortCriterion(errors, outlook.forms(outlook.paths()), [readings]).select([0]),
  );
  if (noiseless < Math.min(WORTH_NAMING, withMoreMoney) * ideal)
    return { cause: 'noise', effort: (effort * noiseless) / ideal };
  return { cause: withMoreMoney < WORTH_DOUBLING || readings.length === 0 ? 'budget' : 'detail' };
}

function assumedErrors({ study, fields }: Campaign, errors: ErrorModel): AssumedError[] {
  return fields.map(({ stated: { name }, typicalValue }, k) => {
    const { absolute, learned } = errors.typicalError(k);
    const source = learned ? 'measured' : study.coefficients.get(name)?.error.assumed ? 'default' : 'stated';
    return {
      coefficient: name,
      absolute,
      relative: typicalValue > 0 ? absolute / typicalValue : null,
      source,
    };
  });
}
