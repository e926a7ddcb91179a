// Written by hand because JavaScript expression parsers bind unary minus tighter than a power.
import { mistakeAt, type Comparison, type Operator, type Relation, type Source, type Term } from './syntax';

const MAX_DEPTH = 100;
const MAX_LENGTH = 100_000;

interface Token {
  kind: 'number' | 'name' | 'symbol' | 'end';
  text: string;
  from: number;
}

const TOKEN = /\s*(?:((?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?)|([\p{L}_][\p{L}\p{N}_]*)|(\*\*|[<>=]=|\S))/uy;

/** Spellings pasted from Python and from papers. */
const SYNONYMS = new Map(
  Object.entries({
    '**': '^',
    '−': '-',
    '×': '*',
    '·': '*',
    '≤': '<=',
    '≥': '>=',
    '<': '<=',
    '>': '>=',
    '=': '==',
  }),
);

const isComparison = (text: string): text is Comparison => ['<=', '>=', '=='].includes(text);

function tokenise(source: Source): Token[] {
  if (source.text.length > MAX_LENGTH) {
    throw mistakeAt(
      source,
      0,
      `a formula may have ${MAX_LENGTH} characters; split it into names under "define"`,
    );
  }
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match; (match = TOKEN.exec(source.text));) {
    const text = match[1] ?? match[2] ?? match[3];
    const kind = match[1] ? 'number' : match[2] ? 'name' : 'symbol';
    tokens.push({ kind, text: SYNONYMS.get(text) ?? text, from: TOKEN.lastIndex - text.length });
  }
  return [...tokens, { kind: 'end', text: '', from: source.text.length }];
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(private readonly source: Source) {
    this.tokens = tokenise(source);
  }

  formula(): Term {
    const term = this.sum();
    this.expect('');
    return term;
  }

  relation(): Relation {
    const sides = [this.sum()];
    const comparison = this.next.text;
    if (this.next.kind === 'end') this.fail('a constraint needs <=, >= or ==, as in "q <= 70"');
    if (!isComparison(comparison)) this.unexpected();
    while (isComparison(this.next.text)) {
      if (this.next.text !== comparison || sides.length === (comparison === '==' ? 2 : 3)) {
        this.fail('write a range as "low <= x <= high", and anything else as separate constraints');
      }
      this.position++;
      sides.push(this.sum());
    }
    this.expect('');
    return { sides, comparison };
  }

  private get next(): Token {
    return this.tokens[this.position];
  }

  private sum(): Term {
    return this.chain(['+', '-'], () => this.chain(['*', '/'], () => this.signed()));
  }

  private chain(operators: Operator[], operand: () => Term): Term {
    const first = operand();
    const rest = [];
    for (let operator; (operator = operators.find((candidate) => this.accept(candidate)));) {
      rest.push({ operator, operand: operand() });
    }
    if (rest.length === 0) return first;
    return { kind: 'chain', first, rest, from: first.from, to: rest[rest.length - 1].operand.to };
  }

  private signed(): Term {
    if (++this.depth > MAX_DEPTH) {
      this.fail(`a formula may nest ${MAX_DEPTH} levels deep; split it into names under "define"`);
    }
    const { from } = this.next;
    let term: Term;
    if (this.accept('-')) {
      const operand = this.signed();
      term = { kind: 'negate', operand, from, to: operand.to };
    } else {
      term = this.accept('+') ? this.signed() : this.power();
    }
    this.depth--;
    return term;
  }

  private power(): Term {
    const first = this.atom();
    if (!this.accept('^')) return first;
    const operand = this.signed();
    return { kind: 'chain', first, rest: [{ operator: '^', operand }], from: first.from, to: operand.to };
  }

  private atom(): Term {
    const { kind, text, from } = this.next;
    if (this.accept('(')) return { ...this.sum(), from, to: this.expect(')') };
    if (kind === 'end') this.fail('the formula ends too soon; a number, a name or "(" must follow');
    if (kind === 'symbol') this.fail(`unexpected "${text}"; a number, a name or "(" belongs here`);
    this.position++;
    if (kind === 'number') return { kind, value: Number(text), from, to: from + text.length };
    if (!this.accept('(')) return { kind, name: text, from, to: from + text.length };
    const args: Term[] = [];
    if (this.next.text !== ')') {
      do args.push(this.sum());
      while (this.accept(','));
    }
    return { kind: 'call', name: text, args, from, to: this.expect(')') };
  }

  private accept(symbol: string): boolean {
    if (this.next.text !== symbol) return false;
    this.position++;
    return true;
  }

  /** Consumes `symbol`, or the end of the text for '', and returns the offset after it. */
  private expect(symbol: string): number {
    const { kind, from } = this.next;
    if (this.accept(symbol)) return from + symbol.length;
    return kind === 'end' ? this.fail('a "(" is never closed; add ")"') : this.unexpected();
  }

  private unexpected(): never {
    const { kind, text } = this.next;
    if (kind !== 'symbol' || text === '(')
      this.fail(`an operator is missing before "${text}"; write * to multiply`);
    if (text === ')') this.fail('this ")" closes nothing; remove it or add "("');
    if (text === ',') this.fail('unexpected ","; write decimals with a point');
    if (isComparison(text)) this.fail('a comparison belongs under "constraints", outside any brackets');
    this.fail(`unexpected "${text}"; the operators are + - * / ^`);
  }

  private fail(message: string): never {
    throw mistakeAt(this.source, this.next.from, message);
  }
}

export function parseFormula(source: Source): Term {
  return new Parser(source).formula();
}

export function parseRelation(source: Source): Relation {
  return new Parser(source).relation();
}
