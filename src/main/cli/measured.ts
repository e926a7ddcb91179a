import { byUrgency, standsOut, statusOf } from '../../shared/figures/residuals';
import { formatNumber } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import { describeInputs, type UpdateReport } from '../../shared/results/design';
import { tallyOf } from '../../shared/results/tally';
import { lineOf } from '../../shared/rounds';
import { writeFileAtomic } from '../files';
import { aligned, printable } from '../formats/terminal';
import { readStudyText } from '../study/disk';

const [MOST_ORDINARY, MOST_LISTED] = [60, 200];

/** The values of one round, or of all, with those that stand out first. */
export function listValues(update: UpdateReport, round?: number): string {
  const shown = byUrgency(update.residuals.filter((one) => one.round === (round ?? one.round))).filter(
    (one, i) => i < (standsOut(one) ? MOST_LISTED : MOST_ORDINARY),
  );
  const rows = shown.map((one) => [
    one.coefficient,
    describeInputs(one.inputs),
    ...[one.nominal, one.measured, one.updated].map((value) => formatNumber(value, 5)),
    String(one.round),
    one.run ?? '',
    String(lineOf(one.source) ?? ''),
    statusOf(one),
  ]);
  const headings = ['Result', 'At', 'Nominal', 'Measured', 'Updated', 'Round', 'Run', 'Line', ''];
  const more = tallyOf(update, round).values - shown.length;
  const rest = more > 0 ? [`and ${more} more; --json gives up to 1,000 rows of each round`] : [];
  return printable([...aligned([headings, ...rows]), ...rest].join('\n'));
}

export async function saveEdit(studyPath: string, before: string, edited: string): Promise<void> {
  if ((await readStudyText(studyPath)) !== before)
    throw new InputError(`"${studyPath}" was changed meanwhile, so nothing was saved; run this again`);
  await writeFileAtomic(studyPath, edited);
}
