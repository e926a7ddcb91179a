import type { CoefficientSensitivity, SingularModes } from '../../shared/results/run';

/** How an absolute error in one coefficient, along the path, turns into feedback effort. */
export interface PathResponse {
  /** The coefficient's inputs at n times along the path. The error is taken as linear between them. */
  points: number[][];
  times: number[];
  /** n × n, row-major. With δ the errors at `points`, the squared effort is δᵀ gram δ. */
  gram: number[];
}

/** What the sensitivity stage hands on. Plain JSON; lists are in the order of the study's coefficients. */
export interface SensitivityOutput {
  controlWeight: number;
  coefficients: CoefficientSensitivity[];
  responses: PathResponse[];
  singular: SingularModes;
  warnings: string[];
}
