import { InputError } from '../../../shared/problems';
import type { Study } from '../../../shared/study/schema';
import { quantitiesOf } from '../../../solver/campaign/reads';
import { excerpt } from '../tables/cells/wording';
import { findColumn, requireColumn } from '../tables/columns/naming';
import { columnNamed, newColumn, rowCountOf, type Part, type RawColumn } from '../tables/columns/part';
import { isAngle, isConfiguration, tidyUnit } from '../tables/columns/vocabulary';
import { addForces } from '../tables/table/forces';
import { fillDown, holeMarkers, holesIn } from '../tables/table/holes';
import { findHysteresis, keepBranch } from '../tables/table/hysteresis';
import { keepWhere } from '../tables/table/slicing';
import type { SheetEntry } from './entries';
import { BY_ALIAS, distanceOf, holdsResults, matchColumns, unitFactor, type Wanted } from './headings';
import { ownHeading } from './run-matrix';

/** What data systems write for a value that they do not have. */
const MISSING_CODE = /^-9{3,}(\.9+)?$/;
const RUN_HEADING = /^(?:run|polar|sweep)[\s_.]*(?:no\.?|nr\.?|num|number|id|#|of point)?$/i;
const FRAMES = { wind: ['CL', 'CD'], body: ['CN', 'CA', 'CZ', 'CX'] };

/** One part of a file, as the study sees it. */
export interface ResultColumns {
  part: Part;
  /** By the study's names, and in its units. */
  columns: Map<string, RawColumn>;
  /** Those that the study has no use for. */
  others: RawColumn[];
  facility?: RawColumn;
  run?: RawColumn;
  /** Each row's line in the file, or else its position in the part. */
  places: RawColumn;
}

/** Whether a part gives a coefficient with all its inputs, perhaps once its forces are turned into the study's axes. */
export function isUsable(part: Part, study: Study, wanted: Wanted[], entry: SheetEntry): boolean {
  const supplied = Object.keys(entry.fix ?? {}).map((name) => newColumn(name, new Float64Array()));
  const turned = framesToAdd(part.columns, wanted).flatMap((frame) =>
    FRAMES[frame].map((name) => newColumn(name, new Float64Array())),
  );
  return holdsResults(study, matchColumns([...part.columns, ...supplied, ...turned], wanted).columns);
}

/** Applies the entry's options to a part, and finds the study's inputs and coefficients in it. */
export function resultColumns(
  part: Part,
  study: Study,
  wanted: Wanted[],
  entry: SheetEntry,
): ResultColumns | undefined {
  const rowCount = rowCountOf(part.columns);
  const places = newColumn('', part.lines ?? new Float64Array(rowCount).map((_, row) => row + 1));
  const ignored = new Set(entry.ignore?.map((key) => findColumn(part.columns, key)));
  const all = (part.columns = part.columns.filter((column) => !ignored.has(column)));
  for (const [name, value] of Object.entries(entry.fix ?? {}))
    if (!findColumn(all, name)) all.push(newColumn(name, new Float64Array(rowCount).fill(value)));

  const matched = matchColumns(all, wanted).columns;
  const needsThroughout = (name: string, { values }: RawColumn) =>
    holesIn(values) > 1 &&
    [...quantitiesOf(study)].every(([other, { inputs }]) => !matched.has(other) || inputs.includes(name));
  const settings = all.filter(
    (column) => isConfiguration(column.name) && ![...matched.values()].includes(column),
  );
  fillDown(
    [
      ...[...matched].filter(([name, column]) => needsThroughout(name, column)).map(([, column]) => column),
      ...settings,
    ],
    part.warnings,
  );
  for (const [key, value] of Object.entries({ ...entry.fix, ...entry.where })) {
    const column = requireColumn(all, key, 'where');
    if (!keepWhere([...all, places], column, String(value), false)) return undefined;
  }
  for (const column of all) clearMarkers(column, entry, [...matched.values()].includes(column));
  for (const column of new Set(entry.negate?.map((key) => requireColumn(all, key, 'negate'))))
    column.values = column.values.map((value) => 0 - value);
  for (const column of all) if (isAngle(column.name)) column.unit ??= entry.angles;

  const angles = () => all.filter(({ name }) => isAngle(name)).map((column) => inDegrees(column, wanted));
  for (const frame of framesToAdd(all, wanted)) turnForces(all, angles(), frame, part);
  const { columns, ambiguous } = matchColumns(all, wanted);
  if (ambiguous.length > 0)
    throw new InputError(`two columns could be ${ambiguous[0]}; rename or remove one`);
  const used = new Set(columns.values());
  const others = all.filter((column) => !used.has(column));
  const inputs = [...columns].filter(([name]) => !quantitiesOf(study).has(name)).map(([, column]) => column);
  const results = [...used].filter((column) => !inputs.includes(column));
  const axes = () => [
    ...angles(),
    ...[...inputs, ...settings].filter(({ name, texts }) => !isAngle(name) && !texts),
  ];
  if (entry.branch) keepBranch([...all, places], axes(), entry.branch);

  for (const one of wanted) {
    const column = columns.get(one.name);
    if (!column) continue;
    const factor = unitFactor(one.name, column.unit, one.unit);
    columns.set(one.name, {
      ...column,
      values: factor === 1 ? column.values : column.values.map((value) => value * factor),
    });
    if (/^C[LN]$/.test(one.name) && /^C[ln]\b/.test(column.heading))
      part.warnings.push(
        `column ${excerpt(column.heading)} was read as the force ${one.name}. If it is a moment, rename it.`,
      );
    else if (distanceOf(column, one) === BY_ALIAS)
      part.warnings.push(
        `column ${excerpt(column.heading)} was read as ${one.name}, as in the study's table. If it is not, set the option "ignore".`,
      );
  }
  const facilityHeading = ownHeading(
    'facility',
    wanted.map(({ name }) => name),
  );
  // Our run matrix for CAPE gives the facility as its config.
  const namesFacilities = ({ name, texts }: RawColumn) =>
    name === 'config' && texts?.every((text) => study.facilities.has(text ?? ''));
  const facility =
    others.find(({ name }) => name.toLowerCase() === facilityHeading) ?? others.find(namesFacilities);
  // Two facilities may disagree for other reasons.
  const hysteresis = new Set(facility?.texts).size > 1 ? undefined : findHysteresis(axes(), results);
  if (hysteresis) part.warnings.push(hysteresis);
  return { part, columns, others, facility, run: others.find(({ name }) => RUN_HEADING.test(name)), places };
}

/** A number that marks a hole is kept as text, to be reported with its line. */
function clearMarkers(column: RawColumn, { missing }: SheetEntry, isMatched: boolean): void {
  if (!isMatched && !Object.values(FRAMES).flat().includes(column.name)) return;
  const markers = holeMarkers(column.name, column.values, missing);
  column.values.forEach((value, row) => {
    if (!markers.has(value) && (missing || !(value <= -999) || !MISSING_CODE.test(String(value)))) return;
    column.values[row] = NaN;
    (column.texts ??= Array<undefined>(column.values.length).fill(undefined))[row] = String(value);
  });
}

function inDegrees(column: RawColumn, wanted: Wanted[]): RawColumn {
  const unit = column.unit ?? tidyUnit(wanted.find((one) => distanceOf(column, one) < Infinity)?.unit);
  const factor = unit === 'rad' || unit === 'mrad' ? unitFactor(column.name, unit, 'deg') : 1;
  return { ...column, values: column.values.map((value) => value * factor) };
}

/** The axes in which the study wants a force that the sheet gives only in others. */
function framesToAdd(columns: RawColumn[], wanted: Wanted[]): (keyof typeof FRAMES)[] {
  const has = (...names: string[]) =>
    names.some((name) => columnNamed(columns, name)?.values.some(Number.isFinite));
  const matched = matchColumns(columns, wanted).columns;
  const lacks = (names: string[]) =>
    wanted.some(
      ({ name, meaning }) =>
        names.includes(meaning) && !has(meaning) && !matched.get(name)?.values.some(Number.isFinite),
    );
  const inBodyAxes = has('CN', 'CZ') && has('CA', 'CX');
  return [
    ...(lacks(FRAMES.wind) && inBodyAxes && has('alpha') ? ['wind' as const] : []),
    ...(lacks(FRAMES.body) && (inBodyAxes || (has('CL') && has('CD') && has('alpha')))
      ? ['body' as const]
      : []),
  ];
}

function turnForces(all: RawColumn[], angles: RawColumn[], frame: keyof typeof FRAMES, part: Part): void {
  // A run matrix comes back with our own columns still empty.
  const isEmpty = ({ name, values }: RawColumn) =>
    FRAMES[frame].includes(name) && holesIn(values) === values.length;
  all.splice(0, all.length, ...all.filter((column) => !isEmpty(column)));
  addForces(angles, all, frame, { notes: part.warnings, warnings: part.warnings });
  for (const [name, opposite] of frame === 'body'
    ? [
        ['CZ', 'CN'],
        ['CX', 'CA'],
      ]
    : []) {
    const values = columnNamed(all, opposite)?.values.map((value) => 0 - value);
    if (values && !columnNamed(all, name)) all.push(newColumn(name, values));
  }
}
