import { describeLikeness } from '../../shared/figures/residuals';
import { counted } from '../../shared/figures/words';
import { InputError } from '../../shared/problems';
import { editText } from '../../shared/study/edit';
import { readUserFile } from '../files';
import { summariseRun } from '../formats/run/summary';
import { importSheet } from '../formats/sheets/import';
import { likeness } from '../formats/sheets/likeness';
import { nextRound } from '../formats/sheets/measurements';
import { checkFileSize } from '../formats/tables/cells/limits';
import { printable } from '../formats/terminal';
import { filesBeside, loadStudyFile, nameForFile, namesFile } from '../study/disk';
import { loadStudy } from '../study/load';
import { appending, facilityOfRound, nameOfEntry, readsSamePart, replacing } from '../study/sheet-edits';
import { EXIT, numberFlag, printJson, readArguments, type Command } from './command';
import { listValues, saveEdit } from './measured';
import { reportProblems, solveStudy } from './solve';
import { READING_FLAGS, READING_FLAGS_USAGE, readTableFlags } from './table-flags';

export const command: Command = {
  usage: `Usage: leadline measure STUDY SHEET [options]

Reads a filled-in run matrix, updates the model, plans again, shows what changed and designs the next round.

  --save                 add SHEET to the study's measurements, so that every later command uses it
  --round N              the round that SHEET belongs to (default: the next)
  --replace ROUND        put SHEET in the place of that round's; the old file is kept
  --facility NAME        for the rows that name none
  --json                 print the whole result as JSON, as leadline run does

leadline results excludes or restores values, and removes rounds.
SHEET may be in any format that leadline table reads, with the same options:

${READING_FLAGS_USAGE}`,

  async run(args) {
    const { operands, flags } = readArguments(args, ['STUDY', 'SHEET'], {
      save: { type: 'boolean' },
      round: { type: 'string' },
      replace: { type: 'string' },
      facility: { type: 'string' },
      ...READING_FLAGS,
      json: { type: 'boolean' },
    });
    const [studyPath, sheetPath] = operands;
    const options = readTableFlags(flags);
    const [round, replace] = (['round', 'replace'] as const).map((flag) =>
      numberFlag(flag, flags[flag], { min: 1, max: 10_000, whole: true }),
    );
    if (round && replace) throw new InputError('give --round or --replace, not both');
    const loaded = await loadStudyFile(studyPath);
    const { study, text } = loaded;
    const file = nameForFile(studyPath, sheetPath);
    const entry = {
      round: replace ?? round ?? nextRound(study),
      file,
      facility: flags.facility ?? (replace ? facilityOfRound(study, replace) : undefined),
      ...options,
    };
    // Read alone first, so that a mistake in it is not placed at a line that the study does not have yet.
    const bytes = await readUserFile(sheetPath, checkFileSize);
    const { measurements: rows } = await importSheet(bytes, sheetPath, study, entry, filesBeside(studyPath));
    const { edits, gone, rulings } = (replace ? replacing : appending)(loaded, entry, rows);

    const listed = study.measurements.findIndex(
      (other, i) =>
        !gone.includes(i) &&
        other.file !== undefined &&
        namesFile(studyPath, other.file, sheetPath) &&
        readsSamePart(other, options),
    );
    if (listed >= 0)
      throw new InputError(
        `"${sheetPath}" is measurements.${listed} of the study already; leadline run reads it afresh each time`,
      );
    const twin = (replace ?? round) ? undefined : likeness(loaded.measurements, rows);
    const offer =
      twin &&
      `${describeLikeness(twin)} Give --replace ${twin.round} to put it in that round's place, or --round ${entry.round} to have both.`;
    if (twin?.kind === 'corrected' && flags.save) throw new InputError(`nothing was saved. ${offer}`);

    const edited = editText(text, edits);
    const result = await solveStudy(await loadStudy(edited, filesBeside(studyPath), studyPath));
    const update = result.improved?.update;
    if (!flags.json)
      console.log(`${summariseRun(result, [])}\n\n${update ? listValues(update, entry.round) : ''}\n`);
    reportProblems(result);
    if (flags.save) await saveEdit(studyPath, text, edited);
    const place =
      `round ${entry.round}` +
      (replace ? `, in place of ${gone.map((i) => nameOfEntry(study, i)).join(' and ')}` : '') +
      (rulings > 0 ? `, with ${counted(rulings, 'ruling')} carried over` : '');
    console.error(
      printable(
        flags.save
          ? `Added ${file} to ${studyPath} as ${place}. leadline sheet writes the next round.`
          : `The study is unchanged. Give --save to keep these results as ${place}.`,
      ),
    );
    if (offer && !flags.save) console.error(offer);
    if (flags.json) printJson(result);
    return result.failure ? EXIT.failedSolve : EXIT.success;
  },
};
