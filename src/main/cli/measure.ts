import { formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { describeInputs, type Residual } from '../../shared/results/design';
import { editText } from '../../shared/study/edit';
import { readUserFile, writeFileAtomic } from '../files';
import { summariseRun } from '../formats/run/summary';
import { importSheet } from '../formats/sheets/import';
import { nextRound } from '../formats/sheets/measurements';
import { checkFileSize } from '../formats/tables/cells/limits';
import { aligned, printable } from '../formats/terminal';
import { filesBeside, loadStudyFile, nameForFile, namesFile, readStudyText } from '../study/disk';
import { loadStudy } from '../study/load';
import { EXIT, numberFlag, printJson, readArguments, type Command } from './command';
import { reportProblems, solveStudy } from './solve';
import { READING_FLAGS, READING_FLAGS_USAGE, readTableFlags } from './table-flags';

const MOST_LISTED = 60;

function residualTable(residuals: Residual[]): string {
  const shown = residuals.filter(({ outlier }, i) => outlier || i < MOST_LISTED);
  const rows = shown.map(({ coefficient, inputs, nominal, measured, updated, outlier, used }) => [
    coefficient,
    describeInputs(inputs),
    ...[nominal, measured, updated].map((value) => formatNumber(value, 5)),
    outlier ? `outlier${used ? '' : ', left out'}` : '',
  ]);
  const rest =
    shown.length < residuals.length
      ? [`and ${residuals.length - shown.length} more; --json gives them all`]
      : [];
  return printable(
    [...aligned([['Result', 'At', 'Nominal', 'Measured', 'Updated', ''], ...rows]), ...rest].join('\n'),
  );
}

export const command: Command = {
  usage: `Usage: leadline measure STUDY SHEET [options]

Reads a filled-in run matrix, updates the model, plans again, shows what changed and designs the next round.

  --save                 add SHEET to the study's measurements, so that every later command uses it
  --round N              the round that SHEET belongs to (default: the next)
  --facility NAME        for the rows that name none
  --json                 print the whole result as JSON, as leadline run does

SHEET may be in any format that leadline table reads, with the same options:

${READING_FLAGS_USAGE}`,

  async run(args) {
    const { operands, flags } = readArguments(args, ['STUDY', 'SHEET'], {
      save: { type: 'boolean' },
      round: { type: 'string' },
      facility: { type: 'string' },
      ...READING_FLAGS,
      json: { type: 'boolean' },
    });
    const [studyPath, sheetPath] = operands;
    const options = readTableFlags(flags);
    const { study, text } = await loadStudyFile(studyPath);
    const file = nameForFile(studyPath, sheetPath);
    const listed = study.measurements.findIndex(
      (other) =>
        other.file !== undefined &&
        namesFile(studyPath, other.file, sheetPath) &&
        (['sheet', 'zone', 'case', 'where'] as const).every(
          (key) => JSON.stringify(other[key]) === JSON.stringify(options[key]),
        ),
    );
    if (listed >= 0)
      throw new InputError(
        `"${sheetPath}" is measurements.${listed} of the study already; leadline run reads it afresh each time`,
      );
    const entry = {
      round: numberFlag('round', flags.round, { min: 1, max: 10_000, whole: true }) ?? nextRound(study),
      file,
      facility: flags.facility,
      ...options,
    };
    // Read alone first, so that a mistake in it is not placed at a line that the study does not have yet.
    await importSheet(
      await readUserFile(sheetPath, checkFileSize),
      sheetPath,
      study,
      entry,
      filesBeside(studyPath),
    );
    const edited = editText(text, [{ path: ['measurements', study.measurements.length], value: entry }]);
    const result = await solveStudy(await loadStudy(edited, filesBeside(studyPath), studyPath));

    const residuals = result.improved?.update.residuals.filter(({ round }) => round === entry.round) ?? [];
    if (!flags.json) console.log(`${summariseRun(result, [])}\n\n${residualTable(residuals)}\n`);
    reportProblems(result);
    if (flags.save) {
      if ((await readStudyText(studyPath)) !== text)
        throw new InputError(`"${studyPath}" was changed meanwhile, so nothing was saved; run this again`);
      await writeFileAtomic(studyPath, edited);
    }
    console.error(
      flags.save
        ? `Added ${file} to ${studyPath} as round ${entry.round}. leadline sheet writes the next round.`
        : `The study is unchanged. Give --save to keep these results as round ${entry.round}.`,
    );
    if (flags.json) printJson(result);
    return result.failure ? EXIT.failedSolve : EXIT.success;
  },
};
