import { own } from '../records';
import { describeExcursion, mainExcursions, type Extrapolation } from '../results/coverage';
import type { RunResult, StudySummary } from '../results/run';
import type { Layer, PointsLayer } from './chart/figure';
import { analysed, type Flown } from './histories';
import { counted, during, inputLabel, listed, number, type Finding } from './words';

const OUTSIDE = 'Outside the data';

/** The plan and its flights, each with its stretches outside the tables, or the table of one coefficient. */
function excursionsOf({ path, flight }: Flown, coefficient?: string) {
  const all: [subject: string, found: Extrapolation[] | undefined][] = [
    ['The plan', path.extrapolations],
    ['The closed loop', flight?.closedLoop.extrapolations],
    ['The open loop', flight?.openLoop.extrapolations],
  ];
  return all.map(([subject, found = []]) => ({
    subject,
    found: found.filter(
      ({ coefficients }) => coefficient === undefined || coefficients.includes(coefficient),
    ),
  }));
}

function sentence(subject: string, found: Extrapolation[], study: StudySummary): string {
  const [first, ...others] = mainExcursions(found);
  const inputs = [...new Set(others.map(({ input }) => inputLabel(input)))].filter(
    (label) => label !== inputLabel(first.input),
  );
  const more =
    inputs.length > 0
      ? ` It also leaves it in ${listed(inputs)}.`
      : others.length > 0
        ? ' It does so elsewhere too.'
        : '';
  const where = describeExcursion(first, { label: inputLabel, number: (value) => number(value) });
  return `${subject} leaves the ${first.table ? 'truth’s ' : ''}data ${during(first.spans, study)}: ${where}.${more}`;
}

/** Of the plan, or else of the first flight that leaves the data. */
export function outsideSentence(
  shown: Flown,
  study: StudySummary,
  { coefficient, openLoop = true }: { coefficient?: string; openLoop?: boolean },
): string | undefined {
  const first = excursionsOf(shown, coefficient)
    .slice(0, openLoop ? 3 : 2)
    .find(({ found }) => found.length > 0);
  return first && sentence(first.subject, first.found, study);
}

/** Whether everything that a run reads from one coefficient's table lies inside its data. */
export function coverageFinding(run: RunResult, coefficient: string): Pick<Finding, 'detail' | 'tone'> {
  const before = outsideSentence(run, run.study, { coefficient });
  const after = run.improved && outsideSentence(run.improved, run.study, { coefficient });
  const points = new Set(
    run.pointsOutside?.filter((one) => one.coefficients.includes(coefficient)).map(({ point }) => point),
  );
  const sentences = [
    before,
    after && (before ? 'The data is left after the tests too.' : `After the tests, t${after.slice(1)}`),
    points.size > 0 && `The design has ${counted(points.size, 'point')} outside the data.`,
  ].filter(Boolean);
  if (sentences.length > 0) return { detail: sentences.join(' '), tone: 'warning' };
  // The first release checked the plan alone, and against each input's range alone.
  if (!run.pointsOutside)
    return { detail: 'The plan stays within the range of each input.', tone: 'neutral' };
  return {
    detail: `The plan ${run.flight ? 'and its flights stay' : 'stays'} inside the table’s data.`,
    tone: 'neutral',
  };
}

/** For a chart against time: when the plan or the closed loop is outside a table. */
export function outsideSpans(shown: Flown): Layer[] {
  const [plan, closedLoop] = excursionsOf(shown);
  const spans = [...plan.found, ...closedLoop.found]
    .flatMap((one) => one.spans)
    .sort((a, b) => a.from - b.from);
  const merged: typeof spans = [];
  for (const span of spans) {
    const last = merged.at(-1);
    if (last && span.from <= last.to) last.to = Math.max(last.to, span.to);
    else merged.push({ ...span });
  }
  return merged.length > 0 ? [{ kind: 'spans', name: OUTSIDE, role: 'other', spans: merged }] : [];
}

/** For a chart among two of a coefficient's inputs: the furthest place of each stretch outside its table. */
export function outsideMarks(run: RunResult, coefficient: string, inputs: string[]): PointsLayer[] {
  const marks = excursionsOf(analysed(run), coefficient).flatMap(({ subject, found }) =>
    found
      .filter(({ at, table, input }) => at && !table && inputs.includes(input))
      .map((one) => ({ at: one.at, detail: sentence(subject, [one], run.study) })),
  );
  const [x, y] = inputs.map((input) => marks.map(({ at }) => own(at, input) ?? NaN));
  const details = marks.map(({ detail }) => detail);
  return marks.length > 0 ? [{ kind: 'points', name: OUTSIDE, role: 'other', x, y, details, size: 11 }] : [];
}
