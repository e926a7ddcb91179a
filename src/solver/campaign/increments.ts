import { slotCount, valueAt, type Surface } from '../surrogate/surface';
import { shapeOf, type Field } from '../uncertainty/field';
import type { Channel } from './reads';

/** A coefficient may vanish at zero of one of these by symmetry, which a real vehicle does not quite keep. */
const FLOW = /^(mach|ma?|alpha|aoa|beta|aos|α|β)$/i;
/** Of the coefficient's typical value. */
const ROUNDING = 1e-6;
const PROBES = 7;

/** The axis at whose zero the nominal model vanishes throughout, if it has one that is not a flow condition. */
function deflectionAxis({ stated: { inputs, nominal }, ranges, typicalValue }: Field): number {
  const probes = Array.from({ length: PROBES }, (_, p) =>
    ranges.map(({ min, max }, axis) => min + (max - min) * (((p + 1) * Math.sqrt(axis + 0.4)) % 1)),
  );
  return inputs.findIndex(
    (input, axis) =>
      !FLOW.test(input) &&
      probes.every((at) => Math.abs(valueAt(nominal, at.with(axis, 0))) < ROUNDING * typicalValue),
  );
}

function proportionalTo(axis: number, slope: number, dimension: number): Surface {
  return {
    dimension,
    evaluate(inputs, order, out) {
      out[0] = slope * inputs[axis];
      if (order === 0) return;
      out.fill(0, 1, order === 1 ? 1 + dimension : slotCount(dimension));
      out[1 + axis] = slope;
    },
  };
}

/**
 * An increment is zero without deflection by definition, so its error must vanish there too. Only then does a
 * baseline run tell it from the rest of a sum. An absolute error that the study states is left as it is.
 */
export function withIncrements(fields: readonly Field[], channels: Iterable<Channel>): Field[] {
  const axes = new Map<number, number>();
  for (const { parts } of channels) {
    if (parts.length < 2) continue;
    const found = parts.map(({ coefficient }) => [coefficient, deflectionAxis(fields[coefficient])] as const);
    if (found.some(([, axis]) => axis < 0)) for (const [k, axis] of found) axes.set(k, axis);
  }
  return fields.map((field, k) => {
    const axis = axes.get(k) ?? -1;
    if (axis < 0) return field;
    const { min, max } = field.ranges[axis];
    const even = field.stated.parts.absolute;
    // The same mean square over the range as the even part that it replaces.
    const slope = Math.sqrt(
      (3 * Math.max(0, field.even ** 2 - even ** 2)) / (min * min + min * max + max * max),
    );
    return {
      ...field,
      even,
      shapes: [...field.shapes, shapeOf(proportionalTo(axis, slope, field.ranges.length))],
    };
  });
}
