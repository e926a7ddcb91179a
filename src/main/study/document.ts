import { Composer, isAlias, isMap, isScalar, isSeq, Lexer, LineCounter, Parser } from 'yaml';
import type { CST, ErrorCode, ParsedNode, Scalar, YAMLMap } from 'yaml';
import { InputError, type KeyPath } from '../../shared/problems';
import { isRecord } from '../../shared/records';

export const STUDY_LIMITS = {
  characters: 1_000_000,
  depth: 32,
  aliases: 1000,
  /** With every alias counted at its full size. */
  values: 200_000,
};

export const TOO_LONG = `a study may hold ${STUDY_LIMITS.characters} characters; keep data in a table file`;

const QUOTE_IT = 'put quotes round a value that holds ": " or " #", or that starts with a symbol';
const LINE_UP = 'keys of one section must start in the same column, and each needs ": " after it';
const CLOSE_IT = 'a quote, bracket, comma or colon is missing here or just before';

const SYNTAX_ADVICE: Partial<Record<ErrorCode, string>> = {
  TAB_AS_INDENT: 'this line is indented with a tab; use spaces',
  BAD_INDENT: `the indentation is wrong, or a { or [ before this is not closed; ${LINE_UP}`,
  BLOCK_AS_IMPLICIT_KEY: `a key follows another key's value; check the indentation, and ${QUOTE_IT}`,
  MULTILINE_IMPLICIT_KEY: `this line is not a key and its value; ${LINE_UP}`,
  BLOCK_IN_FLOW: `${CLOSE_IT}; inside { } write key: value, key: value`,
  MISSING_CHAR: CLOSE_IT,
  BAD_DQ_ESCAPE: 'a backslash has a special meaning inside "…"; use \'…\', or / in a path',
  BAD_SCALAR_START: `a value cannot start with this character; ${QUOTE_IT}`,
  NON_STRING_KEY: 'a key must be a plain name',
  TAG_RESOLVE_FAILED: `a study has no use for ! tags; ${QUOTE_IT}`,
};

/** Old Mac line ends, and the no-break spaces of text copied from a page. Every character keeps its place. */
function withPlainSpacing(text: string): string {
  return text.replace(/\r(?!\n)/g, '\n').replaceAll('\u00a0', ' ');
}

/** A study's YAML or JSON: its plain data, and where each key stands in the text. */
export class StudyDocument {
  readonly data: unknown;
  private readonly text: string;
  private readonly root: ParsedNode | null;
  private readonly lines = new LineCounter();
  private readonly anchors = new Map<string, { node: ParsedNode; value: unknown; size: number }>();
  private readonly aliasTargets = new Map<ParsedNode, ParsedNode>();
  private valueCount = 0;

  constructor(
    text: string,
    private readonly file?: string,
  ) {
    if (text.length > STUDY_LIMITS.characters) throw new InputError({ message: TOO_LONG, file });
    this.text = withPlainSpacing(text);
    this.root = this.parse();
    this.data = this.convert(this.root, []);
  }

  /** The place of `path`, or of as much of it as the text has, which is `depth` keys. */
  find(path: KeyPath, offset?: number): { line: number; column: number; depth: number } {
    let node = this.root;
    let position = node?.range[0] ?? 0;
    let depth = 0;
    for (const key of path) {
      const child = this.child(node, key);
      if (!child) break;
      ({ node, position } = child);
      depth++;
    }
    if (depth === path.length && offset !== undefined && isScalar(node)) position = this.within(node, offset);
    return { ...this.place(position), depth };
  }

  private parse(): ParsedNode | null {
    const parser = new Parser(this.lines.addNewLine);
    const tokens: CST.Token[] = [];
    this.lines.addNewLine(0);
    for (const lexeme of new Lexer().lex(this.text)) {
      tokens.push(...parser.next(lexeme));
      // Checked here because the composer recurses.
      if (parser.stack.length > STUDY_LIMITS.depth) {
        this.refuse(`sections may be nested ${STUDY_LIMITS.depth} deep, and no more`, parser.offset);
      }
      if (tokens.at(-1)?.type === 'error') break;
    }
    tokens.push(...parser.end());

    // The library's own check for repeated keys takes quadratic time.
    const options = { uniqueKeys: false, stringKeys: true, schema: 'core', resolveKnownTags: false };
    const [document, ...others] = new Composer(options).compose(tokens, true, this.text.length);
    const [fault] = [...document.errors, ...document.warnings.filter((w) => w.code === 'TAG_RESOLVE_FAILED')];
    if (fault) {
      const advice = SYNTAX_ADVICE[fault.code] ?? `this is not valid YAML (${fault.message.slice(0, 100)})`;
      this.refuse(advice, fault.pos[0]);
    }
    const second = others.find(({ contents }) => contents && contents.range[1] > contents.range[0]);
    if (second) this.refuse('a file holds one study; remove this "---" or what follows it', second.range[0]);
    return document.contents;
  }

