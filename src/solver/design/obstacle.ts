import type { Obstacle } from '../../shared/results/requirements';
import { outOfReach } from '../prediction/limit';
import { isRequirement } from '../requirements/checks';
import type { LinearFlight } from '../requirements/linear-flights';
import type { Prospects } from '../requirements/prospects';
import type { Field } from '../uncertainty/field';
import { unread, type Reading } from '../uncertainty/reading';
import { requirementsOutlook } from './criteria/requirements';

/** Of a reading's variance: what stands for no noise at all. */
const QUIET = 1e-6;
/** A cause is named if half of the failures would go with it. */
const MAINLY = 0.5;

/** Why even the best design found, which reads `readings` and succeeds at the rate `best`, falls short. */
export function findObstacle(
  prospects: Prospects,
  best: number,
  { readings, offered, fields }: { readings: Reading[]; offered: Reading[]; fields: readonly Field[] },
): Obstacle {
  const { plain, errors, usualCount } = prospects;
  const { gauge } = plain;
  const left = errors.assuming(unread(readings));
  const failures = (flown: Iterable<LinearFlight>, j: number) =>
    [...flown].filter(({ record }) => gauge.breaks(record, j)).length;
  const flown = [...(readings.length > 0 ? prospects.after(left, usualCount) : prospects.now(usualCount))];
  const counts = gauge.checks.map((_, j) => failures(flown, j));
  const j = counts.indexOf(Math.max(...counts));
  const check = gauge.checks[j];
  const found = { check: check.name, best };

  const { excess } = plain.planned;
  const backoff = prospects.backoffs(left)?.[j];
  const spread = Math.max(...flown.map(({ record }) => record.excess[j])) - excess[j];
  const isClose = Math.abs(excess[j]) <= Math.max(2 * check.slack, 0.01 * spread);
  if (isClose && !backoff?.margin)
    return { ...found, cause: backoff && !isRequirement(check) ? 'no-room' : 'rides' };
  if (isRequirement(check)) {
    const flawless = prospects.after(errors.varied({ larger: QUIET }), usualCount);
    if (failures(flawless, j) > MAINLY * counts[j]) return { ...found, cause: 'plan' };
  }
  const reach = outOfReach(requirementsOutlook(prospects, [left]), left, fields, offered);
  const quiet = readings.map((reading) => ({ ...reading, channel: '', variance: QUIET * reading.variance }));
  if (
    failures(prospects.after(errors.assuming(unread(quiet)), usualCount), j) < MAINLY * counts[j] &&
    readings.length > 0 &&
    !(reach && reach.share > 0.9)
  )
    return { ...found, cause: 'noise' };
  if (reach && reach.share > MAINLY) {
    const { coefficient, input, from, to } = reach;
    return { ...found, cause: 'reach', coefficient, input, from, to };
  }
  return { ...found, cause: backoff && backoff.margin < backoff.wanted ? 'no-room' : 'detail' };
}
