import type { CompareSettings } from '../../../shared/results/compare';
import { packJson } from '../../formats/packed-json';
import { compareDesigns } from '../../leadline';
import type { RunOutput } from './run';
import { loadSource, type StudySource } from './study';

export async function compare(
  { source, settings }: { source: StudySource; settings: CompareSettings },
  report: (progress: { done: number; total: number }) => void,
): Promise<RunOutput> {
  const onProgress = (done: number, total: number) => report({ done, total });
  const result = await compareDesigns(await loadSource(source), settings, { onProgress });
  return { ending: { status: 'done', seed: settings.seed }, result: packJson(result) };
}
