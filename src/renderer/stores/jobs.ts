import { defineStore } from 'pinia';
import { shallowReactive } from 'vue';
import type { Job } from '../../shared/api/records';
import { counted, number } from '../../shared/figures/words';
import { call, onEvent } from '../api/client';

/** What can be said of a job that has reported no progress. */
export function beforeProgress(job?: Job): string {
  if (!job) return 'Running in another Leadline';
  return job.waiting ? 'Waiting for another run to end' : 'Preparing';
}

export function flightProgress(job?: Job): string {
  const { done = 0, total = 0 } = job?.flights ?? {};
  return total > 0 ? `${number(done, 9)} of ${counted(total, 'flight')}` : beforeProgress(job);
}

/** Where each run, comparison and risk has got to, whichever study is open. */
export const useJobs = defineStore('jobs', () => {
  const byRun = shallowReactive(new Map<number, Job>());
  const ended = shallowReactive(new Set<number>());

  onEvent((event) => {
    if (event.type === 'job-progress') byRun.set(event.job.run, event.job);
    if (event.type === 'run-ended') ended.add(event.run.id);
  });

  async function catchUp() {
    for (const job of await call('runs.jobs', {})) byRun.set(job.run, job);
  }

  /** An ended job keeps its last state, which stays on show while its result is fetched. */
  const of = (run?: { id: number }) => run && byRun.get(run.id);
  const isWaiting = (study: number) =>
    [...byRun.values()].some(
      (job) => job.study === study && job.kind === 'run' && job.waiting && !ended.has(job.run),
    );

  return { of, isWaiting, catchUp };
});
