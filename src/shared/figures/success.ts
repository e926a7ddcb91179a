import type { DesignResult } from '../results/design';
import type { AssumedError } from '../results/prediction';
import { purchases } from '../results/purchases';
import type { LinearOutcomes, OutcomePrediction } from '../results/requirements';
import type { RunResult } from '../results/run';
import type { Figure } from './chart/figure';
import {
  checkPhrase,
  checksIn,
  commonFailures,
  describeMargins,
  describeObstacle,
  rateText,
  requiredText,
} from './checks';
import { analysed } from './histories';
import { describeErrors } from './prediction';
import { thesePurchases } from './purchases';
import { counted, listed, number, type Fact, type Finding } from './words';

/** A linear prediction has no more digits than this, and is never certain. */
function inWords(success: number, probability = 0.99): string {
  const whole = probability > 0.999 ? 10_000 : probability > 0.99 ? 1000 : 100;
  const count = Math.floor(success * whole + 1e-9);
  const of = `in ${number(whole, 9)}`;
  return count >= whole
    ? `over ${number(whole - 1, 9)} ${of}`
    : count === 0
      ? `under 1 ${of}`
      : `${number(count, 9)} ${of}`;
}

export function assumption(errors?: readonly AssumedError[]): string {
  const learned = errors?.some(({ source }) => source === 'measured');
  return learned ? 'If the error is as the measurements suggest' : 'If the error is as assumed';
}

/** The answer in flight terms, from the linearised loop. It leads wherever the study has requirements. */
export function successFinding(run: RunResult, { before, after, probability }: OutcomePrediction): Finding {
  const { design, study } = run;
  if (checksIn(before).length === 0) {
    const detail = 'State requirements, and Leadline will say how often flights meet them.';
    return { text: 'This study has no requirement or limit for a flight to break.', detail, tone: 'neutral' };
  }
  const count = design ? purchases(design).length : 0;
  const aim = Object.keys(before.requirements).length > 0 ? 'meet the requirements' : 'keep every limit';
  const points = `${design && thesePurchases(design)} (cost ${number(design?.cost, 5)})`;
  const [now, then] = [before, after].map(({ success }) => inWords(success, probability));
  const today = `${assumption(run.prediction?.errors)}, ${now.replace(' in ', now.match(/^(under )?1 /) ? ' flight in ' : ' flights in ')} would ${aim} today`;
  const isMet = probability !== undefined && after.success >= probability;
  const required = requiredText(probability ?? 0);
  const failures = commonFailures(after, study);
  const verdict = design?.obstacle
    ? `No budget was found that reaches ${required}; the best gives about ${rateText(design.obstacle.best)}. ${describeObstacle(design.obstacle, after, study)}`
    : isMet
      ? design?.least && count > 0
        ? `This is the cheapest campaign found that reaches the ${required} required, allowing for the doubt in these figures.${design.criterion === 'requirements' ? '' : ' The requirements criterion may find a cheaper one.'}`
        : `That reaches the ${required} required${before.success >= probability ? ', with no test at all' : ''}.`
      : [
          probability && `That is short of the ${required} required.`,
          failures && `Flights would still break ${failures}.`,
          ridingAdvice(run, after),
        ]
          .filter(Boolean)
          .join(' ');
  const isDoubted = Boolean(before.doubt ?? after.doubt);
  return {
    text: count > 0 ? `${today}; after ${points}, ${then} would.` : `${today}.`,
    detail:
      `${verdict} These figures are linearised${isDoubted ? ', and cannot all be trusted here' : ''}: fly the risk before you rely on them.`.trim(),
    tone: probability === undefined ? 'neutral' : !isMet ? 'warning' : after.doubt ? 'neutral' : 'good',
  };
}

function ridingAdvice(run: RunResult, after: LinearOutcomes): string | undefined {
  const { activeConstraints } = analysed(run).plan;
  const ridden = checksIn(after).filter(
    ({ subject, kind, success }) =>
      success < 0.9 &&
      activeConstraints.some(
        (active) =>
          active.name === subject &&
          active.kind === (kind === 'constraint' ? 'path' : kind) &&
          kind !== 'path' &&
          kind !== 'final',
      ),
  );
  if (ridden.length === 0 || run.margins) return undefined;
  return `The plan rides ${listed(ridden.map((check) => checkPhrase(check, run.study)))}, which no test can mend: set plan.margins to auto.`;
}

export function marginNotes(run: RunResult): Fact[] {
  const { margins } = run.analysedPlan === 'improved' && run.improved ? run.improved : run;
  const after = run.outcomes?.marginsAfter;
  if (!margins) return [];
  const value = [
    `The plan ${describeMargins(margins, run.study)}`,
    after && `After the tests it ${describeMargins(after, run.study)}`,
  ];
  return [{ label: 'Margins', value: value.filter(Boolean).join(' ') }];
}

export function doubtNotes({ before, after }: OutcomePrediction): Fact[] {
  const doubts = [
    before.doubt && `Today’s linear figures cannot be trusted: ${before.doubt}.`,
    after.doubt &&
      after.doubt !== before.doubt &&
      `The linear rate after the tests cannot be trusted: ${after.doubt}.`,
  ].filter(Boolean);
  return doubts.length > 0 ? [{ label: 'Linearisation', value: doubts.join(' ') }] : [];
}

export function assumptionNotes(errors?: readonly AssumedError[]): Fact[] {
  const only =
    'Nothing else is uncertain: there is no wind, sensor error or actuator lag, and the feedback is the study’s LQR.';
  return errors ? [{ label: 'Assumes', value: `${describeErrors(errors)} ${only}` }] : [];
}

/** Undefined for a study that does not ask about success. */
export function successFigure(design: DesignResult, probability?: number): Figure | undefined {
  const steps = design.benefit.flatMap(({ success, ...step }) =>
    success === undefined ? [] : { ...step, y: 100 * success },
  );
  if (steps.length < 2 || probability === undefined) return undefined;
  const curve = {
    name: 'Best found',
    role: 'path' as const,
    x: steps.map(({ budget }) => budget),
    y: steps.map(({ y }) => y),
  };
  const ours = steps.filter(({ budget }) => budget === design.budget);
  return {
    title: 'Success against budget',
    note: 'Linearised, and only if the error is as assumed.',
    x: { label: 'Budget', fromZero: true, whole: design.budget >= 2 },
    y: { label: 'Flights that succeed', unit: '%', fromZero: true, include: [100] },
    layers: [
      { kind: 'level', name: 'Required', role: 'limit', y: 100 * probability, inView: true },
      { kind: 'line', ...curve },
      { kind: 'points', ...curve, details: steps.map(({ count }) => counted(count, 'point')), size: 6 },
      {
        kind: 'points',
        name: 'This design',
        role: 'chosen',
        x: ours.map(({ budget }) => budget),
        y: ours.map(({ y }) => y),
      },
    ],
  };
}
