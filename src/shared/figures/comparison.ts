import { own } from '../records';
import type { CompareResult, DesignKind, Outcome } from '../results/compare';
import type { RunResult } from '../results/run';
import type { Figure, Layer, Role } from './chart/figure';
import { analysed, column, leastSpan } from './histories';
import { variableTitle } from './vocabulary';
import { counted, number, percent, timeAxis, withUnit, type Finding, type TextTable } from './words';

const DESIGN_NAMES: Record<DesignKind, string> = {
  'expected-effort': 'Expected effort',
  hdsa: 'HDSA',
  'space-filling': 'Space-filling',
  random: 'Random',
};

const DESIGN_ROLES: Record<DesignKind, Role> = {
  'expected-effort': 'chosen',
  hdsa: 'forced',
  'space-filling': 'other',
  random: 'faint',
};

const deliberate = ({ designs }: CompareResult) => designs.filter(({ kind }) => kind !== 'random');

export function comparisonFinding(comparison: CompareResult, criterion?: DesignKind): Finding {
  const { random, truths, medianRandomEffort } = comparison;
  const ours = comparison.designs.find(({ kind }) => kind === criterion) ?? comparison.designs[0];
  const ratio =
    ours.meanEffort !== null && medianRandomEffort
      ? `It needs ${percent(ours.meanEffort / medianRandomEffort)} of the median random design’s feedback effort. `
      : '';
  return {
    text: `The ${DESIGN_NAMES[ours.kind].replace('Expected e', 'expected-e')} design beats ${ours.randomBeaten} of ${counted(random, 'random design')} of the same cost.`,
    detail: `${ratio}Each design was measured, re-planned and flown against ${counted(truths, 'made-up truth')}.`,
    tone: 2 * ours.randomBeaten >= random ? 'good' : 'warning',
  };
}

export function comparisonFigure({ designs }: CompareResult): Figure {
  const layers = (['random', 'space-filling', 'hdsa', 'expected-effort'] as const).map((kind): Layer => {
    const those = designs.filter((design) => design.kind === kind);
    return {
      kind: 'points',
      name: DESIGN_NAMES[kind],
      role: DESIGN_ROLES[kind],
      x: those.map(({ meanEffort }) => meanEffort ?? NaN),
      y: those.map(({ meanTrackingError }) => meanTrackingError ?? NaN),
      details: those.map(({ name, failed }) => (failed > 0 ? `${name}, ${failed} failed` : name)),
      size: kind === 'random' ? 7 : 11,
    };
  });
  return {
    title: 'Comparison of designs',
    note: 'Nearer the origin is better.',
    x: { label: 'Mean feedback effort', unit: 'scaled', fromZero: true },
    y: { label: 'Mean tracking error', unit: 'scaled', fromZero: true },
    layers,
  };
}

export function comparisonTable(comparison: CompareResult): TextTable {
  const row = (name: string, one: Outcome, beaten: string) => [
    name,
    number(one.meanEffort),
    number(one.meanTrackingError),
    beaten,
    String(one.failed),
  ];
  return {
    headings: ['Design', 'Effort', 'Tracking error', 'Random beaten', 'Failed'],
    rows: [
      ...deliberate(comparison).map((one) =>
        row(DESIGN_NAMES[one.kind], one, `${one.randomBeaten} of ${comparison.random}`),
      ),
      ['Median random', number(comparison.medianRandomEffort), '–', '–', '–'],
      row('No tests', comparison.untested, '–'),
    ],
  };
}

export interface NamedRun {
  name: string;
  run: RunResult;
}

const MEASURES: [string, (run: RunResult) => string | undefined][] = [
  ['Plan', (run) => analysed(run).plan.status],
  ['Objective', (run) => number(analysed(run).plan.objective, 6)],
  ['Final time', (run) => withUnit(analysed(run).plan.finalTime, run.study.timeUnit, 4)],
  ['Measured points', ({ rounds }) => String(rounds?.at(-1)?.measurements ?? 0)],
  ['Criterion', ({ design }) => design && DESIGN_NAMES[design.criterion]],
  ['Test points', ({ design }) => design && String(design.points.length)],
  ['Cost', ({ design }) => design && number(design.cost, 5)],
  ['Feedback demand before', ({ design }) => design && number(design.predictedEffort.before)],
  ['Feedback demand after', ({ design }) => design && number(design.predictedEffort.after)],
  ['Flown effort before', ({ flight }) => flight && number(flight.closedLoop.effort)],
  ['Flown effort after', ({ improved }) => improved?.flight && number(improved.flight.closedLoop.effort)],
];

export function sideBySideTable(runs: NamedRun[]): TextTable {
  const rows = MEASURES.map(([label, read]) => [label, ...runs.map(({ run }) => read(run) ?? '–')]);
  return {
    headings: ['Measure', ...runs.map(({ name }) => name)],
    rows: rows.filter((row) => row.slice(1).some((cell) => cell !== '–')),
  };
}

/** The controls, then the states, of two runs' plans over one another. */
export function sideBySideFigures(runs: [NamedRun, NamedRun]): Figure[] {
  const { study } = runs[0].run;
  return (['controls', 'states'] as const).flatMap((group) =>
    study[group]
      .filter(({ name }) => runs.every(({ run }) => own(run.plan[group], name)))
      .map(({ name, unit }) => ({
        title: variableTitle(name, study),
        x: timeAxis(study),
        y: { label: name, unit, leastSpan: leastSpan(runs[0].run, name) },
        layers: runs.map(({ name: label, run }, i): Layer => {
          const { plan } = analysed(run);
          return {
            kind: 'line',
            name: label,
            role: i === 0 ? 'after' : 'openLoop',
            x: plan.time,
            y: column(plan[group], name),
          };
        }),
      })),
  );
}
