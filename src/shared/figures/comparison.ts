import { own } from '../records';
import type { CompareResult, DesignKind, Outcome } from '../results/compare';
import type { RunResult } from '../results/run';
import type { Figure, Layer, Role } from './chart/figure';
import { analysed, column, leastSpan } from './histories';
import { variableTitle } from './vocabulary';
import { counted, listed, number, percent, timeAxis, withUnit, type Finding, type TextTable } from './words';

const DESIGN_NAMES: Record<DesignKind, string> = {
  'expected-effort': 'Expected effort',
  requirements: 'Requirements',
  hdsa: 'HDSA',
  'along-path': 'Along the path',
  'space-filling': 'Space-filling',
  random: 'Random',
};

const DESIGN_ROLES: Record<DesignKind, Role> = {
  'expected-effort': 'chosen',
  requirements: 'after',
  hdsa: 'forced',
  'along-path': 'measured',
  'space-filling': 'other',
  random: 'faint',
};

const deliberate = ({ designs }: CompareResult) => designs.filter(({ kind }) => kind !== 'random');

export function describeTruths({ truth, truths }: CompareResult): string {
  if (truth !== 'study') return counted(truths, 'random truth');
  return `the study’s own truth${truths > 1 ? `, with ${truths} draws of the noise` : ''}`;
}

export function comparisonFinding(comparison: CompareResult, criterion?: DesignKind): Finding {
  const { random, medianRandomEffort, untested } = comparison;
  const ours = comparison.designs.find(({ kind }) => kind === criterion) ?? comparison.designs[0];
  const rivals: [name: string, effort: number | null | undefined][] = [
    ['points along the path', comparison.designs.find(({ kind }) => kind === 'along-path')?.meanEffort],
    ['a space-filling design', comparison.designs.find(({ kind }) => kind === 'space-filling')?.meanEffort],
    ['the median random design', medianRandomEffort],
    ['no test', untested.meanEffort],
  ];
  const shares = rivals.flatMap(([name, effort]) =>
    effort && ours.meanEffort !== null ? [{ name, share: ours.meanEffort / effort }] : [],
  );
  const against = listed(shares.map(({ name, share }) => `${percent(share)} of that after ${name}`));
  const winners = shares.filter(({ share }) => share > 1.02).map(({ name }) => name);
  const loss = winners.length > 0 ? `, but does worse than ${listed(winners)}` : '';
  return {
    text: `The ${DESIGN_NAMES[ours.kind].replace('Expected e', 'expected-e')} design beats ${ours.randomBeaten} of ${counted(random, 'random design')} of the same cost${loss}.`,
    detail: `${against && `Its feedback effort is ${against}. `}Each design was measured, re-planned and flown against ${describeTruths(comparison)}.`,
    tone: 2 * ours.randomBeaten >= random && loss === '' ? 'good' : 'warning',
  };
}

export function comparisonFigure({ designs }: CompareResult): Figure {
  const layers = (
    ['random', 'space-filling', 'along-path', 'hdsa', 'requirements', 'expected-effort'] as const
  )
    .filter((kind) => designs.some((design) => design.kind === kind))
    .map((kind): Layer => {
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
  ['Predicted effort before', ({ feedback }) => feedback && number(feedback.before.effort, 2)],
  ['Predicted effort after', ({ feedback }) => feedback && number(feedback.after.effort, 2)],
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
