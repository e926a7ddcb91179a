export const STEPS = [
  'model',
  'tables',
  'trajectory',
  'controls',
  'sensitivity',
  'design',
  'results',
  'risk',
] as const;
export type Step = (typeof STEPS)[number];

/** The Risk step has no state of its own: it is as current as the design. */
export const stateKeyOf = (step: Step) => (step === 'risk' ? 'design' : step);

export interface StepState {
  /**
   * `pending`: not run yet. `unused`: this study has nothing for the step, such as no tables, or neither a truth
   * nor measurements. The page lays its own "running" over these, from `run-progress` events.
   */
  status: 'pending' | 'done' | 'stale' | 'failed' | 'unused';
  /** Why it failed. */
  message?: string;
}
