import type { Highs } from 'highs';
import { formatNumber } from '../shared/numbers';
import type { DesignProgress, Measurement, TestPoint } from '../shared/results/design';
import type { RunProgress, RunResult } from '../shared/results/run';
import { stageKey, type Stage, type Stop } from '../shared/study/stages';
import { designExperiments } from './design/design';
import { Outlook, type OutlookData } from './prediction/outlook';
import { Analysis, type ModelledPlan } from './analysis/analysis';
import { StageCache } from './stages/cache';
import { checkAnalysisKeys } from './analysis/check';
import { withDoubtLeft } from './stages/doubt';
import { predictFeedback } from './stages/feedback';
import { withMargins } from './stages/margins';
import { predictOutcomes, prospectsForDesign, prospectsOf } from './stages/outcomes';
import { lookAhead } from './stages/outlook';
import { planOn, type StudyModels, type TracedPlan } from './analysis/plan';
import { RunRecorder } from './recording/recorder';
import { rehearse } from './stages/rehearsal';
import { sampleModels } from './recording/summary';
import { summariseRounds, updateAndReplan } from './stages/update';
import type { Surface } from './surrogate/surface';

export interface PipelineInput extends StudyModels {
  truth?: readonly Surface[];
  /** Real results, from every round so far. */
  measurements?: readonly Measurement[];
  /** From reading the study, to be kept with the run's own. */
  warnings?: readonly string[];
  loadHighs(): Promise<Highs>;
}

export interface PipelineOptions {
  until?: Stop;
  onProgress?(progress: RunProgress): void;
  /** Hears the result so far, before each stage after the plan that has to be worked out. */
  onInterim?(result: RunResult): Promise<void>;
  cache?: StageCache;
  /** Leaves out the curve of success against budget, which no summary shows. Not for use with a `cache`. */
  isForSummary?: boolean;
  onDesigned?(round: DesignedRound): void;
}

/** What a run holds once it has its design, for an analysis that goes on from there. */
export interface DesignedRound {
  analysis: Analysis;
  plan: ModelledPlan;
  /** For the plan after the tests, by check. */
  marginsAfter?: number[];
}

/**
 * Algorithm 1 of Hart, van Bloemen Waanders, Hood and Parish (arXiv 2202.03312); the numbers are its lines.
 * A solve that fails ends the run with `failure` set and all that came before it. Bad input is an `InputError`.
 */
export async function runPipeline(input: PipelineInput, options: PipelineOptions = {}): Promise<RunResult> {
  const { study, model, nominal } = input;
  checkAnalysisKeys(study, model);
  const stage = stageRunner(input, options);

  // 1. Solve the open-loop problem on the nominal model.
  const plan = await stage('plan', 'Planning', (onProgress) => {
    const plain = planOn(input, nominal, { onProgress });
    if (study.plan.margins === 'none' || model.coefficients.length === 0 || plain.result.status !== 'solved')
      return plain;
    const analysis = new Analysis(input, plain);
    return withMargins(analysis, analysis.nominal, analysis.campaign.prior, onProgress);
  });
  const run = new RunRecorder(input, plan, input.warnings ?? []);
  if (!run.result.failure && model.coefficients.length > 0) {
    await analyse(input, plan, run, stageRunner(input, options, run.result), options).catch((error) =>
      run.fail(error),
    );
  }
  return run.result;
}

