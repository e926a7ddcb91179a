import { comparisonFigure, comparisonFinding, comparisonTable } from '../../../shared/figures/comparison';
import {
  controlsFacts,
  controlsFinding,
  flownControlFigure,
  predictedControlFigures,
} from '../../../shared/figures/controls';
import {
  benefitFigure,
  designFacts,
  designFigure,
  designInputs,
  designTable,
} from '../../../shared/figures/design';
import { leadingStates, phaseFigure, vehicleViews } from '../../../shared/figures/flight-path';
import { planChoices } from '../../../shared/figures/histories';
import { resultsFinding } from '../../../shared/figures/outcome';
import { predictionFinding, predictionNotes } from '../../../shared/figures/prediction';
import { effortFigure, modelFigures, residualsTable, roundsTable } from '../../../shared/figures/results';
import {
  alongPathFigures,
  defaultRateState,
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
import type { Finding } from '../../../shared/figures/words';
import type { CompareResult } from '../../../shared/results/compare';
import { outputFigures, trimFigures } from '../../../shared/figures/readings';
import type { RunResult } from '../../../shared/results/run';
import { factsBlock, figuresBlock, notesBlock, tableBlock } from './blocks';
import type { Markup } from './markup';

interface Section {
  title: string;
  finding: Finding;
  blocks: Markup[];
}

function designSection(run: RunResult): Section | undefined {
  const { design } = run;
  if (!design) return undefined;
  const inputs = designInputs(run);
  const map = inputs.length > 0 ? [designFigure(run, design, inputs)] : [];
  const blocks = [
    notesBlock(predictionNotes(run, design)),
    factsBlock(designFacts(design)),
    tableBlock(designTable(run, design)),
    figuresBlock([...map, benefitFigure(design)], 2, 310),
  ];
  return { title: 'Test points', finding: predictionFinding(run, design), blocks };
}

function sensitivitySection(run: RunResult): Section | undefined {
  const ranked = rankedSensitivities(run);
  if (ranked.length === 0) return undefined;
  const figures = [
    ...ranked.flatMap((one) => sensitivityFigure(run, one) ?? []),
    ...(ranked.length > 1 ? [rankingFigure(run)] : []),
    ...alongPathFigures(run, ranked[0], defaultRateState(run)),
    singularFigure(run),
  ];
  return { title: 'Sensitivity', finding: sensitivityFinding(run), blocks: [figuresBlock(figures, 2, 260)] };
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
  return { title: 'Controls', finding: controlsFinding(run), blocks };
}

function trajectorySections(run: RunResult): Section[] {
  return planChoices(run).map((choice) => {
    const [space, ...projections] = vehicleViews(run, choice);
    const states = leadingStates(run.study);
    const phase = !space && states.length > 1 ? [phaseFigure(run, choice, states)] : [];
    const histories = [stateFigures, trimFigures, outputFigures, constraintFigures].flatMap((figures) =>
      figures(run, choice),
    );
    const solver = choice === run.analysedPlan ? solverFigures(run, choice) : [];
    const pictures = space
      ? [figuresBlock([space], 1, 380), figuresBlock([...projections, ...histories, ...solver], 3, 220)]
      : [figuresBlock([...phase, ...histories, ...solver], 2, 240)];
    return {
      title: run.improved
        ? `Trajectory ${choice === 'nominal' ? 'before' : 'after'} the tests`
        : 'Trajectory',
      finding: trajectoryFinding(run, choice),
      blocks: [factsBlock(trajectoryFacts(run, choice)), ...pictures],
    };
  });
}

function resultsSection(run: RunResult): Section | undefined {
  const { improved, rounds } = run;
  if (!improved) return undefined;
  const blocks = [figuresBlock([...modelFigures(run), effortFigure(run)], 2, 250)];
  if (rounds) blocks.push(tableBlock(roundsTable(rounds)));
  if (improved.source === 'measurements') blocks.push(tableBlock(residualsTable(run, improved)));
  return { title: 'What the tests bought', finding: resultsFinding(run), blocks };
}

function comparisonSection(run: RunResult, comparison: CompareResult): Section {
  return {
    title: 'Against other designs',
    finding: comparisonFinding(comparison, run.design?.criterion),
    blocks: [tableBlock(comparisonTable(comparison)), figuresBlock([comparisonFigure(comparison)], 1, 320)],
  };
}

/** The answer first, then the evidence for it. */
export function reportSections(run: RunResult, comparison?: CompareResult): Section[] {
  return [
    designSection(run),
    sensitivitySection(run),
    resultsSection(run),
    comparison && comparisonSection(run, comparison),
    controlsSection(run),
    ...trajectorySections(run),
  ].filter((section) => section !== undefined);
}
