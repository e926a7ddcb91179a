/** Requirements and risk. `-- risk least` runs only that part. */
import { execFileSync } from 'node:child_process';
import { installedPath } from '../src/main/installation';
import {
  assessRisk,
  loadStudy,
  runStudy,
  storedFiles,
  type LoadedStudy,
  type RiskResult,
} from '../src/main/leadline';
import { formatNumber } from '../src/shared/numbers';
import { unknownName } from '../src/shared/suggest';
import { disagreeing } from '../test/risk/studies';
import { loadExample } from './support/examples';
import { report } from './support/figures';

/** The examples that state none get a requirement that they miss untested. The reactor's yield is set by its chemistry, which no test changes. */
const EXAMPLES = {
  x43: {},
  zermelo: { requirements: { final: { bank: 'abs(x2) <= 0.003' } } },
  shuttle: { requirements: { final: { height: 'abs(h - 80000) <= 1500' } }, plan: { margins: 'auto' } },
};

function compareWithLinear({ linear, ...flown }: RiskResult): void {
  for (const stance of ['before', 'after'] as const) {
    const { success, interval, requirements, lost } = flown[stance];
    const rates = `${success} (${interval.map((end) => formatNumber(end, 3)).join(' to ')})`;
    console.log(
      `${stance}: success ${rates}, linear ${linear?.[stance].success}, ${lost.plan + lost.flight} lost`,
    );
    if (stance === 'after')
      report(
        '  Linear rate over the top of that interval',
        (linear?.after.success ?? NaN) / interval[1],
        '<=',
        1.01,
      );
    for (const [name, { p95 }] of Object.entries(requirements)) {
      const error = 100 * Math.abs((linear?.[stance].requirements[name].p95 ?? NaN) / (p95 ?? NaN) - 1);
      const [label, doubt] = [`  Error of the linear 95th percentile of ${name}`, linear?.[stance].doubt];
      if (doubt) console.log(`${label}: ${formatNumber(error, 3)}%, and the run says that ${doubt}`);
      else report(label, error, '<=', 25, '%');
    }
  }
}

/** The built command as a whole process, since workers that start from source spend seconds on that. */
async function speed(): Promise<void> {
  const timed = (flights: number, workers: number) => {
    const flags = ['--json', '--quiet', '--flights', `${flights}`, '--workers', `${workers}`];
    const args = [installedPath('out/main/cli.js'), 'risk', 'resources/examples/x43.yaml', ...flags];
    const start = performance.now();
    const output = execFileSync(process.execPath, args, { maxBuffer: Infinity, encoding: 'utf8' });
    return { output, seconds: (performance.now() - start) / 1000 };
  };
  const { output, seconds } = timed(1000, 2);
  report('X-43, 1,000 flights before and 1,000 after, on two workers', seconds, '<=', 180, ' s');
  compareWithLinear(JSON.parse(output));
  report(
    'Results that differ between one worker and three',
    Number(timed(30, 1).output !== timed(30, 3).output),
    '<=',
    0,
  );
}

async function least(): Promise<void> {
  for (const criterion of ['expected-effort', 'requirements']) {
    const risk = await assessRisk(await loadExample('x43', { design: { budget: 'least', criterion } }), {
      seed: 2,
    });
    console.log(`X-43, ${criterion}: the least budget is ${risk.design.cost}`);
    compareWithLinear(risk);
    report('Upper end of the interval after the tests', risk.after.interval[1], '>=', 0.99);
  }
}

async function criteria(): Promise<void> {
  const costs = async (name: string, most: number, load: (design: object) => Promise<LoadedStudy>) => {
    const found: number[] = [];
    for (const criterion of ['expected-effort', 'requirements']) {
      const { design } = await runStudy(await load({ budget: 'least', criterion }), { until: 'design' });
      found.push(design && !design.obstacle ? design.cost : Infinity);
    }
    report(
      `${name}: least budget ${found[1]} for the requirements, over ${found[0]} for the effort`,
      found[1] / found[0],
      '<=',
      most,
    );
  };
  await costs('Where they disagree', 0.5, (design) =>
    loadStudy(
      JSON.stringify({ ...disagreeing, design: { ...disagreeing.design, ...design } }),
      storedFiles(new Map()),
    ),
  );
  for (const [name, keys] of Object.entries(EXAMPLES))
    await costs(name, 1, (design) => loadExample(name, { ...keys, design }));
}

const PARTS = new Map(Object.entries({ speed, least, criteria }));

async function main(): Promise<void> {
  const asked = process.argv.slice(2);
  for (const name of asked.length > 0 ? asked : PARTS.keys()) {
    const part = PARTS.get(name);
    if (!part) throw new Error(unknownName('part', name, PARTS.keys()));
    await part();
  }
}

void main();