async function analyse(
  input: PipelineInput,
  plan: TracedPlan,
  run: RunRecorder,
  stage: StageRunner,
  { until, isForSummary, onDesigned }: PipelineOptions,
) {
  const { model, nominal, truth, measurements = [], loadHighs } = input;
  if (until === 'plan' && measurements.length === 0) return;
  const analysis = new Analysis(input, plan);
  const { campaign } = analysis;

  // With real measurements, lines 4 and 5 of the last round come first, and this round starts from their plan.
  let current = analysis.nominal;
  const measured = measurements.length > 0;
  if (measured) {
    const { rounds, ...update } = await stage('update', 'Updating the model', (onProgress) => {
      const update = updateAndReplan(analysis, measurements, onProgress);
      return { ...update, rounds: summariseRounds(analysis, measurements, update) };
    });
    run.improvement('measurements', update, { rounds });
    current = { ...update.plan, surfaces: campaign.posterior(measurements).errors.surfaces };
  }
  if (run.result.failure || until === 'plan') return;

  // 2. Compute the hyper-differential sensitivities of the tracking problem.
  const sensitivity = await stage('sensitivity', 'Computing sensitivities', () =>
    withDoubtLeft(analysis.sensitivities(current), campaign, measurements),
  );
  run.sensitivities(analysis, sensitivity);
  const drawModels = (updated?: readonly Surface[]) => {
    run.result.models = sampleModels(model, analysis.gridFor(current), { nominal, truth, updated });
  };
  drawModels(measured ? current.surfaces : undefined);
  if (until === 'sensitivity') return;

  // 3. Determine the optimal experimental design, and predict the feedback that it saves.
  const round = analysis.round(current, measurements, sensitivity);
  const { errors } = campaign.posterior(measurements);
  // The paper's criterion takes no account of the plan moving, so that can wait for its points.
  const isPaper = campaign.study.design.criterion === 'hdsa';
  const ahead = await stage('outlook', 'Finding where tests may move the plan', () =>
    lookAhead(analysis, current, round, isPaper ? [] : undefined),
  );
  const first = new Outlook(ahead, campaign.groups);
  const { design, curve, again } = await stage('design', 'Choosing test points', async (onProgress) => {
    let again: OutlookData | undefined;
    let curve: TestPoint[][] = [];
    const lookAgain = (points: TestPoint[]) =>
      new Outlook((again = lookAhead(analysis, current, round, points)), campaign.groups);
    const design = await designExperiments(round, first, {
      loadHighs,
      prospects: () => prospectsForDesign(analysis, current, errors, first),
      lookAgain: isPaper ? lookAgain : undefined,
      onImprove: (best) => onProgress(`Best so far: ${formatNumber(best.objective)}`, best),
      onCurve: (designs) => (curve = designs),
    });
    return { design, curve, again };
  });
  run.design(design);
  const outlook = again ? new Outlook(again, campaign.groups) : first;
  const feedback = await stage('feedback', 'Predicting the feedback', () =>
    predictFeedback(analysis, current, round, design, outlook),
  );
  run.feedback(feedback);
  const outcomes = await stage('outcomes', 'Predicting how flights will fare', () => {
    const prospects = feedback && prospectsOf(analysis, current, errors, outlook);
    return prospects
      ? predictOutcomes(analysis, current, prospects, design, isForSummary ? [] : curve)
      : null;
  });
  if (outcomes) run.outcomes(outcomes.prediction, design, outcomes.curve);
  onDesigned?.({ analysis, plan: current, marginsAfter: outcomes?.margins });
  if (until === 'design' || !truth) return;

  const flown = await stage('flight', 'Flying against the truth', async (onProgress) => {
    // 4. Evaluate the truth at the design points and fit an improved model, unless real results have done so.
    const rehearsal = measured
      ? undefined
      : await rehearse(analysis, design, truth, { loadHighs, onProgress });
    // 5. Solve the open-loop problem on the improved model.
    const update = rehearsal && updateAndReplan(analysis, rehearsal.measurements, onProgress);
    const { surfaces } = campaign.posterior(rehearsal?.measurements ?? measurements).errors;
    const improved = { ...(update?.plan ?? current), surfaces };
    // 6. Design a feedback controller for each plan, and fly it against the truth.
    const after = improved.result.status === 'solved' ? analysis.fly(improved, truth) : undefined;
    return { rehearsal, update, before: analysis.fly(analysis.nominal, truth), after };
  });
  if (flown.update) run.improvement('truth', flown.update, { rehearsed: flown.rehearsal?.rehearsed });
  run.flights(flown.before, flown.after);
  if (flown.rehearsal) drawModels(campaign.posterior(flown.rehearsal.measurements).errors.surfaces);
}

type StageRunner = ReturnType<typeof stageRunner>;

/** Runs a stage and reports its progress, unless the cache holds its output for this study already. */
function stageRunner(
  { study, measurements = [] }: PipelineInput,
  options: PipelineOptions,
  soFar?: RunResult,
) {
  const { onProgress, onInterim, cache = new StageCache('') } = options;
  return <Output>(
    stage: Stage,
    opening: string,
    compute: (onProgress: (message: string, design?: DesignProgress) => void) => Output | Promise<Output>,
  ) =>
    cache.obtain(stage, stageKey(stage, study, { tables: cache.tables, measurements }), async () => {
      if (soFar) await onInterim?.(soFar);
      onProgress?.({ stage, message: opening });
      return compute((message, design) => onProgress?.({ stage, message, design }));
    });
}
