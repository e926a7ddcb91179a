import { fuzzTables, mutate } from '../tables/mutations';
import { fixture } from '../tables/support';

const SEED = fixture('section.c81');

export const fuzz = (count: number, seed: number) =>
  fuzzTables(count, seed, (random) => Buffer.from(mutate(random, SEED, ['99', '00', '       ', '-0.5000'])));
