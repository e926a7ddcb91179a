import { fuzzTables, mutate, pick } from '../tables/mutations';
import { fixture } from '../tables/support';

const SEEDS = [
  fixture('tunnel.txt'),
  '# title\nMach,"α (rad)",config,CL,CD\n0.5,0,a,0,0.02\n0.5,0.1,a,0.5,0.03\n2,0,b,0,0.04\n2,0.1,b,0.3,0.05\n',
  'sep=;\nM;AoA;flap;CN;CA\n-;deg;deg;-;-\n1;0;0;0;0,1\n1;5;0;0,4;0,1\n1;0;10;0,1;0,2\n1;5;10;0,5;0,2\n',
  'CL\nMach\\alpha\t-2\t0\t4\n0.5\t-0.2\t0\t0.4\n2\t-0.1\t0\t0.2\n\nCD\n\t-2\t0\t4\n0.5\t3\t2\t5\n2\t6\t4\t9\n',
  '2\n0 1 2\n0 0.0872665\n\n0 0.4\n0 0.5\n0 0.3\n',
  'Mach = 0.5\nalpha CL\n0 0\n5 0.5\nMach = 0.8\nalpha CL\n0 0\n5 0.6\n',
  'x,y,f\n0,0,1\n0,1,2\n1,0,3\n1,1,5\n2,0,4\n2,1,7\n',
];

export const fuzz = (count: number, seed: number) =>
  fuzzTables(count, seed, (random) =>
    Buffer.from(
      mutate(random, pick(random, SEEDS), ['\\', 'M=1', '[rad]', '°', '1,234', '|']),
      pick(random, ['utf8', 'utf8', 'utf8', 'latin1', 'utf16le'] as const),
    ),
  );
