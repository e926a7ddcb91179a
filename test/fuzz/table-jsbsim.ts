import { fuzzTables, mutate } from '../tables/mutations';
import { fixture } from '../tables/support';

const SEED = fixture('jet.xml');
const WORDS = [
  '<pi/>',
  '<sum/>',
  '<p>CD</p>',
  'aero/force/drag',
  'aero/cl-squared',
  'aero/Re',
  'quotient',
  'switch',
  'interpolate1d',
  'table',
  'row',
  'NORMAL',
  ' file="jet.xml"',
  '&x;',
  '<!--',
  'constructor',
];

export const fuzz = (count: number, seed: number) =>
  fuzzTables(count, seed, (random) => {
    // Most damage to tags ends at the XML parser, so half of the inputs keep theirs whole.
    if (random.index(2)) return Buffer.from(mutate(random, SEED, WORDS));
    const pieces = SEED.split(/(<[^>]*>)/);
    for (let edits = 1 + random.index(4); edits > 0; edits--) {
      const at = 2 * random.index(pieces.length >> 1);
      pieces[at] = mutate(random, pieces[at], WORDS);
    }
    const operation = WORDS[6 + random.index(4)];
    return Buffer.from(
      random.index(4) ? pieces.join('') : pieces.join('').replaceAll('sum>', `${operation}>`),
    );
  });
