import type { RiskSettings } from '../../../shared/results/risk';
import { packJson } from '../../formats/packed-json';
import { assessRisk } from '../../leadline';
import { cacheFrom, type RunOutput } from './run';
import { loadSource, type StudySource } from './study';

/** `stages` are those that an earlier run of the study gave. */
export async function risk(
  { source, settings, stages }: { source: StudySource; settings: RiskSettings; stages?: Uint8Array },
  report: (progress: { done: number; total: number }) => void,
): Promise<RunOutput> {
  const onProgress = (done: number, total: number) => report({ done, total });
  const result = await assessRisk(await loadSource(source), settings, {
    onProgress,
    cache: cacheFrom(stages),
  });
  return { ending: { status: 'done', seed: settings.seed }, result: packJson(result) };
}
