import { extent } from '../../shared/numbers';
import { InputError, type KeyPath } from '../../shared/problems';
import type { Glider } from '../../shared/study/aircraft';
import type { TableSource } from '../../shared/table';
import { varies } from '../../shared/table-samples';
import type { Aerodynamics } from '../../solver/vehicles/airframe';
import type { StudyTables } from './tables';

const PATH = ['glider', 'aero'];
const AXES = ['mach', 'alpha', 'beta'];
const FORCES = { body: ['CN', 'CA'], wind: ['CL', 'CD'] };

/** Finds a glider's forces and fits them. `ownTables` are those that a coefficient names for itself. */
export async function readAerodynamics(
  glider: Glider,
  ownTables: ReadonlyMap<string, TableSource>,
  tables: StudyTables,
): Promise<Aerodynamics> {
  const table = await tables.table(glider.aero, AXES, PATH);
  const refuse = (message: string) => new InputError({ path: [...PATH, 'table'], message });
  const columns = table.coefficients.map((column) => column.name);
  const has = (...names: string[]) => names.every((name) => columns.includes(name) || ownTables.has(name));
  if (!has('CN', 'CA') && !has('CL', 'CD') && !has('CX', 'CZ')) {
    throw refuse(
      `a glider needs CL and CD, or CN and CA, and this table has ${columns.join(', ') || 'none'}; ` +
        'name them, as in rename: { lift: CL }, or give one its own file, as in ' +
        'coefficients: { CD: { nominal: { table: drag.csv } } }',
    );
  }
  const [mach, alpha, beta] = AXES.map((name) => table.axes.find((axis) => axis.name === name));
  if (!alpha || !varies(alpha)) {
    throw refuse(
      'a glider needs its forces at two or more angles of attack; ' +
        'if the table has them, name the column, as in rename: { incidence: alpha }',
    );
  }

  const forces = glider.aero.forces ?? (has('CL', 'CD') && !has('CN', 'CA') ? 'wind' : 'body');
  const sideslips = ownTables.has('CY') || (has('CY') && beta !== undefined && varies(beta));
  const coefficients = [];
  for (const name of [...FORCES[forces], ...(sideslips ? ['CY'] : [])]) {
    const shared = { ...glider.aero, forces: has(name) ? glider.aero.forces : forces };
    const own = ownTables.get(name);
    const path = own ? ['coefficients', name, 'nominal'] : PATH;
    coefficients.push(await fitForce(name, own ?? shared, path, tables));
  }
  const sideForce = coefficients.at(FORCES[forces].length);
  const ranges = {
    mach: mach && extent(mach.values),
    alpha: extent(alpha.values),
    beta: sideForce?.surface.dataRange?.[sideForce.inputs.indexOf('beta')],
  };
  return { forces, coefficients, ranges };
}

/** Lift and drag are taken at zero sideslip, because the equations turn them themselves. */
async function fitForce(name: string, given: TableSource, path: KeyPath, tables: StudyTables) {
  const { axes } = await tables.table(given, AXES, path);
  const tabled = AXES.filter((input) =>
    axes.some((axis) => axis.name === (given.map?.[input] ?? input) && varies(axis)),
  );
  if (name === 'CY' && !tabled.includes('beta')) {
    throw new InputError({ path, message: 'a glider needs CY at two or more angles of sideslip' });
  }
  const isLevel = name !== 'CY' && tabled.includes('beta');
  const inputs = tabled.filter((input) => !isLevel || input !== 'beta');
  const source = {
    ...given,
    column: given.column ?? name,
    fix: isLevel ? { ...given.fix, beta: 0 } : given.fix,
  };
  const request = { column: source.column, inputs: inputs.map((input) => ({ name: input })), map: given.map };
  return { name, inputs, source, surface: await tables.surface(source, request, path) };
}
