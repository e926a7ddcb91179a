import { InputError, type KeyPath } from '../../shared/problems';
import { own } from '../../shared/records';
import type { TableColumn, TableSource } from '../../shared/table';
import { findNamed, varies } from '../../shared/table-samples';
import type { EngineTable, EngineTables } from '../../solver/vehicles/engine';
import type { Template } from '../../solver/vehicles/resolve';
import { isAltitude } from '../formats/tables/columns/vocabulary';
import type { StudyTables } from './tables';

const POUND = 0.45359237;
/** To SI, by the unit in a heading. */
const FACTORS: Record<keyof EngineTables | 'h', Record<string, number>> = {
  h: { m: 1, km: 1000, ft: 0.3048, feet: 0.3048, kft: 304.8 },
  thrust: { n: 1, dan: 10, kn: 1000, lbf: 4.4482216152605, lb: 4.4482216152605, lbs: 4.4482216152605 },
  fuelFlow: {
    'kg/s': 1,
    'kg/h': 1 / 3600,
    'kg/hr': 1 / 3600,
    'lb/s': POUND,
    'lbm/s': POUND,
    'lb/h': POUND / 3600,
    'lb/hr': POUND / 3600,
    'lbm/h': POUND / 3600,
  },
};

/** The engine's thrust and fuel flow, where they are tables. */
export async function readEngineTables(
  { engine, section }: Template,
  tables: StudyTables,
): Promise<EngineTables> {
  const read: EngineTables = {};
  for (const name of ['thrust', 'fuelFlow'] as const) {
    const given = engine?.[name];
    if (typeof given === 'object') read[name] = await readOne(name, given, [section, 'engine', name], tables);
  }
  return read;
}

async function readOne(
  name: keyof EngineTables,
  given: TableSource,
  path: KeyPath,
  tables: StudyTables,
): Promise<EngineTable> {
  const asked = ['mach', 'h', 'throttle'].map((input) => own(given.map, input) ?? input);
  const table = await tables.table(given, asked, path);
  const axes = table.axes.filter(varies);
  const [mach, h, throttle] = asked.map((axis) => findNamed(axes, axis));
  const altitude = h ?? axes.find((axis) => isAltitude(axis.name));
  const column =
    given.column ??
    table.coefficients.find((one) => quantityOf(one.name) === name.toLowerCase())?.name ??
    name;
  const factorOf = (
    kind: keyof typeof FACTORS,
    { name, unit = unitInName(name) }: Pick<TableColumn, 'name' | 'unit'>,
  ) => {
    const factor = unit === undefined ? undefined : own(FACTORS[kind], unit.toLowerCase());
    if (unit !== undefined && factor === undefined) {
      const known = Object.keys(FACTORS[kind]).join(', ');
      throw new InputError({ path, message: `"${name}" is in ${unit}; convert it to one of ${known}` });
    }
    if (unit === undefined) {
      const si = { h: 'm', thrust: 'N', fuelFlow: 'kg/s' }[kind];
      tables.warnings.add(
        `${given.table}: "${name}" has no unit, and is taken to be in ${si}. State it, as in units: { ${name}: ${si} }.`,
      );
    }
    return factor ?? 1;
  };
  if (throttle?.values.some((value) => value < 0 || value > 1)) {
    throw new InputError({
      path,
      message: `"${throttle.name}" must run from 0 to 1; rescale it, or hold it with "fix"`,
    });
  }

  const altitudeFactor = altitude ? factorOf('h', altitude) : 1;
  const pairs = Object.entries({
    mach,
    [altitudeFactor === 1 ? 'h' : `${name}Altitude`]: altitude,
    throttle,
  });
  const used = pairs.flatMap(([input, axis]) => (axis ? [[input, axis.name]] : []));
  const renamed = used.filter(([input, axis]) => input !== axis);
  const source = { ...given, column, map: renamed.length > 0 ? Object.fromEntries(renamed) : undefined };
  const inputs = used.map(([input]) => input);
  const request = { column, inputs: inputs.map((input) => ({ name: input })), map: source.map };
  const surface = await tables.surface(source, request, path);
  const factor = factorOf(
    name,
    findNamed(table.coefficients, column) ?? { name: column, unit: own(given.units, column) },
  );
  return { source, inputs, surface, factor, altitudeFactor };
}

/** Headings such as `thrust_lbf` and `alt_ft` carry their unit in the name. */
const SUFFIX = /[_ ](k?m|k?ft|k?n|dan|lbf?|lbs)$/i;
const unitInName = (name: string) => SUFFIX.exec(name)?.[1];
const quantityOf = (name: string) => name.replace(SUFFIX, '').toLowerCase().replace(/[\s_]/g, '');
