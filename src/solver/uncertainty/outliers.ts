import { dot } from '../linalg/vectors';
import { correlation } from './kernel';
import { fitResiduals, type Observation, type ResidualFit } from './rbf';

/** In standard deviations. */
const OUTLIER_SCORE = 4;
/** Where no noise is declared, a fifth of the prior error is still put down to ordinary scatter. */
const UNDECLARED_SMOOTHING = 0.2 ** 2;
/** Outliers hide each other, so this many innocent suspects are set aside before the hunt ends. */
const LOOK_AHEAD = 3;
const MOST_SUSPECTS = 20;

export interface Verdict {
  /** How far the observation lies from what the others predict, in standard deviations. */
  score: number;
  outlier: boolean;
}

/**
 * Sets the most surprising observation aside, refits without it and scores it against that fit, in turn
 * (a generalised extreme studentised deviate test). `spreads` are the prior errors at the observations.
 */
export function judgeObservations(
  observations: readonly Observation[],
  spreads: readonly number[],
  lengths: readonly number[],
): Verdict[] {
  const standardise = (index: number, miss: number, variance: number, { amplitude }: ResidualFit) => {
    const allowance = observations[index].variance > 0 ? 0 : UNDECLARED_SMOOTHING;
    const deviation = Math.max(amplitude, spreads[index]) * Math.sqrt(variance + allowance);
    return deviation > 0 ? miss / deviation : 0;
  };

  function fitTo(indices: number[]) {
    const fit = fitResiduals(
      indices.map((index) => observations[index]),
      lengths,
    );
    const scores = fit.system
      .inverseDiagonal()
      .map((precision, i) => standardise(indices[i], fit.weights[i] / precision, 1 / precision, fit));
    return { indices, fit, scores };
  }

  function scoreAgainst(index: number, fit: ResidualFit): number {
    const { at, residual, smoothing } = observations[index];
    const kernel = fit.observations.map((other) => correlation(at, other.at, lengths));
    const unknown = Math.max(0, 1 - dot(kernel, fit.system.solve(kernel)));
    const miss = residual - dot(kernel, fit.weights);
    return standardise(index, miss, unknown + smoothing + fit.scatter.smoothing, fit);
  }

  let rest = fitTo(observations.map((_, index) => index));
  let clean = rest;
  const suspects: number[] = [];
  let guilty = 0;
  const most = Math.min(MOST_SUSPECTS, Math.ceil(observations.length / 3));
  while (suspects.length < Math.min(most, guilty + LOOK_AHEAD)) {
    const { indices, scores } = rest;
    const worst = scores.reduce((top, score, i) => (Math.abs(score) > Math.abs(scores[top]) ? i : top), 0);
    suspects.push(indices[worst]);
    rest = fitTo(indices.toSpliced(worst, 1));
    if (Math.abs(scoreAgainst(indices[worst], rest.fit)) > OUTLIER_SCORE)
      [guilty, clean] = [suspects.length, rest];
  }

  return observations.map((_, index) => {
    const place = clean.indices.indexOf(index);
    if (place >= 0) return { score: clean.scores[place], outlier: false };
    const score = scoreAgainst(index, clean.fit);
    return { score, outlier: Math.abs(score) > OUTLIER_SCORE };
  });
}
