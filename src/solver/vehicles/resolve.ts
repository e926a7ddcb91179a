import { InputError, type KeyPath } from '../../shared/problems';
import { isRecord } from '../../shared/records';
import { aircraftSchema, type AircraftKeys } from '../../shared/study/aircraft';
import { problemKeys } from '../../shared/study/problem';
import { templateOf, type TemplateName } from '../../shared/study/templates';
import { validate } from '../../shared/study/validate';
import { tableSourceSchema, type TableSource } from '../../shared/table';
import { parseWithConstants, quantity } from '../model/resolve';

const AIRCRAFT = aircraftSchema(quantity);
const DEFINE = problemKeys(quantity).define;
const TABLE_SOURCE = tableSourceSchema(quantity);

/** A template's keys, and the section of the study that holds them. */
export interface Template extends AircraftKeys {
  section: TemplateName;
}

export function refuse({ section }: Pick<Template, 'section'>, path: KeyPath, message: string): never {
  throw new InputError({ path: [section, ...path], message });
}

/** A study's template and the keys beside it, or undefined for an ordinary study. */
export function resolveTemplate(data: unknown) {
  const section = templateOf(data);
  if (!section) return undefined;
  return parseWithConstants(data, ({ [section]: given, ...overrides }, constants) => {
    const second = templateOf(overrides);
    if (second) refuse({ section: second }, [], `a study has one template; keep this or "${section}"`);
    const engine = isRecord(given) ? given.engine : undefined;
    if (section === 'glider' && engine !== undefined) {
      refuse({ section }, ['engine'], 'a glider has no engine; rename the section "glider" to "aircraft"');
    }
    if (isRecord(engine) && (engine.thrust ?? null) === null) {
      refuse(
        { section },
        ['engine', 'thrust'],
        'give the thrust in N: a number, a formula in mach and h, or a table',
      );
    }
    const template: Template = { ...validate(AIRCRAFT, withoutBlanks(given) ?? {}, [section]), section };
    const define = validate(DEFINE, overrides.define, ['define']);
    return { template, ownTables: ownTablesOf(overrides.coefficients), constants, define, overrides };
  });
}

/** A new study has its mass and area blank, for the user or the table's file to fill in. */
function withoutBlanks(keys: unknown): unknown {
  return isRecord(keys) ? { ...keys, mass: keys.mass ?? undefined, area: keys.area ?? undefined } : keys;
}

/** The coefficients beside a template that name a table of their own. */
function ownTablesOf(coefficients: unknown): Map<string, TableSource> {
  const sources = Object.entries(coefficients ?? {}).flatMap(([name, keys]) => {
    const nominal = isRecord(keys) ? keys.nominal : undefined;
    if (!isRecord(nominal) || nominal.table === undefined) return [];
    return [[name, validate(TABLE_SOURCE, nominal, ['coefficients', name, 'nominal'])] as const];
  });
  return new Map(sources);
}
