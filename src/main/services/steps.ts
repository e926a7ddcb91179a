import type { StudyCheck } from '../../shared/api/responses';
import type { StepState } from '../../shared/api/steps';
import { describeProblem, type Problem } from '../../shared/problems';
import type { Stage } from '../../shared/study/stages';
import { TEMPLATES } from '../../shared/study/templates';
import type { StageKeys, StoredRun } from '../library/runs';

export interface StudyState extends Pick<StudyCheck, 'problems' | 'outline'> {
  /** Whether a run was made from this very text and these files. */
  isSource(run: StoredRun): boolean;
  keys: StageKeys;
  /** The latest run that has a result, and the latest of all. */
  shown?: StoredRun;
  latest?: StoredRun;
}

const concernsTable = ({ path = [] }: Problem) =>
  TEMPLATES.some((name) => name === path[0])
    ? path[1] === 'aero'
    : path[0] === 'coefficients' && path[3] === 'table';

/** Where each step of the workflow stands, for a study's text as it is now. */
export function stepStates(state: StudyState): StudyCheck['steps'] {
  const { problems, outline, shown } = state;
  // While the text has problems, the last run is the best guide to what the study holds.
  const uses = (stage: Stage, byOutline: boolean | undefined) =>
    (byOutline ?? (stage !== 'update' || shown?.stageKeys.update !== undefined)) ? [stage] : [];
  const uncertain = outline ? outline.coefficients.length > 0 : undefined;
  const tableProblem = problems.find(concernsTable);
  const hasTables = outline?.coefficients.some((coefficient) => coefficient.table);
  return {
    model: failedBy(problems.find((problem) => !concernsTable(problem))) ?? { status: 'done' },
    tables: failedBy(tableProblem) ?? { status: !outline ? 'pending' : hasTables ? 'done' : 'unused' },
    trajectory: stateOf(['plan'], state),
    controls: stateOf(['plan', ...uses('feedback', uncertain)], state),
    sensitivity: stateOf(uses('sensitivity', uncertain), state),
    design: stateOf(uses('design', uncertain), state),
    results: stateOf(
      [
        ...uses('update', outline ? outline.rounds.length > 0 : undefined),
        ...uses('flight', outline?.hasTruth),
      ],
      state,
    ),
  };
}

function failedBy(problem: Problem | undefined): StepState | undefined {
  return problem && { status: 'failed', message: describeProblem(problem) };
}

function stateOf(stages: Stage[], { isSource, keys, shown, latest }: StudyState): StepState {
  if (stages.length === 0) return { status: 'unused' };
  // The same source is the same study, even if a newer Leadline makes other keys from it.
  const holds = (run: StoredRun, stage: Stage) =>
    isSource(run) || (keys[stage] !== undefined && run.stageKeys[stage] === keys[stage]);
  for (const run of [latest, shown]) {
    const stage = run?.failure?.stage;
    if (run && stage && stages.includes(stage) && holds(run, stage)) {
      return { status: 'failed', message: run.failure?.message };
    }
  }
  const given = stages.filter((stage) => shown?.stageKeys[stage] !== undefined);
  if (shown && given.some((stage) => !holds(shown, stage))) return { status: 'stale' };
  return { status: given.length === stages.length ? 'done' : 'pending' };
}
