import { denoised, magnitude } from '../numbers';
import { byName, own } from '../records';
import type {
  CheckOutcome,
  CheckSummary,
  MarginReport,
  Obstacle,
  Outcomes,
  Spread,
} from '../results/requirements';
import type { StudySummary } from '../results/run';
import { constraintTitle, inSentence, variableTitle } from './vocabulary';
import { inputLabel, listed, measure, number, percent, withUnit, type TextTable } from './words';

/** Words and tables for requirements and limits, whether the figures are linear or flown. */

type Named<Check extends CheckSummary = CheckOutcome> = Check & { name: string };

export interface BeforeAndAfter<Of = Outcomes> {
  before: Of;
  after: Of;
}

const MOST_NAMED = 3;

const isRequired = ({ kind }: CheckSummary) => kind === 'final' || kind === 'path';

const named = <Check extends CheckSummary>(checks: Record<string, Check>): Named<Check>[] =>
  Object.entries(checks).map(([name, check]) => ({ ...check, name }));

export const checksIn = ({ requirements, limits }: Outcomes) => [...named(requirements), ...named(limits)];

export const findCheck = (outcomes: Outcomes, name: string, kind?: CheckSummary['kind']) =>
  checksIn(outcomes).find((check) => check.name === name && (kind ?? check.kind) === check.kind);

export function checkTitle(check: Named<CheckSummary>, study: StudySummary): string {
  const { name, kind, subject, relation } = check;
  if (isRequired(check)) return name;
  const title =
    kind === 'constraint' ? constraintTitle(subject, relation, study).title : variableTitle(subject, study);
  // What follows the side is the phases that have this limit.
  return title + name.slice(subject.length).replace(/^\.(min|max)/, '');
}

export function checkValue(value: number | null, check: CheckSummary, study: StudySummary): string {
  const unit = check.unit ?? constraintTitle(check.subject, check.relation, study).unit;
  return value === null ? '–' : measure(value, unit);
}

function limitText(check: CheckSummary, study: StudySummary): string {
  const [min, max] = [check.min, check.max].map((limit) => limit !== null && checkValue(limit, check, study));
  return min && max ? `${min} to ${max}` : min ? `≥ ${min}` : `≤ ${max}`;
}

/** "miss ≤ 3 km" */
export const checkPhrase = (check: Named<CheckSummary>, study: StudySummary) =>
  `${inSentence(checkTitle(check, study), isRequired(check) ? check.name : check.subject)} ${limitText(check, study)}`;

/** Rounded down, so that no rate seems to reach a figure that it misses. */
export const rateText = (share: number) => `${number(Math.floor(share * 1000 + 1e-9) / 10, 4)}%`;

/** A probability as the study gives it. */
export const requiredText = (probability: number) => `${number(100 * probability, 6)}%`;

/** The checks that fail most, with how often. */
export function commonFailures(outcomes: Outcomes, study: StudySummary, lost = 0): string | undefined {
  const failing = checksIn(outcomes)
    .filter(({ success }) => 1 - success - lost > Math.max(1e-9, (1 - outcomes.success) / 10))
    .sort((a, b) => a.success - b.success)
    .slice(0, MOST_NAMED);
  const phrases = failing.map(
    (check) => `${checkPhrase(check, study)} (${percent(1 - check.success - lost)})`,
  );
  return phrases.length > 0 ? listed(phrases) : undefined;
}

/** `brief` leaves out the limits that every completed flight keeps, and the room that is left. */
export function checksTable(
  { before, after }: BeforeAndAfter,
  study: StudySummary,
  brief = false,
): TextTable {
  const [now, then] = [checksIn(before), checksIn(after)];
  const [mostNow, mostThen] = [now, then].map((all) => Math.max(...all.map(({ success }) => success)));
  const sizes = byName([...study.states, ...study.controls], ({ min, max }) => magnitude([min, max]));
  const urgency = (j: number) => (isRequired(now[j]) ? -1 : then[j].success + now[j].success);
  const rows = [...now.keys()]
    .sort((i, j) => urgency(i) - urgency(j))
    .flatMap((j) => {
      const check = now[j];
      const isSafe = now.length > 1 && check.success === mostNow && then[j].success === mostThen;
      if (brief && isSafe && !isRequired(check)) return [];
      const both = (text: (one: CheckOutcome) => string) => [check, then[j]].map(text).join(' → ');
      const size = magnitude([check.min, check.max, check.p95, own(sizes, check.subject)]);
      const clean = (value: number | null) => value && denoised(value, size);
      const cells = [
        checkTitle(check, study),
        limitText(check, study),
        both(({ success }) => rateText(success)),
        both(({ p95 }) => checkValue(clean(p95), check, study)),
        both(({ margin }) => checkValue(clean(margin), check, study)),
      ];
      return [brief ? cells.slice(0, -1) : cells];
    });
  const headings = ['Requirement or limit', 'Limit', 'Kept by', '95% no worse than', 'Room left at 95%'];
  return { headings: brief ? headings.slice(0, -1) : headings, rows };
}

