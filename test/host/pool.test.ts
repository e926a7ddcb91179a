import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { spawnNodeWorker } from '../../src/main/jobs/node-process';
import { Pool } from '../../src/main/jobs/pool';

let pool;
beforeEach(() => void (pool = new Pool(installedPath('test/fixtures/pool/worker.cjs'), spawnNodeWorker)));
afterEach(() => {
  pool.close();
  vi.unstubAllEnvs();
});

const kindOf = (job) => job.catch((error) => error.failure.kind);

/** Starts a job that never ends. */
function spin(lane) {
  const controller = new AbortController();
  const { promise: pid, resolve: onProgress } = Promise.withResolvers<number>();
  return {
    pid,
    controller,
    kind: kindOf(pool.run(lane, 'spin', null, { signal: controller.signal, onProgress })),
  };
}

test('a process is used again', async () => {
  expect(await pool.run('check', 'pid', null)).toBe(await pool.run('check', 'pid', null));
});

test('a crash fails its own job, and neither a running nor a waiting one', async () => {
  const running = spin('files');
  const jobs = ['crash', 'pid'].map((task) => kindOf(pool.run('files', task, null)));
  expect(await Promise.all(jobs)).toEqual(['crash', expect.any(Number)]);
  expect(process.kill(await running.pid, 0)).toBe(true);
});

test('running out of memory is a crash, and the pool goes on', async () => {
  vi.stubEnv('NODE_OPTIONS', '--max-old-space-size=32');
  await expect(pool.run('check', 'hoard', null)).rejects.toThrow('lack of memory');
  expect(await pool.run('check', 'pid', null)).toBeGreaterThan(0);
});

test('cancelling kills a busy process, and drops a waiting job', async () => {
  const [first, second, waiting] = [spin('files'), spin('files'), spin('files')];
  const pid = await first.pid;
  for (const job of [waiting, first, second]) job.controller.abort();
  expect(await Promise.all([first.kind, waiting.kind])).toEqual(['cancelled', 'cancelled']);
  await vi.waitFor(() => expect(() => process.kill(pid, 0)).toThrow(), 10_000);
});

test('a check does not wait for a full lane, and closing leaves no job hanging', async () => {
  const jobs = [spin('files'), spin('files'), spin('files')];
  expect(await pool.run('check', 'pid', null)).toBeGreaterThan(0);
  pool.close();
  const kinds = [...jobs.map((job) => job.kind), kindOf(pool.run('check', 'pid', null))];
  expect(await Promise.all(kinds)).toEqual(Array(4).fill('cancelled'));
});
