import { unzipSync } from 'fflate';
import { InputError } from '../../../../shared/problems';
import { checkBytes, checkCount, checkMarks, LIMITS } from './limits';
import type { Cell } from './numbers';
import type { Row } from './row';
import { archiveRefusal } from './refusals';
import { decodeText } from './text';
import { unescapeXml } from './xml-text';

const DAMAGED = 'the workbook is damaged or incomplete; save it again as .xlsx or as CSV';
const DAYS_BEFORE_1970 = 25_569;

/** The sheets of an .xlsx file. They are scanned tag by tag: a tree of a million rows would take gigabytes. */
export function readWorkbook(bytes: Uint8Array): { name: string; rows: Iterable<Row> }[] {
  const { files, names } = unpack(bytes);
  const textOf = (path: string | undefined) => {
    const file = files.get(path?.toLowerCase() ?? '');
    return file && decodeText(file).text;
  };
  const workbook = textOf('xl/workbook.xml');
  if (workbook === undefined) throw archiveRefusal(names);
  const links = [...tags(textOf('xl/_rels/workbook.xml.rels') ?? '', 'Relationship')].map(([, , list]) => {
    const target = attribute(list, 'Target') ?? '';
    const path = target.startsWith('/') ? target.slice(1) : `xl/${target}`;
    return { id: attribute(list, 'Id'), type: attribute(list, 'Type')?.split('/').pop(), path };
  });
  const linked = (type: string) =>
    textOf(links.find((link) => link.type === type)?.path ?? `xl/${type}.xml`) ?? '';
  const context = {
    strings: sharedStrings(linked('sharedStrings')),
    dateStyles: dateStyles(linked('styles')),
  };

  const entries = [...tags(workbook, 'sheet')];
  checkCount('sheets', entries.length, LIMITS.parts);
  const seen = new Set<string>();
  return entries.flatMap(([, , list]) => {
    const link = links.find(({ id }) => id === attribute(list, 'id'));
    if (link && link.type !== 'worksheet') return [];
    if (!link || seen.has(link.path.toLowerCase())) throw new InputError(DAMAGED);
    seen.add(link.path.toLowerCase());
    const xml = textOf(link.path);
    if (xml === undefined || !/worksheet>\s*$|\/>\s*$/.test(xml.slice(-200))) throw new InputError(DAMAGED);
    checkMarks('rows', xml, '<row', LIMITS.rows);
    return { name: attribute(list, 'name') ?? '', rows: { [Symbol.iterator]: () => rowsOf(xml, context) } };
  });
}

function unpack(bytes: Uint8Array): { files: Map<string, Uint8Array>; names: string[] } {
  const tidyPath = (name: string) => name.replaceAll('\\', '/').toLowerCase();
  const isNeeded = ({ name }: { name: string }) =>
    /^xl\/(?:worksheets\/|_rels\/)?[^/]+\.(?:xml|rels)$/.test(tidyPath(name));
  const names: string[] = [];
  let total = 0;
  try {
    // A first pass unpacks nothing. The second never writes more than the sizes declared here.
    unzipSync(bytes, {
      filter(file) {
        checkCount('packed files', names.push(file.name), 20 * LIMITS.parts);
        if (!isNeeded(file)) return false;
        total += Math.max(file.size, file.originalSize);
        if (file.size > 1.1 * file.originalSize + 1000) throw new InputError(DAMAGED);
        return false;
      },
    });
    checkBytes('unpacked, the workbook', total, LIMITS.unpackedBytes);
    const files = new Map(
      Object.entries(unzipSync(bytes, { filter: isNeeded })).map(([name, file]) => [tidyPath(name), file]),
    );
    return { files, names };
  } catch (error) {
    throw error instanceof InputError ? error : new InputError(DAMAGED);
  }
}

/** Opening tags with one of these names, each as its name, its attributes and the text that follows it. */
function tags(xml: string, names: string) {
  return xml.matchAll(new RegExp(`<(?:\\w{1,20}:)?(${names})(?=[\\s/>])([^<>]*)>([^<]*)`, 'g'));
}

function attribute(list: string, name: string): string | undefined {
  for (let at = list.indexOf(`${name}=`); at > 0; at = list.indexOf(`${name}=`, at + 1)) {
    if (list[at - 1] !== ':' && list[at - 1] > ' ') continue;
    const start = at + name.length + 2;
    return unescapeXml(list.slice(start, list.indexOf(list[start - 1], start)));
  }
  return undefined;
}

