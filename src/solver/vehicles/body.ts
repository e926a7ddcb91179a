import { formatNumber } from '../../shared/numbers';
import { InputError, type Problem } from '../../shared/problems';
import type { VehicleData } from '../../shared/table';
import { offset, rounded, type Formulas } from './formulas';
import { refuse, type Template } from './resolve';
import type { Vehicle } from './vehicle';

/** How far a reference size may be from the file's without remark. */
const SIZE_SLACK = 0.02;

/** The vehicle's mass and sizes: the user's, or else its own file's. There is no other default. */
export function completeBody(
  template: Template,
  file: VehicleData,
  formulas: Formulas,
): Pick<Vehicle, 'mass' | 'area' | 'pitch'> & { warnings: string[] } {
  const { section, aero, engine, pitch, segments } = template;
  const warnings: string[] = [];
  const missing: Problem[] = [];
  const take = (path: string[], what: string, given?: number, stated?: number) => {
    const message = `this key is missing, and ${aero.table} does not state it; give ${what}`;
    if ((given ?? stated) === undefined) missing.push({ path: [section, ...path], message });
    return given ?? rounded(stated ?? NaN, 7);
  };
  const reference = (path: string[], unit: string, given?: number, stated?: number) => {
    if (given !== undefined && stated !== undefined && Math.abs(given / stated - 1) > SIZE_SLACK) {
      warnings.push(
        `${[section, ...path].join('.')} is ${formatNumber(given)} ${unit}, but the coefficients of ${aero.table} ` +
          `refer to ${formatNumber(stated)} ${unit}. Leave the key out to use that.`,
      );
    }
    return take(path, `the table’s reference ${path.at(-1)}, in ${unit}`, given, stated);
  };

  const load = segments.reduce((sum, { drop = 0 }) => sum + drop, engine?.fuel ?? 0);
  const mass = take(['mass'], 'the mass at the start, in kg', template.mass, file.mass && file.mass + load);
  if (template.mass === undefined && engine) {
    const parts = load > 0 ? ` and ${formatNumber(load)} kg to burn or drop` : ', with no fuel';
    warnings.push(
      `The mass is the ${formatNumber(mass - load)} kg that ${aero.table} states${parts}. Give ${section}.mass to change it.`,
    );
  }
  const area = reference(['area'], 'm²', template.area, file.area);
  const sizes = pitch && {
    inertia: take(['pitch', 'inertia'], 'the inertia in pitch, in kg m²', pitch.inertia, file.pitchInertia),
    chord: reference(['pitch', 'chord'], 'm', pitch.chord, file.chord),
  };
  if (missing.length > 0) throw new InputError(missing);
  if (!pitch || !sizes) return { mass, area, warnings };

  const { cg, momentReference } = pitch;
  if ((cg === undefined) !== (momentReference === undefined)) {
    const absent = cg === undefined ? 'cg' : 'momentReference';
    const message =
      'this key is missing; cg and momentReference go together, both in chords aft of one datum';
    refuse(template, ['pitch', absent], message);
  }
  const armOf = (text: string) => formulas.fit({ text, path: [section, 'pitch', 'cg'] }, ['mass']);
  // On its own first, so that a mistake is placed in the user's text.
  if (cg !== undefined) armOf(cg);
  const arm = armOf(
    cg === undefined ? String(rounded(file.cgOffset ?? 0, 7)) : offset(`(${cg})`, momentReference ?? 0),
  );
  return { mass, area, pitch: { ...sizes, arm }, warnings };
}
