import { counted } from '../../../../shared/figures/words';
import { InputError } from '../../../../shared/problems';
import { conditionsIn, updateConditions } from '../columns/conditions';
import { checkCount, checkShape, LIMITS } from '../cells/limits';
import { isHole, parseNumber } from '../cells/numbers';
import { excerpt } from '../cells/wording';
import { newColumn, newPart, NumberList, previewOf, type Condition, type Part } from '../columns/part';
import { LineReader } from '../cells/text';

const RECORD =
  /^\s*(title|variables|zone|filetype|datasetauxdata|varauxdata|text|geometry|customlabels)(?![\w.])/i;
const SETTING = /(?<![\w.])([\w.]{1,60})\s*=\s*(?:"([^"]*)"|'([^']*)'|\(([^()]*)\)|([^\s,]+))/g;
const LONGEST_HEADER = 100_000;

/** A keyword, the text that follows it, and then any numbers. */
interface TecplotRecord {
  keyword: string;
  header: string;
  line: number;
  /** The comments before it. */
  comments: string[];
  numbers: NumberList;
  /** How many numbers each of its lines has. */
  lineLengths: NumberList;
}

export function isTecplot(head: string): boolean {
  return /^[ \t]*variables[ \t]*(?:=|")/im.test(head);
}

/** The zones of an ASCII Tecplot file, in point or block packing. */
export function readTecplot(text: string): Part[] {
  let variables: string[] = [];
  let conditions: Condition[] = [];
  const parts: Part[] = [];
  for (const record of recordsOf(text)) {
    const { keyword, header, comments } = record;
    const general = keyword === 'title' || keyword === 'datasetauxdata' ? [header.replaceAll('"', '')] : [];
    conditions = updateConditions(conditions, conditionsIn([...comments, ...general]));
    if (keyword === 'variables') {
      const names = header.replace(/^\s*=/, '').matchAll(/"([^"]*)"|'([^']*)'|[^\s,"']+/g);
      variables = Array.from(names, ([bare, quoted, single]) => quoted ?? single ?? bare);
    }
    // Numbers with no ZONE before them make a zone too. Those of a drawing are not data.
    if (record.numbers.length === 0 || keyword === 'geometry' || keyword === 'text') continue;
    checkCount('zones', parts.length + 1, LIMITS.parts);
    const zone = readZone(record, variables, parts);
    parts.push({ ...zone, conditions: updateConditions(conditions, zone.conditions) });
  }
  return parts;
}

function* recordsOf(text: string): Generator<TecplotRecord> {
  const reader = new LineReader(text);
  let record: TecplotRecord | undefined;
  let comments: string[] = [];
  let total = 0;
  for (let line; (line = reader.next()?.trim()) !== undefined;) {
    const keyword = RECORD.exec(line);
    const words = line.split(/[\s,]+/).filter(Boolean);
    if (line.startsWith('#')) {
      if (comments.length < 100) comments.push(line);
    } else if (keyword) {
      if (record) yield record;
      const header = line.slice(keyword[0].length, LONGEST_HEADER);
      record = {
        keyword: keyword[1].toLowerCase(),
        header,
        line: reader.number,
        comments,
        numbers: new NumberList(),
        lineLengths: new NumberList(),
      };
      comments = [];
    } else if (record && record.numbers.length === 0 && !/^[-+.\d]|^nan\b/i.test(line)) {
      checkCount('characters in one header', (record.header += ` ${line}`).length, LONGEST_HEADER);
    } else if (record && words.length > 0) {
      if (record.numbers.length === 0) record.comments.push(...comments.splice(0));
      const count = readNumbers(words, record.numbers, reader.number, LIMITS.cells - total);
      total += count;
      record.lineLengths.push(count);
    }
  }
  if (record) yield record;
}

function readNumbers(words: string[], numbers: NumberList, line: number, room: number): number {
  let count = 0;
  for (const word of words) {
    if (word.startsWith('#')) break;
    const [, times = '1', cell = word] = /^(\d+)\*(.+)$/.exec(word) ?? [];
    const value = parseNumber(cell);
    if (Number.isNaN(value) && !isHole(cell))
      throw new InputError({ line, message: `${excerpt(word)} is not a number` });
    count += Number(times);
    checkCount('cells', LIMITS.cells - room + count, LIMITS.cells);
    for (let k = Number(times); k > 0; k--) numbers.push(value);
  }
  return count;
}

