/** `leadline design` on the reference problems, as a whole process, and the speed of `expected-effort`. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { text } from 'node:stream/consumers';
import { installedPath } from '../src/main/installation';
import { runStudy } from '../src/main/run-study';
import { formatNumber } from '../src/shared/numbers';
import { loadExample } from './support/examples';
import { report } from './support/figures';

const SEEDS = [1, 2, 3];
const LIMITS = { small: 5, glider: 5, priced: 5, large: 20 };

const problemPath = (name: string) => installedPath(`test/fixtures/design-problems/${name}.json`);

async function solve(name: string, limit: number, seed: number) {
  const args = ['design', problemPath(name), '--time-limit', `${limit}`, '--seed', `${seed}`, '--json'];
  const start = performance.now();
  const child = spawn(process.execPath, [installedPath('out/main/cli.js'), ...args]);
  const [output, errors, [code]] = await Promise.all([
    text(child.stdout),
    text(child.stderr),
    once(child, 'close'),
  ]);
  if (code !== 0) throw new Error(errors);
  const result = JSON.parse(output) as { objective: number; gap: number; proven: boolean };
  return { ...result, seconds: (performance.now() - start) / 1000 };
}

async function referenceProblems() {
  for (const [name, limit] of Object.entries(LIMITS)) {
    const bestKnown: number = JSON.parse(readFileSync(problemPath(`${name}.expected`), 'utf8')).objective;
    const runs: Awaited<ReturnType<typeof solve>>[] = [];
    for (const seed of SEEDS) runs.push(await solve(name, limit, seed));
    const worst = (key: 'objective' | 'gap' | 'seconds') => Math.max(...runs.map((run) => run[key]));
    const proven = runs.filter((run) => run.proven).length;
    console.log(
      `${name}, worst of ${SEEDS.length} seeds: objective ${formatNumber(worst('objective'), 6)}, ` +
        `gap ${formatNumber(100 * worst('gap'), 2)}%, proven for ${proven}`,
    );
    report(
      '  above the best known',
      Number((100 * (worst('objective') / bestKnown - 1)).toFixed(4)),
      '<=',
      0.1,
      '%',
    );
    report('  time', worst('seconds'), '<=', limit, ' s');
    if (name === 'small') report('  seeds proven', proven, '>=', SEEDS.length);
  }
}

async function manyCandidates() {
  const sweep = (from: number, to: number, count: number) => ({ from, to, count });
  const candidates = { mach: sweep(3, 7, 21), alpha: sweep(0, 12, 25), beta: sweep(-1, 1, 9) };
  const loaded = await loadExample('x43', { facilities: { cfd: { candidates } } });
  const started = new Map<string, number>();
  const { design, failure } = await runStudy(loaded, {
    until: 'design',
    onProgress: ({ stage }) => started.set(stage, started.get(stage) ?? performance.now()),
  });
  if (!design) throw new Error(failure);
  const seconds = ((started.get('feedback') as number) - (started.get('design') as number)) / 1000;
  report(`expected-effort on the X-43, ${design.candidates.length} candidates`, seconds, '<=', 5, ' s');
}

void referenceProblems().then(manyCandidates);
