import type { Random } from '../../shared/random';
import { Cholesky } from '../linalg/cholesky';
import { products } from '../linalg/products';
import { addScaled, dot, zeros } from '../linalg/vectors';
import type { Surface } from '../surrogate/surface';
import { Bumps } from './bumps';
import { CorrectedSurface, type Correction } from './corrected-surface';
import { noiseVariance, type Pool } from './evidence';
import type { Field } from './field';
import type { Hypothesis } from './hypotheses';
import { BIAS, covariance, siteOf, type Site } from './kernel';
import { exactReading, readFrom, type Place, type Reading } from './reading';
import { Waves } from './waves';

/** A reading, seen from the data. */
export interface Probe {
  site: Site;
  /** L⁻¹ times its prior covariance with the data. */
  whitened: Float64Array;
}

/** The errors of one group of coefficients under one hypothesis, given the data. */
export class GaussianProcess {
  private readonly probes = new WeakMap<Place, Probe>();
  private readonly matrices = new WeakMap<readonly Place[], Float64Array>();

  private constructor(
    /** Of all coefficients, by index. */
    readonly fields: readonly Field[],
    readonly group: readonly number[],
    readonly hypothesis: Hypothesis,
    /** The variance of noise beyond the declared, in one reading. */
    readonly scatter: number,
    readonly pools: readonly Pool[],
    private readonly sites: readonly Site[],
    private readonly factor: Cholesky,
    /** The process with only the first of the data. */
    private readonly earlier?: GaussianProcess,
  ) {}

  static prior(fields: readonly Field[], group: readonly number[], hypothesis: Hypothesis, scatter = 0) {
    return new GaussianProcess(fields, group, hypothesis, scatter, [], [], new Cholesky());
  }

  /** The same data under another hypothesis. */
  under(hypothesis: Hypothesis, fields = this.fields): GaussianProcess {
    return GaussianProcess.prior(fields, this.group, hypothesis, this.scatter).given(this.pools);
  }

  given(added: readonly Pool[]): GaussianProcess {
    if (added.length === 0) return this;
    const { fields, group, hypothesis, scatter } = this;
    const [sites, factor] = [[...this.sites], this.factor.fork()];
    for (const pool of added) {
      const site = siteOf(fields, pool);
      sites.push(site);
      const row = this.priorRow(site, sites);
      const noise = noiseVariance(pool, scatter, row[row.length - 1]);
      row[row.length - 1] += noise;
      factor.append(row, noise);
    }
    return new GaussianProcess(
      fields,
      group,
      hypothesis,
      scatter,
      [...this.pools, ...added],
      sites,
      factor,
      this,
    );
  }

  probe(reading: Reading): Probe {
    const site = siteOf(this.fields, reading);
    return { site, whitened: this.factor.forward(this.priorRow(site, this.sites)) };
  }

  /** Remembered for each place, here and in the processes that follow from this one, since paths are asked about often. */
  probeAt(place: Place): Probe {
    let probe = this.probes.get(place);
    if (probe) return probe;
    if (this.earlier) {
      const { site, whitened: first } = this.earlier.probeAt(place);
      const whitened = this.priorRow(site, this.sites, first.length);
      for (let j = 0; j < first.length; j++) whitened[j] = first[j];
      probe = { site, whitened: this.factor.forward(whitened, first.length) };
    } else probe = this.probe(exactReading(place));
    this.probes.set(place, probe);
    return probe;
  }

  /** The posterior covariance of two readings, less their noise. */
  between(a: Probe, b: Probe): number {
    return covariance(this.hypothesis.variances, a.site, b.site) - dot(a.whitened, b.whitened);
  }

  /** The variance that one more such reading would add to what it reads. */
  noiseOf({ site }: Probe): number {
    const { variance } = site;
    return noiseVariance(
      { variance, count: 1 },
      this.scatter,
      covariance(this.hypothesis.variances, site, site),
    );
  }

  /** Row-major, and not to be changed: it is remembered for each path, since many designs are weighed on it. */
  covariance(places: readonly Place[]): Float64Array {
    let matrix = this.matrices.get(places);
    if (matrix) return matrix;
    const probes = places.map((place) => this.probeAt(place));
    matrix = this.earlier ? this.leftOf(this.earlier, places, probes) : this.priorMatrix(probes);
    this.matrices.set(places, matrix);
    return matrix;
  }

  /** The earlier process's covariance, less what the data since then have told. */
  private leftOf(earlier: GaussianProcess, places: readonly Place[], probes: readonly Probe[]): Float64Array {
    const [first, before] = [earlier.sites.length, earlier.covariance(places)];
    const added = this.sites.length - first;
    const told = zeros(probes.length * added);
    probes.forEach(({ whitened }, p) => {
      for (let j = 0; j < added; j++) told[p * added + j] = whitened[first + j];
    });
    const matrix = products(told, told, added);
    addScaled(matrix, before, -1, matrix);
    return matrix;
  }

