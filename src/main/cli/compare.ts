import { describeTruths } from '../../shared/figures/comparison';
import { formatNumber } from '../../shared/numbers';
import {
  DEFAULT_COMPARISON,
  MAX_COMPARISON_COUNT,
  TRUTHS,
  type CompareResult,
  type Outcome,
} from '../../shared/results/compare';
import { compareInParallel, MOST_WORKERS } from '../trials/parallel';
import { aligned, printable } from '../formats/terminal';
import { loadStudyFile } from '../study/disk';
import { choiceFlag, EXIT, numberFlag, printJson, readArguments, type Command } from './command';
import { Progress } from './progress';

export const command: Command = {
  usage: `Usage: leadline compare STUDY [options]

Judges the two design criteria against points along the path, a space-filling design and random designs
of the same cost. For each design and each truth it measures, updates, plans again and flies with LQR.

  --random N    random designs (default ${DEFAULT_COMPARISON.random})
  --truths N    random truths, drawn from the coefficients' prior error (default ${DEFAULT_COMPARISON.truths})
  --truth study the study's own truth instead; --truths then counts draws of the noise (default 1)
  --seed N      for the designs, the truths and the noise (default ${DEFAULT_COMPARISON.seed})
  --workers N   threads (default: one for each core); the numbers do not depend on it
  --json        print every design's result as JSON, in place of the summary
  --quiet       show no progress`,

  async run(args) {
    const { operands, flags } = readArguments(args, ['STUDY'], {
      random: { type: 'string' },
      truths: { type: 'string' },
      truth: { type: 'string' },
      seed: { type: 'string' },
      workers: { type: 'string' },
      json: { type: 'boolean' },
      quiet: { type: 'boolean' },
    });
    const count = (flag: 'random' | 'truths' | 'seed' | 'workers', min: number, max: number) =>
      numberFlag(flag, flags[flag], { min, max, whole: true });
    const truth = choiceFlag('truth', flags.truth, TRUTHS);
    const settings = {
      truth,
      random: count('random', 0, MAX_COMPARISON_COUNT) ?? DEFAULT_COMPARISON.random,
      truths: count('truths', 1, MAX_COMPARISON_COUNT) ?? (truth === 'study' ? 1 : DEFAULT_COMPARISON.truths),
      seed: count('seed', 0, 2 ** 31 - 1) ?? DEFAULT_COMPARISON.seed,
    };
    const workers = count('workers', 1, MOST_WORKERS);
    const loaded = await loadStudyFile(operands[0]);

    const progress = new Progress(flags.quiet);
    progress.show('design', 'Planning, and choosing the designs');
    const onProgress = (done: number, total: number) =>
      progress.show('compare', `${done} of ${total} flights`);
    const result = await compareInParallel(loaded, settings, { workers, onProgress })
      .catch((error: unknown) => Promise.reject(loaded.locate(error)))
      .finally(() => progress.clear());

    if (flags.json) printJson(result);
    else console.log(printable(summarise(result)));
    for (const warning of result.warnings) console.error(`warning: ${printable(warning)}`);
    return result.designs.some(({ meanEffort }) => meanEffort !== null) ? EXIT.success : EXIT.failedSolve;
  },
};

function summarise(result: CompareResult): string {
  const { study, designs, untested, random, seed } = result;
  const figure = (value: number | null) => (value === null ? '-' : formatNumber(value));
  const row = (name: string, { meanEffort, meanTrackingError, failed }: Outcome, beaten?: number) => [
    name,
    figure(meanEffort),
    figure(meanTrackingError),
    String(failed),
    beaten === undefined || random === 0 ? '' : `${beaten} of ${random}`,
  ];
  const ranked = designs
    .filter(({ kind }) => kind === 'random')
    .sort((a, b) => b.randomBeaten - a.randomBeaten);
  const places = { best: 0, middle: ranked.length >> 1, worst: ranked.length - 1 };
  const rows = [
    ['Design', 'Mean effort', 'Tracking error', 'Failed', 'Random designs beaten'],
    ...designs
      .filter(({ kind }) => kind !== 'random')
      .map((design) => row(design.name, design, design.randomBeaten)),
    ...Object.entries(random > 0 ? places : {}).map(([label, place]) =>
      row(`${label} random`, ranked[place]),
    ),
    row('no test', untested),
  ];
  return [
    `${study.name}: closed-loop flight against ${describeTruths(result)} (seed ${seed})`,
    ...(study.illustrative ? [`Illustrative: ${study.illustrative}`] : []),
    '',
    ...aligned(rows),
  ].join('\n');
}
