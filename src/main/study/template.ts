import { expandGlider } from '../../solver/vehicles/aircraft';
import { applyOverrides } from '../../solver/vehicles/overrides';
import { resolveTemplate } from '../../solver/vehicles/resolve';
import { readAerodynamics } from './aerodynamics';
import type { StudyTables } from './tables';

/** The plain data of the ordinary study that a template stands for, or undefined if there is no template. */
export async function expandTemplate(data: unknown, tables: StudyTables) {
  const template = resolveTemplate(data);
  if (!template) return undefined;
  const { glider, ownTables, constants, overrides } = template;
  const aero = await readAerodynamics(glider, ownTables, tables);
  const { keys, warnings } = expandGlider(glider, aero, constants);
  for (const warning of warnings) tables.warnings.add(warning);
  return applyOverrides(keys, overrides);
}
