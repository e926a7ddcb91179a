import type { KeyPath } from '../../shared/problems';
import { isRecord, own } from '../../shared/records';
import {
  automatic,
  type ColumnSpec,
  type FieldSpec,
  type PanelSpec,
  type RowsSpec,
  type StudyView,
} from './field';

export const FINAL_TIME = ['time', 'final'];

const UNIT: ColumnSpec = { path: ['unit'], label: 'Unit', notation: 'words' };
const GUESS: ColumnSpec = {
  path: ['guess'],
  label: 'Guess',
  placeholder: 'from its ends',
  hint: 'Where the planner starts. Left empty, it goes by the known ends and bounds.',
  grow: 1.4,
};
const RATE_LIMIT: ColumnSpec = { path: ['rate'], label: 'Rate limit', placeholder: 'none' };

const single = (label: string, placeholder?: string): ColumnSpec[] => [
  { path: [], label, placeholder, grow: 3.5 },
];

export const relations = (
  title: string,
  noun: string,
  path: KeyPath,
  example: string,
  hint?: string,
): RowsSpec => ({
  title,
  hint,
  noun,
  path,
  columns: [{ ...single('Relation', `such as ${example}`)[0], notation: 'relation' }],
  starter: '',
});

export const unitOf = (view: StudyView, name: string) =>
  ['states', 'controls', 'parameters']
    .map((kind) => view.get([kind, name, 'unit'])?.toString())
    .find(Boolean);

/** Columns that are in each row's own unit. */
function variableColumns(view: StudyView) {
  const inUnit = (column: ColumnSpec): ColumnSpec => ({
    ...column,
    inRow: (name) => ({ unit: unitOf(view, name) }),
  });
  return {
    inUnit,
    limits: [inUnit({ path: ['min'], label: 'Min' }), inUnit({ path: ['max'], label: 'Max' })],
    guess: inUnit(GUESS),
  };
}

export const senseOf = (view: StudyView): string =>
  view.keys([]).includes('maximize') ? 'maximize' : 'minimize';

export function equationPanels(view: StudyView): Record<'duration' | 'objective', PanelSpec> {
  const [hasPhases, final] = [view.list(['phases']).length > 0, view.get(FINAL_TIME)];
  const duration: FieldSpec[] = isRecord(final)
    ? [
        { path: [...FINAL_TIME, 'min'], label: 'At least' },
        { path: [...FINAL_TIME, 'max'], label: 'At most' },
        { path: [...FINAL_TIME, 'guess'], label: 'First guess' },
      ]
    : [{ path: FINAL_TIME, label: 'Final time' }];
  const sense = senseOf(view);
  return {
    duration: {
      title: 'Duration',
      hint: hasPhases ? 'The phases set it.' : undefined,
      path: ['time'],
      fields: [
        ...(hasPhases && final === undefined ? [] : duration).map((field) => ({
          ...field,
          unit: view.get(['time', 'unit'])?.toString(),
        })),
        { path: ['time', 'unit'], label: 'Unit of time', notation: 'words' },
      ],
    },
    objective: {
      title: 'Objective',
      path: [sense],
      across: 2,
      fields: [
        { path: [sense, 'final'], label: 'At the end', placeholder: 'such as x', keep: 1 },
        { path: [sense, 'integral'], label: 'Plus the integral of', placeholder: 'such as u^2', keep: 1 },
      ],
    },
  };
}

