import { extname } from 'node:path';
import { DATABASE_FORMATS } from '../../shared/database';
import { InputError } from '../../shared/problems';
import { buildDatabase, NoPlan } from '../export-database';
import { writeFileAtomic } from '../files';
import { writeDatabase } from '../formats/database';
import { printable } from '../formats/terminal';
import { loadStudyFile, refuseToOverwriteInputs } from '../study/disk';
import { EXIT, printJson, readArguments, type Command } from './command';
import { readTableFlags, TABLE_FLAGS } from './table-flags';

export const command: Command = {
  usage: `Usage: leadline export STUDY --out FILE [options]

Writes a table as the study's measurements have updated it, on its original breakpoints, with the standard
deviation NAME_sigma beside each coefficient NAME. A formula is sampled.

  --out FILE             .csv, .xlsx, .dml (DAVE-ML) or .mat (MATLAB)
  --table NAME           which, if the study has several: its file, or one of its coefficients
  --refine               add breakpoints where the original ones are too coarse for the update
  --sample AXIS=A:B:STEP breakpoints of your own; or AXIS=A,B,C
  --json                 print what was written, and its provenance, as JSON`,

  async run(args) {
    const { operands, flags } = readArguments(args, ['STUDY'], {
      out: { type: 'string' },
      table: { type: 'string' },
      refine: { type: 'boolean' },
      sample: TABLE_FLAGS.sample,
      json: { type: 'boolean' },
    });
    const { out = '', table, refine } = flags;
    const format = DATABASE_FORMATS.find((name) => `.${name}` === extname(out).toLowerCase());
    if (!format) throw new InputError('give --out a name that ends in .csv, .xlsx, .dml or .mat');
    const { sample } = readTableFlags({ sample: flags.sample });
    const loaded = await loadStudyFile(operands[0]);
    await refuseToOverwriteInputs(out, operands[0], loaded.files.keys());
    const built = await buildDatabase(loaded, { table, refine, sample }).catch((error) => {
      // A solve that fails is not bad input, and has its own exit code.
      throw error instanceof NoPlan ? new Error(error.message) : error;
    });
    await writeFileAtomic(out, await writeDatabase(built.database, format));

    const { summary } = built;
    const { coarse, rowCount, coefficients, axes } = summary;
    const offer =
      coarse && coarse.refinedRowCount > rowCount
        ? `Give --refine for finer ones (${coarse.refinedRowCount} rows in place of ${rowCount}), or choose them`
        : 'Choose finer ones';
    const warnings = [
      ...loaded.warnings,
      ...summary.warnings,
      ...(coarse ? [`${coarse.reason} ${offer} with --sample.`] : []),
    ];
    for (const warning of warnings) console.error(`warning: ${printable(warning)}`);
    if (flags.json)
      printJson({
        ...summary,
        provenance: Object.fromEntries(summary.provenance),
        warnings,
        file: out,
        format,
      });
    else
      console.log(
        printable(
          `Wrote ${coefficients.join(', ')} over ${axes.map(({ name }) => name).join(', ')} to ${out}: ${rowCount} rows.`,
        ),
      );
    return EXIT.success;
  },
};
