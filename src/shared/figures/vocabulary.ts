import { own } from '../records';
import type { StudySummary } from '../results/run';

/** Words for the names that the aircraft template gives. Any other study's names are its user's own, and stay. */

const VARIABLES = {
  x: 'North',
  y: 'East',
  h: 'Altitude',
  v: 'Speed',
  gamma: 'Flight-path angle',
  psi: 'Heading',
  alpha: 'Angle of attack',
  beta: 'Sideslip',
  bank: 'Bank angle',
  q: 'Pitch rate',
  mass: 'Mass',
  elevator: 'Elevator',
  throttle: 'Throttle',
  mach: 'Mach number',
  thrust: 'Thrust',
  latitude: 'Latitude',
  longitude: 'Longitude',
};

/** By the quantity that the relation limits. */
const LIMITS = {
  heatFlux: { title: 'Heat flux', unit: 'W/m²' },
  qbar: { title: 'Dynamic pressure', unit: 'Pa' },
  loadFactor: { title: 'Load factor', unit: 'g' },
};

const KEEP_OUT = 'keepOut_';

const isAircraft = ({ view, states }: StudySummary) =>
  view !== undefined && `${states.map(({ name }) => name)},`.startsWith('x,y,h,v,gamma,psi,');

export const variableTitle = (name: string, study: StudySummary) =>
  (isAircraft(study) && own(VARIABLES, name)) || name;

/** The control whose margin this path constraint keeps for the feedback, if it is such a one. */
export function reservedControl(constraint: string, study: StudySummary): string | undefined {
  return isAircraft(study)
    ? study.controls.find(({ name }) => constraint === `${name}Reserve`)?.name
    : undefined;
}

export const isKeepOut = (constraint: string, study: StudySummary) =>
  isAircraft(study) && constraint.startsWith(KEEP_OUT);

export function constraintTitle(
  name: string,
  relation: string,
  study: StudySummary,
): { title: string; unit?: string } {
  const sides = relation.split(/[<>=]+/).map((side) => side.trim());
  const unit = [...study.states, ...study.controls].find((variable) => sides.includes(variable.name))?.unit;
  if (!isAircraft(study)) return { title: name, unit };
  if (isKeepOut(name, study)) return { title: `Distance from ${name.slice(KEEP_OUT.length)}`, unit: 'm' };
  return own(LIMITS, sides[0]) ?? { title: name, unit };
}

/** A title as it stands inside a sentence. */
export const inSentence = (title: string, name: string) =>
  title === name ? name : title[0].toLowerCase() + title.slice(1);
