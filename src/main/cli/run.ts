import { STOPS } from '../../shared/study/stages';
import { summariseRun } from '../formats/run/summary';
import { loadStudyFile } from '../study/disk';
import { choiceFlag, EXIT, printJson, readArguments, type Command } from './command';
import { checkDestinations, writeOutputs } from './run-outputs';
import { reportProblems, solveStudy } from './solve';

export const command: Command = {
  usage: `Usage: leadline run STUDY [options]

Plans the flight, finds where model error costs the most feedback, and picks the test points.
With a truth model it also measures them, plans again and flies both plans.

  --until STAGE   stop after plan, sensitivity or design
  --out DIR       write design.csv, trajectory.csv, sensitivities.csv and result.json
  --report [FILE] write a self-contained HTML report (default: report.html, in DIR if given)
  --json          print the whole result as JSON, in place of the summary
  --quiet         show no progress

Exit code: 0 on success, 1 if a solve failed, 2 for bad input.`,

  async run(args) {
    const { operands, flags } = readArguments(withReportName(args), ['STUDY'], {
      until: { type: 'string' },
      out: { type: 'string' },
      report: { type: 'string' },
      json: { type: 'boolean' },
      quiet: { type: 'boolean' },
    });
    const until = choiceFlag('until', flags.until, STOPS);
    const loaded = await loadStudyFile(operands[0]);
    await checkDestinations(flags, operands[0], loaded);

    const isForSummary = !flags.json && flags.out === undefined && flags.report === undefined;
    const result = await solveStudy(loaded, { until, isForSummary, quiet: flags.quiet });

    // The summary comes first, so that a disk that fails loses no answer.
    const { states, controls } = loaded.model;
    const unscaled = [...states, ...controls]
      .filter(({ scale }) => scale === undefined)
      .map(({ name }) => name);
    if (!flags.json) console.log(summariseRun(result, unscaled));
    reportProblems(result);
    const written = await writeOutputs(flags, result, loaded);
    if (flags.json) printJson(result);
    else if (written.length > 0) console.log(`\nWrote ${written.join(', ')}`);
    return result.failure ? EXIT.failedSolve : EXIT.success;
  },
};

/** `--report` without a name of its own, as in `--report --json` or at the end, gets the usual one. */
function withReportName(args: string[]): string[] {
  const isBare = (i: number) => args[i] === '--report' && (args.at(i + 1)?.startsWith('--') ?? true);
  return args.map((arg, i) => (isBare(i) ? '--report=' : arg));
}
