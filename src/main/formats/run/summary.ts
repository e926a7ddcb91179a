import { checksTable, finalStatesTable } from '../../../shared/figures/checks';
import { controlsFinding } from '../../../shared/figures/controls';
import { describeGap } from '../../../shared/figures/design';
import { allQuantities, designTable, leadingQuantities } from '../../../shared/figures/design-table';
import { predictionFinding, predictionNotes } from '../../../shared/figures/prediction';
import { trimSentence } from '../../../shared/figures/readings';
import {
  riskFacts,
  riskFinding,
  riskNotes,
  sourcesTable,
  stancesOf,
  worstTable,
} from '../../../shared/figures/risk';
import { doubtNotes, marginNotes, successFinding } from '../../../shared/figures/success';
import { sensitivityFinding } from '../../../shared/figures/sensitivity';
import { trajectoryFinding } from '../../../shared/figures/trajectory';
import { resultsFinding } from '../../../shared/figures/outcome';
import {
  listed,
  number,
  percent,
  splitTable,
  withUnit,
  type Fact,
  type Finding,
  type TextTable,
} from '../../../shared/figures/words';
import { formatNumber } from '../../../shared/numbers';
import { own } from '../../../shared/records';
import type { PlanResult } from '../../../shared/results/plan';
import type { RiskResult } from '../../../shared/results/risk';
import type { Flights, RunResult, StudySummary } from '../../../shared/results/run';
import { aligned, printable } from '../terminal';

const WIDTH = 100;
/** A row is easier to read whole, so a table may run further than a sentence. */
const TABLE_WIDTH = 120;
const MARGIN = 13;
/** Coefficients with less of the demand than this are only counted, if they are many. */
const SLIGHT_SHARE = 0.01;

type Line = string | TextTable | undefined | false;
type Section = [label: string, lines: Line[]];

/** A run for the terminal, in the sentences that the workstation uses. `unscaled` variables had no `scale`. */
export function summariseRun(run: RunResult, unscaled: string[]): string {
  const { study, plan, sensitivities, design, feedback, flight, improved, outcomes } = run;
  const measured = run.analysedPlan === 'improved';
  const isAsked = outcomes?.probability !== undefined;
  const sections: Section[] = [
    ['Illustrative', [study.illustrative]],
    [
      'Success',
      isAsked
        ? [...inFull(successFinding(run, outcomes)), ...doubtNotes(outcomes).map(({ value }) => value)]
        : [],
    ],
    [
      'Prediction',
      design ? [...inFull(predictionFinding(run, design)), ...labelled(predictionNotes(run, design))] : [],
    ],
    [
      'Plan',
      [trajectoryFinding(run, 'nominal').text, ...planLines(plan, study), chosenScales(plan, unscaled)],
    ],
    ['Margins', marginNotes(run).map(({ value }) => value)],
    ['Trim', [trimSentence(run, run.analysedPlan)]],
    [
      'Measured',
      measured && improved ? [...inFull(resultsFinding(run)), ...planLines(improved.plan, study)] : [],
    ],
    ['Sensitivity', sensitivities ? [sensitivityFinding(run).text, shares(sensitivities)] : []],
    ['Design', design ? [designTable(run, design), leftOut(run, design), standing(design)] : []],
    ['Outcomes', outcomes ? [checksTable(outcomes, study, true), finalStatesTable(outcomes, study)] : []],
    ['Feedback', [(feedback || improved?.flight) && controlsFinding(run).text]],
    [
      'Flight',
      flight
        ? [
            ...(improved && !measured ? inFull(resultsFinding(run)) : []),
            flightTable(flight, improved?.flight),
          ]
        : [],
    ],
  ];
  return page(study.name, sections);
}

export function summariseRisk(risk: RiskResult): string {
  const { study, seed } = risk;
  const intervals = riskFacts(risk).map(({ label, value }) => `${label.toLowerCase()} ${value}`);
  return page(study.name, [
    ['Illustrative', [study.illustrative]],
    [
      'Success',
      [
        ...inFull(riskFinding(risk)),
        `95% intervals, with seed ${seed}: ${intervals.join('; ')}.`,
        ...labelled(riskNotes(risk)),
      ],
    ],
    ['Outcomes', [checksTable(risk, study, true), finalStatesTable(risk, study)]],
    ['Sources', [sourcesTable(risk)]],
    ...stancesOf(risk).map((stance): Section => [`Worst ${stance}`, [worstTable(risk, stance)]]),
  ]);
}

function page(title: string, sections: Section[]): string {
  const blocks = sections.map(([label, lines]) => section(label, lines)).filter((block) => block !== '');
  return printable([title, ...blocks].join('\n\n'));
}

