import { valueAt, type Surface } from '../surrogate/surface';

/** One coefficient, by its index, at values of its own inputs. */
export interface Place {
  coefficient: number;
  at: readonly number[];
}

export interface Term extends Place {
  weight: number;
}

/** What a balance reads at one setting: Σ weight × coefficient, plus the facility's bias, plus noise. */
export interface Reading {
  terms: readonly Term[];
  /** Of the noise. */
  variance: number;
  /** The readings of one quantity at one facility share a channel, and with it a bias. Empty for no facility's. */
  channel: string;
  /** One standard deviation of that bias, as a fraction of `level`. */
  bias: number;
  /** What was read, or is expected. */
  level: number;
}

export interface Observation extends Reading {
  /** Measured less nominal. */
  residual: number;
}

/** The true value at a place, as no facility can read it. */
export function exactReading({ coefficient, at }: Place): Reading {
  return { terms: [{ coefficient, at, weight: 1 }], variance: 0, channel: '', bias: 0, level: 0 };
}

export function readFrom(surfaces: readonly Surface[], terms: readonly Term[]): number {
  return terms.reduce(
    (sum, { coefficient, at, weight }) => sum + weight * valueAt(surfaces[coefficient], at),
    0,
  );
}

/** Readings whose values are not known yet, for asking what they would leave in doubt. */
export const unread = (readings: readonly Reading[]): Observation[] =>
  readings.map((reading) => ({ ...reading, residual: 0 }));

/** Those of `readings` that concern a group of coefficients. */
export function ofGroup<One extends Reading>(readings: readonly One[], group: readonly number[]): One[] {
  return readings.filter(({ terms }) => group.includes(terms[0].coefficient));
}

/** A sum as if each of its coefficients were read alone, which is all that the paper's criterion can weigh. */
export function termByTerm<One extends Reading>(reading: One): One[] {
  if (reading.terms.length === 1) return [reading];
  return reading.terms.map((term) => ({ ...reading, terms: [term], residual: 0 }));
}
