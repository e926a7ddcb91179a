import { InputError } from '../../../../shared/problems';
import { parseNumber } from '../cells/numbers';
import { LineReader } from '../cells/text';
import { excerpt } from '../cells/wording';
import { newColumn, newPart, previewOf, type Part } from '../columns/part';

/** An aerofoil's name, then how many Mach numbers and angles its lift, drag and moment have, in two digits each. */
const TITLE = /^(.{0,40}?\D)?((?:[ \d]\d){6})\s*$/;
const LINES_SEARCHED = 10;
const FIELD_WIDTH = 7;
const FIELDS_IN_A_LINE = 9;

const countsIn = (line: string) => TITLE.exec(line.slice(0, 100))?.[2].match(/../g)?.map(Number);

/** Full fields touch, so a line that spaces do not part is cut by position. */
function numbersIn(line: string): number[] {
  const spaced = line
    .split(/[\s,]+/)
    .filter(Boolean)
    .map((word) => parseNumber(word));
  if (!spaced.some(Number.isNaN)) return spaced;
  const fields = line.match(new RegExp(`.{1,${FIELD_WIDTH}}`, 'g')) ?? [];
  return fields.filter((field) => field.trim() !== '').map((field) => parseNumber(field.trim()));
}

function titleAmong(lines: string[]): number {
  return lines.findIndex((line, k) => {
    const [counts, machs] = [countsIn(line), numbersIn(lines[k + 1]?.slice(0, 2000) ?? '')];
    return (
      counts !== undefined &&
      /^\s/.test(lines[k + 1] ?? '') &&
      /[a-z]|^\s{30}/i.test(line) &&
      counts[0] > 0 &&
      counts[1] > 0 &&
      [counts[0], Math.min(counts[0], FIELDS_IN_A_LINE)].includes(machs.length) &&
      machs.every((mach, i) => mach >= 0 && !(mach <= machs[i - 1]))
    );
  });
}

export const isC81 = (head: string) => titleAmong(head.split(/\r\n?|\n/, LINES_SEARCHED)) >= 0;

/** The aerofoil tables of rotor codes: lift, drag and moment, each on its own grid, in rows that wrap. */
export function readC81(text: string): Part[] {
  const reader = new LineReader(text);
  const head = reader.peek(LINES_SEARCHED);
  const title = titleAmong(head);
  const counts = countsIn(head[title] ?? '');
  if (!counts)
    throw new InputError(
      'a C81 table starts with a name and six counts of two digits, above its Mach numbers',
    );
  while (reader.number <= title) reader.next();

  const readRow = (count: number, name: string) => {
    const row: number[] = [];
    while (row.length < count) {
      const line = reader.next();
      const numbers = numbersIn(line?.slice(0, 2000) ?? '');
      if (line === undefined || numbers.some(Number.isNaN) || row.push(...numbers) > count) {
        const found = line === undefined ? 'the file ends' : `${excerpt(line)} does not fit`;
        const message = `the counts in this C81 table's title call for rows of ${count} numbers for ${name}, but ${found}; correct the one or the other`;
        throw new InputError({ line: reader.number, message });
      }
    }
    return row;
  };
  const parts: Part[] = [];
  for (const [k, name] of ['CL', 'CD', 'CM'].entries()) {
    const [machCount, alphaCount] = counts.slice(2 * k);
    if (machCount * alphaCount === 0) continue;
    if (parts.length > 0 && reader.peek(LINES_SEARCHED).every((line) => line.trim() === '')) {
      parts[0].warnings.push(`The title of this C81 table promises ${name}, but the file ends before it.`);
      continue;
    }
    const machs = readRow(machCount, name);
    const rows = Array.from({ length: alphaCount }, () => readRow(machCount + 1, name));
    const column = (at: (row: number[], i: number) => number) =>
      Float64Array.from(rows.flatMap((row) => machs.map((_, i) => at(row, i))));
    const columns = [
      newColumn(
        'mach',
        column((_, i) => machs[i]),
        { role: 'axis' },
      ),
      newColumn(
        'alpha',
        column(([alpha]) => alpha),
        { role: 'axis', unit: 'deg' },
      ),
      newColumn(
        name,
        column((row, i) => row[i + 1]),
        { role: 'coefficient', named: true },
      ),
    ];
    parts.push(newPart(name, columns, { preview: previewOf(columns) }));
  }
  return parts;
}
