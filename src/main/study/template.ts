import { isRecord, own } from '../../shared/records';
import { expandAircraft } from '../../solver/vehicles/aircraft';
import { atmosphereKeys } from '../../solver/vehicles/atmosphere';
import { completeBody } from '../../solver/vehicles/body';
import { buildEngine } from '../../solver/vehicles/engine';
import { Formulas, type Definition } from '../../solver/vehicles/formulas';
import { applyOverrides } from '../../solver/vehicles/overrides';
import { resolveTemplate } from '../../solver/vehicles/resolve';
import { AeroReader } from './aerodynamics';
import { readEngineTables } from './engine-tables';
import type { StudyTables } from './tables';

/** The plain data of the ordinary study that a template stands for, or undefined if there is no template. */
export async function expandTemplate(data: unknown, tables: StudyTables) {
  const resolved = resolveTemplate(data);
  if (!resolved) return undefined;
  const { template, ownTables, constants, overrides } = resolved;
  const needsFormulas = template.engine !== undefined || template.pitch !== undefined;
  const formulas = new Formulas(
    constants,
    needsFormulas ? await definitionsOf(resolved.define, tables) : new Map(),
  );
  const atmosphere = atmosphereKeys(template.atmosphere, constants);

  const reader = new AeroReader(template, ownTables, tables, formulas);
  const aero = await reader.read();
  const engine = buildEngine(template, await readEngineTables(template, tables), atmosphere, formulas);
  const body = completeBody(template, (await reader.table()).vehicle ?? {}, formulas);
  const { mass, area, pitch } = body;
  const { keys, warnings, settled } = expandAircraft(
    { ...template, mass, area, aero, engine, pitch },
    atmosphere,
    constants,
  );
  for (const warning of [...body.warnings, ...warnings]) tables.warnings.add(warning);
  const stated = isRecord(overrides.coefficients) ? overrides.coefficients : {};
  const statesError = (coefficient: string) => {
    const given = own(stated, coefficient);
    return isRecord(given) && given.error !== undefined;
  };
  return { keys: applyOverrides(template, keys, overrides), settled, statesError };
}

/** The study's own definitions, which the template's formulas may use. */
async function definitionsOf(
  define: NonNullable<ReturnType<typeof resolveTemplate>>['define'],
  tables: StudyTables,
) {
  const definitions = new Map<string, Definition>();
  for (const [name, given] of define) {
    const path = ['define', name];
    if (typeof given === 'string') definitions.set(name, { text: given, path });
    else {
      const { inputs, ...source } = given;
      const request = {
        column: source.column ?? name,
        inputs: inputs.map((input) => ({ name: input })),
        map: source.map,
      };
      definitions.set(name, { source, inputs, surface: await tables.surface(source, request, path) });
    }
  }
  return definitions;
}
