import { SIGMA_SUFFIX } from '../../../../shared/database';
import type { Part } from './part';
import {
  isAngle,
  isBookkeeping,
  STANDARD_AXES,
  isQualified,
  MEASURED_WORD,
  standardName,
} from './vocabulary';

/** RASAero II's plain CD is the drag at zero alpha on every row, and it has no plain CA. */
export function nameRasAeroColumns({ columns, warnings }: Part): void {
  const headed = (pattern: RegExp) => columns.find(({ heading }) => pattern.test(heading));
  if (!headed(/^CD Power.?Off$/i) || !headed(/^CD Power.?On$/i)) return;
  const plain = headed(/^CD$/i);
  if (plain && !plain.named) Object.assign(plain, { name: 'CD0', named: true });
  const used = ['CD', 'CA'].filter((name) => {
    const column = headed(new RegExp(`^${name} Power.?Off$`, 'i'));
    if (!column || column.named || columns.some((other) => other.named && other.name === name)) return false;
    return Object.assign(column, { name, named: true });
  });

  if (used.length === 0) return;
  warnings.push(
    `RASAero II gives drag with power off and on: ${used.map((name) => `${name} is "${name} Power-Off"`).join(' and ')}. ` +
      'Its plain CD ignores alpha, and is kept as CD0. For powered flight, set the option "rename", as in --rename "CD Power-On=CD".',
  );
}

/** Beside cw (Widerstand), ca is lift (Auftrieb) rather than axial force. */
export function nameGermanColumns({ columns, warnings }: Part): void {
  const [lift, drag] = [/^c_?a$/i, /^c_?w$/i].map((pattern) =>
    columns.find(({ name, named }) => !named && pattern.test(name)),
  );
  if (!lift || !drag || columns.some(({ name }) => /^C[LDN]$/.test(standardName(name) ?? ''))) return;
  warnings.push(
    `${lift.name} and ${drag.name} were taken to be German for CL and CD. If they are not, set the option "rename".`,
  );
  Object.assign(lift, { name: 'CL', named: true });
  Object.assign(drag, { name: 'CD', named: true });
}

/** These headings are VSPAERO's and RASAero II's, which always write degrees. */
export function assumeDegrees({ columns }: Part): void {
  if (!columns.some(({ heading }) => /^(?:Re\/1e6|CD Power-Off)$/i.test(heading))) return;
  for (const column of columns) if (isAngle(column.name)) column.unit ??= 'deg';
}

/** Of `CL (predicted)`, `CL measured` and a plain `CL`, the last that there is becomes CL. */
export function nameMeasuredColumns({ columns }: Part): void {
  const open = columns.filter(({ named }) => !named);
  const bare = (name: string) => name.replace(MEASURED_WORD, '');
  const plain = open.filter((column) => !isQualified(column));
  for (const column of open.filter(isQualified)) {
    const name = standardName(column.name);
    if (name && plain.some((other) => standardName(bare(other.name)) === name))
      Object.assign(column, { name: column.heading, named: true });
  }
  for (const column of plain) {
    const name = bare(column.name);
    if (standardName(name) && !plain.some((other) => other.name === name)) column.name = name;
  }
}

/** A column with a `_sigma` beside it is a result. Where all results have one, and no input is known by name, the rest are the inputs. */
export function markUncertainColumns({ columns }: Part): void {
  const headed = new Map(columns.map((column) => [column.heading, column]));
  const results = columns.flatMap((column) => {
    const sigma = headed.get(column.heading + SIGMA_SUFFIX);
    return sigma && !STANDARD_AXES.includes(column.name) ? [column, sigma] : [];
  });
  const inputs = columns.slice(0, columns.length - results.length);
  if (results.length === 0 || inputs.some((column) => results.includes(column))) return;
  for (const column of results) column.role ??= 'coefficient';
  if (inputs.some(({ name }) => STANDARD_AXES.includes(name) || isBookkeeping(name)) && !isGrid(inputs))
    return;
  for (const column of inputs) if (!column.texts && !isBookkeeping(column.name)) column.role ??= 'axis';
}

const isGrid = (columns: Part['columns']) =>
  columns.reduce((size, { values }) => size * new Set(values).size, 1) === columns[0].values.length;
