/** The default design against real wind-tunnel data. `-- pairs budgets rounds rivals missions roll` picks the parts. */
import { compareInParallel } from '../src/main/trials/parallel';
import { formatNumber } from '../src/shared/numbers';
import { unknownName } from '../src/shared/suggest';
import { report } from './support/figures';
import { hasPairs, loadPair, rehearsePair, type Changes } from './support/pairs';

const PAIRS = ['crm', 'gtt', 'gtt-su2', 'f16'];
const BUDGETS = [4, 6];
const CASES = PAIRS.flatMap((name) => BUDGETS.map((budget) => ({ name, budget })));

const speeds = (initial: number, final: number) => ({ 'states.v.initial': initial, 'states.v.final': final });
/** The same aircraft on other flights. */
const MISSIONS: [string, Changes][] = [
  ['crm', { 'constants.mass': 160_000 }],
  ['crm', { ...speeds(252, 225), 'states.h.initial': 10_000, 'states.h.final': 9200 }],
  ...['gtt', 'gtt-su2'].flatMap((name): [string, Changes][] => [
    [name, { ...speeds(105, 150), 'states.h.final': 900 }],
    [name, speeds(115, 88)],
  ]),
  ['f16', speeds(170, 95)],
  ['f16', { ...speeds(130, 78), 'constants.cg': 0.24, 'states.h.final': 3100 }],
];

const geometricMean = (values: number[]) =>
  Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
const figure = (value: number) => formatNumber(value, 2);

async function rehearse(cases: [string, Changes][], band: boolean) {
  const outcomes = [];
  for (const [name, changes] of cases) {
    const outcome = await rehearsePair(name, changes, band);
    const { left, promised, overPredicted, inBand } = outcome;
    console.log(
      `  ${name} ${JSON.stringify(changes)}: leaves ${figure(left)} (${figure(promised)} expected of one round); ` +
        `flown over predicted ${figure(overPredicted)}${band ? `; band holds ${figure(inBand)}` : ''}`,
    );
    outcomes.push(outcome);
  }
  const [left, over] = [outcomes.map((one) => one.left), outcomes.map((one) => one.overPredicted)];
  console.log(
    `Flights inside the range predicted from the measurements: ${outcomes.filter(({ inRange }) => inRange).length} of ${cases.length}`,
  );
  report('Worst effort over untested', Math.max(...left), '<=', 1);
  report('Worst flown over predicted', Math.max(...over), '<=', 2.5);
  report('Flown over predicted, geometric mean', geometricMean(over), '>=', 0.4);
  if (band)
    report(
      'Inside the band',
      outcomes.reduce((sum, { inBand }) => sum + inBand, 0) / cases.length,
      '>=',
      0.9,
    );
  return geometricMean(left);
}

async function budgets(): Promise<void> {
  const left = await rehearse(
    CASES.map(({ name, budget }) => [name, { 'design.budget': budget }]),
    true,
  );
  report('One round: effort over untested, geometric mean', left, '<=', 0.14);
}

async function rounds(): Promise<void> {
  const left = await rehearse(
    CASES.map(({ name, budget }) => [name, { 'design.budget': budget / 2, 'design.rounds': 2 }]),
    true,
  );
  report('Two rounds: effort over untested, geometric mean', left, '<=', 0.1);
}

async function missions(): Promise<void> {
  const cases = MISSIONS.flatMap(([name, changes]) =>
    BUDGETS.map((budget): [string, Changes] => [name, { ...changes, 'design.budget': budget }]),
  );
  console.log(
    `Other missions: effort over untested, geometric mean: ${figure(await rehearse(cases, false))}`,
  );
}

async function rivals(): Promise<void> {
  const shares = new Map<string, number[]>();
  for (const { name, budget } of CASES) {
    const loaded = await loadPair(name, { 'design.budget': budget });
    const { designs, untested, medianRandomEffort } = await compareInParallel(loaded, {
      random: 15,
      truths: 1,
      seed: 1,
      truth: 'study',
    });
    const named = [
      ...designs.filter(({ kind }) => kind !== 'random'),
      { name: 'median random', meanEffort: medianRandomEffort },
    ];
    const left = named.map(
      (design) => [design.name, (design.meanEffort ?? NaN) / (untested.meanEffort ?? NaN)] as const,
    );
    for (const [design, share] of left) shares.set(design, [...(shares.get(design) ?? []), share]);
    console.log(
      `  ${name} at ${budget}: ${left.map(([design, share]) => `${design} ${figure(share)}`).join(', ')}`,
    );
  }
  const mean = (design: string) => geometricMean(shares.get(design) ?? []);
  console.log(
    `Geometric means: ${[...shares.keys()].map((design) => `${design} ${figure(mean(design))}`).join(', ')}`,
  );
  report('expected-effort against space-filling', mean('expected-effort') / mean('space-filling'), '<=', 0.6);
}

async function roll(): Promise<void> {
  const { left, overPredicted, run } = await rehearsePair('gtt-roll', {});
  console.log(`  ${JSON.stringify(run.design?.points)}; flown over predicted ${figure(overPredicted)}`);
  report('gtt-roll: effort over untested', left, '<=', 0.47);
}

const parts = new Map(Object.entries({ budgets, rounds, rivals, missions, roll }));

async function main(asked: string[]): Promise<void> {
  if (!hasPairs) return console.log('Skipped: the real pairs are not beside this checkout.');
  for (const name of asked.length > 0 ? asked : parts.keys()) {
    const part = parts.get(name);
    if (!part) throw new Error(unknownName('part', name, parts.keys()));
    await part();
  }
}

void main(process.argv.slice(2));
