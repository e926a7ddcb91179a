import type { StudyOutline } from '../../../shared/api/responses';
import { InputError } from '../../../shared/problems';
import { stageKey, STAGES } from '../../../shared/study/stages';
import { sha256 } from '../../digest';
import type { StageKeys } from '../../library/runs';
import { expandStudy, loadStudy, storedFiles, type LoadedStudy } from '../../study/load';
import { sketchTemplate } from '../../study/sketch';

/** A study as it travels to a worker: its text, and those of the files it names that the library holds. */
export interface StudySource {
  text: string;
  files: Map<string, Uint8Array>;
}

/** Within one study a file's name fixes its bytes, so the study's keys already tell its tables apart. */
export const TABLES_DIGEST = '';

export const loadSource = ({ text, files }: StudySource) => loadStudy(text, storedFiles(files));
export const expandSource = ({ text, files }: StudySource) => expandStudy(text, storedFiles(files));

export function stageKeysOf({ study, measurements }: LoadedStudy): StageKeys {
  const outside = { tables: TABLES_DIGEST, measurements };
  return Object.fromEntries(STAGES.map((stage) => [stage, sha256(stageKey(stage, study, outside))]));
}

export async function checkStudy(source: StudySource) {
  try {
    const loaded = await loadSource(source);
    return { problems: [], warnings: loaded.warnings, outline: outlineOf(loaded), keys: stageKeysOf(loaded) };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const sketch = await sketchTemplate(source.text, storedFiles(source.files));
    return { problems: error.problems, warnings: [], outline: null, sketch, keys: {} };
  }
}

function outlineOf({ study, truth, measurements, settled }: LoadedStudy): StudyOutline {
  const counts = new Map<number, number>();
  for (const { round } of measurements) counts.set(round, (counts.get(round) ?? 0) + 1);
  return {
    states: [...study.states.keys()],
    controls: [...study.controls.keys()],
    coefficients: [...study.coefficients].map(([name, { inputs, nominal, error }]) => {
      const known = { name, inputs, absoluteError: error.absolute };
      if (typeof nominal === 'string') return { ...known, table: null };
      const { table, column = name, map, ...options } = nominal;
      return { ...known, table: { name: table, column, map, options } };
    }),
    facilities: [...study.facilities.keys()],
    settled,
    planner: study.plan,
    hasTruth: truth !== undefined,
    rounds: [...counts].map(([round, count]) => ({ round, count })).sort((a, b) => a.round - b.round),
  };
}
