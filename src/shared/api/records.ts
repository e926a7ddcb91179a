import type { CompareResult, CompareSettings } from '../results/compare';
import type { DesignProgress } from '../results/design';
import type { RiskResult, RiskSettings } from '../results/risk';
import type { RunProgress, RunResult } from '../results/run';
import type { Stage, Stop } from '../study/stages';
import type { Failure } from './wire';

/** What the library holds, as the page sees it. Times are ISO 8601, in UTC. */

export interface StudyEntry {
  id: number;
  name: string;
  /** When it was last opened or saved. */
  usedAt: string;
  updatedAt: string;
  /** Of its latest run. */
  status: RunStatus | null;
}

export interface StudyDocument {
  id: number;
  name: string;
  text: string;
  revision: number;
}

export interface StoredFile {
  name: string;
  /** SHA-256, in hexadecimal. */
  hash: string;
  size: number;
}

/** `failed` can still have a result, such as an infeasible plan. `interrupted`: the program ended first. */
export const RUN_STATUSES = ['running', 'done', 'failed', 'cancelled', 'interrupted'] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

/** The figures by which runs are told apart in a list. */
export interface RunHeadline {
  objective?: number;
  /** The last round of measurements that the run took in. */
  round?: number;
  points?: number;
  predictedEffort?: { before: number; after: number };
  /** In closed loop against the truth. */
  effort?: { before: number; after: number };
}

export type RunRequest =
  | { kind: 'run'; settings: { until?: Stop } }
  | { kind: 'comparison'; settings: CompareSettings }
  | { kind: 'risk'; settings: RiskSettings };

export type RunEntry = RunRequest & {
  id: number;
  study: number;
  status: RunStatus;
  startedAt: string;
  endedAt: string | null;
  /** Of Leadline. */
  version: string;
  /** Null until the study has been read. */
  seed: number | null;
  hasResult: boolean;
  headline: RunHeadline;
  /** The stages that were taken unchanged from an earlier run. */
  reused: Stage[];
  failure: (Failure & { stage?: Stage }) | null;
};

/** All that is needed to show or repeat a run. */
export type RunRecord = RunEntry & { text: string; files: StoredFile[] } & (
    | { kind: 'run'; result: RunResult | null }
    | { kind: 'comparison'; result: CompareResult | null }
    | { kind: 'risk'; result: RiskResult | null }
  );

/** Where a run, comparison or risk has got to. Only the process that started it knows. */
export interface Job {
  run: number;
  study: number;
  kind: RunRequest['kind'];
  /** Every solver is busy with another. */
  waiting: boolean;
  progress?: RunProgress;
  /** The best design that the search has found, kept through the stages that follow it. */
  best?: DesignProgress;
  /** Of a comparison or a risk. */
  flights?: { done: number; total: number };
  /** The stages whose new results `runs.interim` gives. */
  fresh: Stage[];
}

/** A run matrix that was exported. */
export interface IssuedDesign {
  id: number;
  run: number;
  name: string;
  issuedAt: string;
}

/** A sheet of measurements that was imported, whether or not the study still lists it. */
export interface ImportedSheet {
  name: string;
  round: number;
  count: number;
  importedAt: string;
}

export interface OpenedStudy extends StudyDocument {
  /** It is in the deleted list. */
  deleted: boolean;
  files: StoredFile[];
  /** Runs and comparisons, newest first. */
  runs: RunEntry[];
  designs: IssuedDesign[];
  sheets: ImportedSheet[];
}