export function equationRows(view: StudyView) {
  const { inUnit, limits, guess } = variableColumns(view);
  const end = (key: string, label: string, sample: number): ColumnSpec => ({
    path: [key],
    label,
    grow: 1.3,
    inRow: (name) => ({
      unit: unitOf(view, name),
      placeholder: automatic(own(view.planned?.plan.states, name)?.at(sample), 'free'),
    }),
  });
  const variables = {
    states: {
      title: 'States',
      noun: 'state',
      path: ['states'],
      columns: [
        { path: ['rate'], label: 'Rate of change', grow: 5 },
        end('initial', 'Initial', 0),
        end('final', 'Final', -1),
        ...limits,
        UNIT,
        guess,
      ],
      starter: { rate: 0, initial: 0 },
    },
    coefficients: {
      title: 'Uncertain coefficients',
      hint: 'What a test can measure.',
      noun: 'coefficient',
      path: ['coefficients'],
      columns: [
        { path: ['inputs'], label: 'Inputs', notation: 'names', grow: 1.6 },
        {
          path: ['nominal'],
          label: 'Today’s model',
          hint: 'A formula in its inputs, or a table.',
          tabular: true,
          grow: 7,
        },
      ],
      starter: { inputs: view.keys(['states']).slice(0, 1), nominal: 1 },
    },
    controls: {
      title: 'Controls',
      noun: 'control',
      path: ['controls'],
      columns: [...limits, RATE_LIMIT, UNIT, guess],
      starter: { min: -1, max: 1 },
    },
    parameters: {
      title: 'Parameters',
      hint: 'Numbers that the planner chooses.',
      noun: 'parameter',
      path: ['parameters'],
      columns: [...limits, UNIT, inUnit({ ...GUESS, placeholder: 'from its bounds' })],
      starter: { min: 0, max: 1 },
    },
  } satisfies Record<string, RowsSpec>;
  const others: RowsSpec[] = [
    relations('Limits along the flight', 'limit', ['constraints', 'path'], 'q <= 70', 'Such as q <= 70.'),
    relations(
      'Conditions at the end',
      'condition',
      ['constraints', 'final'],
      'v == 0',
      'Such as v == 0, or v == initial(v).',
    ),
    relations(
      'Conditions at the start',
      'start',
      ['constraints', 'initial'],
      'u == 0',
      'Such as x^2 + y^2 == 1.',
    ),
    relations(
      'Limits on integrals',
      'total',
      ['constraints', 'integral'],
      'u^2 <= 5',
      'Such as heatFlux <= 4e7, over the whole flight.',
    ),
    {
      title: 'Constants',
      hint: 'Named numbers.',
      noun: 'constant',
      path: ['constants'],
      columns: single('Value'),
      starter: 1,
    },
    {
      title: 'Definitions',
      hint: 'Named formulas, or { table, inputs } for known data.',
      noun: 'definition',
      path: ['define'],
      columns: single('Formula'),
      starter: 0,
    },
  ];
  return { variables, others };
}

/** What one phase may change. */
export function phaseRows(view: StudyView, phase: number): RowsSpec[] {
  const { limits, guess } = variableColumns(view);
  const within = (...keys: string[]) => ['phases', phase, ...keys];
  const [states, controls] = [view.keys(['states']), view.keys(['controls'])];
  const jumps: RowsSpec = {
    title: 'Jumps at its end',
    noun: 'jump',
    path: within('jump'),
    columns: single('New value', 'such as m - 500'),
    starter: '',
    among: states,
  };
  return [
    {
      title: 'Its constants',
      noun: 'value',
      path: within('constants'),
      columns: single('Value'),
      starter: 0,
    },
    {
      title: 'Its definitions',
      noun: 'formula',
      path: within('define'),
      columns: single('Formula'),
      starter: 0,
    },
    {
      title: 'Its states',
      noun: 'variable',
      path: within('states'),
      columns: [
        { path: ['rate'], label: 'Rate of change', placeholder: 'unchanged', grow: 3 },
        ...limits,
        guess,
      ],
      starter: {},
      among: states,
    },
    {
      title: 'Its controls',
      noun: 'input',
      path: within('controls'),
      columns: [...limits, RATE_LIMIT, guess],
      starter: {},
      among: controls,
    },
    relations('Limits along it', 'bound', within('constraints', 'path'), 'q <= 70'),
    relations('Conditions at its end', 'event', within('constraints', 'final'), 'v == 0'),
    ...(phase < view.list(['phases']).length - 1 || view.get(jumps.path) ? [jumps] : []),
  ];
}
