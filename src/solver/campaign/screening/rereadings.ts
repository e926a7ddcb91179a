import { DEGREES_IN_A_RADIAN, extent } from '../../../shared/numbers';
import { own } from '../../../shared/records';
import type { Field } from '../../uncertainty/field';
import type { Column, Inputs } from './column';

/** A rereading may leave another column this many times worse, and by this part of its values. */
const [WORSE, WORSE_BY] = [1.2, 0.03];

/** Another way to read a sheet's inputs. */
export interface Rereading {
  kind: 'radians' | 'degrees' | 'swapped' | 'sign';
  inputs: string[];
}

export function reread({ kind, inputs: names }: Rereading): (inputs: Inputs) => Inputs {
  const factor = { radians: DEGREES_IN_A_RADIAN, degrees: 1 / DEGREES_IN_A_RADIAN, sign: -1, swapped: 1 }[
    kind
  ];
  const from = kind === 'swapped' ? names.toReversed() : names;
  return (inputs) => ({
    ...inputs,
    ...Object.fromEntries(names.map((name, i) => [name, factor * (own(inputs, from[i]) ?? NaN)])),
  });
}

/** Where an input may plausibly be tested: all that is modelled or tabulated, and as much again to either side. */
function plausibleRange(fields: readonly Field[], input: string): [number, number] {
  const [min, max] = extent(
    fields.flatMap(({ stated, ranges }) => {
      const axis = stated.inputs.indexOf(input);
      return axis < 0
        ? []
        : [ranges[axis].min, ranges[axis].max, ...(stated.nominal.dataRange?.[axis] ?? [])];
    }),
  );
  return [2 * min - max, 2 * max - min];
}

/** The rereading that explains most, with the columns that it explains. It must harm no other. */
export function bestRereading(
  fields: readonly Field[],
  columns: readonly Column[],
  mayBeAngle: (input: string) => boolean,
): (Rereading & { explained: Column[] }) | undefined {
  const inputs = [...new Set(columns.flatMap((column) => column.inputs))];
  const valuesOf = (input: string, how = (given: Inputs) => given) =>
    columns
      .flatMap(({ sample }) => sample.map(({ measurement }) => own(how(measurement.inputs), input) ?? NaN))
      .filter(Number.isFinite);
  const isPlausible = (input: string, how?: (given: Inputs) => Inputs) => {
    const [[min, max], values] = [plausibleRange(fields, input), valuesOf(input, how)];
    return values.filter((value) => value >= min && value <= max).length > 0.8 * values.length;
  };
  const used = inputs.filter((input) => valuesOf(input).some((value) => value !== 0));
  const angles = used.filter(mayBeAngle);
  const aloneOrTogether = (kind: Rereading['kind'], names: string[]) =>
    [...names.map((name) => [name]), ...(names.length > 1 ? [names] : [])].map((inputs) => ({
      kind,
      inputs,
    }));
  const small = angles.filter((input) => isPlausible(input, reread({ kind: 'radians', inputs: [input] })));
  const large = angles.filter((input) => !isPlausible(input));
  const rereadings: Rereading[] = [
    ...aloneOrTogether('radians', small),
    ...aloneOrTogether('degrees', large),
    ...used.map((input) => ({ kind: 'sign' as const, inputs: [input] })),
    ...inputs.flatMap((a, i) =>
      inputs.slice(i + 1).map((b) => ({ kind: 'swapped' as const, inputs: [a, b] })),
    ),
  ];
  const asGiven = columns.map((column) => column.misfit());
  const found = rereadings.flatMap((rereading) => {
    const how = reread(rereading);
    if (!rereading.inputs.every((input) => isPlausible(input, how))) return [];
    const predicted = columns.map((column) => column.predict(how));
    const misfits = columns.map((column, c) => column.misfit(predicted[c]));
    const explained = columns.filter((column, c) => column.isExplainedBy(predicted[c]));
    if (explained.length === 0 || misfits.some((misfit, c) => misfit > WORSE * asGiven[c] + WORSE_BY))
      return [];
    return [{ ...rereading, explained, left: misfits.reduce((sum, misfit) => sum + (misfit || 0), 0) }];
  });
  return found.sort((a, b) => a.left - b.left).at(0);
}
