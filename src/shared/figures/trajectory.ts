import { denoised, magnitude } from '../numbers';
import { own } from '../records';
import type { PathHistory, PlanResult } from '../results/plan';
import type { Flights, RunResult, StudySummary } from '../results/run';
import type { Figure, Layer } from './chart/figure';
import { outsideSentence, outsideSpans } from './coverage';
import { constraintTitle, inSentence, isKeepOut, reservedControl, variableTitle } from './vocabulary';
import {
  boundLayers,
  column,
  flown,
  leastSpan,
  limitLayers,
  marginLayers,
  marginsOn,
  planAxis,
  tracks,
  type PlanChoice,
} from './histories';
import { keepOutEntry } from './mission';
import { trimSentence } from './readings';
import { counted, listed, measure, number, withUnit, type Fact, type Finding } from './words';

const STATUS_WORDS: Record<PlanResult['status'], string> = {
  solved: 'The plan is solved.',
  'node-limit': 'The planner reached its limit of nodes, so this plan is not confirmed.',
  'iteration-limit': 'The planner reached its limit of iterations, so this plan is not confirmed.',
  'time-limit': 'The planner reached its time limit, so this plan is not confirmed.',
  infeasible: 'No plan was found that meets all of the constraints.',
  unbounded: 'The objective improves without limit, so there is no best plan.',
  'not-a-number': 'The equations gave no number, so there is no plan.',
  'not-converged': 'The planner did not converge, so this plan is not confirmed.',
};

function distanceText(distance: number, { states, view }: StudySummary): string {
  const unit = states.find(({ name }) => name === view?.position[0])?.unit;
  return measure(distance, unit);
}

function extentOfFlight(plan: PlanResult, study: StudySummary): string {
  if (!study.timeUnit) return `ends at t = ${number(plan.finalTime)}`;
  const duration = withUnit(plan.finalTime, study.timeUnit);
  if (!study.view) return `lasts ${duration}`;
  const [north, east] = study.view.position.map((state) => column(plan.states, state));
  const track = north
    .slice(1)
    .reduce((sum, at, i) => sum + Math.hypot(at - north[i], east[i + 1] - east[i]), 0);
  return `covers ${distanceText(track, study)} in ${duration}`;
}

function descentSentence(plan: PlanResult, study: StudySummary): string | undefined {
  const heights = study.view && column(plan.states, study.view.position[2]);
  // To the nearest unit, or a landing would end at 1e-9 m.
  const [first, last] = [heights?.at(0), heights?.at(-1)].map((height) =>
    distanceText(Math.round(height ?? 0), study),
  );
  return heights && `It starts at an altitude of ${first} and ends at ${last}.`;
}

function missDistance(plan: PlanResult, end: Record<string, number>, study: StudySummary) {
  const position = study.view?.position;
  if (!position) return undefined;
  const gaps = position.map((state) => (own(end, state) ?? NaN) - (column(plan.states, state).at(-1) ?? NaN));
  return distanceText(Math.hypot(...gaps), study);
}

function flightSentence(plan: PlanResult, { openLoop, closedLoop }: Flights, study: StudySummary): string {
  if (closedLoop.status !== 'completed') {
    return `Against the truth, the flight ${closedLoop.status === 'diverged' ? 'diverges' : 'cannot be flown'} even with feedback.`;
  }
  const [open, closed] = [openLoop, closedLoop].map((one) => missDistance(plan, one.finalState, study));
  if (openLoop.status !== 'completed') {
    return `Against the truth, the flight diverges without feedback, and is completed with it.`;
  }
  return open && closed
    ? `Against the truth, the vehicle ends ${open} from the plan without feedback and ${closed} with it.`
    : `Against the truth, feedback takes the tracking error from ${number(openLoop.trackingError)} to ${number(closedLoop.trackingError)}.`;
}

function limitName(name: string, plan: PlanResult, study: StudySummary): string {
  const variable = reservedControl(name, study) ?? name;
  const relation = variable === name ? own(plan.pathConstraints, name)?.relation : undefined;
  return inSentence(
    relation ? constraintTitle(name, relation, study).title : variableTitle(variable, study),
    variable,
  );
}

