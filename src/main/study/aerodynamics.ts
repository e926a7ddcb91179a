import { extent } from '../../shared/numbers';
import { InputError, type KeyPath } from '../../shared/problems';
import { isElevatorAxis, PARTNER_FORCES } from '../../shared/study/aircraft';
import type { ImportedTable, TableSource } from '../../shared/table';
import { varies } from '../../shared/table-samples';
import type { Fitted, Formulas } from '../../solver/vehicles/formulas';
import { refuse, type Template } from '../../solver/vehicles/resolve';
import { FORCES, type Aerodynamics } from '../../solver/vehicles/vehicle';
import type { StudyTables } from './tables';

const FLOW_AXES = ['mach', 'alpha', 'beta'];
const INCREMENT_AXES = ['mach', 'alpha', 'elevator'];

/** Reads the coefficients of one template. `ownTables` are those that a coefficient names for itself. */
export class AeroReader {
  /** The inputs to ask of the table. A model file is sampled over these alone. */
  private axes: string[];

  constructor(
    private readonly template: Template,
    private readonly ownTables: ReadonlyMap<string, TableSource>,
    private readonly tables: StudyTables,
    private readonly formulas: Formulas,
  ) {
    const { pitch } = template;
    this.axes = !pitch ? FLOW_AXES : ['mach', 'alpha', ...(pitch.elevator === undefined ? ['elevator'] : [])];
  }

  async table(): Promise<ImportedTable> {
    const read = () => this.tables.table(this.template.aero, this.axes, this.pathOf('aero'));
    const table = await read();
    // A model may have its own name for the elevator.
    const held = table.format === 'daveml' && table.held?.find(({ name }) => isElevatorAxis(name));
    if (!held || !this.axes.includes('elevator')) return table;
    this.axes = this.axes.with(-1, held.name);
    return read();
  }

  async read(): Promise<Aerodynamics> {
    const { template, ownTables } = this;
    const table = await this.table();
    const subject = template.section === 'glider' ? 'a glider' : 'an aircraft';
    const has = (...names: string[]) => names.every((name) => holds(table, name) || ownTables.has(name));
    if (!has('CN', 'CA') && !has('CL', 'CD') && !has('CX', 'CZ')) {
      const columns = table.coefficients.map((column) => column.name).join(', ') || 'none';
      throw new InputError({
        path: this.pathOf('aero', 'table'),
        lacks: [...PARTNER_FORCES].find(([force]) => has(force))?.[1],
        message:
          `${subject} needs CL and CD, or CN and CA, and this table has ${columns}; ` +
          'name them, as in rename: { lift: CL }, or give one its own file, as in ' +
          'coefficients: { CD: { nominal: { table: drag.csv } } }',
      });
    }
    const [mach, alpha, beta] = FLOW_AXES.map((name) => table.axes.find((axis) => axis.name === name));
    if (!alpha || !varies(alpha)) {
      refuse(
        template,
        ['aero', 'table'],
        `${subject} needs its forces at two or more angles of attack; ` +
          'if the table has them, name the column, as in rename: { incidence: alpha }',
      );
    }

    const forces = template.aero.forces ?? (has('CL', 'CD') && !has('CN', 'CA') ? 'wind' : 'body');
    const sideslips =
      !template.pitch && (ownTables.has('CY') || (has('CY') && beta !== undefined && varies(beta)));
    const coefficients = [];
    for (const name of [...FORCES[forces], ...(sideslips ? ['CY'] : [])]) {
      const shared = { ...template.aero, forces: has(name) ? template.aero.forces : forces };
      coefficients.push(await this.fit(name, shared, this.pathOf('aero')));
    }
    if (template.pitch) coefficients.push(...(await this.readPitch(template.pitch, table, forces)));
    const ranges = {
      mach: mach && extent(mach.values),
      alpha: extent(alpha.values),
      beta: rangeOf('beta', coefficients),
      elevator: rangeOf('elevator', coefficients),
    };
    const ownSide = ownTables.get('CY');
    const side =
      sideslips && ownSide
        ? await this.tables.table(ownSide, this.axesOf(ownSide), ['coefficients', 'CY', 'nominal'])
        : table;
    return { forces, sideForceAxes: side.vehicle?.sideForceAxes, coefficients, ranges };
  }

