import { InputError } from '../../shared/problems';
import { own } from '../../shared/records';
import type { Study } from '../../shared/study/schema';
import { unknownName } from '../../shared/suggest';
import { axisFactor, axisFor, findCoefficient } from '../../shared/table-samples';
import { sortedPoints, type Point } from '../../solver/database/breakpoints';
import type { OriginalTable, TableAxis } from '../../solver/database/updated-table';
import type { Surface } from '../../solver/surrogate/surface';
import { isAngle, standardName, tidyUnit } from '../formats/tables/columns/vocabulary';
import { storedFiles, type LoadedStudy } from './load';
import { StudyTables } from './tables';

/** One coefficient, with the rows that its table gives it. */
interface Member {
  index: number;
  name: string;
  file?: string;
  /** Those of its inputs, in their order, and then any that its table has at one value. */
  axes: TableAxis[];
  inputCount: number;
  rows: Point[];
  /** By row, whether the table has a value for it. */
  filled: boolean[];
  fixed: Record<string, number>;
  /** Where it is held at one sideslip: its table's fit over its inputs and then beta. */
  withSideslip?: Surface;
}

/** Coefficients that are exported together. */
export interface TableGroup {
  name: string;
  members: Member[];
}

const unitOf = (study: Study, name: string) =>
  (study.states.get(name) ?? study.controls.get(name) ?? study.parameters.get(name))?.unit;

/** An input that no table gives: in the study's unit, but for alpha and beta, which tables have in degrees. */
function ownAxis(study: Study, name: string): TableAxis {
  const given = unitOf(study, name);
  const unit = isAngle(standardName(name) ?? '') && tidyUnit(given) === 'rad' ? 'deg' : tidyUnit(given);
  return { name, unit, input: { name, factor: axisFactor({ unit }, { unit: given }) } };
}

async function membersOf({ study, files }: LoadedStudy): Promise<Member[]> {
  const tables = new StudyTables(storedFiles(files));
  const members: Member[] = [];
  for (const [index, [name, { inputs, nominal }]] of [...study.coefficients].entries()) {
    const member = {
      index,
      name,
      inputCount: inputs.length,
      axes: inputs.map((input) => ownAxis(study, input)),
      fixed: {},
    };
    if (typeof nominal === 'string') {
      members.push({ ...member, rows: [], filled: [] });
      continue;
    }
    const table = await tables.table(
      nominal,
      inputs.map((input) => own(nominal.map, input) ?? input),
      ['coefficients', name, 'nominal'],
    );
    const used = inputs.map((input) => axisFor(table, input, nominal.map));
    const columns = [...used, ...table.axes.filter((axis) => !used.includes(axis))];
    const axes = columns.map((column, i): TableAxis => {
      const input = inputs.at(i);
      if (!column) return member.axes[i];
      const unit = input && unitOf(study, input);
      return {
        name: column.name,
        unit: column.unit ?? (tidyUnit(unit) === 'rad' ? undefined : tidyUnit(unit)),
        input: input === undefined ? undefined : { name: input, factor: axisFactor(column, { unit }) },
      };
    });
    const { values } = findCoefficient(table, nominal.column ?? name);
    const rows = Array.from(values, (_, row) => columns.map((column) => column?.values[row] ?? NaN));
    members.push({
      ...member,
      file: nominal.table,
      axes,
      rows,
      filled: Array.from(values, Number.isFinite),
      fixed: nominal.fix ?? {},
    });
    const { beta, ...fix } = nominal.fix ?? {};
    const hasSideslip = [...study.coefficients.values()].some((other) => other.inputs.includes('beta'));
    if (beta === undefined || !hasSideslip || inputs.includes('beta')) continue;
    const wider = [...inputs.map((input) => ({ name: input, unit: unitOf(study, input) })), { name: 'beta' }];
    const request = { column: nominal.column ?? name, inputs: wider, map: nominal.map };
    members[index].withSideslip = await tables.surface({ ...nominal, fix }, request, [
      'coefficients',
      name,
      'nominal',
    ]);
  }
  return members;
}

const inputsOf = (members: Member[]) =>
  new Set(members.flatMap(({ axes }) => axes.flatMap(({ input }) => input?.name ?? [])));

