import { inputLabel } from '../../shared/figures/words';
import type { KeyPath } from '../../shared/problems';
import { flightFields, templateTools, vehicleFields, zoneRows } from './aircraft';
import { budgetFields, offerOf, requirementFields } from './campaign';
import { equationPanels, equationRows, phaseRows } from './equations';
import { errorGrid } from './errors';
import {
  cellOf,
  type FieldSpec,
  type GridSpec,
  type PanelSpec,
  type RowsSpec,
  type StudyView,
} from './field';
import { segmentTable } from './segments';
import { settingFields } from './settings';

/** A field, or a group of them, by the name that the screen gives it. */
export interface Place {
  path: KeyPath;
  name: string;
  field?: FieldSpec;
}

export const isWithin = (path: KeyPath, outer: KeyPath) =>
  outer.length <= path.length && outer.every((key, i) => String(key) === String(path[i]));

/** `or speed` reads well only beside its neighbour. */
const alone = (label: string) => label.replace(/^or (.)/, (_, first: string) => first.toUpperCase());

const fieldsOf = (owner: string, fields: (FieldSpec | undefined)[]): Place[] =>
  fields.flatMap((field) =>
    field ? { path: field.path, name: [owner, alone(field.label)].filter(Boolean).join(': '), field } : [],
  );

const rowOf = ({
  name,
  path,
  fields,
}: {
  name: string;
  path: KeyPath;
  fields: (FieldSpec | undefined)[];
}) => [...fieldsOf(name, fields), { name, path }];

const ofGrid = ({ title, path, rows }: GridSpec) => [...rows.flatMap(rowOf), { name: title, path }];

/** `named` puts the panel's title before labels that other panels have too. */
const ofPanel = ({ title, path, fields }: PanelSpec, named = false): Place[] => [
  ...fieldsOf(named ? title : '', fields),
  ...(path ? [{ name: title, path }] : []),
];

function ofRows(view: StudyView, rows: RowsSpec): Place[] {
  const named = view.keys(rows.path).map((name) => ({
    name,
    path: [...rows.path, name],
    fields: rows.columns.map((column) => cellOf(rows, name, column)),
  }));
  return ofGrid({ ...rows, rows: named });
}

function templatePlaces(view: StudyView): Place[] {
  const { pathOf } = templateTools(view);
  const { limits, ...ends } = flightFields(view);
  const segments = segmentTable(view);
  const file = (path: KeyPath, label: string) => fieldsOf('', [{ path, label, tabular: true }]);
  return [
    ...[...Object.values(vehicleFields(view)), limits].flatMap((panel) => ofPanel(panel)),
    ...Object.values(ends).flatMap((panel) => ofPanel(panel, true)),
    ...['alpha', 'beta', 'elevator', 'bank', 'throttle'].map((name) => ({
      path: pathOf('limits', name),
      name: `Limits on ${inputLabel(name)}`,
    })),
    ...file(pathOf('aero'), 'Aerodynamic table'),
    ...view
      .keys(['coefficients'])
      .filter((name) => view.get(['coefficients', name, 'nominal', 'table']))
      .flatMap((name) => file(['coefficients', name, 'nominal'], `Table of ${name}`)),
    ...ofRows(view, zoneRows(view)),
    ...ofGrid({
      title: 'Segments',
      path: segments.path,
      rows: segments.rows.flatMap(({ name, path, cells, waypoints }) => [
        {
          name,
          path,
          fields: [{ path: [...path, 'kind'], label: 'Kind' }, ...cells.flatMap((cell) => cell ?? [])],
        },
        ...waypoints,
      ]),
    }),
    { path: pathOf(), name: 'Vehicle' },
  ];
}

function equationPlaces(view: StudyView): Place[] {
  const { variables, others } = equationRows(view);
  const phases = view.list(['phases']).flatMap((_, i) => {
    const [name, path] = [`Phase ${i + 1}`, ['phases', i]];
    const own = ['Name', 'Duration'].map((label) => ({ path: [...path, label.toLowerCase()], label }));
    const inner = phaseRows(view, i).flatMap((rows) => ofRows(view, rows));
    return [
      ...rowOf({ name, path, fields: own }),
      ...inner.map((one) => ({ ...one, name: `${name}, ${one.name}` })),
    ];
  });
  return [
    ...[...Object.values<RowsSpec>(variables), ...others].flatMap((rows) => ofRows(view, rows)),
    ...Object.values(equationPanels(view)).flatMap((panel) => ofPanel(panel)),
    ...phases,
    { path: ['phases'], name: 'Phases' },
  ];
}

/** Everything in the forms of this study. */
export function placesOf(view: StudyView): Place[] {
  const { panels, notes, grids } = settingFields(view);
  const { probability, miss, margins, final, path } = requirementFields(view);
  const offers = [...view.keys(['facilities']), null].map((facility) => offerOf(view, facility));
  return [
    ...(view.template ? templatePlaces(view) : equationPlaces(view)),
    ...[errorGrid(view), ...grids].flatMap(ofGrid),
    ...[...panels, notes].flatMap((panel) => ofPanel(panel)),
    ...offers.flatMap((offer) => rowOf({ ...offer, fields: [...offer.main, ...offer.more] })),
    ...fieldsOf('', [...budgetFields(view), probability, miss, margins]),
    ...[final, path].flatMap((rows) => ofRows(view, rows)),
    { path: ['facilities'], name: 'Test facilities' },
    { path: ['design', 'length'], name: 'Reach of a test' },
  ];
}

/** The field that holds a key, or else the group that the key stands for. Undefined if only the study file has it. */
export function placeOf(places: readonly Place[], path: KeyPath): Place | undefined {
  if (path.length === 0) return undefined;
  const holders = places.filter((place) => place.field && isWithin(path, place.path));
  const [field] = holders.toSorted((a, b) => b.path.length - a.path.length);
  if (field) return field;
  const exact = places.find((place) => place.path.length === path.length && isWithin(path, place.path));
  const inner = exact ?? places.find((place) => isWithin(place.path, path));
  const groups = places.filter((place) => !place.field && isWithin(path, place.path));
  return exact ?? (inner && (groups.toSorted((a, b) => b.path.length - a.path.length).at(0) ?? inner));
}