  private priorMatrix(probes: readonly Probe[]): Float64Array {
    const size = probes.length;
    const matrix = new Float64Array(size * size);
    for (let p = 0; p < size; p++)
      for (let q = 0; q <= p; q++)
        matrix[q * size + p] = matrix[p * size + q] = this.between(probes[p], probes[q]);
    return matrix;
  }

  /** For each pool, its residual less what the others predict, and the variance of that. */
  leaveOneOut(): { miss: number; variance: number }[] {
    const weights = this.weights();
    return this.factor
      .inverseDiagonal()
      .map((precision, i) => ({ miss: weights[i] / precision, variance: 1 / precision }));
  }

  /** The posterior mean of each channel's bias, as a fraction of what it reads. */
  biases(): Map<string, number> {
    const found = new Map<string, number>();
    this.weights().forEach((weight, i) => {
      const { channel, bias, level } = this.pools[i];
      const variance = channel === '' ? 0 : bias ** 2 + this.hypothesis.variances[BIAS];
      found.set(channel, (found.get(channel) ?? 0) + variance * level * weight);
    });
    return found;
  }

  /** The posterior mean, in the order of `group`. */
  means(): Surface[] {
    const weights = this.weights();
    return this.group.map((k) =>
      weights.some((weight) => weight !== 0)
        ? this.corrected(k, [this.bumps(k, weights)])
        : this.fields[k].stated.nominal,
    );
  }

  /** The residual to expect of any reading, its facility's bias included. */
  expectedResiduals(): (reading: Reading) => number {
    const [weights, biases] = [this.weights(), this.biases()];
    const corrections: Surface[] = [];
    for (const k of this.group) corrections[k] = this.corrected(k, [this.bumps(k, weights)]);
    const nominal = this.fields.map(({ stated }) => stated.nominal);
    return ({ terms, channel, level }) =>
      readFrom(corrections, terms) - readFrom(nominal, terms) + (biases.get(channel) ?? 0) * level;
  }

  /** One standard deviation of a reading's error before the data, at the size that was learned. */
  priorDeviation(reading: Reading): number {
    const site = siteOf(this.fields, { ...reading, channel: '' });
    return Math.sqrt(covariance(this.hypothesis.variances, site, site));
  }

  /** A draw from the prior, moved by the update that the data less that draw calls for (Matheron's rule). */
  draw(random: Random): Surface[] {
    const { fields, group, hypothesis, pools } = this;
    const waves = group.map((k) => new Waves(fields[k], hypothesis.variances, random));
    const drawn = group.map((k, g) => this.corrected(k, [waves[g]]));
    if (pools.length === 0) return drawn;
    const nominal = fields.map(({ stated }) => stated.nominal);
    const truth = nominal.map((surface, k) => drawn[group.indexOf(k)] ?? surface);
    const biases = new Map<string, number>([['', 0]]);
    const misses = pools.map((pool) => {
      const { channel, bias, level, terms } = pool;
      if (!biases.has(channel))
        biases.set(channel, Math.sqrt(bias ** 2 + hypothesis.variances[BIAS]) * random.normal());
      const noise = Math.sqrt(noiseVariance(pool, this.scatter, 0)) * random.normal();
      const read =
        readFrom(truth, terms) - readFrom(nominal, terms) + (biases.get(channel) ?? 0) * level + noise;
      return pool.residual - read;
    });
    const weights = this.factor.solve(misses);
    return group.map((k, g) => this.corrected(k, [waves[g], this.bumps(k, weights)]));
  }

  private weights(): Float64Array {
    return this.factor.solve(this.pools.map(({ residual }) => residual));
  }

  private bumps(k: number, weights: Float64Array): Bumps {
    const centres = this.sites.flatMap(({ points }, i) =>
      points.filter(({ coefficient }) => coefficient === k).map((point) => ({ point, weight: weights[i] })),
    );
    return new Bumps(this.fields[k], this.hypothesis.variances, centres);
  }

  private corrected(k: number, corrections: Correction[]): Surface {
    return new CorrectedSurface(this.fields[k], corrections);
  }

  private priorRow(site: Site, others: readonly Site[], from = 0): Float64Array {
    const row = zeros(others.length);
    for (let j = from; j < others.length; j++)
      row[j] = covariance(this.hypothesis.variances, site, others[j]);
    return row;
  }
}

/** Each process's surfaces, in the order of the coefficients. */
export function inOrder(processes: readonly GaussianProcess[], of: (process: GaussianProcess) => Surface[]) {
  const surfaces: Surface[] = [];
  for (const process of processes)
    of(process).forEach((surface, g) => (surfaces[process.group[g]] = surface));
  return surfaces;
}
