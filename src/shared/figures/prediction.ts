import type { DesignResult } from '../results/design';
import type { AssumedError, EffortRange, Prediction } from '../results/prediction';
import type { RunResult, StudySummary } from '../results/run';
import { purchases } from '../results/purchases';
import { own } from '../records';
import { thesePurchases, unitOfSale } from './purchases';
import { counted, inputLabel, listed, number, percent, withUnit, type Fact, type Finding } from './words';

/** A round that should remove less of the effort than this is not worth its price. */
const WORTHWHILE = 0.1;
/** Of the effort that is left: a budget is worth splitting if the plan's moving adds more than this. */
const MOVING_COST = 1.3;
const NEARLY = 1.1;
const LEAST_TO_SPLIT = 4;
const MOST_NAMED = 4;

/** A predicted effort, to no more digits than a prediction has. */
export const effortText = (effort: number | null | undefined) =>
  number(effort == null ? effort : Number(effort.toPrecision(2)));

export const between = ({ low, high }: EffortRange) => `between ${effortText(low)} and ${effortText(high)}`;

/** "by 62%" or "up by 10%": a rise is called a rise. */
function shift(before: number, after: number): string {
  const change = Math.abs(after / before - 1) || 0;
  return `from ${effortText(before)} to ${effortText(after)} (${percent(Math.min(change, after < before ? 0.99 : Infinity))} ${after > before ? 'more' : 'less'})`;
}

/** The one prediction that every summary, screen and report leads with. */
export function predictionFinding(
  { prediction, feedback, analysedPlan }: RunResult,
  design: DesignResult,
): Finding {
  const count = purchases(design).length;
  if (count === 0) {
    const text = `A budget of ${number(design.budget)} buys no ${unitOfSale(design)} that would help.`;
    return { text, detail: 'Raise the budget, or offer more candidates.', tone: 'warning' };
  }
  const points = thesePurchases(design, analysedPlan === 'improved' ? 'further ' : '');
  if (!feedback) {
    const detail = 'No feedback controller was found that holds the plan, so there is no effort to predict.';
    return { text: `Leadline cannot say what ${points} would buy.`, detail, tone: 'warning' };
  }
  if (!prediction) {
    return {
      text: `An earlier version expected ${points} to take the closed-loop feedback effort from ${shift(feedback.before.effort, feedback.after.effort)}.`,
      detail:
        'Such figures were often too hopeful for real tables. Run the study again for a range and its assumptions.',
      tone: 'neutral',
    };
  }
  const { before, after } = prediction;
  const gain = 1 - after.expected / before.expected || 0;
  const range = `from about ${effortText(before.expected)} to ${between(after)}`;
  const meaning =
    'Effort is how far feedback must move the controls to make up for the model’s error. The range allows for the plan changing after the test';
  if (gain < WORTHWHILE) {
    const outcome =
      gain > 0
        ? `lower the closed-loop feedback effort by only ${percent(gain)}`
        : 'not lower the closed-loop feedback effort';
    return {
      text: `Not worth running: ${points} would cost ${number(design.cost, 5)} and ${outcome}.`,
      detail: `It would go ${range}. ${meaning}.`,
      tone: 'warning',
    };
  }
  const learned = prediction.errors.some(({ source }) => source === 'measured');
  return {
    text: `${learned ? 'Going by the measurements so far' : 'If the error is as assumed'}, ${points} should take the closed-loop feedback effort ${range}.`,
    detail: `${meaning}; the figure to expect is ${effortText(after.expected)}.`,
    tone: after.high < before.expected ? 'good' : 'neutral',
  };
}

export function describeErrors(errors: readonly AssumedError[]): string {
  const size = ({ relative, absolute }: AssumedError) =>
    relative !== null && relative < 3 ? percent(Number(relative.toPrecision(2))) : number(absolute, 2);
  const sentence = (source: AssumedError['source'], ending: string) => {
    const those = errors.filter((error) => error.source === source);
    const sizes = [...new Set(those.map(size))];
    if (those.length === 0) return [];
    if (sizes.length === 1) {
      const names =
        those.length > MOST_NAMED
          ? counted(those.length, 'coefficient')
          : listed(those.map(({ coefficient }) => coefficient));
      return `${names} ${those.length === 1 ? 'is' : 'are'} taken to be out by about ${sizes[0]}, ${ending}.`;
    }
    const worst = those.toSorted((a, b) => (b.relative ?? Infinity) - (a.relative ?? Infinity) || 0);
    const named = worst.slice(0, MOST_NAMED).map((error) => `${size(error)} in ${error.coefficient}`);
    const rest =
      those.length > MOST_NAMED ? [`no more in ${counted(those.length - MOST_NAMED, 'other')}`] : [];
    return `The nominal model is taken to be out by about ${listed([...named, ...rest])}, ${ending}.`;
  };
  return [
    sentence('measured', 'as the measurements suggest'),
    sentence('stated', 'as the study states'),
    sentence(
      'default',
      'because the study states no error. Real aerodynamic predictions are often out by far more',
    ),
  ]
    .flat()
    .join(' ');
}

