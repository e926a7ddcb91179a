import { isAlias, isCollection, isMap, isNode, isPair, isScalar, isSeq, parseDocument } from 'yaml';
import type { Node, YAMLMap, YAMLSeq } from 'yaml';

export interface Splice {
  from: number;
  to: number;
  text: string;
}

export function spliced(text: string, splices: readonly Splice[]): string {
  const pieces: string[] = [];
  let at = 0;
  for (const splice of splices.toSorted((a, b) => a.from - b.from)) {
    pieces.push(text.slice(at, splice.from), splice.text);
    at = splice.to;
  }
  return pieces.join('') + text.slice(at);
}

type Collection = YAMLMap | YAMLSeq;

/** What a node says, whatever its spacing, quotes and comments. */
function meaning(node: unknown): unknown {
  if (isPair(node)) return [meaning(node.key), meaning(node.value)];
  if (isAlias(node)) return `*${node.source}`;
  if (isCollection(node)) return [isMap(node), node.anchor, node.items.map(meaning)];
  return isScalar(node) ? [typeof node.value, node.anchor, String(node.value)] : null;
}

const isSame = (a: unknown, b: unknown) => JSON.stringify(meaning(a)) === JSON.stringify(meaning(b));

/** A text, and where its nodes lie in it. */
class Source {
  readonly root: unknown;

  constructor(readonly text: string) {
    const document = parseDocument(text, { keepSourceTokens: true });
    this.root = document.errors.length === 0 ? document.contents : undefined;
  }

  lineStart = (at: number) => (at === 0 ? 0 : this.text.lastIndexOf('\n', at - 1) + 1);
  indent = (at: number) => this.text.slice(this.lineStart(at), at).replace(/\S/g, ' ');

  /** Just past the last character that belongs to it. */
  end(item: unknown): number {
    if (isPair(item)) return this.end(item.value ?? item.key);
    if (isCollection(item) && !item.flow) return this.end(item.items.at(-1));
    let end = (item as Node).range?.[1] ?? 0;
    while (/\s/.test(this.text[end - 1] ?? '')) end--;
    return end;
  }

  /** In a block, an item runs from its key or dash to the end of its last line. */
  span(parent: Collection, index: number): Splice {
    const item = parent.items[index];
    const token = parent.srcToken?.type === 'block-seq' ? parent.srcToken.items[index] : undefined;
    const dash = token?.start.find(({ type }) => type === 'seq-item-ind')?.offset;
    const from = dash ?? ((isPair(item) ? item.key : item) as Node).range?.[0] ?? 0;
    let to = this.end(item);
    while (!parent.flow && !/^[\r\n]?$/.test(this.text[to] ?? '')) to++;
    return { from, to, text: this.text.slice(from, to) };
  }
}

/** Finds the least of `old` that must give way to the same parts of `printed`. */
class Patcher {
  private readonly newline: string;

  constructor(
    private readonly old: Source,
    private readonly printed: Source,
  ) {
    this.newline = old.text.includes('\r\n') ? '\r\n' : '\n';
  }

  /** Undefined if the change cannot be made inside `was`. */
  node(was: unknown, now: unknown): Splice[] | undefined {
    if (isSame(was, now)) return [];
    if (isPair(was) && isPair(now)) {
      const [key, value] = [this.node(was.key, now.key), this.node(was.value, now.value)];
      return key && value && [...key, ...value];
    }
    if (!isNode(was) || !isNode(now) || was.anchor !== now.anchor || was.comment !== now.comment)
      return undefined;
    const alike = (isMap(was) && isMap(now)) || (isSeq(was) && isSeq(now));
    const within = alike && !was.flow === !now.flow ? this.items(was, now) : undefined;
    return within ?? this.inline(was, now);
  }

  private inline(was: Node, now: Node): Splice[] | undefined {
    if ([was, now].some((node) => isCollection(node) && !node.flow)) return undefined;
    const [from, to] = [was.range?.[0] ?? 0, this.old.end(was)];
    const text = this.printed.text.slice(now.range?.[0], this.printed.end(now));
    return to > from && text !== '' && !text.includes('\n') ? [{ from, to, text }] : undefined;
  }

  private items(was: Collection, now: Collection): Splice[] | undefined {
    const [count, added] = [was.items.length, now.items.length - was.items.length];
    if (added === 0)
      return was.items.flatMap((item, i) => this.node(item, now.items[i]) ?? this.replaced(was, now, i));
    const [fewer, more] = added > 0 ? [was.items, now.items] : [now.items, was.items];
    const differing = fewer.findIndex((item, i) => !isSame(item, more[i]));
    const at = differing < 0 ? fewer.length : differing;
    const isOneItem = fewer.every((item, i) => i < at || isSame(item, more[i + 1]));
    if (Math.abs(added) > 1 || fewer.length === 0 || !isOneItem) return undefined;
    if (added < 0) return [this.removed(was, at)];
    const beside = this.old.span(was, Math.min(at, count - 1));
    const [text, gap] = [this.item(now, at, beside.from), this.gap(was, beside.from)];
    return [
      at < count
        ? { from: beside.from, to: beside.from, text: text + gap }
        : { from: beside.to, to: beside.to, text: gap + text },
    ];
  }

  private replaced(was: Collection, now: Collection, index: number): Splice {
    const span = this.old.span(was, index);
    return { ...span, text: this.item(now, index, span.from) };
  }

  private removed(was: Collection, index: number): Splice {
    const { from, to } = this.old.span(was, index);
    if (!was.flow && this.startsLine(from)) {
      const end = this.old.text.indexOf('\n', to);
      return { from: this.old.lineStart(from), to: end < 0 ? to : end + 1, text: '' };
    }
    return index + 1 < was.items.length
      ? { from, to: this.old.span(was, index + 1).from, text: '' }
      : { from: this.old.span(was, index - 1).to, to, text: '' };
  }

  /** A printed item, indented to stand at `place` in the old text. */
  private item(now: Collection, index: number, place: number): string {
    const { from, text } = this.printed.span(now, index);
    const [theirs, ours] = [this.printed.indent(from), this.old.indent(place)];
    return text
      .split('\n')
      .map((line, i) => (i > 0 && line.startsWith(theirs) ? ours + line.slice(theirs.length) : line))
      .join(this.newline);
  }

  /** What stands between two items. */
  private gap({ flow }: Collection, place: number): string {
    const nextLine = this.newline + this.old.indent(place);
    return !flow ? nextLine : this.startsLine(place) ? `,${nextLine}` : ', ';
  }

  private startsLine = (at: number) => this.old.text.slice(this.old.lineStart(at), at).trim() === '';
}

/**
 * `text`, changed only where `printed` says something else. The YAML library prints a whole document in its own
 * layout, and that is the answer only where a patch would not read back the same.
 */
export function keepLayout(text: string, printed: string): string {
  const [old, now] = [new Source(text), new Source(printed)];
  const splices = new Patcher(old, now).node(old.root, now.root);
  const patched = splices && spliced(text, splices);
  return patched !== undefined && isSame(new Source(patched).root, now.root) ? patched : printed;
}
