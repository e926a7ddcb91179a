import type { Step } from '../../shared/api/steps';
import type { RunProgress } from '../../shared/results/run';
import type { Stage } from '../../shared/study/stages';

export const STEP_TITLES: Record<Step, string> = {
  model: 'Model',
  tables: 'Tables',
  trajectory: 'Trajectory',
  controls: 'Controls',
  sensitivity: 'Sensitivity',
  design: 'Design',
  results: 'Results',
  risk: 'Risk',
};

/** What each stage of a run is doing, and the step that it is working for. */
export const STAGE_WORK: Record<Stage, { doing: string; about: string; step: Step }> = {
  plan: { doing: 'Planning the trajectory', about: 'The best flight on today’s model', step: 'trajectory' },
  update: {
    doing: 'Taking in the measurements',
    about: 'A corrected model, and a new plan on it',
    step: 'results',
  },
  sensitivity: {
    doing: 'Finding where error matters',
    about: 'The feedback that each small error would call for',
    step: 'sensitivity',
  },
  outlook: {
    doing: 'Looking ahead',
    about: 'Where the results of a test may move the plan',
    step: 'design',
  },
  design: {
    doing: 'Choosing the test points',
    about: 'Those that remove most of that feedback, within budget',
    step: 'design',
  },
  feedback: {
    doing: 'Predicting the feedback',
    about: 'How near each control comes to its bounds',
    step: 'controls',
  },
  outcomes: {
    doing: 'Predicting how flights will fare',
    about: 'Against the requirements and limits, today and after the tests',
    step: 'risk',
  },
  flight: {
    doing: 'Flying against the truth',
    about: 'A rehearsal, before the tests and after them',
    step: 'results',
  },
};

/** A message without figures only repeats the name of its stage. */
export function progressDetail(progress?: RunProgress): string | undefined {
  return progress && /\d/.test(progress.message) ? progress.message : undefined;
}
