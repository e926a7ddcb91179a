import { linspace } from '../../shared/numbers';
import type { Method } from './schemes';

export interface Mesh {
  method: Method;
  /** Fractions of the flight, from 0 to 1. */
  breaks: number[];
  /** Of the state polynomials in each interval. */
  degrees: number[];
}

export function uniformMesh(method: Method, intervals: number, degree: number): Mesh {
  return {
    method,
    breaks: linspace(0, 1, intervals + 1),
    degrees: new Array<number>(intervals).fill(degree),
  };
}

export function nodeCount({ degrees }: Mesh): number {
  return degrees.reduce((count, degree) => count + degree, 1);
}
