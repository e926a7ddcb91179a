import { InputError } from '../../../../shared/problems';
import { checkCount, checkMarks, LIMITS } from './limits';

export interface DecodedText {
  text: string;
  encoding: string;
  /** The bytes do not say which code page they are in, so letters beyond ASCII may be wrong. */
  assumed: boolean;
}

/** A UTF-32 mark starts like a UTF-16 one, so it comes first. */
const BYTE_ORDER_MARKS = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
] as const;
const CODE_PAGES = [
  'windows-1252',
  'windows-1253',
  'cp437',
  'macintosh',
  'shift_jis',
  'gbk',
  'euc-kr',
  'big5',
];
const CP437_UPPER_HALF =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀' +
  'αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';
/** The symbols of a table's header, where a header has them: they show which code page is right. */
const TELLING_SYMBOLS = /(?:^|[,;\t"\\/]) ?[αβ](?= ?(?:[,;\t"\\/([]|$))|[[(]°[\])]/gm;
const HEAD = 16_384;

export function startsWith(bytes: Uint8Array, signature: readonly number[]): boolean {
  return signature.every((byte, i) => bytes[i] === byte);
}

/** Text from bytes in UTF-8, UTF-16, UTF-32 or a code page, without its byte-order mark. */
export function decodeText(bytes: Uint8Array, encoding?: string): DecodedText {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => startsWith(bytes, mark))?.[0];
  const known = marked ?? encoding?.toLowerCase() ?? unmarkedUtf16(bytes);
  const text = decode(bytes, known ?? 'utf-8');
  let decoded = { text: text ?? '', encoding: known ?? 'utf-8', assumed: false };
  if (text === undefined) {
    if (known) throw new InputError(`the file is not valid ${known}; save it again as UTF-8`);
    const declared = /^<\?xml[^>]{0,80}encoding=["']((?!utf)[\w-]+)/i.exec(
      decode(bytes.subarray(0, 200), 'cp437') ?? '',
    );
    const codePage = declared?.[1] ?? likeliestCodePage(bytes);
    const legacy = decode(bytes, codePage);
    if (legacy === undefined)
      throw new InputError('the encoding of the file is unclear; save it again as UTF-8');
    decoded = { text: legacy, encoding: codePage, assumed: !declared };
  }
  if (decoded.text.slice(0, HEAD).includes('\0'))
    throw new InputError(
      'this is a binary file, in a format that is not known; save the table as CSV, .xlsx or a MATLAB file',
    );
  return decoded;
}

function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 1000);
  const zeros = [0, 0];
  head.forEach((byte, i) => (zeros[i % 2] += byte === 0 ? 1 : 0));
  if (zeros[1] > head.length / 4 && zeros[0] < zeros[1] / 10) return 'utf-16le';
  return zeros[0] > head.length / 4 && zeros[1] < zeros[0] / 10 ? 'utf-16be' : undefined;
}

function likeliestCodePage(bytes: Uint8Array): string {
  const head = bytes.subarray(0, HEAD);
  const scores = CODE_PAGES.map((page) => decode(head, page)?.match(TELLING_SYMBOLS)?.length ?? 0);
  return CODE_PAGES[scores.indexOf(Math.max(...scores))];
}

/** Gives nothing for bytes that are not in this encoding. */
function decode(bytes: Uint8Array, encoding: string): string | undefined {
  if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding !== 'utf-32be');
  if (/^(cp|ibm)437$/.test(encoding)) {
    const latin = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
    return latin.replace(/[\x80-\xff]/g, (letter) => CP437_UPPER_HALF[letter.charCodeAt(0) - 0x80]);
  }
  let decoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(
      `unknown encoding "${encoding}"; use a name such as utf-8, windows-1252 or shift_jis`,
    );
  }
  try {
    if (decoder.encoding !== 'windows-1252') return decoder.decode(bytes);
    // Unless it streams, Node reads this code page as Latin-1, which loses its dashes and quotes.
    return decoder.decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string | undefined {
  if (bytes.length % 4 !== 0) return undefined;
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let start = 0; start < bytes.length; start += HEAD) {
    const length = Math.min(HEAD, bytes.length - start) / 4;
    const points = Array.from({ length }, (_, i) => view.getUint32(start + 4 * i, littleEndian));
    if (points.some((point) => point > 0x10ffff)) return undefined;
    text += String.fromCodePoint(...points);
  }
  return text.replace(/^\ufeff/, '');
}

/** Lines with any line end, one at a time, so that a large file is never held twice. */
export class LineReader {
  /** Of the line last read, from 1. */
  number = 0;
  private position = 0;
  private readonly lineEnd = /\r\n?|\n/g;

  constructor(private readonly text: string) {
    checkMarks('rows', text, text.includes('\n') ? '\n' : '\r', LIMITS.rows);
  }

  next(): string | undefined {
    const { text, lineEnd, position } = this;
    if (position >= text.length) return undefined;
    lineEnd.lastIndex = position;
    const match = lineEnd.exec(text);
    const end = match?.index ?? text.length;
    checkCount('characters on one line', end - position, LIMITS.lineLength);
    this.position = match ? lineEnd.lastIndex : end;
    this.number++;
    return text.slice(position, end);
  }

  /** The next lines, which stay unread. */
  peek(count: number): string[] {
    const { number, position } = this;
    const lines = [];
    for (let line; lines.length < count && (line = this.next()) !== undefined;) lines.push(line);
    [this.number, this.position] = [number, position];
    return lines;
  }
}