  private convert(node: ParsedNode | null, path: KeyPath): unknown {
    if (node === null) return null;
    if (isAlias(node)) return this.follow(node, node.source, path);
    const countBefore = this.valueCount;
    this.count(1, node);
    let value: unknown;
    if (isScalar(node)) {
      value = node.value;
      // Long text that is used many times costs as much as many values.
      if (typeof value === 'string') this.count(Math.floor(value.length / 10), node);
    } else if (isSeq(node)) value = node.items.map((item, i) => this.convert(item, [...path, i]));
    else value = this.convertMapping(node, path);
    if (node.anchor) this.anchors.set(node.anchor, { node, value, size: this.valueCount - countBefore });
    return value;
  }

  private convertMapping(node: YAMLMap.Parsed, path: KeyPath): Record<string, unknown> {
    const entries = new Map<string, unknown>();
    let inherited: [string, unknown][] = [];
    for (const pair of node.items) {
      const key = isScalar(pair.key) ? String(pair.key.value ?? '') : '';
      const position = (pair.key ?? node).range[0];
      if (entries.has(key)) this.refuse('this key is given twice; remove one', position, [...path, key]);
      const value = this.convert(pair.value, [...path, key]);
      if (node.flow && pair.value === null) this.refuseBareKey(key, position, path);
      const merged = key === '<<' ? [value].flat() : undefined;
      if (merged?.every(isRecord)) inherited = merged.reverse().flatMap(Object.entries).concat(inherited);
      else entries.set(key, value);
    }
    return Object.fromEntries([...inherited, ...entries]);
  }

  /** Inside { }, a comma ends a value, so `atan2(y, x)` and `2,5` each leave a key without one. */
  private refuseBareKey(key: string, position: number, path: KeyPath): void {
    if (/^\d/.test(key) && /\d,$/.test(this.text.slice(Math.max(0, position - 2), position))) {
      this.refuse('write numbers with a decimal point and no commas, as in 1275.5', position, path);
    }
    if (key.includes(':')) this.refuse(`"${key}" needs a space after its colon`, position, path);
    if (/[()]/.test(key)) {
      this.refuse('inside { }, put quotes round a formula that holds a comma', position, path);
    }
  }

  private follow(alias: ParsedNode, name: string, path: KeyPath): unknown {
    const anchor = this.anchors.get(name);
    if (!anchor) this.refuse(`*${name} needs a finished &${name} above it`, alias.range[0], path);
    this.aliasTargets.set(alias, anchor.node);
    if (this.aliasTargets.size > STUDY_LIMITS.aliases) {
      this.refuse(`a study may use ${STUDY_LIMITS.aliases} aliases, and no more`, alias.range[0]);
    }
    this.count(anchor.size, alias);
    return anchor.value;
  }

  private count(values: number, node: ParsedNode): void {
    this.valueCount += values;
    if (this.valueCount <= STUDY_LIMITS.values) return;
    this.refuse(`a study may hold ${STUDY_LIMITS.values} values, counting aliases in full`, node.range[0]);
  }

  private child(parent: ParsedNode | null, key: string | number) {
    const node = (parent && this.aliasTargets.get(parent)) ?? parent;
    if (isSeq<ParsedNode>(node)) {
      const item = typeof key === 'number' ? node.items.at(key) : undefined;
      return item && { node: item, position: item.range[0] };
    }
    if (!isMap<ParsedNode, ParsedNode>(node)) return undefined;
    const pair = node.items.find((item) => isScalar(item.key) && String(item.key.value) === String(key));
    return pair && { node: pair.value, position: pair.key.range[0] };
  }

  /** Folding and indentation change only white space, so counting the other characters finds the place. */
  private within(node: Scalar.Parsed, offset: number): number {
    const [start, end] = node.range;
    let position = node.type === 'PLAIN' ? start : start + 1;
    if (node.type?.startsWith('BLOCK')) position = Math.max(position, this.text.indexOf('\n', start));
    let left = String(node.value).slice(0, offset).replace(/\s/g, '').length;
    while (position < end && (/\s/.test(this.text[position]) || left-- > 0)) position++;
    return Math.min(position, Math.max(start, end - 1));
  }

  private place(position: number): { line: number; column: number } {
    const { line, col } = this.lines.linePos(Math.min(position, this.text.trimEnd().length));
    return { line, column: col };
  }

  private refuse(message: string, position: number, path?: KeyPath): never {
    throw new InputError({ message, path, file: this.file, ...this.place(position) });
  }
}
