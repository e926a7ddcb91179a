import { z } from 'zod';
import { tableSourceSchema } from '../table';
import {
  expression,
  identifier,
  named,
  nonNegative,
  positive,
  relation,
  whole,
  type Quantity,
} from './fields';

export const MOST_INPUTS = 6;
export const MOST_PHASES = 100;
export const DEFAULT_PROBABILITY = 0.99;

/** The keys of a study that state its optimal control problem. */
export function problemKeys(quantity: Quantity) {
  const range = { min: quantity.optional(), max: quantity.optional() };
  const labels = { scale: positive(quantity).optional(), unit: z.string().optional() };
  const guess = z.union([quantity, z.array(quantity).min(1)]).optional();
  const endValue = z.union([z.literal('free'), quantity, z.strictObject(range)]).optional();
  const freeDuration = z.strictObject({
    min: nonNegative(quantity).optional(),
    max: positive(quantity).optional(),
    guess: positive(quantity).optional(),
  });
  const duration = z.union([positive(quantity), freeDuration]);
  const relations = named(relation, z.string());
  const constraints = z
    .strictObject({ initial: relations, path: relations, final: relations, integral: relations })
    .prefault({});
  /** A bare number limits the rate both ways. */
  const rateLimit = z.union([nonNegative(quantity), z.strictObject(range)]).optional();
  const maybeEmpty = <Shape extends z.ZodRawShape>(shape: Shape) =>
    named(z.preprocess((keys) => keys ?? {}, z.strictObject(shape)));
  const knownTable = tableSourceSchema(quantity).extend({ inputs: z.array(identifier).max(MOST_INPUTS) });
  const objective = z.strictObject({ final: expression.optional(), integral: expression.optional() });
  const names = { constants: named(expression), define: named(z.union([expression, knownTable])) };
  const phase = z.strictObject({
    name: z.union([z.string().min(1), z.number()]).transform(String),
    duration,
    ...names,
    states: maybeEmpty({ rate: expression.optional(), ...range, guess }),
    controls: maybeEmpty({ ...range, guess, rate: rateLimit }),
    constraints,
    /** New values of states at the end of the phase, from those before it. */
    jump: named(expression),
  });

  return {
    ...names,
    time: z.strictObject({ final: duration.optional(), unit: z.string().optional() }).prefault({}),
    phases: z.array(phase).optional(),
    states: named(
      z.strictObject({
        rate: expression.optional(),
        initial: endValue,
        final: endValue,
        ...range,
        ...labels,
        guess,
      }),
    ),
    controls: maybeEmpty({ ...range, ...labels, guess, rate: rateLimit }),
    /** Numbers that the planner chooses, constant over the flight. */
    parameters: maybeEmpty({ ...range, ...labels, guess: quantity.optional() }),
    minimize: objective.optional(),
    maximize: objective.optional(),
    constraints,
    /** What a flight must achieve under the model's error. They judge the plan, and do not constrain it. */
    requirements: z
      .strictObject({
        probability: quantity
          .pipe(
            z
              .number()
              .refine((p) => p >= 0.5 && p <= 0.9999, 'must be from 0.5 to 0.9999; for 99%, write 0.99'),
          )
          .default(DEFAULT_PROBABILITY),
        final: relations,
        path: relations,
      })
      .optional(),
    plan: z
      .strictObject({
        method: z.enum(['radau', 'lobatto']).default('radau'),
        /** The largest error over one interval, relative to the range of each state. */
        tolerance: quantity.pipe(z.number().min(1e-11).max(1e-2)).default(1e-6),
        intervals: whole(quantity, 1, 20_000).default(10),
        degree: whole(quantity, 2, 12).default(4),
        /** Limits the control polynomial of each interval to a degree below the states'. */
        controlDegree: whole(quantity, 0, 11).optional(),
        /** The share of each control's range that the plan leaves to feedback, at either end. */
        controlReserve: quantity.pipe(z.number().min(0).max(0.45)).default(0),
        /** `auto` backs the plan off its bounds and path constraints by the spread that the error will cause. */
        margins: z.enum(['none', 'auto']).default('none'),
        maxNodes: whole(quantity, 3, 200_000).default(3000),
        maxIterations: whole(quantity, 1, 1_000_000).default(3000),
        /** Seconds. */
        timeLimit: positive(quantity).default(120),
      })
      .prefault({}),
  };
}
