import type { Problem } from '../../shared/problems';
import type { Trial, TrialOutcome, TrialSetup } from '../../solver/compare/trials';
import type { RiskOutcome, RiskSetup, RiskTrial } from '../../solver/risk/trials';

export interface TrialKinds {
  compare: { setup: TrialSetup; trial: Trial; outcome: TrialOutcome };
  risk: { setup: RiskSetup; trial: RiskTrial; outcome: RiskOutcome };
}

/** What a worker is started with. Compiled models cannot cross threads, so it loads the study for itself. */
export interface WorkerData {
  kind: keyof TrialKinds;
  text: string;
  files: ReadonlyMap<string, Uint8Array>;
}

/** Trials of the worker's kind, from the one numbered `first`. */
export interface Batch {
  first: number;
  trials: never[];
}

export type WorkerReply =
  { first: number; outcomes: TrialKinds[keyof TrialKinds]['outcome'][] } | { problems: readonly Problem[] };