function readZone(record: TecplotRecord, variables: string[], earlier: Part[]): Part {
  const { line, numbers, lineLengths } = record;
  const fail = (message: string) => new InputError({ line, message });
  const header = record.keyword === 'zone' ? record.header : '';
  const settings = new Map(
    Array.from(header.matchAll(SETTING), ([, key, ...values]) => [
      key.toUpperCase(),
      values.find((value) => value !== undefined) ?? '',
    ]),
  );
  const name = settings.get('T') || `zone ${earlier.length + 1}`;
  if (/cellcentered/i.test(settings.get('VARLOCATION') ?? ''))
    throw fail('cell-centred values are not a table; write them at the nodes');

  const shared = sharedVariables(settings.get('VARSHARELIST') ?? '', variables.length, earlier);
  const passive = new Set(
    variableList(/PASSIVEVARLIST\s*=\s*\(?\[([^\]]*)\]/i.exec(header)?.[1] ?? '', variables.length),
  );
  const stored = [...variables.keys()].filter((i) => !shared.has(i) && !passive.has(i));
  const width = stored.length;
  if (width === 0) throw fail('no VARIABLES line names the columns of this zone');
  const nodes = settings.get('NODES') ?? settings.get('N');
  const sizes = nodes ? [nodes] : ['I', 'J', 'K'].flatMap((key) => settings.get(key) ?? []);
  const declared = sizes.length > 0 ? sizes.reduce((product, size) => product * Number(size), 1) : undefined;
  const inBlocks = /block/i.test(settings.get('DATAPACKING') ?? settings.get('F') ?? '');
  // A mesh lists its elements after its nodes.
  const rows = nodes && declared ? declared : numbers.length / width;
  const misaligned = !inBlocks && declared !== rows && !keepToRows(lineLengths.values, width);
  if (
    !Number.isInteger(rows) ||
    rows < 1 ||
    rows * width > numbers.length ||
    misaligned ||
    (inBlocks && (declared ?? rows) !== rows)
  ) {
    const expected = declared === undefined ? 'whole rows' : counted(declared, 'point');
    throw fail(
      `zone ${excerpt(name)} has ${numbers.length} numbers, which do not make ${expected} of ${width} variables`,
    );
  }
  checkShape(rows, variables.length);

  const all = numbers.values;
  const columns = variables.map((heading, i) => {
    const k = stored.indexOf(i);
    const values =
      shared.get(i)?.slice() ??
      new Float64Array(rows).map((_, row) =>
        k < 0 ? NaN : all[inBlocks ? k * rows + row : row * width + k],
      );
    if (values.length !== rows)
      throw fail(`zone ${excerpt(name)} shares ${heading} with a zone of another size`);
    return newColumn(heading, values);
  });
  const auxiliary = Array.from(
    header.matchAll(/AUXDATA\s+(?:Common\.)?(?:Reference)?(\w{1,60})\s*=\s*"([^"]*)"/gi),
    ([, key, value]) => `${key}=${value}`,
  );
  const warnings =
    (declared ?? rows) === rows
      ? []
      : [`Zone ${excerpt(name)} declares ${declared} points but has ${rows}, which were all read.`];
  return newPart(name, columns, {
    conditions: conditionsIn([name, ...auxiliary], true),
    preview: previewOf(columns),
    warnings,
  });
}

/** Whether each line holds whole rows, or a part of one row. */
function keepToRows(lineLengths: Float64Array, width: number): boolean {
  let filled = 0;
  return lineLengths.every((length) => {
    const keeps = filled + length <= width || (filled === 0 && length % width === 0);
    filled = (filled + length) % width;
    return keeps;
  });
}

/** `1-3,5` as positions from 0. */
function variableList(text: string, count: number): number[] {
  const ranges = Array.from(text.matchAll(/(\d+)(?:\s*-\s*(\d+))?/g), ([, from, to]) => [
    Number(from),
    Number(to ?? from),
  ]);
  return Array.from({ length: count }, (_, i) => i).filter((i) =>
    ranges.some(([from, to]) => from <= i + 1 && i < to),
  );
}

/** `[1-2]=1, [4]` takes variables 1 and 2 from zone 1, and variable 4 from the last zone. */
function sharedVariables(text: string, count: number, earlier: Part[]): Map<number, Float64Array> {
  const shared = new Map<number, Float64Array>();
  for (const [, list, zone] of text.slice(0, 1000).matchAll(/\[([^[\]]*)\](?:\s*=\s*(\d+))?/g)) {
    const source = earlier[(zone ? Number(zone) : earlier.length) - 1];
    for (const i of variableList(list, count))
      shared.set(i, source?.columns[i]?.values ?? new Float64Array());
  }
  return shared;
}
