import type { Problem } from '../../shared/problems';
import type { Trial, TrialOutcome, TrialSetup } from '../../solver/compare/trials';

/** What a worker is started with. Compiled models cannot cross threads, so it loads the study for itself. */
export interface WorkerData {
  text: string;
  files: ReadonlyMap<string, Uint8Array>;
  setup: TrialSetup;
}

export type WorkerRequest = Trial[];
export type WorkerReply = { outcomes: TrialOutcome[] } | { problems: readonly Problem[] };
