import { clamp, findCell, linspace } from '../../shared/numbers';
import type { Glider } from '../../shared/study/aircraft';
import { DEGREE } from './airframe';
import { STANDARD_GRAVITY as GRAVITY } from './atmosphere';
import { energyHeight, type FlightState, type Mission } from './mission';

export interface GuessPoint extends FlightState {
  time: number;
  alpha: number;
  bank: number;
}

const GUESS_POINTS = 17;
const MOST_STEPS = 20_000;
const BRAKES = [0, 0.05, 0.1, 0.2, 0.3, 0.45, 0.6, 0.8];
const STEEPEST = 45 * DEGREE;
/** The autopilot passes a keep-out zone at this multiple of its radius. */
const CLEARANCE = 1.1;

/** A first plan, evenly spaced in time: the flight of a simple autopilot that ends nearest to the goal. */
export function guessFlight(glider: Glider, mission: Mission): GuessPoint[] {
  const { recovery } = glider;
  const flights = (recovery ? BRAKES : [0]).map((brake) => fly(glider, mission, brake));
  const miss = (flight: GuessPoint[]) => {
    const { x, y, h, v } = flight[flight.length - 1];
    const spareEnergy = energyHeight(h, v) - energyHeight(mission.end.h, mission.end.v);
    return recovery ? Math.hypot(x - recovery.north, y - recovery.east) + Math.abs(spareEnergy) : 0;
  };
  return resample(flights.reduce((best, flight) => (miss(flight) < miss(best) ? flight : best)));
}

/** Follows the altitude of a steady glide, which `brake` raises, and steers for the goal. */
function fly(glider: Glider, mission: Mission, brake: number): GuessPoint[] {
  const { airframe, start, end } = mission;
  const bankLimits = mission.controls[mission.controls.length - 1].planned;
  const altitudeAt = altitudeProfile(mission, brake);
  const lastEnergy = energyHeight(end.h, end.v);
  let { x, y, h, v } = start;
  let [gamma, psi, time] = [start.gamma * DEGREE, start.psi * DEGREE, 0];
  const flight: GuessPoint[] = [];

  while (flight.length < MOST_STEPS) {
    const energy = energyHeight(h, v);
    const mach = v / airframe.air(h).soundSpeed;
    const unitForce = airframe.acceleration(h, v);
    // A fraction of the phugoid's period, so that the autopilot is as quick as the vehicle can be.
    const response = clamp(v / GRAVITY / 3, 0.5, 15);

    const lookAhead = 3 * response;
    const wantedAltitude = altitudeAt(energy - (v * lookAhead) / airframe.glideRatio(mach, brake));
    const wantedGamma = clamp((wantedAltitude - h) / (v * lookAhead), -STEEPEST, STEEPEST);
    const upward = GRAVITY * Math.cos(gamma) + (v * (wantedGamma - gamma)) / response;
    const turn = wrap(course(glider, start, x, y) - psi);
    const wantedBank = Math.atan2((v * turn) / lookAhead, Math.max(upward, GRAVITY / 2)) / DEGREE;
    const bank = clamp(clamp(wantedBank, -60, 60), ...bankLimits);
    const mostLift = 0.85 * GRAVITY * (glider.limits.load ?? 4);
    const alpha = airframe.alphaFor(mach, Math.min(upward / Math.cos(bank * DEGREE), mostLift) / unitForce);
    flight.push({ time, x, y, h, v, gamma: gamma / DEGREE, psi: psi / DEGREE, alpha, bank });

    const lift = unitForce * airframe.coefficient('lift', mach, alpha);
    const drag = unitForce * airframe.coefficient('drag', mach, alpha);
    const step = Math.min(response / 2, (0.05 * v) / drag);
    const { recovery } = glider;
    const arrived = recovery && Math.hypot(x - recovery.north, y - recovery.east) < v * step;
    if (flight.length > 1 && (energy <= lastEnergy || h <= Math.min(0, end.h) || arrived)) break;

    time += step;
    gamma += (step * (lift * Math.cos(bank * DEGREE) - GRAVITY * Math.cos(gamma))) / v;
    gamma = clamp(gamma, -80 * DEGREE, 80 * DEGREE);
    psi += (step * lift * Math.sin(bank * DEGREE)) / (v * Math.cos(gamma));
    x += step * v * Math.cos(gamma) * Math.cos(psi);
    y += step * v * Math.cos(gamma) * Math.sin(psi);
    h += step * v * Math.sin(gamma);
    v = Math.max(1, v - step * (drag + GRAVITY * Math.sin(gamma)));
  }
  return flight;
}

/** The altitude to hold at each energy: a steady glide's, bent towards the final altitude near the end. */
function altitudeProfile({ airframe, start, end }: Mission, brake: number): (energy: number) => number {
  const energies = linspace(energyHeight(end.h, end.v), energyHeight(start.h, start.v), 21);
  const steady = energies.map((energy) =>
    airframe.glideAltitude((h) => Math.sqrt(2 * GRAVITY * Math.max(0, energy - h)), brake),
  );
  const altitudes = steady.map((h, i) => h + (end.h - steady[0]) * (1 - i / (steady.length - 1)) ** 4);
  return (energy) => {
    const i = findCell(energies, energy);
    const part = (energy - energies[i]) / (energies[i + 1] - energies[i]);
    return altitudes[i] + (altitudes[i + 1] - altitudes[i]) * part;
  };
}

/** Towards the recovery point or along the first heading, but past the nearest zone that is in the way. */
function course({ recovery, keepOut }: Glider, start: FlightState, x: number, y: number): number {
  const towards = ({ north, east }: { north: number; east: number }) => ({
    bearing: Math.atan2(east - y, north - x),
    distance: Math.hypot(north - x, east - y),
  });
  const goal = recovery ? towards(recovery) : { bearing: start.psi * DEGREE, distance: Infinity };
  let { bearing: result, distance: nearest } = goal;
  for (const zone of keepOut.values()) {
    const { bearing, distance } = towards(zone);
    const halfAngle = Math.asin(Math.min(1, (CLEARANCE * zone.radius) / distance));
    const offset = wrap(goal.bearing - bearing);
    if (distance >= nearest || Math.abs(offset) >= halfAngle) continue;
    [result, nearest] = [bearing + (offset < 0 ? -halfAngle : halfAngle), distance];
  }
  return result;
}

function wrap(angle: number): number {
  return Math.atan2(Math.sin(angle), Math.cos(angle));
}

function resample(flight: GuessPoint[]): GuessPoint[] {
  const times = flight.map((point) => point.time);
  return linspace(0, times[times.length - 1], GUESS_POINTS).map((time) => {
    const i = findCell(times, time);
    const part = (time - times[i]) / (times[i + 1] - times[i]);
    const point = { ...flight[i] };
    for (const key of Object.keys(point) as (keyof GuessPoint)[]) {
      point[key] += (flight[i + 1][key] - point[key]) * part;
    }
    return point;
  });
}
