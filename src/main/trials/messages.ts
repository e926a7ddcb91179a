import type { Problem } from '../../shared/problems';
import type { Trial, TrialOutcome, TrialSetup } from '../../solver/compare/trials';
import type { RiskOutcome, RiskSetup, RiskTrial } from '../../solver/risk/trials';

export interface TrialKinds {
  compare: { setup: TrialSetup; trial: Trial; outcome: TrialOutcome };
  risk: { setup: RiskSetup; trial: RiskTrial; outcome: RiskOutcome };
}

/** What a worker is started with. Compiled models cannot cross threads, so it loads the study for itself. */
export interface WorkerData<Kind extends keyof TrialKinds> {
  kind: Kind;
  text: string;
  files: ReadonlyMap<string, Uint8Array>;
  setup: TrialKinds[Kind]['setup'];
}

export type WorkerReply<Outcome> = { outcomes: Outcome[] } | { problems: readonly Problem[] };
