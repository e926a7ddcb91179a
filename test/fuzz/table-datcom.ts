import { fuzzTables, mutate } from '../tables/mutations';
import { fixture } from '../tables/support';

const SEED = fixture('dart.out');
const WORDS = ['NDM', 'NA', '\n1', '\n0', 'ALPHA', 'MACH', 'FLIGHT CONDITIONS', '1.000E+99'];

export const fuzz = (count: number, seed: number) =>
  fuzzTables(count, seed, (random) => Buffer.from(mutate(random, SEED, WORDS)));
