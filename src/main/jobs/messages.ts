import type { Outcome } from '../../shared/api/wire';
import type { tasks } from './tasks';

export type TaskName = keyof typeof tasks;
type Task<Name extends TaskName> = Awaited<ReturnType<(typeof tasks)[Name]>>;

export type TaskInput<Name extends TaskName> = Parameters<Task<Name>>[0];
export type TaskOutput<Name extends TaskName> = Awaited<ReturnType<Task<Name>>>;
/** What a task reports while it works. */
export type TaskProgress<Name extends TaskName> =
  Parameters<Task<Name>> extends [unknown, (progress: infer Progress) => Promise<void>] ? Progress : never;

/** A worker gets one of these at a time. Messages are structured clones, so they can hold bytes and Maps. */
export interface ToWorker {
  task: TaskName;
  input: unknown;
}

export type FromWorker =
  | { type: 'ready' }
  | { type: 'progress'; progress: unknown }
  | { type: 'outcome'; outcome: Outcome<unknown> };

export interface WorkerProcess {
  send(message: ToWorker): void;
  kill(): void;
}

export interface WorkerListener {
  onMessage(message: FromWorker): void;
  /** `cause` is an exit code, a signal or an error, in words. It may be called more than once. */
  onExit(cause: string): void;
}

/** Each host has its own way to start a process. */
export type SpawnWorker = (script: string, listener: WorkerListener) => WorkerProcess;
