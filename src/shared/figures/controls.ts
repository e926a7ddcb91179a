import { extent } from '../numbers';
import { own } from '../records';
import type {
  FeedbackPrediction,
  FlightResult,
  Flights,
  RunResult,
  StudySummary,
  VariableSummary,
} from '../results/run';
import type { Figure, Layer } from './chart/figure';
import { inSentence, reservedControl, variableTitle } from './vocabulary';
import {
  analysed,
  boundLayers,
  column,
  flown,
  leastSpan,
  limitLayers,
  marginLayers,
  planAxis,
  resample,
  type PlanChoice,
} from './histories';
import { keepOutEntry, keepOutSentences } from './mission';
import { rehearsedPoints } from './outcome';
import { effortText } from './prediction';
import { cut, during, listed, number, withUnit, type Fact, type Finding } from './words';

const EFFORT_HINT = 'How much the feedback moves the controls over the whole flight, in scaled controls.';

const brokenBounds = (flight: FlightResult) => flight.violations.filter(({ kind }) => kind === 'control');

const spoken = (names: string[], study: StudySummary) =>
  listed(names.map((name) => inSentence(variableTitle(name, study), name)));

function conduct(flight: FlightResult, study: StudySummary): string {
  if (flight.status !== 'completed') return 'cannot hold the flight';
  const names = [...new Set(brokenBounds(flight).map(({ name }) => name))];
  return names.length > 0 ? `drives ${spoken(names, study)} out of bounds` : 'stays inside the bounds';
}

const crossing = ({ outside }: FeedbackPrediction) =>
  Object.entries(outside).flatMap(([name, spans]) => (spans.length > 0 ? [name] : []));

function flownFinding(run: RunResult, before: FlightResult, after: FlightResult): Finding {
  const tested = run.improved?.source === 'truth' ? `measuring ${rehearsedPoints(run)}` : 'the measurements';
  const comparable = before.status === 'completed' && after.status === 'completed';
  const change =
    after.effort < before.effort
      ? `falls ${cut(before.effort, after.effort)}`
      : after.effort > before.effort
        ? 'rises'
        : 'is unchanged';
  const calm = before.withinBounds && after.withinBounds;
  const [first] = brokenBounds(before);
  const unit = run.study.controls.find(({ name }) => name === first?.name)?.unit;
  const worst = first
    ? `${variableTitle(first.name, run.study)} reached ${withUnit(first.worst, unit)} against a bound of ${withUnit(first.limit, unit)}, ${during(first.spans, run.study)}. `
    : '';
  const effort = comparable ? `Against the study’s truth, feedback effort ${change}.` : '';
  return {
    text:
      (calm
        ? `Against the study’s truth, feedback effort ${change} after ${tested}, and every control stays inside its bounds.`
        : `Untested, the feedback ${conduct(before, run.study)}; after ${tested} it ${conduct(after, run.study)}.`) +
      keepOutSentences(run),
    detail: calm
      ? 'Feedback is what the controller adds to the planned controls to make up for the model’s error.'
      : worst + effort,
    tone:
      after.withinBounds && !keepOutEntry(after, run.study) && !(comparable && after.effort > before.effort)
        ? 'good'
        : 'warning',
  };
}

export function controlsFinding(run: RunResult): Finding {
  const [before, after] = [run.flight?.closedLoop, run.improved?.flight?.closedLoop];
  if (before && after) return flownFinding(run, before, after);
  const { plan } = analysed(run);
  if (plan.status !== 'solved') {
    return {
      text: 'These controls belong to a plan that was not solved.',
      detail: plan.message,
      tone: 'failed',
    };
  }
  if (!run.feedback) {
    const detail = 'Predicting the feedback needs uncertain coefficients and a finished design.';
    return { text: 'These are the planned controls.', detail, tone: 'neutral' };
  }
  const { feedback } = run;
  const [now, then] = [crossing(feedback.before), crossing(feedback.after)];
  const outlook = (names: string[]) =>
    names.length > 0
      ? `may drive ${spoken(names, run.study)} out of bounds`
      : 'should stay inside the bounds';
  const unchanged = now.join() === then.join();
  return {
    text: unchanged
      ? `Feedback ${outlook(now)}, both before the tests and after them.`
      : `Today the feedback ${outlook(now)}; after the tests it ${outlook(then)}.`,
    detail:
      'At each moment the band holds about 95% of flights, if the error is as assumed. It widens in proportion to the error.',
    tone: then.length > 0 ? 'warning' : 'good',
  };
}

export function controlsFacts({ feedback, prediction, flight, improved }: RunResult): Fact[] {
  const effort = (one?: FlightResult) => (one?.status === 'completed' ? number(one.effort) : one?.status);
  const flights = [effort(flight?.closedLoop), effort(improved?.flight?.closedLoop)].filter(Boolean);
  const after = prediction ? [prediction.after.low, prediction.after.high] : [feedback?.after.effort];
  const predicted = feedback ? [effortText(feedback.before.effort), after.map(effortText).join(' to ')] : [];
  return [
    {
      label: 'Flown effort',
      value: flights.join(' → '),
      hint: 'The feedback’s effort against the study’s truth model, before the tests and after them.',
    },
    {
      label: 'Predicted effort',
      value: predicted.join(' → '),
      hint: `${EFFORT_HINT} Predicted from the model’s likely errors, before the tests and after them.`,
    },
  ].filter(({ value }) => value !== '');
}

