import { isNumber } from '../cells/numbers';
import type { Row } from '../cells/row';
import { standardNameOf } from '../columns/vocabulary';

interface Span {
  text: string;
  start: number;
  end: number;
}

const spansOf = (line = ''): Span[] =>
  Array.from(line.slice(0, 5000).matchAll(/\S+/g), ({ 0: text, index }) => ({
    text,
    start: index,
    end: index + text.length,
  }));

/**
 * The headings of fixed-width text in which some hold a space, as `Top Xtr` does. Counting words would shift the
 * columns, so words are joined that stand over one stretch of the `rule` below them, or else over one value.
 */
export function alignedHeadings(header: Row, rule: Row | undefined, data: Row): string[] | undefined {
  const words = spansOf(header.text);
  const isTight = (k: number) => words[k].start === words[k - 1].end + 1;
  // Unless some names are padded to their columns, positions mean nothing.
  if (
    header.comment ||
    /\t/.test(`${header.text}${data.text}`) ||
    words.every((_, k) => k === 0 || isTight(k))
  )
    return undefined;
  const ruled = spansOf(rule?.text);
  const fields = ruled.length > 1 ? ruled : spansOf(data.text);
  const headings: string[] = [];
  let field = 0;
  for (const [k, { text, start, end }] of words.entries()) {
    const overlap = (other?: Span) =>
      other ? Math.min(end, other.end) - Math.max(start, other.start) : -Infinity;
    while (overlap(fields[field + 1]) >= overlap(fields[field]) && field + 1 < fields.length) field++;
    if (isNumber(text) || text === '=') return undefined;
    if (field === headings.length) headings.push(text);
    else if (
      field === headings.length - 1 &&
      isTight(k) &&
      !(standardNameOf(text) && standardNameOf(headings[field]))
    )
      headings[field] += ` ${text}`;
    else return undefined;
  }
  const spare = data.cells.length - headings.length;
  const known = headings.filter((heading) => standardNameOf(heading)).length;
  // Without a rule, a header with a word for each value may only be out of line.
  const isEvident =
    ruled.length > 1 ||
    words.length !== data.cells.length ||
    (spare > 0 && known > 1 && words[words.length - 1].end < (fields[headings.length]?.start ?? 0));
  if (headings.length === words.length || !isEvident || spare < 0 || (spare > 0 && known < 2))
    return undefined;
  return headings;
}
