import type { ImportOptions } from '../../../../shared/table';
import { checkCount, LIMITS } from './limits';
import { isHole, isNumber, isText } from './numbers';
import type { Row } from './row';
import { LineReader } from './text';

type Delimiter = NonNullable<ImportOptions['delimiter']>;

/** In order of preference: what a tab or semicolon splits well, a comma or space often splits badly. */
const CHARACTERS = new Map<Delimiter, string>([
  ['tab', '\t'],
  ['semicolon', ';'],
  ['comma', ','],
  ['bar', '|'],
  ['space', ' '],
]);
const LINES_SAMPLED = 1000;
const MOST_LINES_IN_A_CELL = 20;
/** A spreadsheet's error and a heading that is only "#" are cells, not comments. */
const COMMENT_SIGN = /^\s*(?:#(?![A-Z/0]{3,6}[!?]|N\/A|NV\b|[,;])#*|%+|!+|\/\/)/;
/** Fences, a `sep=` line, and the provenance of our own exports, whose free text states no condition. */
const NOT_CONTENT = /^\s*(?:```|~~~|"?# Leadline [a-z]+: |"?sep=.?"?[\s,;]*$)/;
const WORD = /"([^"]*)"|\S+/g;

/** Splits text into rows of cells at the delimiter given, declared by a `sep=` line, or found. */
export function splitText(text: string, given?: Delimiter): { delimiter: Delimiter; rows: Iterable<Row> } {
  const declared = /^"?sep=(.)/.exec(text)?.[1];
  const reader = new LineReader(text);
  const content = [];
  for (let line; content.length < LINES_SAMPLED && (line = reader.next()) !== undefined;) {
    if (line.trim() !== '' && !COMMENT_SIGN.test(line) && !NOT_CONTENT.test(line)) content.push(line);
  }
  const delimiter =
    given ?? [...CHARACTERS].find(([, mark]) => mark === declared)?.[0] ?? detectDelimiter(content);
  const fields = delimiter === 'space' ? fixedFields(content) : [];
  return { delimiter, rows: { [Symbol.iterator]: () => rowsOf(text, delimiter, fields) } };
}

function* rowsOf(whole: string, delimiter: Delimiter, fields: Field[]): Generator<Row> {
  const reader = new LineReader(whole);
  for (let text; (text = reader.next()) !== undefined;) {
    const line = reader.number;
    if (NOT_CONTENT.test(text)) continue;
    const comment = COMMENT_SIGN.test(text);
    if (comment) text = text.replace(COMMENT_SIGN, '');
    else if (delimiter !== 'space' && text.includes('"')) text = withQuotedBreaks(text, reader);
    else text = text.includes('#') || text.includes('!') ? text.replace(/(?<=\d)\s{1,80}[#!] .*$/, '') : text;
    let cells = splitLine(text, delimiter);
    checkCount('columns', cells.length, LIMITS.columns);
    if (cells.length < fields.length && !comment) cells = placeInFields(text, fields) ?? cells;
    while (cells.at(-1) === '') cells.pop();
    if (cells.length > 0) yield { line, cells, text, comment };
  }
}

/** Takes in the following lines while a quoted cell is open. A quote that never closes is only a character. */
function withQuotedBreaks(line: string, reader: LineReader): string {
  const isOdd = (text: string) => text.split('"').length % 2 === 0;
  if (!isOdd(line) || !/(?:^|[,;\t|]) ?"(?:[^"]|"")*$/.test(line.slice(-2000))) return line;
  const following = reader.peek(MOST_LINES_IN_A_CELL);
  let last = following.findIndex(isOdd);
  if (last < 0 || !/^(?:[^"]|"")*"\s*(?:[,;\t|]|$)/.test(following[last].slice(0, 2000))) return line;
  const joined = [line, ...following.slice(0, last + 1)].join('\n');
  while (last-- >= 0) reader.next();
  return withQuotedBreaks(joined, reader);
}

export function splitLine(line: string, delimiter: Delimiter): string[] {
  if (delimiter === 'space') return splitAtSpaces(line);
  const mark = CHARACTERS.get(delimiter) as string;
  const cells = /["([]/.test(line) ? splitOutsideQuotes(line, mark) : line.split(mark);
  for (let i = 0; i < cells.length; i++) cells[i] = cells[i].trim();
  return cells;
}

/** Brackets protect a delimiter too, as in the heading `Altitude (ft, input)`. */
function splitOutsideQuotes(line: string, mark: string): string[] {
  const quoted = / *"((?:[^"]|""){0,5000})" */y;
  const bracketed = /\([^()"]{0,60}\)|\[[^[\]"]{0,60}\]/y;
  const cells = [];
  for (let start = 0, end = 0; start <= line.length; start = ++end) {
    quoted.lastIndex = start;
    const match = quoted.exec(line);
    if (match && (quoted.lastIndex === line.length || line[quoted.lastIndex] === mark)) {
      cells.push(match[1].replaceAll('""', '"'));
      end = quoted.lastIndex;
      continue;
    }
    while (end < line.length && line[end] !== mark) {
      bracketed.lastIndex = end;
      end = bracketed.test(line) ? bracketed.lastIndex : end + 1;
    }
    cells.push(line.slice(start, end));
  }
  return cells;
}

function splitAtSpaces(line: string): string[] {
  // Fixed-width output leaves no space before a minus sign when a field is full.
  const spaced = line.replace(/(?<=\.\d{1,30}(?:[eEdD][+-]\d\d)?)(?=-\d{0,30}\.\d)/g, ' ').trim();
  if (!/["([]/.test(spaced)) return spaced === '' ? [] : spaced.split(/\s+/);
  const cells: string[] = [];
  for (const [word, quoted] of spaced.matchAll(
    /"([^"]{0,500})"|\([^()]{0,60}\)|\[[^[\]]{0,60}\]|[^\s([]+|\S/g,
  )) {
    const previous = cells.at(-1);
    const isUnit = /^[([]/.test(word) && isText(previous) && !/^[([]/.test(previous) && previous.length < 200;
    if (isUnit) cells[cells.length - 1] += ` ${word}`;
    else cells.push(quoted ?? word);
  }
  return cells;
}

function detectDelimiter(lines: string[]): Delimiter {
  // Most delimiters leave a line whole, and a table's cells repeat, so each text is judged once.
  const verdicts = new Map<string, boolean>();
  const isCrowded = (cell: string) =>
    verdicts.get(cell) ?? verdicts.set(cell, holdsSeveralNumbers(cell)).get(cell);
  const candidates = [...CHARACTERS.keys()].map((delimiter) => {
    const rows = lines.map((line) => splitLine(line.slice(0, 5000), delimiter));
    const isData = rows.map((cells) => cells.length > 1 && cells.filter(isNumber).length > 1);
    const badlySplit = rows.map((cells) => cells.some(isCrowded));
    const score = rows.reduce((sum, _, i) => sum + (badlySplit[i] ? -2 : isData[i] ? 1 : 0), 0);
    const header = isData.indexOf(true) - 1;
    const widths = new Set(rows.filter((_, i) => isData[i] || i === header).map((cells) => cells.length));
    const splits = rows.filter((cells) => cells.length > 1).length;
    return { delimiter, score, even: widths.size === 1, splits, data: isData.filter(Boolean).length };
  });
  const best = Math.max(...candidates.map(({ score }) => score));
  const [tab, , , , space] = candidates;
  // Tabs that only line up columns vary in number.
  if (!tab.even && space.even && space.score === best && best > 0) return 'space';
  const chosen =
    candidates.find(({ score }) => score > 0 && score >= 0.7 * best) ??
    candidates.find(({ data }) => data > lines.length / 2) ??
    candidates.find(({ splits }) => splits > lines.length / 2);
  return chosen?.delimiter ?? 'space';
}

function holdsSeveralNumbers(cell: string): boolean {
  return /^[\d\s.,;|eEdD+-]+$/.test(cell) && /[\s,;|]/.test(cell) && !isNumber(cell);
}

type Field = [start: number, end: number];

const fieldsOf = (line: string) =>
  Array.from(line.matchAll(WORD), (word): Field => [word.index, word.index + word[0].length]);
const holdsOnlyValues = (line: string) =>
  line
    .trim()
    .split(/\s+/)
    .every((word) => isNumber(word) || isHole(word));

/** The places of the columns, if the full lines all keep to them. */
function fixedFields(lines: string[]): Field[] {
  const rows = lines.filter((line) => !line.includes('\t') && holdsOnlyValues(line)).map(fieldsOf);
  const width = Math.max(0, ...rows.map((row) => row.length));
  const full = rows.filter((row) => row.length === width);
  const fields = Array.from({ length: width }, (_, i): Field => [
    Math.min(...full.map((row) => row[i][0])),
    Math.max(...full.map((row) => row[i][1])),
  ]);
  const apart = fields.every(([start], i) => i === 0 || start > fields[i - 1][1]);
  // With single spaces only, values that line up do so by chance, and a short line has no gap to show.
  const padded = full.some((row) => row.some(([start], i) => start > (i === 0 ? 0 : row[i - 1][1] + 1)));
  return apart && padded ? fields : [];
}

/** Fixed-width text marks a hole by leaving its field blank. */
function placeInFields(line: string, fields: Field[]): string[] | undefined {
  if (line.trim() === '' || !holdsOnlyValues(line)) return undefined;
  const cells = fields.map(() => '');
  let field = 0;
  for (const [start, end] of fieldsOf(line)) {
    while (field < fields.length && fields[field][1] <= start) field++;
    const within = end > fields[field]?.[0] && end <= (fields[field + 1]?.[0] ?? Infinity);
    if (!within || cells[field] !== '') return undefined;
    cells[field] = line.slice(start, end);
  }
  return cells.map((cell) => cell || '-');
}
