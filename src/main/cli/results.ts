import { describeTally } from '../../shared/figures/residuals';
import { counted } from '../../shared/figures/words';
import { InputError } from '../../shared/problems';
import type { UpdateReport } from '../../shared/results/design';
import { editText, type TextEdit } from '../../shared/study/edit';
import { describeSelection, entriesOf, withoutEntries, type Ruling } from '../../shared/rounds';
import type { Study } from '../../shared/study/schema';
import { selector } from '../formats/sheets/rulings';
import { printable } from '../formats/terminal';
import { filesBeside, loadStudyFile } from '../study/disk';
import { loadStudy, type LoadedStudy } from '../study/load';
import { nameOfEntry, requireRound } from '../study/sheet-edits';
import { EXIT, numberFlag, printJson, readArguments, type Command } from './command';
import { listValues, saveEdit } from './measured';
import { reportProblems, solveStudy } from './solve';

interface Change {
  edits: TextEdit[];
  summary: string;
}

function removal(study: Study, round: number): Change {
  const gone = requireRound(study, round);
  const names = gone.map((i) => nameOfEntry(study, i)).join(', ');
  return {
    edits: withoutEntries(study.measurements, gone),
    summary: `takes round ${round} (${names}) out of the study, and deletes no file`,
  };
}

function ruling({ study, measurements }: LoadedStudy, given: Ruling, round?: number): Change {
  const entries = round === undefined ? [...study.measurements.keys()] : requireRound(study, round);
  const matches = entries.flatMap((entry) => {
    const rows = measurements.filter((row) => row.entry === entry);
    const found = selector(rows)(given);
    return found.length > 0 ? [{ entry, round: rows[0].round, count: found.length }] : [];
  });
  const what = describeSelection(given);
  if (matches.length === 0)
    throw new InputError(`nothing matches "${what}"; without options, this command lists the results`);
  const rounds = [...new Set(matches.map((match) => match.round))];
  if (rounds.length > 1 && (given.line ?? given.run) !== undefined)
    throw new InputError(`"${what}" is in rounds ${rounds.join(' and ')}; say which with --round`);
  if (matches.length > 1 && given.line !== undefined)
    throw new InputError(
      `"${what}" is in several sheets of round ${rounds[0]}; add --facility, --run or --value`,
    );
  const total = matches.reduce((sum, { count }) => sum + count, 0);
  return {
    edits: matches.map(({ entry }) => ({
      path: ['measurements', entry, 'rulings', study.measurements[entry].rulings?.length ?? 0],
      value: given,
    })),
    summary: `${given.exclude === undefined ? 'restores' : 'excludes'} ${counted(total, 'value')} (${what})`,
  };
}

function listRounds(study: Study, update: UpdateReport): string {
  const lines = update.rounds.map(({ round, count }) => {
    const names = entriesOf(study.measurements, round).map((i) => nameOfEntry(study, i));
    return `Round ${round} (${names.join(', ')}): ${counted(count, 'row')}, ${describeTally(update, round)}`;
  });
  return printable(lines.join('\n'));
}

export const command: Command = {
  usage: `Usage: leadline results STUDY [options]

Lists the study's rounds and their values against the model, with whatever looks wrong. It can also change which are used.

  --exclude REASON       leave out the values that the options below select
  --restore REASON       use them, even if they were excluded or look wild
  --round N              select by round; alone, list only that round
  --facility NAME        select by facility
  --run NAME             select by run
  --line N               select by the line that messages give
  --coefficient NAME     select by column
  --value NUMBER         select by what was read
  --remove ROUND         take a round out of the study; its files are kept
  --save                 write the change to the study
  --json                 print the rounds, values and doubts as JSON

leadline measure adds a round, and with --replace corrects one.`,

  async run(args) {
    const text = { type: 'string' } as const;
    const { operands, flags } = readArguments(args, ['STUDY'], {
      ...{ exclude: text, restore: text, remove: text, round: text },
      ...{ facility: text, run: text, line: text, coefficient: text, value: text },
      save: { type: 'boolean' },
      json: { type: 'boolean' },
    });
    const [studyPath] = operands;
    const [round, remove] = (['round', 'remove'] as const).map((flag) =>
      numberFlag(flag, flags[flag], { min: 1, max: 10_000, whole: true }),
    );
    const { exclude, restore, facility, run, coefficient } = flags;
    const line = numberFlag('line', flags.line, { min: 0, whole: true });
    const selection = { facility, run, line, coefficient, value: numberFlag('value', flags.value, {}) };
    const selects = Object.values(selection).some((part) => part !== undefined);
    const reason = exclude ?? restore;
    const changes = [exclude, restore, remove].filter((flag) => flag !== undefined).length;
    if (changes > 1) throw new InputError('give only one of --exclude, --restore and --remove');
    if (reason?.trim() === '') throw new InputError('give a reason, such as --exclude "balance fouled"');
    if (reason === undefined ? selects : !selects && round === undefined)
      throw new InputError(
        '--exclude and --restore go with options that select values, such as --run 12; see --help',
      );
    if (flags.save && changes === 0) throw new InputError('there is no change to save; see --help');

    let loaded = await loadStudyFile(studyPath);
    const before = loaded.text;
    if (round !== undefined) requireRound(loaded.study, round);
    const change =
      remove !== undefined
        ? removal(loaded.study, remove)
        : reason !== undefined && ruling(loaded, { ...selection, exclude, restore }, round);
    if (change) loaded = await loadStudy(editText(before, change.edits), filesBeside(studyPath), studyPath);

    const result = loaded.measurements.length > 0 ? await solveStudy(loaded, { until: 'plan' }) : undefined;
    const update = result?.improved?.update;
    if (flags.json) printJson(update ?? null);
    else if (update) console.log(`${listRounds(loaded.study, update)}\n\n${listValues(update, round)}\n`);
    else if (!result) console.log('The study has no results.');
    if (result) reportProblems(result);
    if (change) {
      if (flags.save) await saveEdit(studyPath, before, loaded.text);
      const ending = flags.save
        ? `It is saved in ${studyPath}.`
        : 'The study is unchanged; give --save to keep it.';
      console.error(printable(`This ${change.summary}. ${ending}`));
    }
    return result?.failure ? EXIT.failedSolve : EXIT.success;
  },
};
