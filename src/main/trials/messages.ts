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

/** The set-up comes once, and then batch after batch of trials. Both are of the worker's kind. */
export type WorkerRequest = { setup: never } | { trials: never[] };

export type WorkerReply<Outcome> = { outcomes: Outcome[] } | { problems: readonly Problem[] };
