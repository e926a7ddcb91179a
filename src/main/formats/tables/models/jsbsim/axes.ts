import { InputError } from '../../../../../shared/problems';
import { excerpt } from '../../cells/wording';
import type { Element } from '../../cells/xml';

/** The coefficient that each of JSBSim's axes gives. In the wind and stability frames, X is drag and Z is lift. */
const COEFFICIENTS = new Map(
  Object.entries({
    DRAG: 'CD',
    SIDE: 'CY',
    LIFT: 'CL',
    AXIAL: 'CA',
    NORMAL: 'CN',
    X: 'CX',
    Y: 'CY',
    Z: 'CZ',
    ROLL: 'CLL',
    PITCH: 'CM',
    YAW: 'CLN',
  }),
);

/** A moment is divided by a length as well. */
export const MOMENT_ARMS = new Map([
  ['CLL', 'metrics/bw-ft'],
  ['CM', 'metrics/cbarw-ft'],
  ['CLN', 'metrics/bw-ft'],
]);

export function coefficientOf({ attributes }: Element): string {
  const [axis, frame] = [attributes.get('name') ?? '', attributes.get('frame') || 'BODY'];
  const name = COEFFICIENTS.get(axis);
  if (!name)
    throw new InputError(
      `${excerpt(axis)} is not one of JSBSim's axes, which are ${[...COEFFICIENTS.keys()].join(', ')}`,
    );
  return frame === 'BODY' ? name : name === 'CX' ? 'CD' : name === 'CZ' ? 'CL' : name;
}

function framesOf(axes: Element[]): { name: string; frame: string }[] {
  const isWind = axes.some(({ attributes }) => /^(?:LIFT|DRAG)$/.test(attributes.get('name') ?? ''));
  return axes.map((axis) => {
    const name = coefficientOf(axis);
    return {
      name,
      frame: axis.attributes.get('frame')?.toLowerCase() || (name === 'CY' && isWind ? 'wind' : 'body'),
    };
  });
}

export const hasWindSideForce = (axes: Element[]) =>
  framesOf(axes).some(({ name, frame }) => name === 'CY' && frame === 'wind');

/** Says which of these axes do not turn with the body, since their names would suggest that they do. */
export function describeFrames(axes: Element[]): string[] {
  return framesOf(axes).flatMap(({ name, frame }) =>
    frame !== 'body' && /^C(?:Y|LL|LN)$/.test(name) ? `${name} is in ${frame} axes, as in the file.` : [],
  );
}
