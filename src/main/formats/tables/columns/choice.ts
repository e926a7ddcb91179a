import { InputError } from '../../../../shared/problems';
import { unknownName } from '../../../../shared/suggest';
import type { ImportedTable, ImportOptions } from '../../../../shared/table';
import { findNamed } from '../../../../shared/table-samples';
import { defaultParts } from './joining';
import { excerpt, listed } from '../cells/wording';
import type { Part } from './part';

type Offer = NonNullable<ImportedTable['parts']>;

/** The items that `choice` picks: by name, by position from 1, by a part of a name, or `all`. */
export function pickNamed<Item extends { name: string }>(
  items: Item[],
  choice: string,
  option: Offer['option'],
): Item[] {
  const containing = items.filter(({ name }) => name.toLowerCase().includes(choice.toLowerCase()));
  const item =
    findNamed(items, choice) ??
    (/^\d+$/.test(choice) ? items[Number(choice) - 1] : undefined) ??
    (containing.length === 1 && choice !== 'all' ? containing[0] : undefined);
  if (item) return [item];
  if (choice === 'all') return items;
  const names = items.map(({ name }) => name);
  throw new InputError(
    `${unknownName(option, choice, names)} (or a position from 1 to ${items.length}, or all)`,
  );
}

/**
 * The parts to read, what else the user could choose, and a warning if we chose for them. `sheets` names all of
 * a workbook's; the option "sheet" has already been applied to its `parts`.
 */
export function chooseParts(
  parts: Part[],
  option: 'zone' | 'case',
  sheets: string[],
  options: ImportOptions,
) {
  numberNamesakes(parts);
  const choice =
    options[option] ??
    options.case ??
    (options.sheet === 'all' && !sheets.includes('all') ? 'all' : undefined);
  const used = choice === undefined ? defaultParts(parts, options) : pickNamed(parts, choice, option);

  const sheetsOf = (list: Part[]) => [...new Set(list.map(({ sheet }) => sheet ?? ''))];
  const namesOf = (list: Part[]) => list.map(({ name }) => name);
  const usedSheets = sheetsOf(used);
  const bySheet: Offer = { option: 'sheet', names: sheets, used: usedSheets };
  const byPart: Offer = { option, names: namesOf(parts), used: namesOf(used) };
  const onUsedSheets = parts.filter(({ sheet }) => usedSheets.includes(sheet ?? ''));
  const open = [
    ...(sheetsOf(parts).length > 1 ? [bySheet] : []),
    ...(onUsedSheets.length > usedSheets.length ? [byPart] : []),
  ];
  return {
    used,
    offer: open.at(0) ?? (sheets.length > 1 ? bySheet : undefined),
    warnings: choice === undefined ? open.map(describeChoice) : [],
  };
}

function numberNamesakes(parts: Part[]): void {
  const names = parts.map(({ name }) => name);
  parts.forEach((part, i) => {
    if (names.indexOf(names[i]) !== names.lastIndexOf(names[i])) part.name += ` (${i + 1})`;
  });
}

function describeChoice({ option, names, used }: Offer): string {
  const quoted = (list: string[]) =>
    listed(list.map((name) => `${names.indexOf(name) + 1} ${excerpt(name)}`));
  const others = names.filter((name) => !used.includes(name));
  const read =
    used.length === 1
      ? `Only ${quoted(used)} was read`
      : `These complete each other and were joined: ${quoted(used)}`;
  const rest = others.length > 0 ? `; not read: ${quoted(others)}` : '';
  return `The file has ${names.length} ${option}s. ${read}${rest}. Choose with the option "${option}" (--${option} NAME, a number, or all).`;
}
