import { parseDesignProblem } from '../../shared/design-problem';
import { formatNumber } from '../../shared/numbers';
import { solveDesignProblem, type ProblemSolution } from '../../solver/design/standalone';
import { readUserFile } from '../files';
import { checkFileSize } from '../formats/tables/cells/limits';
import { decodeText } from '../formats/tables/cells/text';
import { printable } from '../formats/terminal';
import { loadHighs } from '../highs';
import { EXIT, numberFlag, printJson, readArguments, type Command } from './command';

/** The user's clock started with the process. A machine that was slow to start will be slow to exit too. */
function secondsLeft(limit: number): number {
  const windingUp = 0.3 + process.uptime() / 2;
  return Math.max(limit - process.uptime() - windingUp, limit / 4);
}

function summary({ chosen, cost, objective, bound, gap, proven, stoppedBy }: ProblemSolution): string {
  const advice = stoppedBy === 'time-limit' ? 'the time limit ended the work' : 'give --time-limit to go on';
  return [
    `Chosen     ${chosen.length > 0 ? `${chosen.join(', ')} (counted from 0)` : 'nothing'}`,
    `Cost       ${formatNumber(cost, 6)}`,
    `Objective  ${formatNumber(objective, 6)}`,
    `Bound      ${formatNumber(bound, 6)}`,
    `Gap        ${formatNumber(100 * gap, 3)}% (${proven ? 'proven optimal' : `not proven; ${advice}`})`,
  ].join('\n');
}

export const command: Command = {
  usage: `Usage: leadline design PROBLEM.json [--time-limit SECONDS] [--seed N] [--json]

Solves the hdsa design problem alone, for sensitivities that come from another code.
PROBLEM.json holds weights, centres, candidates, costs, length and budget.

  --time-limit SECONDS  work until the design is proven or the time is up (default: a few seconds' work)
  --seed N              for the search (default 1)
  --json                print { chosen, objective, bound, proven, … } and nothing else`,

  async run(args) {
    const { operands, flags } = readArguments(args, ['PROBLEM.json'], {
      'time-limit': { type: 'string' },
      seed: { type: 'string' },
      json: { type: 'boolean' },
    });
    const limit = numberFlag('time-limit', flags['time-limit'], { min: 0 });
    const seed = numberFlag('seed', flags.seed, { min: 0, max: 2 ** 31 - 1, whole: true }) ?? 1;
    const [file] = operands;
    const problem = parseDesignProblem(decodeText(await readUserFile(file, checkFileSize)).text, file);
    const solution = await solveDesignProblem(problem, {
      seed,
      timeLimit: limit === undefined ? undefined : secondsLeft(limit),
      loadHighs,
      onImprove: ({ chosen, objective }) =>
        console.error(`found ${formatNumber(objective, 6)} with ${chosen.length} of the candidates`),
    });
    for (const warning of solution.warnings) console.error(`warning: ${printable(warning)}`);
    if (flags.json) printJson(solution);
    else console.log(summary(solution));
    return EXIT.success;
  },
};
