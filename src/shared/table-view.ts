import type { FitMethod, FitOptions } from './table';

/** In the coefficient's own unit. */
export interface FitError {
  rms: number;
  max: number;
}

export interface FitReport {
  method: FitMethod;
  /** The options that give this fit, with defaults filled in. */
  options: FitOptions;
  /** At the points that were fitted. */
  misfit: FitError;
  /** At points held out of the fit. Absent when there are too few to hold any out. */
  crossValidated?: FitError;
  warnings: string[];
}

/** Which inputs to draw. The defaults are alpha and Mach, with any others at their level nearest 0. */
export interface ViewChoice {
  along?: string;
  across?: string;
  at?: Record<string, number>;
}

export interface FitCurve {
  /** The value of the `across` input. */
  at?: number;
  fit: [along: number, value: number][];
  /** Which of those lie outside the data. Absent if none does. */
  outside?: boolean[];
  data: [along: number, value: number][];
}

export interface FitMap {
  /** Values of the `across` input. */
  x: number[];
  /** Values of the `along` input. */
  y: number[];
  /** The fit; y varies fastest. */
  values: number[];
  /** Which of those lie outside the data. Absent if none does. */
  outside?: boolean[];
  data: [x: number, y: number, value: number][];
}

/** Plain JSON, and of bounded size however large the table is. */
export interface FitView extends FitReport {
  name: string;
  /** Absent when no input varies. */
  along?: string;
  /** Absent, like the map, when only one does. */
  across?: string;
  /** Further inputs, the value of each in this slice, and the values to offer. */
  held: { name: string; value: number; levels: number[] }[];
  curves: FitCurve[];
  /** What the slice holds, of which the curves and the map may show only some. */
  inSlice: { levels: number; points: number };
  map?: FitMap;
}
