import { z } from 'zod';
import { importKeys } from '../table';
import { expression, identifier, named, nonNegative, positive, whole, type Quantity } from './fields';

export const CRITERIA = ['expected-effort', 'hdsa', 'requirements'] as const;
export type CriterionName = (typeof CRITERIA)[number];

const UPDATES = ['layered', 'rbf'] as const;
export type UpdateName = (typeof UPDATES)[number];

/** The paper's criterion goes with the paper's update, unless the study says otherwise. */
export const updateOf = ({
  update,
  criterion,
}: {
  update?: UpdateName;
  criterion: CriterionName;
}): UpdateName => update ?? (criterion === 'hdsa' ? 'rbf' : 'layered');

/** A balance's noise does not vanish with what it reads. Unless stated, it is this part of a typical reading. */
export const DEFAULT_NOISE = 0.003;

const MAX_ROUNDS = 20;
export const MAX_REPEATS = 100;
export const MAX_CANDIDATES = 20_000;
export const MAX_DESIGN_POINTS = 200;
export const MAX_MEASUREMENTS = 100_000;
const MAX_RULINGS = 2000;

/** Each input of any coefficient, once, in the study's order. */
export function coefficientInputs(coefficients: ReadonlyMap<string, { inputs: string[] }>): string[] {
  return [...new Set([...coefficients.values()].flatMap(({ inputs }) => inputs))];
}

/** The keys of a study that say what can be measured, at what price, and what has been. */
export function campaignKeys(quantity: Quantity) {
  /** One number for all, or a number for each name. */
  const oneOrEach = (value: Quantity) => z.union([value, named(value)]);
  const points = (most: number) => z.array(named(quantity)).max(most).default([]);
  const sweep = z.strictObject({
    from: quantity,
    to: quantity,
    count: whole(quantity, 1, MAX_CANDIDATES).optional(),
    step: positive(quantity).optional(),
  });
  const interval = z.strictObject({ min: quantity.optional(), max: quantity.optional() });
  const label = z.union([z.string().trim().min(1, 'this cannot be blank'), z.number().transform(String)]);
  /** Applies to the values that match all that it names. */
  const ruling = z
    .strictObject({
      facility: label.optional(),
      run: label.optional(),
      line: whole(quantity, 0, 2 ** 31 - 1).optional(),
      coefficient: identifier.optional(),
      /** So that the ruling lapses when the value is corrected. */
      value: quantity.optional(),
      /** The reason. */
      exclude: label.optional(),
      restore: label.optional(),
    })
    .refine(
      ({ exclude, restore }) => (exclude === undefined) !== (restore === undefined),
      'give the reason under either exclude or restore',
    );

  /** A facility takes from `design` whatever it leaves out. */
  const offer = {
    /** The values that each input can be set to. The default is the sensitivity grid. */
    candidates: named(z.union([quantity, z.array(quantity).min(1).max(MAX_CANDIDATES), sweep])),
    /** Of one point: a number, or a formula in the inputs. */
    cost: expression.optional(),
    /** The input along which points are sold as whole sweeps. */
    sweep: identifier.optional(),
    /** Of one sweep, beyond its points: a number, or a formula in the other inputs. */
    sweepCost: expression.optional(),
    /** How often each point or sweep is run, and paid for. */
    repeats: whole(quantity, 1, MAX_REPEATS).optional(),
    /** Each input's price of a change, outermost first. An inner one is paid again within each outer value. */
    setups: named(expression),
    /** What the balance reads, where that is a sum of coefficients. */
    reads: named(expression),
    /** Paid once for each value of `setupPer` that is used. */
    setupCost: expression.optional(),
    setupPer: identifier.optional(),
    /** One standard deviation of a measurement, as a fraction of the coefficient. */
    noise: oneOrEach(nonNegative(quantity)).optional(),
    /** The same in the coefficient's own units. The two add in quadrature. */
    absoluteNoise: oneOrEach(nonNegative(quantity)).optional(),
    /** One standard deviation of the facility's own systematic error, as a fraction of what it reads. */
    bias: nonNegative(quantity).optional(),
    forced: points(MAX_DESIGN_POINTS),
    /** An entry rules out every point that matches all the inputs it names. */
    forbidden: z
      .array(named(z.union([quantity, interval])))
      .max(MAX_CANDIDATES)
      .default([]),
    /** Points whose results the nominal model already holds. */
    measured: points(MAX_MEASUREMENTS),
  };

  return {
    design: z
      .strictObject({
        criterion: z.enum(CRITERIA).default('expected-effort'),
        /** For one round. The default buys about six points, and `least` what reaches `requirements.probability`. */
        budget: z.union([z.literal('least'), nonNegative(quantity)]).optional(),
        /** With a truth: how many rounds to rehearse, each at `budget`. */
        rounds: whole(quantity, 1, MAX_ROUNDS).default(1),
        update: z.enum(UPDATES).optional(),
        length: oneOrEach(positive(quantity)).optional(),
        /** `gradient` is the paper's variant of `hdsa`: shorter lengths where the coefficient is steep. */
        lengthScaling: z.enum(['none', 'gradient']).default('none'),
        ...offer,
        outliers: z.enum(['keep', 'exclude-wild', 'exclude']).default('exclude-wild'),
        seed: whole(quantity, 0, 2 ** 31 - 1).default(1),
        /** Seconds. Without it, a proof that needs more than a moment is left open. */
        timeLimit: positive(quantity).optional(),
      })
      .prefault({}),
    facilities: named(
      z.preprocess(
        (keys) => keys ?? {},
        z.strictObject({ ...offer, measures: z.array(identifier).min(1).optional() }),
      ),
      z.string().trim().min(1),
    ),
    measurements: z
      .array(
        z.strictObject({
          /** The default is one more than the highest before it. */
          round: whole(quantity, 1, 10_000).optional(),
          /** For the rows that name none. */
          facility: z.string().optional(),
          /** A filled-in run matrix. */
          file: z.string().optional(),
          /** How to read the file, as for a table. */
          ...importKeys(quantity),
          /** Each holds inputs and the coefficients measured there. */
          points: points(MAX_MEASUREMENTS),
          /** The user's own decisions. Of those that match a value, the last holds. */
          rulings: z.array(ruling).max(MAX_RULINGS).optional(),
        }),
      )
      .default([]),
  };
}
