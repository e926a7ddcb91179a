import { InputError } from '../../../../shared/problems';
import { DEGREES_IN_A_RADIAN } from '../columns/angles';
import { columnNamed, type RawColumn } from '../columns/part';
import type { Remarks } from '../cells/wording';

/**
 * Adds CL and CD (`wind`) or CN and CA (`body`), where the table lacks them. Body axes: CA points aft, CY
 * right and CN up; CX = -CA and CZ = -CN. Drag opposes the velocity, and lift lies in the plane of symmetry.
 */
export function addForces(
  axes: RawColumn[],
  coefficients: RawColumn[],
  frame: 'wind' | 'body',
  remarks: Remarks,
): void {
  const column = (name: string) => columnNamed(coefficients, name)?.values;
  const opposite = (name: string) => column(name)?.map((value) => 0 - value);
  const [normal, axial] = [column('CN') ?? opposite('CZ'), column('CA') ?? opposite('CX')];
  const [lift, drag] = [column('CL'), column('CD')];
  const wanted = frame === 'wind' ? ['CL', 'CD'] : ['CN', 'CA'];
  if (wanted.every(column)) return;
  const add = (source: string, ...forces: Float64Array[]) => {
    const added = wanted.filter((name) => !column(name));
    for (const name of added)
      coefficients.push({ heading: name, name, values: forces[wanted.indexOf(name)] });
    remarks.notes.push(`${added.join(' and ')} came from ${source}.`);
  };
  if (frame === 'body' && normal && axial) return add('CZ and CX, with the sign reversed', normal, axial);

  const [up, aft] = frame === 'wind' ? [normal, axial] : [lift, drag];
  const alpha = columnNamed(axes, 'alpha')?.values;
  if (!up || !aft || !alpha) {
    const needed = frame === 'wind' ? 'CN and CA (or CZ and CX)' : 'CL and CD';
    throw new InputError(
      `${wanted.join(' and ')} can only be worked out from alpha with ${needed}, which the table does not have`,
    );
  }
  const beta = columnNamed(axes, 'beta')?.values;
  const side = column('CY');
  if (beta?.some((angle) => angle !== 0)) {
    remarks.warnings.push(
      side
        ? 'In sideslip, the conversion takes CD to oppose the velocity and CY to be in body axes.'
        : 'The table has sideslip but no CY, so the conversion leaves out the share of side force in drag.',
    );
  }
  const [first, second] = [new Float64Array(up.length), new Float64Array(up.length)];
  alpha.forEach((degrees, row) => {
    const [a, b] = [degrees / DEGREES_IN_A_RADIAN, (beta?.[row] ?? 0) / DEGREES_IN_A_RADIAN];
    const sideDrag = b === 0 ? 0 : -(side?.[row] ?? 0) * Math.sin(b);
    if (frame === 'wind') {
      first[row] = up[row] * Math.cos(a) - aft[row] * Math.sin(a);
      second[row] = (up[row] * Math.sin(a) + aft[row] * Math.cos(a)) * Math.cos(b) + sideDrag;
    } else {
      const inPlane = (aft[row] - sideDrag) / Math.cos(b);
      first[row] = up[row] * Math.cos(a) + inPlane * Math.sin(a);
      second[row] = inPlane * Math.cos(a) - up[row] * Math.sin(a);
    }
  });
  add(`the forces in ${frame === 'wind' ? 'body' : 'wind'} axes`, first, second);
}
