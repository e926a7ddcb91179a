import type { Step } from '../../shared/api/steps';
import type { Stage } from '../../shared/study/stages';

export const STEP_TITLES: Record<Step, string> = {
  model: 'Model',
  tables: 'Tables',
  trajectory: 'Trajectory',
  controls: 'Controls',
  sensitivity: 'Sensitivity',
  design: 'Design',
  results: 'Results',
};

/** What each stage of a run is doing, and the step that it is working for. */
export const STAGE_WORK: Record<Stage, { doing: string; step: Step }> = {
  plan: { doing: 'Planning the trajectory', step: 'trajectory' },
  update: { doing: 'Taking in the measurements', step: 'results' },
  sensitivity: { doing: 'Finding where error matters', step: 'sensitivity' },
  design: { doing: 'Choosing the test points', step: 'design' },
  feedback: { doing: 'Predicting the feedback', step: 'controls' },
  flight: { doing: 'Flying against the truth', step: 'results' },
};
