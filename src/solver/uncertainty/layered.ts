import type { Random } from '../../shared/random';
import { grouped } from '../../shared/records';
import type { Surface } from '../surrogate/surface';
import type { ErrorModel, Variation } from './error-model';
import { detrended, FEW, gather, isResolved, MOST_POOLS } from './evidence';
import { overruledField, type Field } from './field';
import { GaussianProcess, inOrder } from './gaussian-process';
import { AS_STATED, enlarged, roughened, sizeOf, type Hypothesis } from './hypotheses';
import { BIAS } from './kernel';
import { learn } from './learning';
import { judge, type Verdict } from './outliers';
import { ofGroup, type Observation, type Place } from './reading';

/** Residuals that are mostly this many times the stated error leave nothing of it. */
const OVERRULED = 50;
/** Every pool slows every later solve, so among this many observations a few pools are tried first. */
const [MANY, COARSE_POOLS] = [4 * MOST_POOLS, [40, 100]];

function fieldsFor(stated: readonly Field[], group: readonly number[], pools: readonly Observation[]) {
  const beyond = pools.filter(({ terms, residual, variance }) => {
    const errors = terms.map(({ coefficient, at, weight }) => {
      const field = stated[coefficient];
      return weight * Math.max(Math.abs(field.stated.deviation(at)), field.stated.weightAt(at) * field.even);
    });
    return Math.abs(residual) > Math.max(OVERRULED * Math.hypot(...errors), 4 * Math.sqrt(variance));
  });
  if (2 * beyond.length <= pools.length) return stated;
  const size = Math.hypot(...beyond.map(({ residual }) => residual)) / Math.sqrt(beyond.length);
  return stated.map((field, k) => (group.includes(k) ? overruledField(field, size) : field));
}

/** A group's errors after its observations, with the size and shape that they bear out. */
function learnedProcess(
  stated: readonly Field[],
  group: readonly number[],
  observations: readonly Observation[],
) {
  if (observations.length === 0) return GaussianProcess.prior(stated, group, AS_STATED);
  for (const most of observations.length > MANY ? COARSE_POOLS : []) {
    const coarse = pooledProcess(stated, group, observations, most);
    if (isResolved(coarse.fields, observations, coarse.expectedResiduals())) return coarse;
  }
  return pooledProcess(stated, group, observations, MOST_POOLS);
}

function pooledProcess(
  stated: readonly Field[],
  group: readonly number[],
  observations: readonly Observation[],
  most: number,
) {
  let evidence = gather(stated, observations, FEW, most);
  const fields = fieldsFor(stated, group, evidence.pools);
  if (fields !== stated) evidence = gather(fields, observations, FEW, most);
  if (evidence.pools.length < observations.length) {
    const within = evidence.pools.reduce((sum, { squares }) => sum + squares, 0);
    const scatter = within / (observations.length - evidence.pools.length);
    const trend = GaussianProcess.prior(fields, group, enlarged(AS_STATED, 4), scatter).given(evidence.pools);
    evidence = detrended(evidence, observations, trend.expectedResiduals());
  }
  const under = (learned: Hypothesis) =>
    GaussianProcess.prior(fields, group, learned, learned.scatter * evidence.typicalLevel ** 2).given(
      evidence.pools,
    );
  const process = under(learn(evidence));
  const learnedBias = process.hypothesis.variances[BIAS];
  if (learnedBias === 0) return process;
  // A bias that all facilities share explains a factor in the table's error just as well, and would leave it unmended.
  // So the error is learned again from readings that have lost only their differences.
  const { contrasts, variance } = differencesBetweenFacilities(process);
  const pools = evidence.pools.map((pool) => ({
    ...pool,
    residual: pool.residual - (contrasts.get(pool.channel) ?? 0) * pool.level,
  }));
  const { variances, scatter } = learn({ ...evidence, pools, facilitiesOverlap: false });
  return under({ variances: variances.with(BIAS, Math.min(learnedBias, variance)), scatter });
}

