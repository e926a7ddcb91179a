import { checksTable, finalStatesTable, type BeforeAndAfter } from '../../../shared/figures/checks';
import { comparisonFigure, comparisonFinding, comparisonTable } from '../../../shared/figures/comparison';
import {
  controlsFacts,
  controlsFinding,
  flownControlFigure,
  predictedControlFigures,
} from '../../../shared/figures/controls';
import { benefitFigure, designFacts, designFigure, designInputs } from '../../../shared/figures/design';
import {
  allQuantities,
  designTable,
  designTableHint,
  designTitle,
} from '../../../shared/figures/design-table';
import { leadingStates, phaseFigure, vehicleViews } from '../../../shared/figures/flight-path';
import { planChoices } from '../../../shared/figures/histories';
import { notedResults } from '../../../shared/figures/outcome';
import { predictionFinding, predictionNotes } from '../../../shared/figures/prediction';
import { byUrgency, residualFigures, residualsTable } from '../../../shared/figures/residuals';
import { effortFigure, modelFigures, modelNames, roundsTable } from '../../../shared/figures/results';
import {
  alongPathFigures,
  defaultRateState,
  leadingFew,
  rankedSensitivities,
  rankingFigure,
  sensitivityFigure,
  sensitivityFinding,
  singularFigure,
} from '../../../shared/figures/sensitivity';
import {
  constraintFigures,
  solverFigures,
  stateFigures,
  trajectoryFacts,
  trajectoryFinding,
} from '../../../shared/figures/trajectory';
import {
  envelopeFigures,
  footprintFigure,
  riskFacts,
  riskFinding,
  riskNotes,
  sourcesTable,
  STANCE_TITLES,
  stancesOf,
  tellingStance,
  worstTable,
} from '../../../shared/figures/risk';
import {
  assumptionNotes,
  doubtNotes,
  marginNotes,
  successFigure,
  successFinding,
} from '../../../shared/figures/success';
import type { Finding } from '../../../shared/figures/words';
import { caveatsOn } from '../../../shared/results/caveats';
import type { CompareResult } from '../../../shared/results/compare';
import { outputFigures, trimFigures } from '../../../shared/figures/readings';
import type { RiskResult } from '../../../shared/results/risk';
import type { RunResult } from '../../../shared/results/run';
import { tallyOf } from '../../../shared/results/tally';
import { factsBlock, figuresBlock, hintBlock, notesBlock, tableBlock } from './blocks';
import type { Markup } from './markup';

interface Section {
  title: string;
  finding: Finding;
  /** The warnings that undermine it. */
  caveats: string[];
  blocks: Markup[];
}

/** Of the coefficients that get charts of their own. */
const MOST_DRAWN = 5;

const fewerHint = (drawn: unknown[], all: unknown[]) =>
  drawn.length < all.length
    ? [hintBlock(`Of ${all.length} coefficients, only the ${drawn.length} that matter most are drawn.`)]
    : [];

function successSection(run: RunResult): Section | undefined {
  const { outcomes } = run;
  if (!outcomes) return undefined;
  const blocks = [
    notesBlock([...assumptionNotes(run.prediction?.errors), ...doubtNotes(outcomes), ...marginNotes(run)]),
    ...outcomeBlocks(run, outcomes),
  ];
  return {
    title: 'Requirements and limits',
    finding: successFinding(run, outcomes),
    caveats: caveatsOn(run, 'risk'),
    blocks,
  };
}

function outcomeBlocks(run: RunResult, outcomes: BeforeAndAfter): Markup[] {
  const { study } = run;
  const checks = checksTable(outcomes, study);
  const curve = run.design && successFigure(run.design, run.outcomes?.probability);
  return [
    ...(checks.rows.length > 0
      ? [notesBlock([{ label: 'Each pair', value: 'Today → after the tests.' }]), tableBlock(checks)]
      : []),
    tableBlock(finalStatesTable(outcomes, study)),
    figuresBlock(curve ? [curve] : [], 1, 240),
  ];
}

function riskSection(run: RunResult, risk: RiskResult): Section {
  const stances = stancesOf(risk);
  const telling = tellingStance(risk);
  const sources = sourcesTable(risk);
  const envelopes = (['controls', 'states'] as const).flatMap((kind) =>
    envelopeFigures(risk, kind, risk[telling].worst[0]),
  );
  const blocks = [
    factsBlock(riskFacts(risk)),
    notesBlock(riskNotes(risk)),
    figuresBlock(
      stances.flatMap((stance) => footprintFigure(risk, stance) ?? []),
      2,
      280,
    ),
    ...outcomeBlocks(run, risk),
    ...(sources.rows.length > 0
      ? [
          notesBlock([{ label: 'Where the failures come from', value: 'To first order.' }]),
          tableBlock(sources),
        ]
      : []),
    notesBlock([
      { label: 'The worst flights', value: `${STANCE_TITLES[telling]}; the first is drawn below.` },
    ]),
    tableBlock(worstTable(risk, telling)),
    figuresBlock(envelopes, 3, 220),
  ];
  return {
    title: 'Requirements and risk',
    finding: riskFinding(risk),
    caveats: caveatsOn(run, 'risk'),
    blocks,
  };
}

