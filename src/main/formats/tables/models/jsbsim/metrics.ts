import { formatNumber } from '../../../../../shared/numbers';
import { InputError } from '../../../../../shared/problems';
import type { VehicleData } from '../../../../../shared/table';
import { excerpt } from '../../cells/wording';
import { childOf, childrenOf, textIn, toNumber, type Element } from '../../cells/xml';
import { toSi, type Dimension } from '../units';

/** What JSBSim assumes where an element states no unit. */
const USUAL_UNITS = { length: 'FT', area: 'FT2', mass: 'LBS', inertia: 'SLUG*FT2', angle: 'RAD' };

/** In SI units, if the file gives it. */
export function measureIn(
  parent: Element | undefined,
  tag: string,
  dimension: Dimension,
  usualUnit = USUAL_UNITS[dimension],
): number | undefined {
  const element = childOf(parent, tag);
  if (!element) return undefined;
  const unit = element.attributes.get('unit') ?? usualUnit;
  const value = toSi(toNumber(textIn(element), tag), unit, dimension);
  if (value === undefined)
    throw new InputError(
      `<${tag}> is in ${excerpt(unit)}, which is not a unit of ${dimension}; give it in ${usualUnit}`,
    );
  return value;
}

export function vehicleOf(root: Element): VehicleData {
  const [metrics, balance] = [childOf(root, 'metrics'), childOf(root, 'mass_balance')];
  const size = (...where: Parameters<typeof measureIn>) => {
    const value = measureIn(...where);
    return value !== undefined && value > 0 ? value : undefined;
  };
  // The structural frame's x runs from the nose to the tail.
  const station = (parent: Element | undefined, name: string) => {
    const location = childrenOf(parent, 'location').find(({ attributes }) => attributes.get('name') === name);
    return measureIn(location, 'x', 'length', location?.attributes.get('unit') ?? 'IN') ?? NaN;
  };
  const chord = size(metrics, 'chord', 'length');
  const cgOffset = (station(balance, 'CG') - station(metrics, 'AERORP')) / (chord ?? NaN);
  return {
    area: size(metrics, 'wingarea', 'area'),
    chord,
    span: size(metrics, 'wingspan', 'length'),
    mass: size(balance, 'emptywt', 'mass'),
    pitchInertia: size(balance, 'iyy', 'inertia'),
    cgOffset: Number.isFinite(cgOffset) ? cgOffset : undefined,
  };
}

export function describeVehicle({ area, chord, span, mass, pitchInertia, cgOffset }: VehicleData): string[] {
  const stated = (label: string, value: number | undefined, unit: string) =>
    value === undefined ? [] : [`${label} ${formatNumber(value)} ${unit}`];
  const sizes = [
    ...stated('area', area, 'm²'),
    ...stated('chord', chord, 'm'),
    ...stated('span', span, 'm'),
    ...stated('empty mass', mass, 'kg'),
    ...stated('pitch inertia', pitchInertia, 'kg m²'),
  ];
  const side = cgOffset
    ? `, ${formatNumber(Math.abs(cgOffset), 2)} chords ${cgOffset > 0 ? 'ahead of' : 'behind'} the empty aircraft's centre of gravity`
    : '';
  return [
    ...(sizes.length > 0 ? [`The file gives ${sizes.join(', ')}.`] : []),
    `Moments are about the file's AERORP${side}.`,
  ];
}
