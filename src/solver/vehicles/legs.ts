import type { KeyPath } from '../../shared/problems';
import { SLOPED_KINDS, type SegmentKind } from '../../shared/study/aircraft';
import type { Ground, Place } from './ground';
import { refuse } from './resolve';
import type { Vehicle } from './vehicle';

type Segment = Vehicle['segments'][number];
type Condition = Vehicle['end'];

/** One phase of the flight: a segment, or its part up to a waypoint. */
export interface Leg extends Pick<Segment, 'duration' | 'slope' | 'drop'> {
  name: string;
  kind: SegmentKind;
  /** The keys that say where it ends. */
  path: KeyPath;
  /** What the user holds at its end. */
  to: Condition;
  place?: Place;
  /** It ends as near to `place` as it can, and at this altitude if there is one. */
  nearest?: { altitude?: number };
  /** Undefined where the planner chooses. 0 is no engine at all. */
  throttle?: number;
  /** It ends at a waypoint, and its segment goes on. */
  passing?: boolean;
}

/** Legs whose path follows from the forces. The others keep to a line that a pilot chooses. */
export const isFree = ({ kind }: Leg) => kind === 'glide' || kind === 'boost';

/** A mission without segments is one: a glide or, with an engine, what its altitudes make it. */
function impliedSegment({ engine, start, end, recovery }: Vehicle): Segment {
  const rise = (end.altitude ?? recovery?.altitude ?? start.altitude ?? 0) - (start.altitude ?? 0);
  const kind = !engine ? 'glide' : rise > 0 ? 'climb' : rise < 0 ? 'descent' : 'cruise';
  return { kind, to: {}, waypoints: [] };
}

export function legsOf(vehicle: Vehicle, ground: Ground): Leg[] {
  const stated = vehicle.segments.length > 0;
  const segments = stated ? vehicle.segments : [impliedSegment(vehicle)];
  const legs: Leg[] = [];
  const unused = (wanted: string) => {
    let name = wanted;
    for (let count = 2; legs.some((leg) => leg.name === name); count++) name = `${wanted} ${count}`;
    return name;
  };
  segments.forEach((segment, i) => {
    const { kind, name = kind, duration, slope, drop, waypoints } = segment;
    const path = ['segments', i];
    checkSegment(vehicle, segment, path, i === segments.length - 1);
    const shared = { kind, slope, throttle: throttleOf(vehicle, segment, legs.at(-1)) };
    waypoints.forEach((waypoint, k) => {
      const at = [...path, 'waypoints', k];
      const place =
        ground.place(waypoint, at) ?? refuse(vehicle, at, `a waypoint needs ${ground.coordinates}`);
      const { altitude, speed, mach } = kind === 'cruise' ? segment.to : ({} as Condition);
      const to = { altitude: waypoint.altitude ?? altitude, speed, mach };
      legs.push({ ...shared, name: unused(name), path: at, to, place, passing: true });
    });
    const { altitude, mach, speed, flightPathAngle, heading } = segment.to;
    const to = { altitude, mach, speed, flightPathAngle, heading };
    const place = ground.place(segment.to, [...path, 'to']);
    legs.push({
      ...shared,
      name: unused(name),
      path: stated ? [...path, 'to'] : ['end'],
      to,
      place,
      duration,
      drop,
    });
  });
  return legs.with(-1, finishing(vehicle, ground, legs[legs.length - 1]));
}

/** An approach has the engine only if the leg before it does. */
function throttleOf({ engine, limits }: Vehicle, { kind, throttle }: Segment, before?: Leg) {
  if (!engine || kind === 'glide') return 0;
  if (kind === 'boost') return throttle ?? limits.throttle?.max ?? 1;
  return (
    throttle ?? (kind === 'approach' && (before?.throttle === 0 || before?.kind === 'boost') ? 0 : undefined)
  );
}

function checkSegment(vehicle: Vehicle, segment: Segment, path: KeyPath, isLast: boolean): void {
  const { kind, throttle, duration, waypoints, drop, slope, to } = segment;
  const fault = (key: string, message: string) => refuse(vehicle, [...path, key], message);
  const needsThrust = kind === 'boost' || kind === 'climb' || kind === 'cruise';
  if (needsThrust && !vehicle.engine) {
    const cure = vehicle.section === 'glider' ? 'rename "glider" to "aircraft", and add' : 'add';
    fault('kind', `a ${kind} needs an engine; ${cure} engine.thrust`);
  }
  if (needsThrust && throttle === 0) fault('throttle', `a ${kind} needs thrust; make this segment a glide`);
  if (throttle && (kind === 'glide' || !vehicle.engine))
    fault('throttle', 'this segment has no engine; remove this');
  if (duration !== undefined && waypoints.length > 0) {
    fault('duration', 'the waypoints set how long this takes; remove it, or give each part a segment');
  }
  if (slope !== undefined && !SLOPED_KINDS.includes(kind)) {
    fault('slope', 'only a climb, a descent or an approach keeps to a slope; remove it');
  }
  if (drop !== undefined && isLast) fault('drop', 'the flight ends here; drop it in an earlier segment');
  if (to.mach !== undefined && to.speed !== undefined) {
    refuse(vehicle, [...path, 'to', 'speed'], 'give mach or speed, not both');
  }
}

/** The last leg also ends as `end` and `recovery` say. */
function finishing(vehicle: Vehicle, ground: Ground, leg: Leg): Leg {
  const { end, recovery, objective } = vehicle;
  const to = { ...leg.to };
  const twice = (path: KeyPath, other: string) =>
    refuse(vehicle, path, `this differs from ${other}; give only one of them`);
  for (const key of Object.keys(end) as (keyof Condition)[]) {
    const other = key === 'mach' ? to.speed : key === 'speed' ? to.mach : undefined;
    if (other !== undefined || (to[key] ?? end[key]) !== end[key])
      twice(['end', key], 'the last segment’s "to"');
    to[key] = end[key];
  }
  if (!recovery) return { ...leg, to };

  const place = ground.place(recovery, ['recovery']);
  if (!place)
    return refuse(
      vehicle,
      ['recovery', vehicle.earth === 'flat' ? 'north' : 'latitude'],
      `this point needs ${ground.coordinates}`,
    );
  if (leg.place && ground.towards(leg.place, place).distance > 0)
    twice(['recovery'], 'the last segment’s "to"');
  const { altitude } = recovery;
  if (altitude !== undefined && (to.altitude ?? altitude) !== altitude) {
    twice(end.altitude === undefined ? [...leg.path, 'altitude'] : ['end', 'altitude'], 'recovery.altitude');
  }
  if (leg.kind === 'glide' && objective === undefined) return { ...leg, to, place, nearest: { altitude } };
  return { ...leg, to: { ...to, altitude: to.altitude ?? altitude }, place };
}
