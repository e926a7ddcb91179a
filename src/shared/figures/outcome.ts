import { own } from '../records';
import type { ErrorFound } from '../results/design';
import { hasSweeps } from '../results/purchases';
import { tallyOf } from '../results/tally';
import type { Change, Improvement, RunResult } from '../results/run';
import { keepOutEntry, keepOutSentences, missionChange } from './mission';
import { between, effortText } from './prediction';
import { rankedSensitivities } from './sensitivity';
import { countPurchases } from './purchases';
import {
  counted,
  cut,
  describePoint,
  listed,
  number,
  percent,
  withNotes,
  type Fact,
  type Finding,
} from './words';

const MOST_NAMED = 3;

/** Of a coefficient's largest value: a change below this is rounding. */
const ROUNDING = 1e-12;

function describeChange({ study, models }: RunResult, name: string, change: Change): string[] {
  const { absolute, relative, at, from, to } = change;
  const peak = own(models, name)?.nominal.reduce<number>(
    (most, value) => Math.max(most, Math.abs(value ?? 0)),
    0,
  );
  if (!(relative > 0) || absolute < ROUNDING * (peak ?? 0)) return [];
  if (!at) return [`${name} by ${percent(relative)} of its peak`];
  const rounded = Object.entries(at).map(([input, value]) => [
    input,
    Number(Number(value.toPrecision(3)).toFixed(6)),
  ]);
  const place = rounded.length > 0 ? ` (at ${describePoint(Object.fromEntries(rounded), study)})` : '';
  return [
    `${name} ${relative < 1 ? `by ${percent(relative)}` : `from ${number(from, 2)} to ${number(to, 2)}`}${place}`,
  ];
}

function describeChanges(run: RunResult, { changes }: Improvement): string {
  const moves = rankedSensitivities(run).flatMap(({ name }) => {
    const change = own(changes, name);
    return change ? describeChange(run, name, change) : [];
  });
  return moves.length > 0
    ? `Where they moved it most along the flight, the tests changed ${listed(moves.slice(0, 2))}.`
    : '';
}

/** Where the measurements contradict what was assumed of the error. */
function contradictions({ update }: Improvement): string[] {
  const found = Object.entries(update.errors ?? {});
  const size = (value: number, { typical, found }: ErrorFound) =>
    found < 3 * typical ? percent(Number((value / typical).toPrecision(2))) : number(value, 2);
  const larger = found
    .filter(([, one]) => one.larger)
    .sort(([, a], [, b]) => b.found / b.stated - a.found / a.stated || 0);
  const named = larger
    .slice(0, MOST_NAMED)
    .map(([name, one]) => `${name} is out by about ${size(one.found, one)} (not ${size(one.stated, one)})`);
  if (larger.length > MOST_NAMED)
    named.push(`${counted(larger.length - MOST_NAMED, 'other')} by more than stated`);
  const finer = found.filter(([, one]) => one.finer).map(([name]) => name);
  return [
    ...(larger.length > 0 ? [`The measurements contradict the stated error: ${listed(named)}.`] : []),
    ...(finer.length > 0
      ? [
          `The error in ${listed(finer)} is finer than assumed, or the results are noisier, and no few points can mend detail finer than their spacing.`,
        ]
      : []),
  ];
}

const noted = (notes: Record<string, string | undefined>): Fact[] =>
  Object.entries(notes).flatMap(([label, value]) => (value ? [{ label, value }] : []));

const sentences = (...parts: (string | false | undefined)[]) => parts.filter(Boolean).join(' ');

function describeError(improved: Improvement): string {
  const [stated, measured] = [improved.untestedEffort?.asStated, improved.untestedEffort?.asMeasured].map(
    effortText,
  );
  return sentences(
    ...contradictions(improved),
    improved.source === 'measurements' &&
      stated !== measured &&
      `The untested figure was ${stated} under the stated error; it is now worked out from the measurements.`,
  );
}