const cellText = (raw: string) =>
  unescapeXml(raw).replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

function sharedStrings(xml: string): string[] {
  const strings: string[] = [];
  let phonetic = false;
  for (const [, name, , text] of tags(xml, 'si|t|rPh')) {
    if (name === 'si') checkCount('different texts', strings.push(''), 2 * LIMITS.rows);
    if (name !== 't') phonetic = name === 'rPh';
    else if (!phonetic && strings.length > 0) strings[strings.length - 1] += cellText(text);
  }
  return strings;
}

/** The styles that show a number as a date, which is what Excel makes of "1.5" in some locales. */
function dateStyles(xml: string): Set<string> {
  const dateFormats = new Set(['14', '15', '16', '17', '22']);
  const styles = new Set<string>();
  let index: number | undefined;
  for (const [, name, list] of tags(xml, 'numFmt|cellXfs|xf')) {
    const format = attribute(list, 'numFmtId') ?? '';
    if (name === 'cellXfs') index = 0;
    else if (name === 'numFmt') {
      const code = (attribute(list, 'formatCode') ?? '').slice(0, 255).replace(/"[^"]*"|\[[^\]]*\]|\\./g, '');
      if (/[dy]/i.test(code) && !/[0#]|standard/i.test(code)) dateFormats.add(format);
    } else if (index !== undefined) {
      if (dateFormats.has(format)) styles.add(String(index));
      index++;
    }
  }
  return styles;
}

function* rowsOf(xml: string, context: { strings: string[]; dateStyles: Set<string> }): Generator<Row> {
  let [line, column, attributes] = [0, -1, ''];
  let cells: Cell[] = [];
  for (const [, name, list, text] of tags(xml, 'row|c|v|t|f')) {
    if (name === 'row') {
      yield* finishRow(line, cells);
      [line, column, cells] = [Number(attribute(list, 'r')) || line + 1, -1, []];
    } else if (name === 'c') {
      attributes = list;
      column = columnOf(attribute(list, 'r')) ?? column + 1;
    } else if (column >= 0 && text !== '') {
      checkCount('columns', column + 1, LIMITS.columns);
      while (cells.length <= column) cells.push('');
      // A formula shows as text unless the value that the spreadsheet worked out follows it.
      if (name === 'f') cells[column] ||= `=${cellText(text)}`;
      else if (name === 't') cells[column] += cellText(text);
      else cells[column] = valueOf(text, attributes, context);
    }
    if (name === 'v' && text === '' && attribute(attributes, 't') === 'str' && column in cells)
      cells[column] = '';
  }
  yield* finishRow(line, cells);
}

function finishRow(line: number, raw: Cell[]): Row[] {
  const cells = raw.map((cell) => (typeof cell === 'string' ? cell.trim() : cell));
  while (cells.at(-1) === '') cells.pop();
  if (cells.length === 0) return [];
  const first = cells[0];
  if (typeof first !== 'string' || !/^#(?![A-Z/0]{3,6}[!?]|N\/A|$)/.test(first)) return [{ line, cells }];
  return [{ line, cells: cells.with(0, first.replace(/^#+\s*/, '')), comment: true }];
}

function columnOf(reference: string | undefined): number | undefined {
  let column = 0;
  for (let i = 0; reference && reference.charCodeAt(i) >= 65; i++)
    column = 26 * column + (reference.charCodeAt(i) & 31);
  return column > 0 ? column - 1 : undefined;
}

function valueOf(
  text: string,
  attributes: string,
  context: { strings: string[]; dateStyles: Set<string> },
): Cell {
  const type = attribute(attributes, 't') ?? 'n';
  if (type === 's') {
    const shared = context.strings[Number(text)];
    if (shared === undefined) throw new InputError(DAMAGED);
    return shared;
  }
  if (type === 'b') return text === '1' ? 'TRUE' : 'FALSE';
  const value = type === 'n' && text.trim() !== '' ? Number(text) + 0 : NaN;
  if (!Number.isFinite(value)) return cellText(text);
  if (context.dateStyles.size === 0 || !context.dateStyles.has(attribute(attributes, 's') ?? '0'))
    return value;
  return new Date((value - DAYS_BEFORE_1970) * 86_400_000).toJSON()?.slice(0, 10) ?? 'a date';
}
