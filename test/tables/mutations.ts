import { readTable } from '../../src/main/formats/tables';
import { InputError } from '../../src/shared/problems';
import { Random } from '../../src/shared/random';
import type { ImportOptions } from '../../src/shared/table';
import { tableSamples } from '../../src/shared/table-samples';
import { fitSurface } from '../../src/solver/surrogate/fit';
import { valueAt } from '../../src/solver/surrogate/surface';

const COMMON_WORDS = [
  '\n',
  '\r',
  ',',
  ';',
  '\t',
  ' ',
  '"',
  '#',
  '-',
  '.',
  '=',
  '(',
  ']',
  '0',
  '1',
  '-999',
  '1e308',
  '1e-320',
  'NaN',
  '***',
  'α',
  '\0',
  '__proto__',
  'Mach',
  'alpha',
  'beta',
  'CL',
];
const OPTIONS: ImportOptions[] = [
  { angles: 'rad' },
  { axes: ['mach', 'alpha'], values: 'CL' },
  { axes: ['1'] },
  { fix: { mach: 1 } },
  { fix: { alpha: 3 } },
  { forces: 'wind' },
  { forces: 'body' },
  { case: 'all' },
  { rename: { 1: 'mach', 2: 'constructor' } },
  { drift: { alpha: 3 } },
  { where: { 1: '1' } },
  { negate: ['2'], ignore: ['3'] },
  { decimal: 'comma' },
];

export const pick = <T>(random: Random, items: readonly T[]) => items[random.index(items.length)];

/** A few edits: spans cut, doubled or overwritten, and numbers, words and lines changed. */
export function mutate(random: Random, original: string, words: readonly string[] = []): string {
  let text = original;
  for (let edits = 1 + random.index(3); edits > 0; edits--) {
    const at = random.index(text.length + 1);
    const [before, after] = [text.slice(0, at), text.slice(at)];
    const word = pick(random, random.index(2) && words.length > 0 ? words : COMMON_WORDS);
    const length = random.index(random.index(2) ? 5 : 80);
    text = pick(random, [
      () => before + word + after,
      () => before + word + after.slice(length),
      () => before + after.slice(length),
      () => before + after.slice(0, length) + after,
      () => before + after.replace(/-?\d*\.?\d+/, word),
      () => before + after.replace(/\d/, String(random.index(10))),
      () => before + after.replace(/[a-z]+/i, word),
      () => before + after.replace(/\n.*/, random.index(2) ? '' : '$&$&'),
      () => (random.index(4) ? before + word.repeat(length) + after : before),
    ])();
  }
  return text;
}

/** Reads `count` made-up files. Each must give a sound table and fit, or an InputError. */
export async function fuzzTables(
  count: number,
  seed: number,
  make: (random: Random) => Uint8Array,
): Promise<void> {
  for (let index = 0; index < count; index++) {
    const random = new Random(seed, index);
    const bytes = make(random);
    const options = random.index(3) === 0 ? pick(random, OPTIONS) : {};
    try {
      const table = await readTable('table', bytes, options);
      const columns = [...table.axes, ...table.coefficients];
      if (table.rowCount < 1 || columns.some(({ values }) => values.length !== table.rowCount))
        throw new Error('the columns are uneven');
      if (new Set(columns.map(({ name }) => name)).size < columns.length)
        throw new Error('two columns share a name');
      if (!table.axes.every(({ values }) => values.every(Number.isFinite)))
        throw new Error('an axis has a hole');
      if (random.index(4) > 0) continue;
      const samples = tableSamples(table, { column: pick(random, table.coefficients).name });
      const { surface } = fitSurface(samples, random.index(4) ? {} : { fit: 'polynomial' });
      if (
        !Number.isFinite(
          valueAt(
            surface,
            samples.coordinates.map((values) => values[0]),
          ),
        )
      )
        throw new Error('the fit is not finite');
    } catch (error) {
      if (error instanceof InputError) continue;
      const input = JSON.stringify({ options, file: Buffer.from(bytes).toString() });
      throw new Error(`input ${index} of seed ${seed} failed: ${input}`, { cause: error });
    }
  }
}