export function trajectoryFinding(run: RunResult, choice: PlanChoice): Finding {
  const { study } = run;
  const shown = flown(run, choice);
  const { plan, path, flight } = shown;
  if (plan.status !== 'solved')
    return { text: STATUS_WORDS[plan.status], detail: plan.message, tone: 'failed' };

  const active = plan.activeConstraints.filter(({ kind }) =>
    ['path', 'state', 'control', 'rate', 'integral'].includes(kind),
  );
  const limits = active.filter(({ name }) => !isKeepOut(name, study));
  const names = [...new Set(limits.map(({ name }) => limitName(name, plan, study)))];
  const crowded = names.length > 2;
  const reached = crowded
    ? `${names.length} of its limits`
    : `its ${names.length > 1 ? 'limits' : 'limit'} on ${listed(names)}`;
  const backed = limits.filter(({ name }) => marginsOn(shown, name).length > 0).length;
  const less =
    backed === 0 ? '' : `, less ${backed < limits.length ? 'any' : 'the'} margin kept for feedback`;
  const clauses = [
    extentOfFlight(plan, study),
    limits.length < active.length && 'skirts a keep-out zone',
    names.length > 0 && `reaches ${reached}${less}`,
    active.length === 0 && 'stays clear of every limit',
  ];
  const planned = `The best plan ${listed(clauses.filter((clause) => clause !== false))}.`;
  const broken = (flight?.closedLoop.violations ?? [])
    .filter(
      ({ kind, name }) => kind !== 'control' && !reservedControl(name, study) && !isKeepOut(name, study),
    )
    .map(({ name }) => `breaks the limit on ${limitName(name, plan, study)}`);
  // Without feedback a flight is expected to stray, so that alone is left to the warnings.
  const outside = outsideSentence({ plan, path, flight }, study, { openLoop: false });
  const entry = keepOutEntry(flight?.closedLoop, study);
  const troubled =
    entry ||
    broken.length > 0 ||
    outside !== undefined ||
    (flight && flight.closedLoop.status !== 'completed');
  const detail = [
    crowded && `They are ${listed(names)}.`,
    flight ? flightSentence(plan, flight, study) : descentSentence(plan, study),
    trimSentence(run, choice),
    broken.length > 0 && `The closed loop ${listed([...new Set(broken)])}.`,
    outside,
  ]
    .filter(Boolean)
    .join(' ');
  return {
    text: entry ? `${planned} Against the truth, its flight ${entry}.` : planned,
    detail: detail || undefined,
    tone: troubled ? 'warning' : 'neutral',
  };
}

export function trajectoryFacts(run: RunResult, choice: PlanChoice): Fact[] {
  const { plan, flight } = flown(run, choice);
  if (plan.status === 'infeasible' || plan.time.length === 0) return [];
  const tracked = flight?.closedLoop.status === 'completed' ? flight.closedLoop : undefined;
  return [
    {
      label: 'Objective',
      value: number(plan.objective, 6),
      hint: `The quantity that the plan ${plan.maximized ? 'maximises' : 'minimises'}.`,
    },
    ...run.study.parameters.map(({ name, unit }) => ({
      label: name,
      value: withUnit(denoised(own(plan.parameters, name) ?? NaN, own(plan.scales, name) ?? 0), unit, 5),
    })),
    ...(tracked
      ? [{ label: 'Tracking error', value: number(tracked.trackingError), hint: TRACKING_HINT }]
      : []),
  ];
}

const TRACKING_HINT = 'How far the closed loop strays from the plan over the whole flight, in scaled states.';

/** In multiples of the state's own size. */
const FAR_LIMIT = 20;

function violationLayer(flight: Flights | undefined, kind: 'state' | 'path', name: string): Layer[] {
  const broken = flight?.closedLoop.violations.filter((one) => one.kind === kind && one.name === name) ?? [];
  const spans = broken.flatMap((one) => one.spans);
  return spans.length > 0 ? [{ kind: 'spans', name: 'Limit broken', role: 'limit', spans }] : [];
}