/** Each channel's bias less the mean over the facilities, and the variance of those where they differ most. */
function differencesBetweenFacilities(process: GaussianProcess) {
  const biases = process.biases();
  const named = process.pools.filter(({ channel }) => channel !== '');
  const contrasts = new Map<string, number>();
  let variance = 0;
  for (const pools of grouped(named, ({ terms }) => terms.map((term) => term.coefficient).join()).values()) {
    const channels = [...new Set(pools.map(({ channel }) => channel))];
    const each = channels.map((channel) => biases.get(channel) ?? 0);
    const mean = each.reduce((sum, bias) => sum + bias, 0) / each.length;
    channels.forEach((channel, c) => contrasts.set(channel, each[c] - mean));
    const squares = each.reduce((sum, bias) => sum + (bias - mean) ** 2, 0);
    variance = Math.max(variance, squares / Math.max(1, each.length - 1));
  }
  return { contrasts, variance };
}

/** The default model: an offset, a factor and bumps of every length, whose sizes the measurements settle. */
export class LayeredModel implements ErrorModel {
  private means?: Surface[];

  constructor(
    private readonly stated: readonly Field[],
    readonly processes: readonly GaussianProcess[],
    private readonly observations: readonly Observation[] = [],
  ) {}

  static prior(fields: readonly Field[], groups: readonly (readonly number[])[]): LayeredModel {
    return new LayeredModel(
      fields,
      groups.map((group) => learnedProcess(fields, group, [])),
    );
  }

  get surfaces(): readonly Surface[] {
    return (this.means ??= inOrder(this.processes, (process) => process.means()));
  }

  covariance(places: readonly Place[]): Float64Array {
    return places.length > 0 ? this.processOf(places[0].coefficient).covariance(places) : new Float64Array();
  }

  draw(random: Random): Surface[] {
    return inOrder(this.processes, (process) => process.draw(random));
  }

  given(added: readonly Observation[]): LayeredModel {
    const all = [...this.observations, ...added];
    const processes = this.processes.map((process) =>
      ofGroup(added, process.group).length > 0
        ? learnedProcess(this.stated, process.group, ofGroup(all, process.group))
        : process,
    );
    return new LayeredModel(this.stated, processes, all);
  }

  /** As `given`, without the observations that `leaves` rules out, and with a verdict on every one. */
  screening<One extends Observation>(
    added: readonly One[],
    leaves: (verdict: Verdict, one: One) => boolean,
    presumedWild?: ReadonlySet<Observation>,
  ) {
    const verdicts = new Map<Observation, Verdict>();
    const processes = this.processes.map((process) => {
      const { group } = process;
      const [settled, doubted] = [ofGroup(this.observations, group), ofGroup(added, group)];
      if (doubted.length === 0) return process;
      const fit = (kept: readonly Observation[]) => learnedProcess(this.stated, group, [...kept, ...settled]);
      const judgement = judge(doubted, fit, presumedWild);
      doubted.forEach((one, i) => verdicts.set(one, judgement.verdicts[i]));
      return judgement.fitWithout((verdict, one) => leaves(verdict, one as One));
    });
    const inTurn = added.map((one) => verdicts.get(one) as Verdict);
    const kept = this.observations.concat(added.filter((one, i) => !leaves(inTurn[i], one)));
    return { model: new LayeredModel(this.stated, processes, kept), verdicts: inTurn };
  }

  assuming(added: readonly Observation[]): LayeredModel {
    const processes = this.processes.map((process) =>
      process.given(gather(process.fields, ofGroup(added, process.group), MOST_POOLS).pools),
    );
    return new LayeredModel(this.stated, processes, this.observations.concat(added));
  }

  typicalError(coefficient: number) {
    const { fields, hypothesis } = this.processOf(coefficient);
    return {
      absolute: fields[coefficient].typicalError * sizeOf(hypothesis),
      learned: hypothesis !== AS_STATED,
    };
  }

  private processOf(coefficient: number): GaussianProcess {
    return this.processes.find(({ group }) => group.includes(coefficient)) as GaussianProcess;
  }

  varied({ larger = 1, rougher }: Variation): LayeredModel {
    const processes = this.processes.map((process) => {
      const hypothesis = enlarged(process.hypothesis, larger);
      if (!rougher) return process.under(hypothesis);
      const fields = process.fields.map((field) => ({
        ...field,
        scales: field.scales.map((scale, i) => (field.layered[i] ? scale : 2 * scale)),
      }));
      return process.under(roughened(hypothesis), fields);
    });
    return new LayeredModel(this.stated, processes, this.observations);
  }
}
