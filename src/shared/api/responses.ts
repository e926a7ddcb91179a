import type { DatabaseSummary } from '../database';
import type { Problem } from '../problems';
import type { Measurement, UpdateReport } from '../results/design';
import type { Likeness } from '../results/likeness';
import type { RunProgress, RunResult, StudySummary } from '../results/run';
import type { Settled } from '../study/aircraft';
import type { ColumnMapping, TableOptions, TablePreview, TableQuestion } from '../table';
import type { TableSummary } from '../table-samples';
import type { FitReport, FitView } from '../table-view';
import type { Job, OpenedStudy, RunEntry, RunRecord, StoredFile, StudyDocument, StudyEntry } from './records';
import type { FileData } from './requests';
import type { Step, StepState } from './steps';

export interface Example {
  id: string;
  name: string;
  description?: string;
  illustrative?: string;
}

/** What a valid study holds, once its template is expanded. */
export interface StudyOutline {
  states: string[];
  controls: string[];
  coefficients: {
    name: string;
    inputs: string[];
    absoluteError: number;
    /** Null for a formula. */
    table: { name: string; column: string; map?: Record<string, string>; options: TableOptions } | null;
  }[];
  facilities: string[];
  hasTruth: boolean;
  rounds: { round: number; count: number }[];
  /** What a template took for the keys that may be left out. */
  settled?: Settled;
  planner: Record<string, number | string | undefined>;
}

/** What is known of a template that has problems. */
export interface StudySketch {
  coefficients: { name: string; inputs: string[] }[];
  /** A coefficient that it needs and that no table gives. */
  lacks?: string;
  /** The sizes that its file states. */
  settled?: Partial<Settled>;
}

export interface StudyCheck {
  /** With line and column, where they are known. */
  problems: readonly Problem[];
  warnings: string[];
  /** Files that the text names and the study does not hold. */
  missingFiles: string[];
  /** Null while there are problems. */
  outline: StudyOutline | null;
  /** In place of the outline. */
  sketch?: StudySketch;
  /** The run to show, which `steps` describes: the latest that has a result. */
  run: number | null;
  steps: Record<Exclude<Step, 'risk'>, StepState>;
}

/** A table reads once `questions` and `problems` are both empty. Until then `table` is null. */
export interface TableInspection {
  table: TableSummary | null;
  questions: readonly TableQuestion[];
  problems: readonly Problem[];
  preview: TablePreview;
  mapping: ColumnMapping[];
  /** Of the column asked for, unless `fitProblems` says why not. */
  fit: FitView | null;
  fitProblems: readonly Problem[];
}

export interface MeasurementPreview {
  round: number;
  /** The first 1,000 of `count`. */
  measurements: Measurement[];
  count: number;
  warnings: string[];
  /** The earlier sheet that this one resembles. */
  likeness?: Likeness;
  /** The names of the entries whose place it takes. */
  replaces: string[];
  study?: StudySummary;
  /** Residuals and outliers of all rounds, this one included. Null if the nominal plan does not solve. */
  review: UpdateReport | null;
}

export interface Responses {
  'app.info': { version: string; library: string };
  'settings.get': Record<string, unknown>;
  'settings.set': null;
  'examples.list': Example[];
  'studies.list': StudyEntry[];
  'studies.create': StudyDocument;
  'studies.open': OpenedStudy;
  'studies.save': StudyDocument;
  'studies.rename': StudyDocument;
  'studies.delete': null;
  'studies.restore': null;
  'studies.purge': null;
  'studies.check': StudyCheck;
  'studies.expand': { text: string };
  'studies.export': FileData;
  'studies.import': StudyDocument;
  'files.add': StoredFile;
  'files.get': FileData;
  'tables.inspect': TableInspection;
  'tables.view': FitView;
  'tables.fits': FitReport[];
  'runs.start': RunEntry;
  'runs.compare': RunEntry;
  'runs.risk': RunEntry;
  'runs.repeat': RunEntry;
  /** Replies once the run has ended. */
  'runs.cancel': RunEntry;
  'runs.list': RunEntry[];
  'runs.jobs': Job[];
  'runs.interim': RunResult | null;
  'runs.get': RunRecord;
  'runs.report': FileData;
  'designs.export': FileData;
  'designs.get': FileData;
  'database.preview': DatabaseSummary;
  'database.export': FileData;
  'measurements.preview': MeasurementPreview;
  'measurements.import': StudyDocument;
}

/** Sent to every window, the one that caused it included. */
export type ApiEvent =
  /** The list of studies is out of date. If another process wrote, an open study may be too. */
  | { type: 'library-changed'; byAnotherProcess: boolean }
  | { type: 'study-saved'; study: number; revision: number }
  /** It went into the deleted list, came out of it or was erased. */
  | { type: 'study-moved'; study: number }
  | { type: 'job-progress'; job: Job }
  | { type: 'run-started'; run: RunEntry }
  | {
      type: 'run-progress';
      study: number;
      run: number;
      progress: RunProgress;
    }
  | { type: 'comparison-progress' | 'risk-progress'; study: number; run: number; done: number; total: number }
  | { type: 'run-ended'; run: RunEntry };