export function stateFigures(run: RunResult, choice: PlanChoice): Figure[] {
  const shown = flown(run, choice);
  // A limit that only keeps the equations valid, such as the pole, says nothing of the flight.
  const isNear = (layer: Layer, name: string) =>
    layer.kind !== 'level' || Math.abs(layer.y) <= FAR_LIMIT * magnitude(column(shown.plan.states, name));
  return run.study.states.map(({ name, unit, min, max }) => ({
    title: variableTitle(name, run.study),
    x: planAxis(run, shown.plan),
    y: { label: name, unit, leastSpan: leastSpan(run, name) },
    layers: [
      ...tracks(shown).map(({ history, ...look }): Layer => ({
        kind: 'line',
        ...look,
        x: history.time,
        y: column(history.states, name),
      })),
      ...boundLayers('Limit', { name, min, max }, shown.plan).filter((layer) => isNear(layer, name)),
      ...marginLayers(shown, name),
      ...violationLayer(shown.flight, 'state', name),
      ...outsideSpans(shown),
    ],
  }));
}

/** A limit is drawn only in the phases that keep it. */
function pathLimitLayers({ time }: PlanResult, { values, min, max }: Omit<PathHistory, 'relation'>): Layer[] {
  return limitLayers('Limit', [min, max], true).map((level) => {
    if (!values.includes(null)) return level;
    const y = values.map((value) => (value === null ? NaN : level.y));
    return { kind: 'line', name: level.name, role: level.role, x: time, y };
  });
}

export function constraintFigures(run: RunResult, choice: PlanChoice): Figure[] {
  const shown = flown(run, choice);
  // A control's reserve is there to be used by the feedback, so it is drawn with the controls.
  const limits = Object.entries(shown.plan.pathConstraints)
    .filter(([name]) => !reservedControl(name, run.study))
    .map(([name, history]) => ({ name, ...history, ...constraintTitle(name, history.relation, run.study) }));
  return limits.map(({ name, title, unit, relation, values, min, max }) => ({
    title,
    note: relation,
    x: planAxis(run, shown.plan),
    y: { label: title.split(' from ')[0], unit },
    layers: [
      ...tracks(shown).map(({ history, ...look }): Layer => {
        const y =
          'effort' in history ? column(history.pathConstraints, name) : values.map((value) => value ?? NaN);
        return { kind: 'line', ...look, x: history.time, y };
      }),
      ...pathLimitLayers(shown.plan, { values, min, max }),
      ...marginLayers(shown, name),
      ...violationLayer(shown.flight, 'path', name),
    ],
  }));
}

/** How the planner converged, and the mesh on which it ended. */
export function solverFigures(run: RunResult, choice: PlanChoice): Figure[] {
  const { plan } = flown(run, choice);
  const { iterations, mesh, finalTime, errorEstimate } = plan;
  const count = iterations.map((_, i) => i);
  const record = (key: 'infeasibility' | 'optimality') => iterations.map((one) => Math.max(one[key], 1e-16));
  const breaks = mesh.breaks.map((at) => (at * finalTime) / (mesh.breaks.at(-1) ?? 1));
  const steps = (values: (number | null)[]) => ({
    x: values.flatMap((_, i) => [breaks[i], breaks[i + 1]]),
    y: values.flatMap((value) => [value ?? NaN, value ?? NaN]),
  });
  const errors = mesh.errors.map((error) => (error === null ? null : Math.max(error, 1e-16)));
  return [
    {
      title: 'Convergence',
      note: 'Both measures jump each time the mesh is refined.',
      x: { label: 'Iteration', whole: true },
      y: { label: 'Residual', log: true },
      layers: [
        { kind: 'line', name: 'Constraints', role: 'closedLoop', x: count, y: record('infeasibility') },
        { kind: 'line', name: 'Optimality', role: 'before', x: count, y: record('optimality') },
      ],
    },
    {
      title: 'Mesh',
      note: `${counted(mesh.degrees.length, 'interval')} of ${mesh.method === 'radau' ? 'Radau' : 'Lobatto'} collocation${errorEstimate === null ? '' : `; a fresh integration agrees to ${number(errorEstimate, 2)}`}.`,
      x: planAxis(run, plan),
      y: { label: 'Relative error', log: true },
      y2: { label: 'Degree', whole: true, fromZero: true },
      layers: [
        { kind: 'line', name: 'Error', role: 'closedLoop', ...steps(errors) },
        { kind: 'line', name: 'Degree', role: 'faint', secondAxis: true, ...steps(mesh.degrees) },
      ],
    },
  ];
}
