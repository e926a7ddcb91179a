import { extent } from '../../shared/numbers';
import { InputError } from '../../shared/problems';
import type { Glider } from '../../shared/study/glider';
import { varies } from '../../shared/table-samples';
import type { Aerodynamics } from '../../solver/vehicles/airframe';
import { aeroSource } from '../../solver/vehicles/glider';
import type { StudyTables } from './tables';

const PATH = ['glider', 'aero'];
const AXES = ['mach', 'alpha', 'beta'];
const FORCES = { body: ['CN', 'CA'], wind: ['CL', 'CD'] };

/** Finds a glider's forces in its table, and fits them. */
export async function readAerodynamics(glider: Glider, tables: StudyTables): Promise<Aerodynamics> {
  const table = await tables.table(glider.aero, AXES, PATH);
  const refuse = (message: string) => new InputError({ path: [...PATH, 'table'], message });
  const columns = table.coefficients.map((column) => column.name);
  const has = (...names: string[]) => names.every((name) => columns.includes(name));
  if (!has('CN', 'CA') && !has('CL', 'CD') && !has('CX', 'CZ')) {
    throw refuse(
      `a glider needs CL and CD, or CN and CA, and this table has ${columns.join(', ') || 'none'}; ` +
        'name them with the key "rename", as in rename: { lift: CL }',
    );
  }
  const axis = (name: string) => table.axes.find((column) => column.name === name);
  const [mach, alpha, beta] = AXES.map(axis);
  if (!alpha || !varies(alpha)) {
    throw refuse(
      'a glider needs its forces at two or more angles of attack; ' +
        'if the table has them, name the column with the key "rename", as in rename: { incidence: alpha }',
    );
  }

  const forces = glider.aero.forces ?? (has('CL', 'CD') && !has('CN', 'CA') ? 'wind' : 'body');
  const sideslips = beta !== undefined && varies(beta);
  const ranges = {
    mach: mach && extent(mach.values),
    alpha: extent(alpha.values),
    beta: sideslips ? extent(beta.values) : undefined,
  };
  const coefficients = [];
  for (const column of [...FORCES[forces], ...(sideslips && has('CY') ? ['CY'] : [])]) {
    const inputs = [...(mach && varies(mach) ? ['mach'] : []), 'alpha', ...(column === 'CY' ? ['beta'] : [])];
    const request = { column, inputs: inputs.map((name) => ({ name })) };
    const surface = await tables.surface(aeroSource(glider, { forces, ranges }, column), request, PATH);
    coefficients.push({ name: column, inputs, surface });
  }
  return { forces, coefficients, ranges };
}
