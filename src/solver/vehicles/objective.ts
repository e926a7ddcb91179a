import { slopeOf } from './ends';
import { offset, rounded } from './formulas';
import type { GuessedLeg } from './guess';
import { isFree } from './legs';
import { controlsOf, type Effector } from './limits';
import type { Mission } from './mission';
import { durationOf, endOf, lastOf, lengthOf, meanOf, pointsOf } from './track';

/**
 * The objective counts in hundredths of the range, the time or the fuel; or in tenths where a leg keeps to a line,
 * which the planner would otherwise bend out of all recognition. Each figure here is the departure that
 * costs one of them when it is held for the whole flight. Angles are in degrees, and accelerations in g.
 */
const FREE = { pullUp: 1, alpha: 100, beta: 10, bank: 100 };
const STEADY = {
  pullUp: 0.1,
  alpha: 20,
  beta: 2,
  bank: 8,
  acceleration: 0.1,
  throttle: 0.5,
  slopeShare: 0.4,
};
const APPROACH = { bank: 2, slope: 1 };
const CRUISE = { altitude: 20, speedShare: 0.01, slope: 1 };
/** Where there is range, time or fuel to gain, a slender body would otherwise fly banked, on its side force. */
const COORDINATED = 1;
const PITCH = { q: 3, pitchAcceleration: 0.3 };
/** Of each control's rate limit. A glide for range would otherwise chase every wrinkle in its table with α. */
const RATE_SHARE = { usual: 0.3, chasing: 0.05 };

const square = (name: string, size: number) => (size === 1 ? `${name}^2` : `(${name} / ${size})^2`);

/** What the mission is for, as a formula at the end of the flight. */
export function finalCost(mission: Mission, flight: GuessedLeg[]): string | undefined {
  const { ground, start, objective, vehicle } = mission;
  const points = pointsOf(flight);
  const parts = mission.legs.every(isFree) || lastOf(flight).leg.nearest ? 100 : 10;
  const unit = rounded(lengthOf(ground, points) / parts, 1);
  const { place, nearest } = lastOf(flight).leg;
  if (place && nearest) {
    const height = nearest.altitude === undefined ? '' : ` + ${offset('h', nearest.altitude)}^2`;
    return `(${ground.squaredDistanceFormula(place)}${height}) / ${unit}^2`;
  }
  if (objective === 'time') return `t / ${rounded(durationOf(points) / parts, 2)}`;
  if (objective === 'fuel') {
    const left = flight.reduce((mass, { leg }) => mass - (leg.drop ?? 0), vehicle.mass);
    return `(${left} - mass) / ${rounded(Math.max(left - endOf(flight).mass, 1e-4 * left) / parts, 2)}`;
  }
  if (objective === 'smooth') return undefined;
  const turned = flight.findLast(
    ({ leg }, i) => i < flight.length - 1 && (leg.place || leg.to.heading !== undefined),
  );
  const { x, y, psi } = turned ? lastOf(turned.points) : start;
  const from = { x: rounded(x, 7), y: rounded(y, 7) };
  return `-${ground.downrangeFormula(from, turned?.leg.to.heading ?? rounded(psi, 7))} / ${unit}`;
}

/**
 * The price of manoeuvring in one leg. It makes the plan unique, and one that a pilot could fly: `pullUp` damps the
 * phugoid, the rates stop a control from pumping, and a steady leg keeps near its line.
 */
export function manoeuvreCost(mission: Mission, flown: GuessedLeg): string {
  const { travels, vehicle } = mission;
  const { leg, points } = flown;
  const sizes = isFree(leg) ? FREE : { ...STEADY, ...(leg.kind === 'approach' && APPROACH) };
  const near = (name: Effector, size: number) =>
    square(offset(name, rounded(meanOf(points, name as 'alpha'), 2)), size);
  const moving = controlsOf(travels).filter(({ name, bounds }) =>
    name === 'throttle' ? leg.throttle === undefined : bounds[0] < bounds[1],
  );
  const isChasing = leg.kind === 'glide' && mission.objective === 'range';
  const shareOf = (name: Effector) => RATE_SHARE[isChasing && name === 'alpha' ? 'chasing' : 'usual'];
  const terms = [
    square('pullUp', sizes.pullUp),
    near('alpha', sizes.alpha),
    travels.beta && square('beta', mission.objective === 'smooth' ? sizes.beta : COORDINATED),
    square('bank', sizes.bank),
    ...(vehicle.pitch ? Object.entries(PITCH).map(([name, size]) => square(name, size)) : []),
    leg.throttle === undefined && near('throttle', STEADY.throttle),
    ...(isFree(leg) || isRace(mission) ? [] : lineCosts(mission, flown)),
    ...moving.map(({ name, rate }) => square(`rate(${name})`, rounded(shareOf(name) * rate, 2))),
  ];
  return terms.filter(Boolean).join(' + ');
}

/** A lone climb for the least time is free to trade height and speed as it likes. */
const isRace = ({ vehicle, legs: [leg, next] }: Mission) =>
  vehicle.objective === 'time' && !next && leg.kind === 'climb' && leg.slope === undefined && !leg.place;

function lineCosts(mission: Mission, flown: GuessedLeg): string[] {
  const { leg, aim, points } = flown;
  const [first] = points;
  const isLevel = leg.kind === 'cruise' && Math.abs(first.h - aim.h) < CRUISE.altitude;
  const keepsSpeed = isLevel && leg.throttle === undefined && Math.abs(first.v / aim.v - 1) < 0.01;
  const isStrict = leg.kind === 'approach' || leg.slope !== undefined;
  const slope = isLevel ? 0 : slopeOf(mission, flown);
  const slack = isStrict
    ? APPROACH.slope
    : rounded(Math.max(CRUISE.slope, STEADY.slopeShare * Math.abs(slope)), 2);
  const [gauge, speed] = leg.to.mach === undefined ? ['v', aim.v] : ['mach', leg.to.mach];
  return [
    square(offset('gamma', slope), slack),
    square('acceleration', STEADY.acceleration),
    ...(isLevel ? [square(offset('h', aim.h), CRUISE.altitude)] : []),
    ...(keepsSpeed ? [square(offset(gauge, speed), rounded(CRUISE.speedShare * speed, 1))] : []),
  ];
}
