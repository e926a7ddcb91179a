import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import { formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { hasSweeps } from '../../shared/results/purchases';
import { SHEET_FORMATS, sheetOptions } from '../../shared/sheet-options';
import { MAX_REPEATS } from '../../shared/study/campaign';
import type { Study } from '../../shared/study/schema';
import { writeFileAtomic } from '../files';
import { facilityNamed } from '../formats/sheets/entries';
import { exportSheet } from '../formats/sheets/export';
import { orderRuns } from '../formats/sheets/run-matrix';
import { loadStudyFile, refuseToOverwriteInputs } from '../study/disk';
import { choiceFlag, EXIT, numberFlag, readArguments, type Command } from './command';
import { reportProblems, solveStudy } from './solve';

/** The study with every facility running each point or sweep so many times. */
function repeating(study: Study, repeats: number): Study {
  const facilities = new Map([...study.facilities].map(([name, keys]) => [name, { ...keys, repeats }]));
  return { ...study, design: { ...study.design, repeats }, facilities };
}

export const command: Command = {
  usage: `Usage: leadline sheet STUDY [--out FILE] [options]

Designs the study's next round and writes it as a run matrix, to FILE or to standard output.
Sweeps take one row each, and their results go on a second sheet: in CSV, FILE-results.csv.

  --out FILE        .csv or .xlsx
  --overwrite       replace FILE if it exists
  --format FORMAT   csv, xlsx or cape (default: from the name of FILE)
  --order ORDER     sweep or random, within each facility and set-up (default sweep)
  --seed N          for the random order (default 1)
  --repeats N       run each point or sweep N times, within the budget (default: the study's)
  --part PART       matrix or results: only that one of a CSV's two sheets
  --units, --no-units
                    in the headings (default: only for sweeps)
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
        part: text,
        units: toggle,
        'no-units': toggle,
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
      repeats: numberFlag('repeats', flags.repeats, { min: 1, max: MAX_REPEATS, whole: true }),
      part: choiceFlag('part', flags.part, ['matrix', 'results']),
      units: flags['no-units'] ? false : flags.units,
      facility: flags.facility && (facilityNamed(loaded.study, flags.facility) ?? flags.facility),
      priority: !flags['no-priority'],
      cost: !flags['no-cost'],
      predicted: !flags['no-predicted'],
      results: !flags['no-results'],
    });
    if (loaded.study.coefficients.size === 0)
      throw new InputError('this study has no coefficients, so there is nothing to measure');
    const checkDestination = async (path: string) => {
      await refuseToOverwriteInputs(path, operands[0], loaded.files.keys());
      if (!flags.overwrite && existsSync(path))
        throw new InputError(
          `"${path}" exists, and may hold results; choose another name, or give --overwrite`,
        );
    };
    if (out !== undefined) await checkDestination(out);

    const study = options.repeats ? repeating(loaded.study, options.repeats) : loaded.study;
    const result = await solveStudy({ ...loaded, study }, { until: 'design', isForSummary: true });
    reportProblems(result);
    const { design } = result;
    if (!design) return EXIT.failedSolve;
    const sheet = (part = options.part) => exportSheet(design, { ...options, part }, result.study.inputUnits);
    const needsSecond =
      format === 'csv' && options.results && !flags.part && hasSweeps(design, options.facility);
    const second =
      needsSecond && out ? `${out.slice(0, out.length - extname(out).length)}-results.csv` : undefined;
    if (second) await checkDestination(second);
    if (out === undefined) process.stdout.write(await sheet());
    else await writeFileAtomic(out, await sheet());
    if (second) await writeFileAtomic(second, await sheet('results'));
    const runs = orderRuns(design, options);
    const cost = runs.reduce((sum, run) => sum + run.cost + run.setupCost, 0);
    const [spent, budget] = [cost, design.budget].map((amount) => formatNumber(amount, 6));
    console.error(
      `Round ${design.round}: ${runs.length} runs${out ? ` in ${out}` : ''}, costing ${spent} of a budget of ${budget}.`,
    );
    if (needsSecond)
      console.error(
        second
          ? `Their results go in ${second}.`
          : 'For the sheet that takes their results, give --part results.',
      );
    return EXIT.success;
  },
};
