import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { SHEET_FORMATS, sheetOptions } from '../../shared/sheet-options';
import { writeFileAtomic } from '../files';
import { facilityNamed } from '../formats/sheets/entries';
import { exportSheet } from '../formats/sheets/export';
import { orderRuns } from '../formats/sheets/run-matrix';
import { loadStudyFile, refuseToOverwriteInputs } from '../study/disk';
import { choiceFlag, EXIT, numberFlag, readArguments, type Command } from './command';
import { reportProblems, solveStudy } from './solve';

export const command: Command = {
  usage: `Usage: leadline sheet STUDY [--out FILE] [options]

Designs the study's next round and writes it as a run matrix, to FILE or to standard output.

  --out FILE        .csv or .xlsx
  --overwrite       replace FILE if it exists
  --format FORMAT   csv, xlsx or cape (default: from the name of FILE)
  --order ORDER     sweep or random, within each facility and set-up (default sweep)
  --seed N          for the random order (default 1)
  --repeats N       run each point N times (default 1)
  --facility NAME   only this facility's points
  --no-priority, --no-cost, --no-predicted, --no-results
                    leave these columns out`,

  async run(args) {
    const [text, toggle] = [{ type: 'string' }, { type: 'boolean' }] as const;
    const { operands, flags } = readArguments(args, ['STUDY'], {
      ...{
        out: text,
        format: text,
        order: text,
        seed: text,
        repeats: text,
        facility: text,
        overwrite: toggle,
      },
      ...{ 'no-priority': toggle, 'no-cost': toggle, 'no-predicted': toggle, 'no-results': toggle },
    });
    const { out } = flags;
    const named = extname(out ?? '').toLowerCase() === '.xlsx' ? 'xlsx' : 'csv';
    const format = choiceFlag('format', flags.format, SHEET_FORMATS) ?? named;
    if ((format === 'xlsx') !== (named === 'xlsx') || out === '')
      throw new InputError(
        `for the ${format} format, give --out a name that ends in .${format === 'xlsx' ? 'xlsx' : 'csv'}`,
      );
    const loaded = await loadStudyFile(operands[0]);
    const options = sheetOptions.parse({
      format,
      order: choiceFlag('order', flags.order, ['sweep', 'random']),
      seed: numberFlag('seed', flags.seed, { min: 0, max: 2 ** 31 - 1, whole: true }),
      repeats: numberFlag('repeats', flags.repeats, { min: 1, max: 100, whole: true }),
      facility: flags.facility && (facilityNamed(loaded.study, flags.facility) ?? flags.facility),
      priority: !flags['no-priority'],
      cost: !flags['no-cost'],
      predicted: !flags['no-predicted'],
      results: !flags['no-results'],
    });
    if (loaded.study.coefficients.size === 0)
      throw new InputError('this study has no coefficients, so there is nothing to measure');
    if (out !== undefined) {
      await refuseToOverwriteInputs(out, operands[0], loaded.files.keys());
      if (!flags.overwrite && existsSync(out))
        throw new InputError(
          `"${out}" exists, and may hold results; choose another name, or give --overwrite`,
        );
    }

    const result = await solveStudy(loaded, 'design');
    reportProblems(result);
    const { design } = result;
    if (!design) return EXIT.failedSolve;
    const bytes = await exportSheet(design, options);
    if (out === undefined) process.stdout.write(bytes);
    else await writeFileAtomic(out, bytes);
    const runs = orderRuns(design, options);
    const cost = runs.reduce((sum, run) => sum + run.cost + run.setupCost, 0);
    const [spent, budget] = [cost, design.budget].map((amount) => formatNumber(amount, 6));
    console.error(
      `Round ${design.round}: ${runs.length} runs${out ? ` in ${out}` : ''}, costing ${spent} of a budget of ${budget}.`,
    );
    return EXIT.success;
  },
};
