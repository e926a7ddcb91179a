import type { KeyPath } from '../../shared/problems';
import { isRecord } from '../../shared/records';
import { DEFAULT_RELATIVE_ERROR } from '../../shared/study/analysis';
import type { TextEdit } from '../../shared/study/edit';
import { ORIGINS, proposedError, type Origin } from '../../shared/study/origins';
import { automatic, type FieldSpec, type GridSpec, type StudyView } from './field';

type Keys = Pick<StudyView, 'get' | 'template'>;

const errorPath = (name: string) => ['coefficients', name, 'error'];

/** A bare number is the relative error. Beside a template it would displace an absolute one that the template supplies. */
function relativePath({ get, template }: Keys, name: string): KeyPath {
  const given = get(errorPath(name));
  const isBare = given === undefined ? !template : !isRecord(given);
  return isBare ? errorPath(name) : [...errorPath(name), 'relative'];
}

/** What must come before an edit to another part of an error, so that a bare number is not lost. */
export function spellOutError({ get }: Pick<Keys, 'get'>, path: KeyPath): TextEdit[] {
  const [parent, given] = [path.slice(0, 3), get(path.slice(0, 3))];
  const isBare = path[0] === 'coefficients' && path[2] === 'error' && given !== undefined && !isRecord(given);
  return isBare && path.length > 3 ? [{ path: parent, value: { relative: given } }] : [];
}

export const UNANSWERED = `Without an answer the error is taken to be ${100 * DEFAULT_RELATIVE_ERROR}%, which real tables often exceed.`;

export const statesError = ({ get, keys }: Pick<StudyView, 'get' | 'keys'>) =>
  keys(['coefficients']).some((name) => get(errorPath(name)) !== undefined);

export const originEdits = (keys: Keys, names: string[], origin: Origin): TextEdit[] =>
  names.map((name) => ({ path: relativePath(keys, name), value: proposedError(origin, name) }));

/** The origin whose proposal these coefficients still have. */
export const originOf = (keys: Keys, names: string[]) =>
  ORIGINS.find(
    (origin) =>
      names.length > 0 &&
      originEdits(keys, names, origin).every(({ path, value }) => keys.get(path) === value),
  );

/** The coefficients that an origin is about: a vehicle's, or those that come from tables. */
export const tabledNames = ({ template, get, coefficients }: Keys & Pick<StudyView, 'coefficients'>) =>
  coefficients
    .map(({ name }) => name)
    .filter((name) => template || get(['coefficients', name, 'nominal', 'table']));

export function errorGrid(view: StudyView): GridSpec {
  // One that the tables no longer give keeps its row, so that it can be emptied.
  const names = new Set([...view.coefficients.map(({ name }) => name), ...view.keys(['coefficients'])]);
  const rows = [...names].map((name) => {
    const path = errorPath(name);
    const isTabulated = (view.get([...path, 'table']) ?? view.get([...path, 'against'])) !== undefined;
    const absolute = view.outline?.coefficients.find((one) => one.name === name)?.absoluteError;
    const fields: FieldSpec[] = [
      {
        path: relativePath(view, name),
        label: 'Relative',
        unit: '%',
        notation: 'percent',
        placeholder: isTabulated ? '0' : automatic(100 * DEFAULT_RELATIVE_ERROR),
      },
      { path: [...path, 'absolute'], label: 'Absolute', placeholder: absolute ? automatic(absolute) : '0' },
      {
        path: [...path, 'against'],
        label: 'Against a second model',
        placeholder: 'none',
        hint: 'A table or a formula. The error has the size of its difference from today’s model.',
        tabular: true,
        span: 2,
      },
      {
        path: [...path, 'table'],
        label: 'From a table of σ',
        hint: 'A table of the standard deviation, such as one that Leadline exported.',
        tabular: true,
        span: 1.6,
      },
      {
        path: [...path, 'weight'],
        label: 'Times',
        placeholder: '1',
        hint: 'A formula in its inputs that multiplies the error.',
      },
      {
        path: ['coefficients', name, 'truth'],
        label: 'Truth, to rehearse against',
        placeholder: 'unknown',
        hint: 'A stand-in for the real vehicle, such as nominal * 1.05. Real studies have none.',
        tabular: true,
        span: 2,
      },
    ];
    return {
      name,
      path: ['coefficients', name],
      fields: fields.map((one) => ({ ...one, keep: view.template ? 0 : 2 })),
    };
  });
  return {
    title: 'Expected error',
    hint: 'Before any test. Each part is one standard deviation, and they add in quadrature.',
    path: ['coefficients'],
    rows,
  };
}
