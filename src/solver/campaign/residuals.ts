import { grouped, own } from '../../shared/records';
import type { Measurement, Residual, UpdateReport } from '../../shared/results/design';
import type { Surface } from '../surrogate/surface';
import { surprises } from '../uncertainty/outliers';
import { ofGroup, readFrom } from '../uncertainty/reading';
import type { Campaign, Posterior } from './campaign';
import { sampleOf, type MeasuredValue } from './screening/values';

/** Of one round: rows listed whole, and further values of each kind that stands out. They bound a stored result. */
const MOST_LISTED = 1000;

export interface Judged {
  value: MeasuredValue;
  verdict: Posterior['verdicts'][number];
  /** The user's, for excluding or restoring it. */
  reason?: string;
}

const isModelled = ({ residual, variance }: MeasuredValue) => Number.isFinite(residual + variance);

/** Every value with its verdict, those that the user excluded last. */
export function judgedValues(campaign: Campaign, measurements: readonly Measurement[]): Judged[] {
  const { values, verdicts, layered } = campaign.posterior(measurements);
  const given = values.map((value, i) => ({
    value,
    verdict: verdicts[i],
    reason: own(value.measurement.restored, value.name),
  }));
  // A row may have been excluded because the model has no value there.
  const setAside = campaign
    .values(measurements, (row, name) => own(row.excluded, name)?.value)
    .filter(isModelled);
  const excluded = layered.processes.flatMap((process) => {
    const ours = ofGroup(setAside, process.group);
    return (ours.length > 0 ? surprises(process, ours) : []).map(({ expected, score }, i) => ({
      value: ours[i],
      verdict: { expected, score, outlier: false, wild: false, used: false },
      reason: own(ours[i].measurement.excluded, ours[i].name)?.reason,
    }));
  });
  return [...given, ...excluded];
}

const byRound = (judged: readonly Judged[]) => grouped(judged, ({ value }) => value.measurement.round);

export function tallyRounds(
  measurements: readonly Measurement[],
  judged: readonly Judged[],
): UpdateReport['rounds'] {
  const values = byRound(judged);
  return [...grouped(measurements, ({ round }) => round)]
    .sort(([a], [b]) => a - b)
    .map(([round, rows]) => {
      const total = (part: 'values' | 'excluded') =>
        rows.reduce((sum, row) => sum + Object.keys(row[part] ?? {}).length, 0);
      const outliers = (values.get(round) ?? []).filter(
        ({ verdict, reason }) => verdict.outlier && reason === undefined,
      );
      return {
        round,
        count: rows.length,
        values: total('values') + total('excluded'),
        outliers: outliers.length,
        leftOut: outliers.filter(({ verdict }) => !verdict.used).length,
        excluded: total('excluded'),
      };
    });
}

function shortlist(judged: readonly Judged[]): readonly Judged[] {
  const rows = [...new Set(judged.map(({ value }) => value.measurement))];
  if (rows.length <= MOST_LISTED) return judged;
  const sampled = new Set(sampleOf(rows, MOST_LISTED));
  const kinds = grouped(
    judged.filter(({ verdict, reason }) => verdict.outlier || reason !== undefined),
    ({ verdict, reason }) => `${verdict.used} ${reason}`,
  );
  const worst = [...kinds.values()].flatMap((kind) =>
    kind.sort((a, b) => Math.abs(b.verdict.score) - Math.abs(a.verdict.score)).slice(0, MOST_LISTED),
  );
  return [...worst, ...judged.filter(({ value }) => sampled.has(value.measurement))];
}

export function listResiduals(
  judged: readonly Judged[],
  updated: readonly Surface[],
  order: ReadonlyMap<Measurement, number>,
): Residual[] {
  const listed = new Set([...byRound(judged).values()].flatMap(shortlist));
  return judged
    .filter((one) => listed.has(one))
    .map(({ value: { name, measurement, level, residual, terms }, verdict, reason }) => {
      const { inputs, facility, round, run, source, entry } = measurement;
      return {
        ...{ inputs, facility, round },
        ...(run !== undefined && { run }),
        ...(source !== undefined && { source, entry }),
        order: order.get(measurement),
        coefficient: name,
        measured: level,
        nominal: level - residual,
        updated: readFrom(updated, terms),
        ...verdict,
        ...(reason !== undefined && { reason }),
      };
    });
}