function designSection(run: RunResult): Section | undefined {
  const { design } = run;
  if (!design) return undefined;
  const inputs = designInputs(run);
  const map = inputs.length > 0 ? [designFigure(run, design, inputs)] : [];
  const blocks = [
    notesBlock(predictionNotes(run, design)),
    factsBlock(designFacts(design)),
    hintBlock(designTableHint(run, design)),
    tableBlock(designTable(run, design, allQuantities(design))),
    figuresBlock([...map, benefitFigure(run, design)], 2, 310),
  ];
  return {
    title: designTitle(design),
    finding: predictionFinding(run, design),
    caveats: caveatsOn(run, 'design'),
    blocks,
  };
}

function sensitivitySection(run: RunResult): Section | undefined {
  const ranked = rankedSensitivities(run);
  if (ranked.length === 0) return undefined;
  const drawn = leadingFew(ranked, MOST_DRAWN);
  const figures = [
    ...(ranked.length > 1 ? [rankingFigure(run)] : []),
    ...drawn.flatMap((one) => sensitivityFigure(run, one) ?? []),
    ...alongPathFigures(run, ranked[0], defaultRateState(run)),
    singularFigure(run),
  ];
  return {
    title: 'Sensitivity',
    finding: sensitivityFinding(run),
    caveats: caveatsOn(run, 'sensitivity'),
    blocks: [...fewerHint(drawn, ranked), figuresBlock(figures, 2, 260)],
  };
}

function controlsSection(run: RunResult): Section | undefined {
  const { controls } = run.study;
  if (controls.length === 0 || run.plan.time.length === 0) return undefined;
  const flownFigures = controls.flatMap((control) =>
    planChoices(run).map((choice) => flownControlFigure(run, control, choice)),
  );
  const predicted = controls.flatMap((control) => predictedControlFigures(run, control));
  const figures = [...(run.flight || run.improved || !run.feedback ? flownFigures : []), ...predicted];
  const blocks = [factsBlock(controlsFacts(run)), figuresBlock(figures, 2, 220)];
  return { title: 'Controls', finding: controlsFinding(run), caveats: caveatsOn(run, 'controls'), blocks };
}

function trajectorySections(run: RunResult): Section[] {
  return planChoices(run).map((choice) => {
    const [space, ...projections] = vehicleViews(run, choice);
    const states = leadingStates(run.study);
    const phase =
      !space && [2, 3].includes(run.study.states.length) ? [phaseFigure(run, choice, states)] : [];
    const histories = [stateFigures, outputFigures, trimFigures, constraintFigures].flatMap((figures) =>
      figures(run, choice),
    );
    const solver = choice === run.analysedPlan ? solverFigures(run, choice) : [];
    const pictures = space
      ? [figuresBlock([space], 1, 380), figuresBlock([...projections, ...histories, ...solver], 3, 220)]
      : [figuresBlock([...phase, ...histories, ...solver], histories.length > 4 ? 3 : 2, 230)];
    return {
      title: run.improved
        ? `Trajectory ${choice === 'nominal' ? 'before' : 'after'} the tests`
        : 'Trajectory',
      finding: trajectoryFinding(run, choice),
      caveats: caveatsOn(run, choice),
      blocks: [factsBlock(trajectoryFacts(run, choice)), ...pictures],
    };
  });
}

/** Of the measured values that a report lists. */
const MOST_VALUES = 500;

function resultsSection(run: RunResult): Section | undefined {
  const { improved, rounds } = run;
  if (!improved) return undefined;
  const { notes = [], ...finding } = notedResults(run);
  const models = modelNames(run);
  const drawn = leadingFew(models, MOST_DRAWN);
  const blocks = [
    notesBlock(notes),
    figuresBlock([effortFigure(run)], 1, 170),
    ...fewerHint(drawn, models),
    figuresBlock(modelFigures(run, drawn), 2, 250),
  ];
  if (rounds) blocks.push(tableBlock(roundsTable(rounds)));
  if (improved.source === 'measurements') {
    const { update } = improved;
    const names = [...new Set(update.residuals.map(({ coefficient }) => coefficient))];
    const agreements = names.flatMap((name) => residualFigures(update, name, run.study).slice(0, 1));
    const values = byUrgency(update.residuals).slice(0, MOST_VALUES);
    const { values: total } = tallyOf(update);
    const { headings, rows } = residualsTable(values, run.study);
    if (total > values.length) rows.push([`and ${total - values.length} more`]);
    blocks.push(figuresBlock(agreements, 2, 250), tableBlock({ headings, rows }));
  }
  return { title: 'What the tests bought', finding, caveats: caveatsOn(run, 'results'), blocks };
}

function comparisonSection(run: RunResult, comparison: CompareResult): Section {
  return {
    title: 'Against other designs',
    finding: comparisonFinding(comparison, run.design?.criterion),
    caveats: [],
    blocks: [tableBlock(comparisonTable(comparison)), figuresBlock([comparisonFigure(comparison)], 1, 320)],
  };
}

/** The answer first, then the evidence for it. */
export function reportSections(run: RunResult, comparison?: CompareResult, risk?: RiskResult): Section[] {
  const success = risk ? riskSection(run, risk) : successSection(run);
  const leads = risk !== undefined || run.outcomes?.probability !== undefined;
  return [
    ...(leads ? [success, designSection(run)] : [designSection(run), success]),
    sensitivitySection(run),
    resultsSection(run),
    comparison && comparisonSection(run, comparison),
    controlsSection(run),
    ...trajectorySections(run),
  ].filter((section) => section !== undefined);
}
