// The inner loops of a `Panel`, which describes the memory. Every address, length and place is in bytes.
import { assemble, f64, f64x2, i32, loop, when, type Code } from './wasm';

/** A column is worked on in chunks of this many rows, which fit in registers. */
export const CHUNK = 8;
/** A term is a weight and the address of a column. */
export const TERM_BYTES = 16;

const PAIRS = Array.from({ length: CHUNK / 2 }, (_, pair) => 16 * pair);
const ROWS = Array.from({ length: CHUNK }, (_, row) => 8 * row);
const times = (code: Code, factor: number) => i32.mul(code, i32.of(factor));

/** out = −Σ weight × column over a list of terms, and zero where the mask is. */
export const sumKernel = assemble((parameter, local) => {
  const [out, length, mask, firstTerm, termsEnd] = Array.from({ length: 5 }, () => parameter('i32'));
  const [chunk, term, at, weight] = [local('i32'), local('i32'), local('i32'), local('v128')];
  const sums = PAIRS.map(() => local('v128'));
  const masked = (i: number) => f64x2.and(sums[i], f64x2.load(i32.add(mask, chunk), PAIRS[i]));
  const sumChunk = [
    sums.map((sum) => sum.set(f64x2.zero)),
    loop(term, firstTerm, termsEnd, TERM_BYTES, [
      weight.set(f64x2.loadTwice(term)),
      at.set(i32.add(i32.load(term, 8), chunk)),
      sums.map((sum, i) => sum.set(f64x2.sub(sum, f64x2.mul(weight, f64x2.load(at, PAIRS[i]))))),
    ]),
    PAIRS.map((offset, i) => f64x2.store(i32.add(out, chunk), masked(i), offset)),
  ];
  return [loop(chunk, i32.of(0), length, 8 * CHUNK, sumChunk), i32.of(0)];
});

/**
 * Lists the non-zeros of Σ factor × column, over `width` columns, with their places. Returns how many there are,
 * plus one; or zero if, in any row, the magnitudes of the products add up to more than the limit.
 */
export const divideKernel = (width: number) =>
  assemble((parameter, local) => {
    const [values, places, length] = Array.from({ length: 3 }, () => parameter('i32'));
    const limit = parameter('f64');
    const given = Array.from({ length: width }, () => [parameter('i32'), parameter('f64')]);
    const columns = given.map(([start, factor]) => ({
      start,
      factor,
      at: local('i32'),
      product: local('f64'),
    }));
    const [chunk, count, isStable, entry] = [local('i32'), local('i32'), local('i32'), local('f64')];
    const sumOf = (parts: Code[]) => parts.reduce((a, b) => f64.add(a, b));
    // Every row is written, and only a non-zero is counted, so that there is no branch to mispredict.
    const listRow = (offset: number) => [
      columns.map(({ at, factor, product }) => product.set(f64.mul(f64.load(at, offset), factor))),
      isStable.set(
        i32.and(isStable, f64.isAtMost(sumOf(columns.map(({ product }) => f64.abs(product))), limit)),
      ),
      entry.set(sumOf(columns.map(({ product }) => product))),
      f64.store(i32.add(values, times(count, 8)), entry),
      i32.store(i32.add(places, times(count, 4)), i32.add(chunk, i32.of(offset))),
      count.set(i32.add(count, f64.differs(entry, f64.zero))),
    ];
    const pairs: Code[] = columns.flatMap(({ at }) => PAIRS.map((offset) => f64x2.load(at, offset)));
    return [
      isStable.set(i32.of(1)),
      loop(chunk, i32.of(0), length, 8 * CHUNK, [
        columns.map(({ start, at }) => at.set(i32.add(start, chunk))),
        when(f64x2.hasAnyBit(pairs.reduce((a, b) => f64x2.or(a, b))), ROWS.map(listRow)),
      ]),
      i32.mul(isStable, i32.add(count, i32.of(1))),
    ];
  });

/** Gives each listed place a term of `column`, weighted by its value, and lists that place's unknown instead. */
export const keepKernel = assemble((parameter, local) => {
  const [value, places, placesEnd, column] = Array.from({ length: 4 }, () => parameter('i32'));
  const [at, place, term] = [local('i32'), local('i32'), local('i32')];
  const keepEntry = [
    place.set(i32.load(at)),
    term.set(i32.load(place, 4)),
    f64.store(term, f64.load(value)),
    i32.store(term, column, 8),
    i32.store(place, i32.add(term, i32.of(TERM_BYTES)), 4),
    i32.store(at, i32.load(place)),
    value.set(i32.add(value, i32.of(8))),
  ];
  return [loop(at, places, placesEnd, 4, keepEntry), i32.of(0)];
});
