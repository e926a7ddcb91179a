import { DEFAULT_RISK, MAX_FLIGHTS } from '../../shared/results/risk';
import { StageCache } from '../../solver/stages/cache';
import { summariseRisk } from '../formats/run/summary';
import { printable } from '../formats/terminal';
import { assessRisk, runStudy } from '../leadline';
import { loadStudyFile } from '../study/disk';
import { MOST_WORKERS } from '../trials/parallel';
import { EXIT, numberFlag, printJson, readArguments, type Command } from './command';
import { Progress } from './progress';
import { checkDestinations, writeOutputs } from './run-outputs';

export const command: Command = {
  usage: `Usage: leadline risk STUDY [options]

Draws truths from the error model and flies each with LQR: on the present plan, and on the plan that
measuring it at the design's points would lead to. Gives the rate at which flights meet the requirements.

  --flights N   truths, each flown before and after the tests (default ${DEFAULT_RISK.flights})
  --seed N      for the truths and the noise (default ${DEFAULT_RISK.seed})
  --workers N   threads (default: one for each core); the numbers do not depend on it
  --report FILE also write the run's HTML report, led by these flights
  --json        print the whole result as JSON, in place of the summary
  --quiet       show no progress`,

  async run(args) {
    const { operands, flags } = readArguments(args, ['STUDY'], {
      flights: { type: 'string' },
      seed: { type: 'string' },
      workers: { type: 'string' },
      report: { type: 'string' },
      json: { type: 'boolean' },
      quiet: { type: 'boolean' },
    });
    const count = (flag: 'flights' | 'seed' | 'workers', min: number, max: number) =>
      numberFlag(flag, flags[flag], { min, max, whole: true });
    const settings = { flights: count('flights', 1, MAX_FLIGHTS), seed: count('seed', 0, 2 ** 31 - 1) };
    const workers = count('workers', 1, MOST_WORKERS);
    const loaded = await loadStudyFile(operands[0]);
    const destinations = { report: flags.report };
    await checkDestinations(destinations, operands[0], loaded);

    const progress = new Progress(flags.quiet);
    const cache = new StageCache('');
    const risk = await assessRisk(loaded, settings, {
      workers,
      cache,
      onStage: ({ stage, message }) => progress.show(stage, message),
      onProgress: (done, total) => progress.show('risk', `${done} of ${total} flights`),
    }).finally(() => progress.clear());

    if (flags.json) printJson(risk);
    else console.log(summariseRisk(risk));
    for (const warning of risk.warnings) console.error(`warning: ${printable(warning)}`);
    if (flags.report !== undefined)
      await writeOutputs(destinations, await runStudy(loaded, { cache }), loaded, risk);
    return EXIT.success;
  },
};
