import { defineStore } from 'pinia';
import { computed, shallowRef, watch } from 'vue';
import type { RunEntry, RunRecord } from '../../shared/api/records';
import type { CompareSettings } from '../../shared/results/compare';
import type { RiskSettings } from '../../shared/results/risk';
import { call, onEvent } from '../api/client';
import { saveFile } from '../api/files';
import { useJobs } from './jobs';
import { useNotices } from './notices';
import { useStudy } from './study';

/** The open study's runs, comparisons and risks, and the results on show. */
export const useRuns = defineStore('runs', () => {
  const study = useStudy();
  const [jobs, notices] = [useJobs(), useNotices()];
  /** Newest first. */
  const entries = shallowRef<RunEntry[]>([]);

  const ofKind = (kind: RunEntry['kind']) => entries.value.filter((entry) => entry.kind === kind);
  const latest = computed(() => ofKind('run').at(0));
  const latestComparison = computed(() => ofKind('comparison').at(0));
  const running = computed(() => ofKind('run').find(({ status }) => status === 'running'));
  const comparing = computed(() => ofKind('comparison').find(({ status }) => status === 'running'));
  const latestRisk = computed(() => ofKind('risk').at(0));
  const flying = computed(() => ofKind('risk').find(({ status }) => status === 'running'));
  const progress = computed(() => jobs.of(running.value)?.progress);

  function fetched(id: () => number | undefined) {
    const record = shallowRef<RunRecord>();
    watch(id, async (run) => {
      const answer = run ? await call('runs.get', { run }) : undefined;
      if (run === id()) record.value = answer;
    });
    return computed(() => (record.value?.study === study.id ? record.value : undefined));
  }

  const shownId = computed(() => ofKind('run').find(({ hasResult }) => hasResult)?.id);
  const shown = fetched(() => shownId.value);
  const loading = computed(() => shownId.value !== shown.value?.id);
  const shownComparison = fetched(() => ofKind('comparison').find(({ hasResult }) => hasResult)?.id);
  const result = computed(() => (shown.value?.kind === 'run' && shown.value.result) || undefined);
  const comparison = computed(
    () => (shownComparison.value?.kind === 'comparison' && shownComparison.value.result) || undefined,
  );
  const shownRisk = fetched(() => ofKind('risk').find(({ hasResult }) => hasResult)?.id);
  const risk = computed(() => (shownRisk.value?.kind === 'risk' && shownRisk.value.result) || undefined);

  function take(run: RunEntry) {
    const known = entries.value.find(({ id }) => id === run.id);
    // The reply to a start can arrive after the event that ends the run.
    if (run.study !== study.id || (known && known.status !== 'running')) return;
    entries.value = [run, ...entries.value.filter(({ id }) => id !== run.id)].sort((a, b) => b.id - a.id);
  }

  watch(
    () => study.id,
    () => {
      entries.value = study.saved?.runs ?? [];
      // It may have ended while the study was on its way.
      if (running.value ?? comparing.value ?? flying.value) catchUp().catch(notices.report);
    },
    { flush: 'sync' },
  );

  onEvent(async (event) => {
    if (event.type === 'run-started') take(event.run);
    if (event.type === 'library-changed' && event.byAnotherProcess) await catchUp();
    if (event.type !== 'run-ended' || event.run.study !== study.id) return;
    // The steps learn their new state first, so that they do not flash as stale.
    if (event.run.hasResult) await study.recheck().catch(notices.report);
    take(event.run);
    if (!event.run.hasResult) await study.recheck().catch(notices.report);
  });

  async function catchUp() {
    if (study.id === undefined) return;
    (await call('runs.list', { study: study.id })).forEach(take);
    await study.reload();
  }

  /** Asking twice, as leaving the budget field by a click on Run does, starts one run. */
  let started: { id: number; text: string } | undefined;
  const start = () =>
    study.whenSaved(async ({ id, text }) => {
      if (started?.text === text && started.id === running.value?.id) return;
      const run = await call('runs.start', { study: id });
      started = { id: run.id, text };
      take(run);
    });

  async function compare(settings: CompareSettings) {
    take(await study.whenSaved(({ id }) => call('runs.compare', { study: id, ...settings })));
  }

  /** The flights are shown beside a run of the same text, so one is started if there is none. */
  async function flyRisk(settings: RiskSettings) {
    if (shown.value?.text !== study.text) await start();
    take(await study.whenSaved(({ id }) => call('runs.risk', { study: id, ...settings })));
  }

  async function repeat(run: number) {
    take(await call('runs.repeat', { run }));
  }

  async function cancel(run = running.value ?? comparing.value ?? flying.value) {
    if (run) take(await call('runs.cancel', { run: run.id }));
  }

  async function exportReport() {
    if (!shown.value) throw new Error('There is nothing to report yet. Run the study first.');
    const { id: run, text } = shown.value;
    const [comparison, risk] = [shownComparison, shownRisk].map(({ value }) =>
      value?.text === text ? value.id : undefined,
    );
    await saveFile(await call('runs.report', { run, comparison, risk }));
  }

  return {
    entries,
    latest,
    latestComparison,
    running,
    comparing,
    progress,
    loading,
    shown,
    shownComparison,
    result,
    comparison,
    latestRisk,
    flying,
    shownRisk,
    risk,
    catchUp,
    start,
    compare,
    flyRisk,
    repeat,
    cancel,
    exportReport,
  };
});
