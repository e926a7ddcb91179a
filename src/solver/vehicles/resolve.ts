import { isRecord } from '../../shared/records';
import { gliderSchema } from '../../shared/study/aircraft';
import { templateOf } from '../../shared/study/templates';
import { validate } from '../../shared/study/validate';
import { tableSourceSchema, type TableSource } from '../../shared/table';
import { parseWithConstants, quantity } from '../model/resolve';

const GLIDER = gliderSchema(quantity);
const TABLE_SOURCE = tableSourceSchema(quantity);

/** A study's template and the keys beside it, or undefined for an ordinary study. */
export function resolveTemplate(data: unknown) {
  const section = templateOf(data);
  if (!section) return undefined;
  return parseWithConstants(data, ({ [section]: given, ...overrides }, constants) => ({
    glider: validate(GLIDER, given ?? {}, [section]),
    ownTables: ownTablesOf(overrides.coefficients),
    constants,
    overrides,
  }));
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
