import { fuzzTables, mutate } from '../tables/mutations';
import { fixture } from '../tables/support';

const SEED = fixture('zones.dat');
const WORDS = ['\nZONE ', 'I=', 'N=2', 'F=BLOCK', '9*', 'VARIABLES=', 'PASSIVEVARLIST=[2]', '[1-3]=2'];

export const fuzz = (count: number, seed: number) =>
  fuzzTables(count, seed, (random) => Buffer.from(mutate(random, SEED, WORDS)));
