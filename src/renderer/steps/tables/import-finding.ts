import { counted, inputLabel, listed, type Finding } from '../../../shared/figures/words';
import { describeProblem } from '../../../shared/problems';
import type { TableFile } from './table-file';

const MOST_NAMED = 5;

const unique = (names: string[]) => [...new Set(names)];

/** What stands between one file and its import, if anything does. */
function obstacle(file: TableFile, subject: string): Finding | undefined {
  const problems = file.inspection?.problems.map((problem) =>
    describeProblem({ ...problem, file: undefined }),
  );
  const trouble = file.failure ?? problems?.join('\n');
  if (trouble) return { text: `${subject} cannot be read as it stands.`, detail: trouble, tone: 'failed' };
  if (file.questions.length > 0)
    return { text: `${subject} can be read in more than one way.`, tone: 'warning' };
  if (!file.table) return { text: 'Reading the file…', tone: 'neutral' };
  if (!file.isUnused || file.role) return undefined;
  const detail = `It has ${listed(file.columns.slice(0, MOST_NAMED)) || 'only inputs'}. Under “Read as”, name its columns CL and CD, or CN and CA.`;
  return { text: `${subject} has no column that Leadline knows as a force.`, detail, tone: 'warning' };
}

/** Two files that would give the same thing, of which one would be lost. */
export function clashAmong(files: TableFile[]): Finding | undefined {
  const claims = files.flatMap(({ source, uses, sources }) => [
    ...uses.map(({ path, columns }) => ({
      source,
      key: path.join(),
      what: path[1] === 'aero' ? 'the lift' : listed(columns),
    })),
    ...sources
      .filter(({ column }) => column)
      .map(({ coefficient }) => ({ source, key: coefficient, what: coefficient })),
  ]);
  for (const claim of claims) {
    const first = claims.find(({ key }) => key === claim.key) ?? claim;
    if (first === claim) continue;
    const text = `${first.source.name} and ${claim.source.name} both give ${claim.what}.`;
    return {
      text,
      detail: 'Leave one out. If they are parts of one table, join them in one file first.',
      tone: 'warning',
    };
  }
  return undefined;
}

/** Of the file on show if it needs attention, and otherwise of them all. */
export function importFinding(files: TableFile[], shown: TableFile): Finding {
  const isAlone = files.length === 1;
  const found = obstacle(shown, isAlone ? 'This file' : shown.source.name) ?? clashAmong(files);
  if (found) return found;
  const read = files.filter(({ table }) => table);
  const names = unique(read.flatMap(({ columns }) => columns));
  const axes = unique(read.flatMap(({ table }) => table?.axes.map(({ name }) => inputLabel(name)) ?? []));
  const what = names.length > MOST_NAMED ? counted(names.length, 'coefficient') : listed(names);
  const size = isAlone ? counted(shown.table?.rowCount ?? 0, 'row') : counted(read.length, 'table');
  const tone = files.every(({ isSettled }) => isSettled) ? 'good' : 'warning';
  return { text: `${size} of ${what} over ${listed(axes)}.`, detail: shown.table?.notes.join(' '), tone };
}
