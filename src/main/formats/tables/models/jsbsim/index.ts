import { InputError } from '../../../../../shared/problems';
import type { ImportedTable } from '../../../../../shared/table';
import { excerpt, listed } from '../../cells/wording';
import { childOf, childrenOf, type Element } from '../../cells/xml';
import { Equations } from '../equations';
import type { Input, Output, SampledModel } from '../sampling';
import { coefficientOf, describeFrames, hasWindSideForce } from './axes';
import { PropertyGraph } from './graph';
import { describeVehicle, vehicleOf } from './metrics';
import { KNOWN_INPUTS, simulatorProperties } from './properties';

/** The aerodynamics of a JSBSim aircraft: on each axis a sum of forces or moments, turned into a coefficient. */
export function readJsbsim(root: Element): SampledModel & Pick<ImportedTable, 'vehicle'> {
  const aerodynamics = root.name === 'aerodynamics' ? root : childOf(root, 'aerodynamics');
  const axes = childrenOf(aerodynamics, 'axis').filter((axis) => childOf(axis, 'function'));
  if (!aerodynamics || axes.length === 0) {
    const elsewhere = aerodynamics?.attributes.get('file');
    throw new InputError(
      elsewhere
        ? `this JSBSim aircraft keeps its aerodynamics in ${excerpt(elsewhere)}, and a table never opens another file; give that file, or paste its <aerodynamics> in here`
        : 'this JSBSim file has no <aerodynamics> with functions on an <axis>; give the file that has',
    );
  }
  const vehicle = vehicleOf(root);
  const graph = new PropertyGraph(root, aerodynamics, axes, simulatorProperties(root, vehicle));
  const outputs = [...new Set(axes.map(coefficientOf))].map((name): Output => ({
    heading: name,
    name,
    named: true,
    slot: graph.variable(name).slot,
  }));
  graph.compile();
  const equations = new Equations(graph.variables, 20 * graph.operations);
  const inputs = graph.inputs().filter((input, _, all) => matters(input, equations, all, outputs));
  const [pitch, rate] = [
    outputs.find(({ name }) => name === 'CM'),
    inputs.find(({ name }) => name === 'qhat'),
  ];
  if (pitch && rate)
    outputs.push({ ...pitch, heading: 'CMq', name: 'CMq', unit: '1/rad', per: rate.variable });

  const strangers = inputs.filter(({ name }) => !KNOWN_INPUTS.has(name) && !graph.declared.has(name));
  const warnings = [];
  if (vehicle.area === undefined)
    warnings.push(
      'The file gives no wing area, so the coefficients are right only if each function multiplies by metrics/Sw-sqft.',
    );
  if (strangers.length > 0) {
    warnings.push(
      `Other parts of the simulation work out ${listed(
        strangers.map(({ name }) => name),
        20,
      )}. Check that the values held suit your flight.`,
    );
  }
  const notes = [
    'The functions were evaluated in steady flight, in standard air, out of ground effect.',
    ...describeVehicle(vehicle),
    ...describeFrames(axes),
  ];
  if (hasWindSideForce(axes)) vehicle.sideForceAxes = 'wind';
  return { equations, inputs, outputs, notes, warnings, vehicle };
}

/** Mach number and altitude always set the dynamic pressure, which most files only multiply by. */
function matters(input: Input, equations: Equations, inputs: Input[], outputs: Output[]): boolean {
  if (input.breakpoints.length > 0 || !['mach', 'altitude'].includes(input.name)) return true;
  const given = new Map(inputs.map(({ variable, unit }) => [variable, unit === 'deg' ? 3 : 0.3]));
  const [first, ...others] = (input.name === 'mach' ? [0.05, 0.9, 3] : [0, 50_000]).map((value) =>
    equations.evaluate(given.set(input.variable, value)),
  );
  return others.some((values) => outputs.some(({ slot }) => !(Math.abs(values[slot] - first[slot]) < 1e-12)));
}