/** A control as planned and, with a truth, as flown. Both choices share one scale. */
export function flownControlFigure(run: RunResult, control: VariableSummary, choice: PlanChoice): Figure {
  const { name, unit } = control;
  const { plan, flight } = flown(run, choice);
  const closed = flight?.closedLoop;
  const completed = [run.flight, run.improved?.flight].flatMap((one) =>
    one?.closedLoop.status === 'completed' ? extent(column(one.closedLoop.controls, name)) : [],
  );
  const layers: Layer[] = [
    { kind: 'line', name: 'Planned', role: 'reference', x: plan.time, y: column(plan.controls, name) },
  ];
  const reserve = Object.entries(plan.pathConstraints)
    .filter(([constraint]) => reservedControl(constraint, run.study) === name)
    .flatMap(([, { min, max }]) => limitLayers('Limit of the plan', [min, max]))
    .map((layer) => ({ ...layer, role: 'faint' as const }));
  if (closed) {
    const samples = {
      x: closed.time,
      y: column(closed.controls, name),
      stray: closed.status !== 'completed',
    };
    layers.push({ kind: 'line', name: 'With feedback', role: 'closedLoop', ...samples });
    const broken = brokenBounds(closed).flatMap((one) => (one.name === name ? one.spans : []));
    const clipped = own(closed.clipped, name) ?? [];
    if (broken.length > 0)
      layers.push({ kind: 'spans', name: 'Out of bounds', role: 'limit', spans: broken });
    if (clipped.length > 0) layers.push({ kind: 'spans', name: 'Clipped', role: 'before', spans: clipped });
  }
  return {
    title:
      variableTitle(name, run.study) +
      (run.improved ? `, ${choice === 'nominal' ? 'before' : 'after'} the tests` : ''),
    x: planAxis(run, plan),
    y: { label: name, unit, include: completed, leastSpan: leastSpan(run, name) },
    layers: [
      ...layers,
      ...boundLayers('Bound', control, plan),
      ...reserve,
      ...marginLayers(flown(run, choice), name),
    ],
  };
}

/** What the feedback added in a rehearsal. The open loop flies the planned controls, at the same times. */
function flownFeedback(name: string, flights: Flights | undefined, role: 'before' | 'after'): Layer[] {
  if (flights?.closedLoop.status !== 'completed' || flights.openLoop.status !== 'completed') return [];
  const { closedLoop, openLoop } = flights;
  const planned = resample(openLoop.time, column(openLoop.controls, name), closedLoop.time);
  const y = column(closedLoop.controls, name).map((value, i) => value - planned[i]);
  return [{ kind: 'line', name: `Flown ${role}`, role, x: closedLoop.time, y }];
}

/** The predicted ±2σ feedback about a planned control, and then the feedback alone. */
export function predictedControlFigures(run: RunResult, control: VariableSummary): Figure[] {
  const { feedback, study } = run;
  if (!feedback) return [];
  const { name, unit } = control;
  const { time } = feedback;
  const planned = column(feedback.planned, name);
  const bandsAbout = (middle: number[]) =>
    (['before', 'after'] as const).map((role): Layer => {
      const half = column(feedback[role].halfWidth, name);
      const [low, high] = [-1, 1].map((sign) => middle.map((at, i) => at + sign * half[i]));
      return { kind: 'band', name: `±2σ ${role} the tests`, role, x: time, low, high };
    });
  const spans = own(feedback.before.outside, name) ?? [];
  const atRisk: Layer[] =
    spans.length > 0 ? [{ kind: 'spans', name: 'Crosses a bound', role: 'limit', spans }] : [];
  const rehearsed =
    run.analysedPlan === 'nominal'
      ? [...flownFeedback(name, run.flight, 'before'), ...flownFeedback(name, run.improved?.flight, 'after')]
      : [];
  const { plan } = analysed(run);
  const x = { ...planAxis(run, plan), include: [0, plan.finalTime] };
  const title = variableTitle(name, study);
  return [
    {
      title: `${title}, with its predicted band`,
      x,
      y: { label: name, unit, leastSpan: leastSpan(run, name) },
      layers: [
        { kind: 'line', name: 'Planned', role: 'reference', x: time, y: planned },
        ...bandsAbout(planned),
        ...boundLayers('Bound', control, plan),
        ...atRisk,
      ],
    },
    {
      title: `${title}, the feedback alone`,
      x,
      y: { label: `Δ${name}`, unit, leastSpan: leastSpan(run, name) / 10 },
      layers: [...bandsAbout(time.map(() => 0)), ...rehearsed],
    },
  ];
}
