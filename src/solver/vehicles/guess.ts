import { clamp } from '../../shared/numbers';
import { STANDARD_GRAVITY as GRAVITY } from './atmosphere';
import { flyLeg, type FlownLeg, type Piloting } from './autopilot';
import { wrap, type Place } from './ground';
import { isFree, type Leg } from './legs';
import { dryMass, energyHeight, type FlightState, type Mission } from './mission';
import { refuse } from './resolve';
import { findRoutes, fitRoute, type Route } from './route';
import { durationOf, endOf, groundSpeed, lastOf, lengthOf, meanOf, pointsOf, resample } from './track';
import { DEGREE } from './vehicle';

export interface GuessedLeg extends FlownLeg {
  /** It reaches its point with more energy than any gentle track can spend. */
  arrivesFast?: boolean;
  /** The metres that the flight can cover, where that is well short of the distance to its point. */
  fallsShort?: { reach: number; distance: number };
}

/** Legs up to and including the next one that ends at a point. */
interface Stretch {
  mission: Mission;
  legs: Leg[];
  entry: FlightState & { time: number };
}

type Settings = Pick<Piloting, 'brake' | 'delay'>;

const GUESS_POINTS = 17;
const BRAKES = [0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8];
const ROUTE_BRAKES = [0.03, 0.3, 0.7];
const ROUTE_STEPS = 48;
/** A glide that would go this many times as far as its point, even near the stall, needs a longer track. */
const SURPLUS = 1.25;
const TURN_PRICES = { approach: 30, boost: 3 } as Partial<Record<Leg['kind'], number>>;
/** The g of sideways pull for which a powered flight makes room. */
const EASY_TURN = 0.45;
/** The autopilot passes a keep-out zone at this multiple of its radius. */
const CLEARANCE = 1.1;

/** A first plan: the flight of a simple autopilot, with each leg evenly spaced in time. */
export function guessFlight(mission: Mission): GuessedLeg[] {
  const { legs, start } = mission;
  const flight: GuessedLeg[] = [];
  while (flight.length < legs.length) {
    const rest = legs.slice(flight.length);
    const entry = flight.length === 0 ? { ...start, time: 0 } : entryAfter(lastOf(flight));
    const stretch = {
      mission,
      legs: rest.slice(0, rest.findIndex(({ place }) => place) + 1 || undefined),
      entry,
    };
    const goal = lastOf(stretch.legs).place;
    flight.push(...(goal ? flyTo(stretch, goal) : flyOn(stretch)));
  }
  return flight.map((flown) => ({ ...flown, points: resample(flown.points, GUESS_POINTS) }));
}

function entryAfter({ leg, points }: FlownLeg) {
  const { time, x, y, h, v, gamma, psi, mass } = lastOf(points);
  return { time, x, y, h, v, gamma, psi, mass: mass - (leg.drop ?? 0) };
}

function fly({ mission, legs, entry }: Stretch, piloting: (leg: Leg) => Piloting): FlownLeg[] {
  const flight: FlownLeg[] = [];
  for (const leg of legs) {
    const from = flight.length === 0 ? entry : entryAfter(lastOf(flight));
    flight.push(flyLeg(mission, mission.legs.indexOf(leg), from, piloting(leg)));
  }
  return flight;
}

const isOpenCruise = ({ kind, duration }: Leg) => kind === 'cruise' && duration === undefined;

/** With no point to fly to: on each leg's heading, and for the longest range until the fuel is gone. */
function flyOn(stretch: Stretch): FlownLeg[] {
  const { mission, legs, entry } = stretch;
  const flown = (delay?: Piloting['delay']) =>
    fly(stretch, (leg) => {
      const stated = legs.slice(0, legs.indexOf(leg) + 1).findLast(({ to }) => to.heading !== undefined);
      const straight = (at: FlightState) => (mission.vehicle.earth === 'flat' ? entry.psi : at.psi);
      const heading = (at: FlightState) =>
        steer(mission, at, (stated?.to.heading ?? straight(at)) * DEGREE, Infinity);
      return { brake: 0, delay, heading };
    });
  const flight = flown();
  const cruise = flight.findLast(({ leg }) => isOpenCruise(leg));
  if (!cruise) return flight;
  const dry = dryMass(mission, mission.legs.length - 1);
  if (mission.objective !== 'range' || dry === undefined) {
    // A cruise that changes its speed or its heading has an end of its own.
    const [first, last] = [cruise.points[0], lastOf(cruise.points)];
    if (Math.abs(last.v / first.v - 1) > 0.01 || cruise.leg.to.heading !== undefined) return flight;
    const cure = 'give it a duration or a point, or ask for objective: range with engine.fuel';
    refuse(mission.vehicle, cruise.leg.path, `nothing ends this cruise; ${cure}`);
  }
  const flow = (cruise.points[0].mass - lastOf(cruise.points).mass) / durationOf(cruise.points);
  return flown({ leg: cruise.leg, seconds: Math.max(0, (endOf(flight).mass - dry) / flow) });
}