/** One group for each file. A formula joins the first group that has all its inputs, or else starts its own. */
export async function tableGroups(loaded: LoadedStudy): Promise<TableGroup[]> {
  const members = await membersOf(loaded);
  const groups: TableGroup[] = [];
  const rank = ({ file, inputCount }: Member) => (file === undefined ? inputCount : Infinity);
  for (const member of members.toSorted((a, b) => (rank(a) === rank(b) ? 0 : rank(b) - rank(a)))) {
    const suits = ({ name, members: others }: TableGroup) =>
      member.file === undefined
        ? [...inputsOf([member])].every((input) => inputsOf(others).has(input))
        : name === member.file && others.every((other) => agree(member, other));
    const group = groups.find(suits);
    if (group) group.members.push(member);
    else
      groups.push({
        name:
          member.file === undefined || groups.some(({ name }) => name === member.file)
            ? member.name
            : member.file,
        members: [member],
      });
  }
  for (const group of groups) group.members.sort((a, b) => a.index - b.index);
  // Lift and drag often come as two files on one grid.
  const grids = new Set(groups.map(({ members: [first] }) => JSON.stringify([first.axes, first.rows])));
  return groups.length > 1 && grids.size === 1
    ? [{ name: groups.map(({ name }) => name).join(' + '), members }]
    : groups;
}

/** One file may serve twice, with an axis giving another input each time, as for a left and a right aileron. */
const agree = (a: Member, b: Member) =>
  a.axes.every((axis) =>
    b.axes.every(
      ({ name, input }) => !input || !axis.input || (name === axis.name) === (input.name === axis.input.name),
    ),
  );

/** The group that `wanted` names: by its file, with or without the folder and the extension, or by a coefficient. */
export function chooseGroup(groups: TableGroup[], wanted: string | undefined): TableGroup {
  if (groups.length === 0)
    throw new InputError('this study has no coefficients, so there is no table to export');
  const describe = ({ name, members }: TableGroup) =>
    `${name} (${members.map((member) => member.name).join(', ')})`;
  if (wanted === undefined) {
    if (groups.length === 1) return groups[0];
    throw new InputError(
      `the study has several tables: ${groups.map(describe).join('; ')}. Choose one with --table, by its file or a coefficient`,
    );
  }
  const base = (path = '') => path.replace(/^.*[\\/]/, '');
  const tests = [
    ({ name }: TableGroup) => name === wanted,
    ...[
      (member: Member) => member.name,
      ({ file }: Member) => file,
      ({ file }: Member) => base(file),
      ({ file }: Member) => base(file).replace(/\.\w+$/, ''),
    ].map((label) => (group: TableGroup) => group.members.some((member) => label(member) === wanted)),
  ];
  const found = tests.map((test) => groups.filter(test)).find(({ length }) => length === 1);
  if (found) return found[0];
  throw new InputError(
    unknownName(
      'table',
      wanted,
      new Set(groups.flatMap(({ name, members }) => [name, ...members.map((member) => member.name)])),
    ),
  );
}

/** The group's coefficients on the rows of all their tables together. */
export function originalTable({ name, members }: TableGroup): OriginalTable {
  const axes: TableAxis[] = [];
  const isSame = (a: TableAxis, b: TableAxis) =>
    a.input && b.input ? a.input.name === b.input.name : a.name === b.name;
  const tabulated = members.filter(({ file }) => file !== undefined);
  for (const axis of [...tabulated, ...members].flatMap((member) => member.axes)) {
    const known = axes.find((other) => isSame(axis, other));
    if (known) known.input ??= axis.input;
    else axes.push({ ...axis });
  }
  if (axes.length === 0)
    throw new InputError(`${name} has no inputs, so it makes no table; leadline run shows its updated value`);
  const placed = members.map((member) => {
    const places = member.axes.map((axis) => axes.findIndex((other) => isSame(axis, other)));
    const points = member.rows.map((row) =>
      axes.map((axis, i) => row[places.indexOf(i)] ?? own(member.fixed, axis.name) ?? NaN),
    );
    const inputs = places.slice(0, member.inputCount);
    const held = new Map(
      (points[0] ?? []).flatMap((level, i) =>
        inputs.includes(i) || Number.isNaN(level) ? [] : [[i, level] as const],
      ),
    );
    const filled = new Set(points.filter((_, row) => member.filled[row]).map(String));
    const has = (point: Point) => member.file === undefined || filled.has(String(point));
    const axis = axes.findIndex((one) => one.name === 'beta');
    const increment =
      member.withSideslip && held.has(axis) ? { axis, surface: member.withSideslip } : undefined;
    return { points, coefficient: { index: member.index, axes: inputs, held, increment, has } };
  });
  // An axis that any of the tables lacks is sampled for them all.
  const rows = placed.flatMap(({ points }) => points);
  const isOpen = axes.map((_, i) => rows.length === 0 || rows.some((point) => Number.isNaN(point[i])));
  const closed = sortedPoints(
    (rows.length > 0 ? rows : [axes.map(() => 0)]).map((point) =>
      point.map((level, i) => (isOpen[i] ? 0 : level)),
    ),
  );
  const points = closed.map((point) => point.map((level, i) => (isOpen[i] ? NaN : level)));
  return { name, axes, points, coefficients: placed.map(({ coefficient }) => coefficient) };
}