/** The median to no finer a place than its deviation is given. */
function spreadText({ median, deviation }: Spread, unit?: string): string {
  const place = Math.max(10 ** (Math.floor(Math.log10(deviation)) - 1), 1e-6 * Math.abs(median));
  // A median that is a small part of its deviation from zero would print as an exponent.
  const rounded =
    Math.abs(median) < deviation / 20 ? 0 : place > 0 ? place * Math.round(median / place) + 0 : median;
  return `${measure(rounded, unit, 5)} ± ${measure(deviation < place ? 0 : deviation, unit, 2)}`;
}

export const FINAL_STATES_HINT = 'After the tests, the plan itself may have moved.';

export function finalStatesTable({ before, after }: BeforeAndAfter, study: StudySummary): TextTable {
  const rows = study.states.map(({ name, unit }) => {
    const spreads = [before, after].map(({ finalStates }) => own(finalStates, name));
    const cells = spreads.map((one) => (one ? spreadText(one, unit) : '–'));
    return [variableTitle(name, study), ...cells];
  });
  const unit = study.states.find(({ name }) => name === study.view?.position[0])?.unit;
  const misses = [before.miss, after.miss].map((miss) =>
    miss
      ? [miss.median, miss.p95].map((value) => (value === null ? '–' : measure(value, unit))).join('; ')
      : '–',
  );
  if (before.miss) rows.unshift(['Miss (median; 95%)', ...misses]);
  return { headings: ['At the end (median ± 1σ)', 'Today', 'After the tests'], rows };
}

/** What the margins are, and what they cost. */
export function describeMargins(
  { limits, objective, objectiveWithout }: MarginReport,
  study: StudySummary,
): string {
  const all = named(limits);
  const spoken = (check: Named<CheckSummary>) => inSentence(checkTitle(check, study), check.subject);
  const backed = all.filter(({ margin }) => margin > 0);
  const short = all.filter(({ margin, wanted }) => margin < 0.9 * wanted);
  const sizes = backed.map((check) => `${checkValue(check.margin, check, study)} in ${spoken(check)}`);
  const digits = [4, 5, 6, 7].find((count) => number(objective, count) !== number(objectiveWithout, count));
  const cost = digits
    ? `which takes the objective from ${number(objectiveWithout, digits)} to ${number(objective, digits)}`
    : 'at no cost in the objective';
  const titles = [...new Set(short.map(spoken))];
  return [
    backed.length > 0
      ? `backs off by ${listed(sizes)}, ${cost}.`
      : short.length > 0
        ? 'keeps no margin.'
        : 'needs no margin.',
    short.length > 0 && `There is no room for all of the spread in ${listed(titles)}.`,
  ]
    .filter(Boolean)
    .join(' ');
}

/** Why no budget reaches the probability, and what would. */
export function describeObstacle(obstacle: Obstacle, outcomes: Outcomes, study: StudySummary): string {
  const check = findCheck(outcomes, obstacle.check);
  const limit = check ? checkPhrase(check, study) : obstacle.check;
  switch (obstacle.cause) {
    case 'rides': {
      const cure =
        check && isRequired(check)
          ? 'Ease the requirement, or give the plan a tighter constraint'
          : 'Set plan.margins to auto';
      return `The plan rides the limit ${limit}, so feedback breaks it about half the time or more, however good the table is. ${cure}.`;
    }
    case 'no-room':
      return `The plan cannot be backed far enough off the limit ${limit}. Ease that limit, or what holds the plan against it.`;
    case 'plan':
      return `Even with a perfect table, the plan itself too often breaks ${limit}. Ease the requirement, change the mission, or make it a constraint of the plan.`;
    case 'noise':
      return `Noise and bias in the measurements leave too much error for ${limit}. Seek a quieter facility, or repeat the runs.`;
    case 'reach': {
      const { coefficient, input, from = NaN, to = NaN } = obstacle;
      const ends = [
        ...new Set([from, to].map((value) => withUnit(value, own(study.inputUnits, input ?? ''), 2))),
      ];
      const place = input
        ? `${coefficient} at ${inputLabel(input)} ${ends.join(' to ')}, which is out of every facility’s reach`
        : `${coefficient}, which no facility measures`;
      return `Most of the error that breaks ${limit} lies in ${place}. Offer candidates there.`;
    }
    case 'detail':
      return `The error that breaks ${limit} is finer than the candidates’ spacing, or lies where the plan may move. Offer more candidates, or ease it.`;
  }
}
