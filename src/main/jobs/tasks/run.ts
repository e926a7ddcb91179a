import type { RunHeadline } from '../../../shared/api/records';
import type { RunProgress, RunResult } from '../../../shared/results/run';
import { STAGES, type Stage, type Stop } from '../../../shared/study/stages';
import { StageCache, type StoredStages } from '../../../solver/stages/cache';
import { packJson, unpackJson } from '../../formats/packed-json';
import type { RunEnding } from '../../library/runs';
import { runStudy } from '../../run-study';
import { loadSource, stageKeysOf, TABLES_DIGEST, type StudySource } from './study';

export interface RunInput {
  source: StudySource;
  until?: Stop;
  /** The `stages` that an earlier run of the study gave. */
  stages?: Uint8Array;
}

/** The result and the stages are packed here, so that main has only to store them. */
export interface RunOutput {
  ending: RunEnding;
  result: Uint8Array;
  stages?: Uint8Array;
}

export function cacheFrom(stages?: Uint8Array): StageCache {
  try {
    return new StageCache(TABLES_DIGEST, stages && unpackJson<StoredStages>(stages));
  } catch {
    // Stages that were damaged on the disk are worked out again.
    return new StageCache(TABLES_DIGEST);
  }
}

/** The packed result so far, and the stages in it that were worked out afresh. */
export interface Interim {
  result: Uint8Array;
  fresh: Stage[];
}

/** The stages that give a step something new to show. */
const SHOWN_STAGES: Stage[] = ['plan', 'update', 'sensitivity', 'feedback', 'outcomes'];

export async function run(
  input: RunInput,
  report: (progress: RunProgress | Interim) => Promise<void>,
): Promise<RunOutput> {
  const loaded = await loadSource(input.source);
  const cache = cacheFrom(input.stages);
  const fresh: Stage[] = [];
  const result = await runStudy(loaded, {
    until: input.until,
    cache,
    onProgress(progress) {
      if (fresh.at(-1) !== progress.stage) fresh.push(progress.stage);
      void report(progress);
    },
    async onInterim(soFar) {
      if (SHOWN_STAGES.some((stage) => stage === fresh.at(-1)))
        await report({ result: packJson(soFar), fresh });
    },
  });
  const given = stagesGiven(result);
  const stage = result.failure === undefined ? undefined : failedStage(result);
  const keys = stageKeysOf(loaded);
  const attempted = STAGES.filter((other) => given[other] || other === stage);
  const ending: RunEnding = {
    status: stage ? 'failed' : 'done',
    failure: stage ? { kind: 'unsolved', message: result.failure ?? '', problems: [], stage } : null,
    seed: loaded.study.design.seed,
    headline: headlineOf(result),
    stageKeys: Object.fromEntries(attempted.map((other) => [other, keys[other]])),
    reused: cache.reused,
  };
  // A solve that ran out of time may not do so again.
  const kept = stage ? { ...cache.stored, [stage]: undefined } : cache.stored;
  return { ending, result: packJson(result), stages: packJson(kept) };
}

function stagesGiven({
  improved,
  sensitivities,
  design,
  feedback,
  flight,
}: RunResult): Record<Stage, unknown> {
  const update = improved?.source === 'measurements';
  return {
    plan: true,
    update,
    sensitivity: sensitivities,
    outlook: design,
    design,
    feedback,
    outcomes: feedback,
    flight,
  };
}

function failedStage(result: RunResult): Stage {
  const { plan, improved } = result;
  if (plan.status !== 'solved') return 'plan';
  if (improved?.source === 'measurements' && improved.plan.status !== 'solved') return 'update';
  const given = stagesGiven(result);
  return STAGES.find((stage) => stage !== 'update' && stage !== 'outlook' && !given[stage]) ?? 'flight';
}

function headlineOf({ plan, design, feedback, flight, improved, rounds }: RunResult): RunHeadline {
  const [before, after] = [flight?.closedLoop, improved?.flight?.closedLoop];
  const bothFlown = before?.status === 'completed' && after?.status === 'completed';
  return {
    objective: plan.status === 'solved' ? plan.objective : undefined,
    round: rounds?.at(-1)?.round,
    points: design?.points.length,
    predictedEffort: feedback && { before: feedback.before.effort, after: feedback.after.effort },
    effort: bothFlown ? { before: before.effort, after: after.effort } : undefined,
  };
}