function measuredFinding(run: RunResult, improved: Improvement): Finding {
  const { rounds = [], prediction } = run;
  const { predictedRange: range, untestedEffort: untested, update } = improved;
  const subject = counted(
    update.rounds.reduce((sum, { count }) => sum + count, 0),
    'measured point',
  );
  const { outliers, leftOut, excluded } = tallyOf(update);
  const questioned = (update.doubts ?? []).length > 0;
  const doubts = sentences(
    leftOut > 0 && `${counted(leftOut, 'value')} ${leftOut > 1 ? 'were' : 'was'} left out.`,
    excluded > 0 && `You excluded ${counted(excluded, 'value')}.`,
    outliers > leftOut && `Check ${counted(outliers - leftOut, 'outlier')} among the measurements.`,
  );
  if (!range || !untested) {
    const [first, last] = [rounds[0]?.predictedEffort, rounds.at(-1)?.predictedEffort];
    if (!first || !last) return { text: `The model now holds ${subject}.`, detail: doubts, tone: 'neutral' };
    return {
      text: `By an earlier version’s figures, ${subject} ${last > first ? 'raised' : 'cut'} the predicted feedback effort from ${effortText(first)} to ${effortText(last)}.`,
      detail: sentences('Run the study again for a prediction that rests on the measurements.', doubts),
      tone: 'neutral',
    };
  }
  const surprises = contradictions(improved);
  const earlier = rounds.at(-2);
  const rose = earlier?.predictedEffort != null && range.expected > 1.05 * earlier.predictedEffort;
  const unlearned = surprises.length > 0 && prediction?.errors.every(({ source }) => source !== 'measured');
  const fell = range.expected < untested.asMeasured;
  return {
    text: `After ${subject}, the closed-loop feedback effort should be ${between(range)}; ${fell ? 'untested it would have been' : 'that is a rise from the untested plan’s'} about ${effortText(untested.asMeasured)}.`,
    detail: sentences(
      questioned && 'These figures hold only if the results are right: see the warnings.',
      unlearned &&
        'The paper’s update keeps to the stated error, so these figures are too low: use the layered update.',
      rose &&
        `The prediction rose from ${effortText(earlier.predictedEffort)} to ${effortText(range.expected)} with this round.`,
      doubts,
    ),
    tone:
      !fell || rose || outliers > 0 || questioned || unlearned
        ? 'warning'
        : surprises.length > 0
          ? 'neutral'
          : 'good',
  };
}

/** "8 points", "2 α sweeps", or "8 points in 2 rounds". */
export function rehearsedPoints({ design, improved }: RunResult): string {
  const rounds = improved?.rehearsed ?? [{ points: design?.points ?? [] }];
  if (design && rounds.length === 1 && hasSweeps(design)) return countPurchases(design, 'point');
  const points = counted(
    rounds.reduce((sum, { points }) => sum + points.length, 0),
    'point',
  );
  return rounds.length > 1 ? `${points} in ${rounds.length} rounds` : points;
}

function rehearsalFinding(run: RunResult, improved: Improvement): Finding {
  const [before, after] = [run.flight?.closedLoop, improved.flight?.closedLoop];
  const subject = `In rehearsal, measuring ${rehearsedPoints(run)}`;
  const range = (improved.rehearsed?.length ?? 1) === 1 ? run.prediction?.after : undefined;
  const flown = after?.status === 'completed' ? after.effort : undefined;
  const standing =
    range && flown !== undefined && (flown > range.high ? 'above' : flown < range.low ? 'below' : 'inside');
  const detail = sentences(
    `The study’s truth stood in for real tests, so this is one flight${standing ? `; it lies ${standing} the predicted range` : ''}.`,
    improved.predictedRange &&
      `From the measurements alone, the prediction would be ${between(improved.predictedRange)}.`,
  );
  if (flown === undefined)
    return { text: `${subject} was not enough for feedback to hold the flight.`, detail, tone: 'warning' };
  if (before?.status !== 'completed')
    return { text: `${subject} let feedback hold a flight that it lost before.`, detail, tone: 'good' };
  const figures = `from ${number(before.effort)} to ${number(flown)}`;
  if (flown === before.effort)
    return { text: `${subject} left the feedback effort unchanged.`, detail, tone: 'warning' };
  if (flown > before.effort)
    return { text: `${subject} did harm: the feedback effort rose ${figures}.`, detail, tone: 'warning' };
  if (flown > 0.9 * before.effort) {
    const text = `${subject} lowered the feedback effort by only ${percent(1 - flown / before.effort)}, ${figures}.`;
    return { text, detail, tone: 'warning' };
  }
  const tone = standing === 'above' ? 'neutral' : 'good';
  return {
    text: `${subject} cut the feedback effort ${cut(before.effort, flown)}, ${figures}.`,
    detail,
    tone,
  };
}

/** What the tests bought: real ones if there are any, or else the rehearsal. */
export function notedResults(run: RunResult): Finding & { notes?: Fact[] } {
  const { improved } = run;
  if (!improved) {
    const detail =
      'Export the run matrix from the Design step, fill in its result columns, and import it here.';
    return { text: 'Nothing has been measured yet.', detail, tone: 'neutral' };
  }
  if (improved.plan.status !== 'solved')
    return {
      text: 'The updated model has no confirmed plan.',
      detail: improved.plan.message,
      tone: 'failed',
    };
  const { text, detail, tone } = (improved.source === 'measurements' ? measuredFinding : rehearsalFinding)(
    run,
    improved,
  );
  return {
    text: text + keepOutSentences(run),
    detail,
    notes: noted({
      'The error': describeError(improved),
      'The model': describeChanges(run, improved),
      'The plan': missionChange(run, improved),
    }),
    tone: keepOutEntry(improved.flight?.closedLoop, run.study) ? 'warning' : tone,
  };
}

export function resultsFinding(run: RunResult): Finding {
  const { notes = [], ...finding } = notedResults(run);
  return withNotes(finding, notes);
}
