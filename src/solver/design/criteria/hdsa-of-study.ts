import { clamp, combinations } from '../../../shared/numbers';
import type { Measurement } from '../../../shared/results/design';
import type { CoefficientSensitivity } from '../../../shared/results/run';
import type { SensitivityOutput } from '../../sensitivity/output';
import { correlation, isRepeat, type Sample } from '../../uncertainty/rbf-kernel';
import { slotCount, type Surface } from '../../surrogate/surface';
import type { Campaign } from '../../campaign/campaign';
import type { Lot } from '../../campaign/candidates';
import { ofGroup, termByTerm } from '../../uncertainty/reading';
import { HdsaCriterion, hdsaProblem } from './hdsa';

/** Sensitivities below this fraction of the peak are smaller than their own error. */
const NEGLIGIBLE_SENSITIVITY = 1e-7;
/** How far the gradient may shorten or stretch a length. A flat spot would otherwise reach everywhere. */
const MOST_STRETCH = 3;
/** Three-point Gauss–Hermite quadrature, for the weight exp(−x²). */
const [HERMITE_NODE, HERMITE_SIDE_WEIGHT] = [Math.sqrt(1.5), 0.25];

/** The paper's variant: each basis function's length falls as ∫ φ_i |∇ḡ| rises above its sensitivity-weighted mean. */
export function gradientStretch(
  { nominal, lengths }: { nominal: Surface; lengths: readonly number[] },
  { centres, axes, values }: Pick<CoefficientSensitivity, 'centres' | 'axes' | 'values'>,
): number[] {
  const out = new Float64Array(slotCount(nominal.dimension));
  const nodes = combinations(axes.map(() => [-1, 0, 1]));
  const steepness = centres.map((centre) =>
    nodes.reduce((sum, sides) => {
      nominal.evaluate(
        Float64Array.from(centre, (value, a) => value + sides[a] * HERMITE_NODE * axes[a].width),
        1,
        out,
      );
      const slope = Math.hypot(...lengths.map((length, a) => out[1 + a] * length));
      const weight = sides.reduce(
        (product, side) => (side === 0 ? product : product * HERMITE_SIDE_WEIGHT),
        1,
      );
      return Number.isFinite(slope) ? sum + weight * slope : sum;
    }, 0),
  );
  const total = values.reduce((sum, value) => sum + value ** 2, 0);
  const mean = steepness.reduce((sum, slope, i) => sum + slope * values[i] ** 2, 0) / total;
  return steepness.map((slope) => (mean > 0 ? clamp(mean / slope, 1 / MOST_STRETCH, MOST_STRETCH) : 1));
}

export function hdsaCriterion(
  campaign: Campaign,
  sensitivity: SensitivityOutput,
  measurements: readonly Measurement[],
  lots: readonly Lot[],
): HdsaCriterion {
  const { values, verdicts } = campaign.posterior(measurements);
  const paper = campaign.paper.given(values.filter((_, i) => verdicts[i].used).flatMap(termByTerm));
  const readings = lots.map(({ points }) => campaign.readings(points).flatMap(termByTerm));
  const samples = paper.fits.map(({ observations }, k) => ({
    measured: observations,
    offered: readings.map((all) => ofGroup(all, [k]).map((reading) => paper.plannedSample(reading))),
  }));
  const everyBasis = sensitivity.coefficients.flatMap((grid, k) => {
    const coefficient = { nominal: campaign.nominal[k], lengths: paper.errors[k].lengths };
    const stretch =
      campaign.study.design.lengthScaling === 'gradient' ? gradientStretch(coefficient, grid) : undefined;
    return grid.centres.map((centre, i) => ({
      k,
      centre,
      weight: Math.abs(grid.values[i] * grid.errorWeights[i]),
      lengths: stretch ? coefficient.lengths.map((length) => length * stretch[i]) : coefficient.lengths,
    }));
  });
  const peak = everyBasis.reduce((top, { weight }) => Math.max(top, weight), 0);
  const basis = everyBasis.filter(({ weight }) => weight > NEGLIGIBLE_SENSITIVITY * peak && weight ** 2 > 0);

  // The paper's ε_j is the part of the error that is left at the measured point itself.
  const reduction = ({ centre, lengths }: (typeof basis)[number], { at, smoothing }: Sample) =>
    Math.max(0, correlation(centre, at, lengths) - Math.sqrt(smoothing / (1 + smoothing)));
  // Reductions add, so a repeat would count as a second point.
  const distinct = samples.map(({ measured }, k) =>
    measured.filter(
      (one, i) => !measured.slice(0, i).some((other) => isRepeat(one, other, paper.errors[k].lengths)),
    ),
  );
  const start = Float64Array.from(basis, (one) =>
    distinct[one.k].reduce((left, sample) => left - reduction(one, sample), 1),
  );
  const weights = basis.map(({ weight }) => weight);
  // Added up, a sweep's close points would seem to remove errors far from it, so only its nearest counts.
  const problem = hdsaProblem(weights, lots.length, (i, j) =>
    samples[basis[i].k].offered[j].reduce((most, sample) => Math.max(most, reduction(basis[i], sample)), 0),
  );
  return new HdsaCriterion(problem, start);
}
