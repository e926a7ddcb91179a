import { z } from 'zod';
import { InputError } from '../../shared/problems';
import { isRecord } from '../../shared/records';
import type { Quantity } from '../../shared/study/fields';
import { MOST_PHASES } from '../../shared/study/problem';
import { STUDY_FORMAT, studySchema, type PhaseKeys, type Study } from '../../shared/study/schema';
import { templateOf, TEMPLATES } from '../../shared/study/templates';
import { validate } from '../../shared/study/validate';
import { unknownName } from '../../shared/suggest';
import { constantScope, evaluateConstants } from './constants';
import {
  checkOverridesAreUsed,
  inheritedKeys,
  namesInPhase,
  namesOnlyInFirstPhase,
  withInherited,
} from './phase-keys';

/** The constants of the study in hand. Parsing is synchronous, so schemas that are built once can share it. */
let scope = constantScope(new Map());

function withConstants<Result>({ keys, constants }: ReturnType<typeof open>, parse: () => Result): Result {
  const entriesOf = (section: unknown) => Object.entries(isRecord(section) ? section : {});
  scope = constantScope(constants);
  // A definition that is made of constants is one too.
  for (const [name, text] of [namesOnlyInFirstPhase(keys), keys.define].flatMap(entriesOf)) {
    const isFormula = typeof text === 'string' || typeof text === 'number';
    if (isFormula && !constants.has(name)) scope.define(name, { text: String(text), path: [] });
  }
  const varying = [keys.states, keys.controls, keys.parameters, keys.coefficients].flatMap(entriesOf);
  const tables = entriesOf(keys.define).filter(([, given]) => isRecord(given));
  for (const [name] of [['t'], ...varying, ...tables]) {
    scope.refuse(
      name,
      `this must be a constant, and "${name}" varies; a limit that varies belongs under "constraints"`,
    );
  }
  return parse();
}

export const quantity = z.unknown().transform((input, context) => {
  const refuse = (message: string, offset?: number) => {
    context.issues.push({ code: 'custom', message, input, params: { offset } });
    return z.NEVER;
  };
  if (typeof input === 'number') {
    return Number.isFinite(input) ? input : refuse('must be a finite number; for no limit, leave it out');
  }
  if (typeof input !== 'string') {
    context.issues.push({ code: 'invalid_type', expected: 'number', input });
    return z.NEVER;
  }
  try {
    const node = scope.formula({ text: input, path: [] });
    return node.kind === 'constant' ? node.value : refuse('must be a constant');
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return refuse(error.problems[0].message, error.problems[0].offset);
  }
}) as Quantity;

const SCHEMA = studySchema(quantity);

/** Plain YAML or JSON data to a validated study, with its constant expressions worked out. */
export function resolveStudy(data: unknown): Study {
  return parseWithConstants(data, (keys) => {
    const template = templateOf(keys);
    if (template) {
      throw new InputError({ path: [template], message: 'expand this template first, with leadline expand' });
    }
    const study = validate(SCHEMA, { ...keys, phases: undefined });
    return keys.phases === undefined ? study : { ...study, phases: resolvePhases(keys, study) };
  });
}

const PHASES = SCHEMA.shape.phases.unwrap();
const INHERITED = PHASES.element.pick({ states: true, controls: true });

/** Each phase's numbers are worked out in its own constants. */
function resolvePhases(keys: Record<string, unknown>, study: Study): PhaseKeys[] {
  const phases = validate(z.array(z.unknown()).min(1).max(MOST_PHASES), keys.phases, ['phases']).map(
    (given, p) =>
      withConstants({ keys: { ...keys, define: namesInPhase(keys, given) }, constants: new Map() }, () =>
        withInherited(
          study,
          validate(PHASES.element, given, ['phases', p]),
          validate(INHERITED, inheritedKeys(keys)),
        ),
      ),
  );
  checkOverridesAreUsed(keys, study, phases);
  return phases;
}

/** Runs `parse` on a study's keys, with `quantity` working out expressions in that study's constants. */
export function parseWithConstants<Result>(
  data: unknown,
  parse: (keys: Record<string, unknown>, constants: ReadonlyMap<string, number>) => Result,
): Result {
  const opened = open(data);
  return withConstants(opened, () => parse(opened.keys, opened.constants));
}

/** What must hold before the rest of a study can be judged: its shape, format, sections and constants. */
function open(data: unknown) {
  if (!isRecord(data)) {
    const found = data === null || data === undefined ? 'this study is empty' : 'this is not a study';
    const message = `${found}; a study has the keys time, states, controls and minimize, or an aircraft or glider section`;
    throw new InputError({ path: [], message });
  }
  if (typeof data.format === 'number' && data.format > STUDY_FORMAT) {
    const message = `this version reads format ${STUDY_FORMAT}; a newer Leadline is needed for format ${data.format}`;
    throw new InputError({ path: ['format'], message });
  }
  // A section whose lines are all commented out reads as null.
  const keys = Object.fromEntries(Object.entries(data).filter(([, value]) => value !== null));
  const constants = evaluateConstants(validate(SCHEMA.shape.constants, keys.constants, ['constants']));

  const known = [...Object.keys(SCHEMA.shape), ...TEMPLATES];
  const unknown = Object.keys(keys).filter((key) => !known.includes(key));
  if (unknown.length > 0) {
    throw new InputError(
      unknown.slice(0, 20).map((key) => ({ path: [key], message: unknownName('key', key, known) })),
    );
  }
  return { keys, constants };
}
