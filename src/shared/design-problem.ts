import { z } from 'zod';
import { InputError, type KeyPath } from './problems';
import { isRecord } from './records';
import { MAX_BASIS_FUNCTIONS } from './study/analysis';
import { MAX_CANDIDATES } from './study/campaign';
import { unknownName } from './suggest';

const MAX_DIMENSION = 100;
/** Keeps sums of squares finite. */
const LARGEST = 1e100;

/** A problem for `leadline design`, with every default filled in. Lists by candidate have one length. */
export interface DesignProblem {
  weights: number[];
  centres: number[][];
  candidates: number[][];
  lengths: number[];
  budget: number;
  costs: number[];
  /** The paper's ε_j. */
  noise: number[];
  /** Each candidate's index into `setupCosts`. */
  setups: number[];
  setupCosts: number[];
  forced: number[];
  forbidden: number[];
  warnings: string[];
}

const number = z
  .number({ error: ({ input }) => (input === undefined ? 'this is missing' : 'this must be a number') })
  .min(-LARGEST, `this must be above ${-LARGEST}`)
  .max(LARGEST, `this must be below ${LARGEST}`);
const amount = number.min(0, 'this must be 0 or more');
const index = amount.int('this must be a whole number, counted from 0');
const listOf = <Item extends z.ZodType>(item: Item, most: number) =>
  z
    .array(item, { error: ({ input }) => (input === undefined ? 'this is missing' : 'this must be a list') })
    .max(most, `this list may have at most ${most} entries`);
/** A bare number stands for a list of one. */
const oneOrList = (item: z.ZodNumber, most: number) =>
  z.preprocess((given) => (typeof given === 'number' ? [given] : given), listOf(item, most));
const point = oneOrList(number, MAX_DIMENSION);

const schema = z.object({
  weights: listOf(amount, MAX_BASIS_FUNCTIONS),
  centres: listOf(point, MAX_BASIS_FUNCTIONS),
  candidates: listOf(point, MAX_CANDIDATES),
  length: oneOrList(number.min(1 / LARGEST, 'this must be above 0'), MAX_DIMENSION),
  budget: amount,
  costs: oneOrList(amount, MAX_CANDIDATES).optional(),
  noise: oneOrList(amount, MAX_CANDIDATES).optional(),
  setups: listOf(index, MAX_CANDIDATES).optional(),
  setupCosts: listOf(amount, MAX_CANDIDATES).optional(),
  forced: listOf(index, MAX_CANDIDATES).default([]),
  forbidden: listOf(index, MAX_CANDIDATES).default([]),
});

/** Reads the JSON text of a design problem. */
export function parseDesignProblem(text: string, file?: string): DesignProblem {
  function refuse(path: KeyPath, message: string): never {
    throw new InputError({ file, path, message });
  }
  let data: unknown;
  try {
    data = JSON.parse(text);
  } catch (error) {
    refuse([], `this is not JSON (${(error as Error).message})`);
  }
  if (!isRecord(data))
    refuse([], 'a design problem is an object with weights, centres, candidates, length and budget');
  // Another code may add keys of its own, but a near miss is a typing mistake.
  const keys = Object.keys(schema.shape);
  const strangers = Object.keys(data).filter((key) => !keys.includes(key));
  const misspelt = strangers.map((key) => unknownName('key', key, keys)).find((text) => text.endsWith('?'));
  if (misspelt !== undefined) refuse([], misspelt);
  const parsed = schema.safeParse(data);
  if (!parsed.success) {
    const issues = parsed.error.issues.slice(0, 10);
    throw new InputError(issues.map(({ path, message }) => ({ file, path: path as KeyPath, message })));
  }

  const { weights, centres, candidates, budget, setupCosts, ...given } = parsed.data;
  const sized = (key: string, values: number[] | undefined, fallback: number, count: number, of: string) => {
    if (values === undefined || typeof data[key] === 'number')
      return Array<number>(count).fill(values?.[0] ?? fallback);
    return values.length === count
      ? values
      : refuse([key], `this has ${values.length} entries for ${count} ${of}`);
  };
  const dimension = (centres[0] ?? candidates[0] ?? given.length).length;
  for (const [key, points] of Object.entries({ centres, candidates })) {
    const odd = points.findIndex(({ length }) => length !== dimension);
    if (odd >= 0)
      refuse([key, odd], `this has ${points[odd].length} coordinates where the first point has ${dimension}`);
  }
  if ((given.setups === undefined) !== (setupCosts === undefined))
    refuse([], 'give both setups and setupCosts, or neither');
  const checkIndices = (key: 'forced' | 'forbidden' | 'setups', count: number, of: string) => {
    const beyond = given[key]?.findIndex((value) => value >= count) ?? -1;
    if (beyond >= 0) refuse([key, beyond], `there are only ${count} ${of}, counted from 0`);
  };
  checkIndices('forced', candidates.length, 'candidates');
  checkIndices('forbidden', candidates.length, 'candidates');
  checkIndices('setups', setupCosts?.length ?? 1, 'setupCosts');
  const forbidden = new Set(given.forbidden);
  const both = given.forced.findIndex((j) => forbidden.has(j));
  if (both >= 0) refuse(['forced', both], 'this candidate is forbidden too; take it out of one list');

  return {
    weights: sized('weights', weights, 0, centres.length, 'centres'),
    centres,
    candidates,
    lengths: sized('length', given.length, 1, dimension, 'coordinates'),
    budget,
    costs: sized('costs', given.costs, 1, candidates.length, 'candidates'),
    noise: sized('noise', given.noise, 0, candidates.length, 'candidates'),
    setups: sized('setups', given.setups, 0, candidates.length, 'candidates'),
    setupCosts: setupCosts ?? [0],
    forced: [...new Set(given.forced)],
    forbidden: [...forbidden],
    warnings: strangers.length > 0 ? [`These keys were ignored: ${strangers.join(', ')}.`] : [],
  };
}
