import { fuzzTables, mutate } from '../tables/mutations';
import { fixture } from '../tables/support';

const SEED = fixture('wing.dml');
const WORDS = [
  '<apply>',
  '<divide/>',
  '<piecewise/>',
  '<ci>a</ci>',
  '<isOutput/>',
  '&x;',
  '<!--',
  'drag',
  'cubicSpline',
  'rad',
  '<constructor/>',
];

export const fuzz = (count: number, seed: number) =>
  fuzzTables(count, seed, (random) => Buffer.from(mutate(random, SEED, WORDS)));