const labelled = (notes: Fact[]) => notes.map(({ label, value }) => `${label}: ${value}`);

const inFull = ({ text, detail }: Finding): Line[] => [text, detail];

function planLines(plan: PlanResult, study: StudySummary): Line[] {
  const { errorEstimate, objective } = plan;
  const values = (variables: StudySummary['states'], value: (name: string) => number | undefined) =>
    variables.map(({ name, unit }) => `${name} ${withUnit(value(name) ?? NaN, unit, 5)}`).join(', ');
  if (errorEstimate === null || plan.unmet.length > 0) return [];
  return [
    `Objective ${number(objective, 7)}; re-integration error ${formatNumber(errorEstimate, 2)}.`,
    plan.phases &&
      `Phases: ${plan.phases.map(({ name, duration }) => `${name} ${withUnit(duration < 1e-7 * plan.finalTime ? 0 : duration, study.timeUnit, 5)}`).join(', ')}.`,
    `Ends at ${values(study.states, (name) => settled(plan, name, own(plan.states, name)?.at(-1)))}.`,
    study.parameters.length > 0 &&
      `With ${values(study.parameters, (name) => settled(plan, name, own(plan.parameters, name)))}.`,
  ];
}

/** What is zero within the plan's accuracy is shown as 0. */
function settled({ scales }: PlanResult, name: string, value = NaN): number {
  return Math.abs(value) < 1e-8 * (own(scales, name) ?? 1) ? 0 : value;
}

function chosenScales(plan: PlanResult, names: string[]): Line {
  const scales = names.map((name) => `${name} ${number(own(plan.scales, name))}`);
  return plan.status === 'solved' && scales.length > 0 && `Scales chosen: ${scales.join(', ')}.`;
}

function shares(sensitivities: NonNullable<RunResult['sensitivities']>): Line {
  const ranked = Object.entries(sensitivities).sort(([, a], [, b]) => b.share - a.share);
  const texts = ranked.map(([name, { share }]) => `${name} ${percent(share)}`);
  const slight = ranked.filter(([, { share }]) => share < SLIGHT_SHARE).length;
  if (slight > 2) texts.splice(-slight, slight, `${slight} others under ${percent(SLIGHT_SHARE)} each`);
  return ranked.length > 1 && `In all: ${listed(texts)}.`;
}

function leftOut(run: RunResult, design: NonNullable<RunResult['design']>): Line {
  const count = allQuantities(design).length - leadingQuantities(run, design).length;
  return count > 0 && design.points.length > 0 && `The run matrix has the expected values of ${count} more.`;
}

function standing(design: NonNullable<RunResult['design']>): string {
  const quality = design.proven ? 'proven optimal' : `optimality gap: ${describeGap(design)}`;
  const spent = `costs ${number(design.cost, 6)} of ${number(design.budget, 6)}`;
  return `Round ${design.round} ${spent}; criterion ${design.criterion}, ${quality}.`;
}

function flightTable(nominal: Flights, improved?: Flights): TextTable {
  const rows = Object.entries({ nominal, updated: improved }).flatMap(([model, flights]) =>
    Object.entries(flights ? { open: flights.openLoop, closed: flights.closedLoop } : {}).map(
      ([loop, flight]) => {
        const broken = [...new Set(flight.violations.map(({ name }) => name))].join(', ') || 'none';
        return flight.status === 'completed'
          ? [model, loop, number(flight.effort, 4), number(flight.trackingError, 4), broken]
          : [model, loop, '–', '–', `${flight.status} at t = ${number(flight.endTime)}`];
      },
    ),
  );
  return { headings: ['Model', 'Loop', 'Effort', 'Tracking error', 'Limits broken'], rows };
}

function section(label: string, lines: Line[]): string {
  return lines
    .flatMap((line) =>
      !line
        ? []
        : typeof line === 'string'
          ? wrap(line)
          : line.rows.length > 0
            ? splitTable(line, TABLE_WIDTH - MARGIN).flatMap(({ headings, rows }) =>
                aligned([headings, ...rows], 2),
              )
            : [],
    )
    .map((line, i) => (i === 0 ? label : '').padEnd(MARGIN) + line)
    .join('\n');
}

function wrap(text: string): string[] {
  const lines = [''];
  for (const word of text.trim().split(/\s+/)) {
    const last = lines[lines.length - 1];
    if (last !== '' && MARGIN + last.length + word.length >= WIDTH) lines.push(word);
    else lines[lines.length - 1] = last === '' ? word : `${last} ${word}`;
  }
  return lines;
}