/** Straight for the point where that will do, and otherwise along a track of the length that the legs need. */
function flyTo(stretch: Stretch, goal: Place): GuessedLeg[] {
  const { legs } = stretch;
  const glides = legs.some(({ kind }) => kind === 'glide');
  const canWait = (leg: Leg) => !isFree(leg) && leg.throttle === undefined && leg.duration === undefined;
  const elastic =
    legs.findLast(isOpenCruise) ??
    (glides
      ? undefined
      : (legs.findLast((leg) => canWait(leg) && leg.kind !== 'approach') ?? legs.findLast(canWait)));
  const flight: GuessedLeg[] = elastic ? powerTo(stretch, goal, elastic) : glideTo(stretch, goal);
  if (lastOf(legs).nearest) return flight;
  const { ground } = stretch.mission;
  const reach = lengthOf(ground, pointsOf(flyStraight(stretch, { brake: 0 })));
  const { distance } = ground.towards(stretch.entry, goal);
  const fallsShort = !elastic && reach < 0.9 * distance ? { reach, distance } : undefined;
  return shiftedTo(goal, flight.with(-1, { ...lastOf(flight), fallsShort }));
}

function pursue(stretch: Stretch, goal: Place, settings: Settings): FlownLeg[] {
  const { mission } = stretch;
  const heading = (at: FlightState) => {
    const { bearing, distance } = mission.ground.towards(at, goal);
    return steer(mission, at, bearing, distance);
  };
  return fly(stretch, () => ({ ...settings, heading, stopsOverPoint: true }));
}

const flyStraight = (stretch: Stretch, settings: Settings) =>
  fly(stretch, () => ({ ...settings, heading: (at) => at.psi }));

function isAligned({ legs }: Stretch, flight: FlownLeg[]): boolean {
  const { heading } = lastOf(legs).to;
  return heading === undefined || Math.abs(wrap((endOf(flight).psi - heading) * DEGREE)) < 15 * DEGREE;
}

function glideTo(stretch: Stretch, goal: Place): GuessedLeg[] {
  const { mission, legs, entry } = stretch;
  const { ground } = mission;
  const { kind, to, nearest, passing } = lastOf(legs);
  const holdsAltitude = kind !== 'glide' || (to.altitude ?? nearest?.altitude) !== undefined;
  const miss = (flight: FlownLeg[]) =>
    ground.towards(endOf(flight), goal).distance +
    Math.abs(energyHeight(endOf(flight)) - energyHeight(lastOf(flight).aim));
  const direct = (passing && !holdsAltitude ? [0] : BRAKES)
    .map((brake) => pursue(stretch, goal, { brake }))
    .reduce((best, flight) => (miss(flight) < miss(best) ? flight : best));
  if (!holdsAltitude) return direct;

  const { bearing, distance } = ground.towards(entry, goal);
  const shortest = lengthOf(ground, pointsOf(flyStraight(stretch, { brake: lastOf(BRAKES) })));
  const hasSurplus = shortest > SURPLUS * distance;
  const isAhead = Math.abs(wrap(bearing - entry.psi * DEGREE)) < 60 * DEGREE;
  if (!hasSurplus && isAhead && isAligned(stretch, direct)) return direct;
  const mostPull = Math.tan(Math.min(60, Math.max(...mission.travels.bank.planned.map(Math.abs))) * DEGREE);
  const routed = ROUTE_BRAKES.flatMap((brake) => {
    const found = followRoute(stretch, goal, { brake }, mostPull);
    return found ? [{ flight: found.flight, cost: found.cost + (brake / 2) ** 2 }] : [];
  }).sort((a, b) => a.cost - b.cost);
  // Nearly overhead, even a turn that is too tight is a better start than a plunge.
  const isOverhead = distance < 2 * (entry.h - lastOf(direct).aim.h);
  const best = routed.at(0) ?? (isOverhead ? followRoute(stretch, goal, { brake: 0 }, Infinity) : undefined);
  return best?.flight ?? direct.with(-1, { ...lastOf(direct), arrivesFast: hasSurplus } as GuessedLeg);
}

