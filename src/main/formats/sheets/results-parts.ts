import { InputError } from '../../../shared/problems';
import type { Study } from '../../../shared/study/schema';
import { excerpt, listed } from '../tables/cells/wording';
import { chooseParts } from '../tables/columns/choice';
import type { Part } from '../tables/columns/part';
import { isConfiguration } from '../tables/columns/vocabulary';
import type { Contents } from '../tables/contents';
import type { SheetEntry } from './entries';

const RIGGING =
  /\b(?:config\w*|clean|baseline|landing|take-?off|approach|cruise|flaps?|slats?|gear|spoilers?|stores?|tail|grit|iced?|tripped)\b/i;
const CLEAN = /\b(?:clean|baseline|cruise|(?:gear|flaps?) (?:up|retracted))\b/i;
const RUN = /^(?:run|polar|sweep|repeat|zone|day)\b|\w\(\d+\):/i;

/**
 * The parts of a file that hold this study's results. Runs are all read, even where they repeat each other.
 * Of configurations that only their titles tell apart, one is. Anything else is chosen as for a table.
 */
export function chooseResults(usable: Part[], contents: Contents, study: Study, entry: SheetEntry): Part[] {
  const { format, sheets, warnings } = contents;
  const option = format === 'tecplot' ? 'zone' : 'case';
  const isChosen = (entry.zone ?? entry.case) !== undefined;
  const asTable = () => chooseParts(isChosen ? contents.parts : usable, option, sheets, entry);
  if (isChosen) return asTable().used.filter((part) => usable.includes(part));
  for (const part of contents.parts.filter((other) => !usable.includes(other))) {
    const name = part.columns.find((column) => study.coefficients.has(column.name))?.name;
    if (name)
      warnings.push(
        `${excerpt(part.sheet ?? part.name)} has ${name} but not all its inputs, and was not read.`,
      );
  }
  if (usable.length === 1 || format === 'c81') return usable;

  const titleOf = ({ title, sheet = '', name, lines }: Part) =>
    lines ? `${sheet} ${title ?? ''}`.trim() : name;
  // What a title states as a number becomes a column, and is screened row by row.
  const isStated = usable.every(({ conditions }) => conditions.some(({ name }) => isConfiguration(name)));
  const riggingOf = (part: Part) => {
    const title = titleOf(part)
      .replace(/\b(?:run|polar|sweep|mach|m|re|beta|alpha|day)\W{0,3}[\d.,e+-]+|\(\d+\)$/gi, '')
      .toLowerCase();
    return RIGGING.test(title) ? title.replace(/[\s,;:]+/g, ' ').trim() : undefined;
  };
  // A title holds until the next one that names a configuration.
  let last: string | undefined;
  const riggings = usable.map(
    (part) => (last = riggingOf(part) ?? (part.lines && !part.sheet ? last : undefined)),
  );
  if (!isStated && new Set(riggings).size > 1 && entry.sheet !== 'all') {
    const named = [...study.coefficients.values()].flatMap(({ nominal }) =>
      typeof nominal === 'string'
        ? []
        : [nominal.zone, nominal.case, nominal.sheet, ...Object.values(nominal.where ?? {})],
    );
    const isStudys = (title = '') =>
      named.some((name) => name && !/^\d+$/.test(name) && title.includes(name.toLowerCase()));
    const own = [isStudys, (title = '') => CLEAN.test(title), (title?: string) => title === undefined]
      .map((test) => riggings.findIndex(test))
      .find((k) => k >= 0);
    const rigging = riggings[own ?? usable.indexOf(asTable().used[0])];
    const titles = (isRead: boolean) =>
      listed([
        ...new Set(
          usable
            .filter((_, k) => (riggings[k] === rigging) === isRead)
            .map((part) => excerpt(titleOf(part) || part.name)),
        ),
      ]);
    const choice = usable[0].sheet === usable.at(-1)?.sheet ? option : 'sheet';
    warnings.push(
      `only ${titles(true)} was read, and ${titles(false)} left out as another configuration. To choose, set the option "${choice}".`,
    );
    return usable.filter((_, k) => riggings[k] === rigging);
  }

  const worksheets = [...new Set(usable.map(({ sheet }) => sheet))];
  const isPlain = format === 'text' || format === 'xlsx';
  if (
    entry.sheet === 'all' ||
    isStated ||
    (worksheets.length === 1 && (isPlain || usable.every(({ name }) => RUN.test(name))))
  )
    return usable;
  const { used, warnings: remarks } = asTable();
  if (worksheets.length > 1 && used.length < usable.length) {
    const choices = worksheets.map((sheet) => `"${sheet}"`).join(', ');
    throw new InputError(
      `several worksheets hold results (${choices}); choose one, or all, with the sheet option`,
    );
  }
  warnings.push(...remarks);
  return used;
}