function describeNoise([least, most]: [number, number], { facilities }: DesignResult): string {
  if (most === 0) return 'Measurements are taken to be exact.';
  const sizes = [...new Set([least, most].map(percent))];
  const repeated = facilities.some(({ repeats = 1 }) => repeats > 1) ? ', averaged over its repeats,' : '';
  return `Each measurement${repeated} is taken to be good to ${sizes.join(' to ')} of a typical value.`;
}

function describeLimit({ limit, after }: Prediction, design: DesignResult, study: StudySummary): string {
  const last = design.benefit.at(-1);
  switch (limit.cause) {
    case 'noise':
      return `Noise limits the benefit: without noise or bias the same ${unitOfSale(design)}s would leave an effort of about ${effortText(limit.effort)}, not ${effortText(after.expected)}. Seek a quieter facility before more ${unitOfSale(design)}s.`;
    case 'reach': {
      const { input, from = NaN, to = NaN, coefficient } = limit;
      const lead = `Reach limits the benefit: ${percent(limit.share)} of what is left arises where no facility offers a point`;
      if (input === undefined) return `${lead}, most of all in ${coefficient}, which none measures.`;
      const ends = [...new Set([from, to].map((value) => withUnit(value, own(study.inputUnits, input), 2)))];
      return `${lead}, most of all in ${coefficient} at ${inputLabel(input)} ${ends.join(' to ')}.`;
    }
    case 'budget':
      return `The budget limits the benefit: ${number(last?.budget)} would leave an effort of about ${effortText(last?.effort)}.`;
    case 'detail':
      return 'More of these candidates would hardly help: what is left is finer than their spacing, or lies where the plan may move.';
  }
}

/** What stands beside the prediction: its assumptions, how it moves if they are wrong, and what to do about it. */
export function predictionNotes({ prediction, study }: RunResult, design: DesignResult): Fact[] {
  if (!prediction || design.points.length === 0) return [];
  const { before, after, ifLarger, ifRougher, ifPlanStays, errors, noise, replans } = prediction;
  const assumes = [
    describeErrors(errors),
    'The error is taken to be mostly smooth.',
    noise && describeNoise(noise, design),
  ];
  if (errors.every(({ source }) => source === 'measured')) assumes.splice(1, 1);
  if (replans === 0)
    assumes.push('No plan was found for the likely results, so the plan is taken to stay as it is.');
  const gain = before.expected - after.expected;
  const enough = design.benefit.find(({ effort = Infinity }) => effort <= NEARLY * after.expected);
  const saving =
    gain > 0 && enough && enough.cost <= 0.75 * design.cost
      ? ` Spending ${number(enough.cost, 5)} would do nearly as well at the assumed error, leaving about ${effortText(enough.effort)}.`
      : '';
  const moves =
    after.expected > MOVING_COST * ifPlanStays.after
      ? 'likely to move'
      : ifLarger.after > MOVING_COST * ifPlanStays.larger
        ? 'likely to move if the error is larger'
        : undefined;
  const split = moves && purchases(design).length >= LEAST_TO_SPLIT && gain > WORTHWHILE * before.expected;
  return [
    { label: 'Assumes', value: assumes.filter(Boolean).join(' ') },
    {
      label: 'If that is wrong',
      value: `With ${ifLarger.factor} times the error, the effort goes ${shift(ifLarger.before, ifLarger.after)}. If it is rougher, with half of it in fine detail, ${shift(ifRougher.before, ifRougher.after)}.`,
    },
    { label: 'When to stop', value: describeLimit(prediction, design, study) + saving },
    ...(split
      ? [
          {
            label: 'Rounds',
            value: `The plan is ${moves}, away from these ${unitOfSale(design)}s. If you can, spend half of the budget first, and choose the rest on its results.`,
          },
        ]
      : []),
  ];
}