function powerTo(stretch: Stretch, goal: Place, leg: Leg): FlownLeg[] {
  const { mission, legs, entry } = stretch;
  const { ground } = mission;
  const delayed = (seconds: number) => ({ brake: 0.05, delay: { leg, seconds: Math.max(0, seconds) } });
  const shortest = flyStraight(stretch, delayed(0));
  const speed = meanOf(shortest[legs.indexOf(leg)].points, 'v');
  const { distance } = ground.towards(entry, goal);
  const needed = (distance - lengthOf(ground, pointsOf(shortest))) / speed;
  const left = (flight: FlownLeg[]) => ground.towards(endOf(flight), goal).distance;
  const first = pursue(stretch, goal, delayed(needed));
  const second = pursue(stretch, goal, delayed(needed + left(first) / speed));
  const direct = left(second) < left(first) ? second : first;
  // One that is far longer than the way there has been circling the point.
  const isNear = left(direct) < 0.03 * distance && lengthOf(ground, pointsOf(direct)) < 1.5 * distance;
  if (isNear && isAligned(stretch, direct)) return direct;
  const radianTime = speed / (GRAVITY * EASY_TURN);
  for (const radians of [0.1, 0.3, 1, 2, 3, 4.5, 6.5, 9, 13, 18, 25, 35, 50]) {
    const found = followRoute(stretch, goal, delayed(Math.max(0, needed) + radians * radianTime), EASY_TURN);
    if (found) return found.flight;
  }
  return direct;
}

/** The gentlest route that the bank allows and that is clear of the zones. Turns cost range, so it is fitted again. */
function followRoute(stretch: Stretch, goal: Place, settings: Settings, mostPull: number) {
  const { mission, legs, entry } = stretch;
  const { ground, zones, travels } = mission;
  const { bearing, distance } = ground.towards(entry, goal);
  const { heading } = lastOf(legs).to;
  const relative = (degrees: number) => wrap((degrees - entry.psi) * DEGREE);
  const to = {
    bearing: relative(bearing / DEGREE),
    distance,
    heading: heading === undefined ? undefined : relative(heading),
  };
  const along = ({ headings }: Route, timing: FlownLeg[]) => {
    const duration = durationOf(pointsOf(timing));
    const headingAt = ({ time }: { time: number }, ahead: number) => {
      const position = Math.max(0, (time + ahead - entry.time) / duration) * ROUTE_STEPS;
      const k = Math.min(Math.floor(position), ROUTE_STEPS - 1);
      return entry.psi + (headings[k] + (headings[k + 1] - headings[k]) * (position - k)) / DEGREE;
    };
    return fly(stretch, () => ({ ...settings, heading: headingAt }));
  };
  const [left, right] = travels.bank.planned.map((bank) =>
    mostPull === Infinity
      ? Math.sign(bank) * Infinity
      : clamp(Math.tan(clamp(bank, -80, 80) * DEGREE), -mostPull, mostPull),
  );

  const straight = flyStraight(stretch, settings);
  if (lengthOf(ground, pointsOf(straight)) < distance) return undefined;
  for (const found of findRoutes(stepsOf(straight), to)) {
    let [route, flight]: [Route | undefined, FlownLeg[]] = [found, along(found, straight)];
    for (let pass = 0; pass < 2 && route; pass++) {
      route = fitRoute(stepsOf(flight), to, route.pulls);
      if (route) flight = along(route, flight);
    }
    if (!route?.pulls.every((pull) => pull >= left && pull <= right)) continue;
    const shifted = shiftedTo(goal, flight);
    const isClear = zones.every((zone) =>
      pointsOf(shifted).every((at) => ground.towards(at, zone).distance > zone.radius),
    );
    if (isClear) return { flight: shifted, cost: route.cost };
  }
  return undefined;
}

function stepsOf(flight: FlownLeg[]) {
  const points = pointsOf(flight);
  const step = durationOf(points) / ROUTE_STEPS;
  const middles = resample(points, 2 * ROUTE_STEPS + 1).filter((_, i) => i % 2 === 1);
  return middles.map((point) => {
    const { leg } = flight.find(({ points }) => lastOf(points).time >= point.time) ?? lastOf(flight);
    const speed = groundSpeed(point);
    return { length: speed * step, agility: (GRAVITY * step) / speed, price: TURN_PRICES[leg.kind] ?? 1 };
  });
}

/** Spreads what is left of the miss over the flight. */
function shiftedTo(goal: Place, flight: GuessedLeg[]): GuessedLeg[] {
  const [first, last] = [flight[0].points[0], endOf(flight)];
  return flight.map((flown) => ({
    ...flown,
    points: flown.points.map((point) => {
      const share = (point.time - first.time) / (last.time - first.time);
      return { ...point, x: point.x + share * (goal.x - last.x), y: point.y + share * (goal.y - last.y) };
    }),
  }));
}

/** The heading, in degrees, for a goal at `bearing` and `reach`, but past the nearest zone that is in the way. */
function steer({ zones, ground }: Mission, at: FlightState, bearing: number, reach: number): number {
  let [course, nearest] = [bearing, reach];
  for (const zone of zones) {
    const seen = ground.towards(at, zone);
    const halfAngle = Math.asin(Math.min(1, (CLEARANCE * zone.radius) / seen.distance));
    const offset = wrap(bearing - seen.bearing);
    if (seen.distance >= nearest || Math.abs(offset) >= halfAngle) continue;
    [course, nearest] = [seen.bearing + (offset < 0 ? -halfAngle : halfAngle), seen.distance];
  }
  return at.psi + wrap(course - at.psi * DEGREE) / DEGREE;
}