  /** The base moment, what the elevator adds to it and to the forces, and the damping. */
  private async readPitch(
    pitch: NonNullable<Template['pitch']>,
    table: ImportedTable,
    forces: Aerodynamics['forces'],
  ) {
    const { template, ownTables } = this;
    const [aero, path] = [template.aero, this.pathOf('aero')];
    const has = (name: string) => holds(table, name) || ownTables.has(name);
    if (!has('CM') && !has('CLM')) {
      const cure =
        'name it, as in rename: { CMy: CM }, or give coefficients: { CM: { nominal: { table: moment.csv } } }';
      const message = `pitch needs the pitching moment CM, which this table lacks; ${cure}`;
      throw new InputError({ path: [...path, 'table'], lacks: 'CM', message });
    }
    const base = await this.fit('CM', { ...aero, column: has('CM') ? 'CM' : 'CLM' }, path);
    const parts = [base];

    const { elevator = aero, damping = has('CMq') ? aero : undefined } = pitch;
    const at = elevator === aero ? path : this.pathOf('pitch', 'elevator');
    if (elevator !== aero || has('dCM')) parts.push(await this.fit('dCM', elevator, at));
    if (!parts.some(({ inputs }) => inputs.includes('elevator'))) {
      const cure =
        'give its increment dCM here, as a table over the axis "elevator" or a formula such as -0.02 * elevator';
      refuse(template, ['pitch', 'elevator'], `the pitching moment does not depend on the elevator; ${cure}`);
    }
    if (typeof elevator !== 'string') {
      const increments = elevator === aero ? table : await this.tables.table(elevator, INCREMENT_AXES, at);
      const other = forces === 'body' ? 'wind' : 'body';
      const [ours, theirs] = [forces, other].map((axes) =>
        FORCES[axes as typeof forces].map((name) => `d${name}`).filter((name) => holds(increments, name)),
      );
      if (ours.length === 0 && theirs.length > 0) {
        throw new InputError({
          path: at,
          message: `${theirs.join(' and ')} are in ${other} axes; set aero.forces: ${other}`,
        });
      }
      for (const name of ours) parts.push(await this.fit(name, { ...elevator, column: name }, at));
    }

    if (damping === undefined) {
      const message =
        'this key is missing; give CMq, per radian of q × chord / 2v, as a number, a formula or a table';
      refuse(template, ['pitch', 'damping'], message);
    }
    return [
      ...parts,
      await this.fit('CMq', damping, damping === aero ? path : this.pathOf('pitch', 'damping')),
    ];
  }

  private async fit(
    name: string,
    given: string | TableSource,
    path: KeyPath,
  ): Promise<{ name: string } & Fitted> {
    const own = this.ownTables.get(name);
    if (own) return { name, ...(await this.fitTable(name, own, ['coefficients', name, 'nominal'])) };
    if (typeof given !== 'string') return { name, ...(await this.fitTable(name, given, path)) };
    // Even a constant is measured at some angle of attack.
    const formula = this.formulas.fit({ text: given, path }, ['mach', 'alpha', 'elevator'], ['alpha']);
    return { name, ...formula };
  }

  /** Only CY is read over sideslip, because the equations turn lift and drag themselves. */
  private async fitTable(name: string, given: TableSource, path: KeyPath): Promise<Fitted<TableSource>> {
    const wanted = name.startsWith('d') && this.template.pitch?.elevator ? INCREMENT_AXES : this.axes;
    const { axes } = await this.tables.table(given, this.axesOf(given, wanted), path);
    const elevator = this.template.pitch && axes.find((axis) => varies(axis) && isElevatorAxis(axis.name));
    const map =
      elevator && elevator.name !== 'elevator' ? { elevator: elevator.name, ...given.map } : given.map;
    const tabled = [...FLOW_AXES, ...(this.template.pitch ? ['elevator'] : [])].filter((input) =>
      axes.some((axis) => axis.name === (map?.[input] ?? input) && varies(axis)),
    );
    if (name === 'CY' && !tabled.includes('beta')) {
      throw new InputError({ path, message: 'CY is needed at two or more angles of sideslip' });
    }
    const isLevel = name !== 'CY' && tabled.includes('beta');
    const inputs = tabled.filter((input) => !isLevel || input !== 'beta');
    const source = {
      ...given,
      column: given.column ?? name,
      map,
      fix: isLevel ? { ...given.fix, beta: 0 } : given.fix,
    };
    const request = { column: source.column, inputs: inputs.map((input) => ({ name: input })), map };
    return { inputs, source, surface: await this.tables.surface(source, request, path) };
  }

  /** The inputs by the names that a table has for them. */
  private axesOf({ map }: TableSource, inputs = this.axes): string[] {
    return inputs.map((input) => map?.[input] ?? input);
  }

  private pathOf(...keys: string[]): KeyPath {
    return [this.template.section, ...keys];
  }
}

const holds = (table: ImportedTable, name: string) =>
  table.coefficients.some((column) => column.name === name);

function rangeOf(input: string, coefficients: Fitted[]) {
  const tabled = coefficients.find(({ inputs, surface }) => inputs.includes(input) && surface.dataRange);
  return tabled?.surface.dataRange?.[tabled.inputs.indexOf(input)];
}
