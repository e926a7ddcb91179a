import { inputLabel } from '../../shared/figures/words';
import { isRecord, own } from '../../shared/records';
import { inputsOf } from './campaign';
import { automatic, type FieldSpec, type GridSpec, type PanelSpec, type StudyView } from './field';

function feedbackWeights(view: StudyView, price: number | undefined): GridSpec {
  const rowOf = (kind: 'states' | 'controls') => (name: string) => {
    const scale = automatic(own(view.planned?.plan.scales, name));
    const fields: FieldSpec[] = [
      {
        path: [kind, name, 'scale'],
        label: 'Scale',
        placeholder: scale,
        keep: view.template ? 0 : 2,
        hint: 'The size that counts as 1 in the tracking error and the feedback effort.',
      },
      {
        path: ['tracking', 'lqr', kind, name],
        label: 'Weight',
        placeholder: kind === 'states' ? '1' : automatic(price),
      },
      ...(kind === 'states'
        ? [{ path: ['tracking', 'lqr', 'final', name], label: 'Weight at the end', placeholder: '0' }]
        : []),
    ];
    return { name, path: ['tracking', 'lqr', kind, name], fields };
  };
  return {
    title: 'Feedback weights',
    hint: 'Of the LQR, on scaled variables.',
    path: ['tracking', 'lqr'],
    rows: [...view.states.map(rowOf('states')), ...view.controls.map(rowOf('controls'))],
  };
}

function sensitivityGrid(view: StudyView): GridSpec {
  const used = Object.values(view.designed?.sensitivities ?? {});
  const rows = [...inputsOf(view)].map(([input, unit]) => {
    const path = ['sensitivity', 'grid', input];
    const axis = used.map(({ inputs, axes }) => axes[inputs.indexOf(input)]).find(Boolean);
    const field = (key: string, label: string, value?: number): FieldSpec => ({
      path: [...path, key],
      label,
      placeholder: automatic(value),
    });
    const fields = [
      { ...field('from', 'From', axis?.values[0]), unit },
      { ...field('to', 'To', axis?.values.at(-1)), unit },
      field('count', 'Count', axis?.values.length),
      { ...field('width', 'Width', axis?.width), unit },
    ];
    return { name: `Grid in ${inputLabel(input)}`, path, fields };
  });
  return {
    title: 'Sensitivity grid',
    hint: 'Where the model is perturbed.',
    path: ['sensitivity', 'grid'],
    rows,
  };
}

function reachFields(view: StudyView): FieldSpec[] {
  const [path, hint] = [['design', 'length'], 'How far from a test point its result still says something.'];
  if (view.get(path) !== undefined && !isRecord(view.get(path)))
    return [{ path, label: 'Reach of a test', hint }];
  const isPaper = view.get(['design', 'criterion']) === 'hdsa' || view.get(['design', 'update']) === 'rbf';
  return [...inputsOf(view)].map(([input, unit]) => ({
    path: [...path, input],
    label: `Reach in ${inputLabel(input)}`,
    unit,
    // The layered model has no one reach unless it is given one.
    placeholder: isPaper ? automatic(own(view.designed?.design?.lengths, input)) : 'many scales',
    hint,
  }));
}

/** What most studies leave alone. */
export function settingFields(view: StudyView) {
  const price = view.designed?.tracking?.controlWeight;
  const planner = (key: string, label: string, unit?: string): FieldSpec => ({
    path: ['plan', key],
    label,
    unit,
    placeholder: automatic(own(view.outline?.planner, key)),
  });
  const panels: PanelSpec[] = [
    {
      title: 'Feedback and design',
      fields: [
        {
          path: ['tracking', 'controlWeight'],
          label: 'Price of feedback',
          placeholder: automatic(price),
          hint: 'Higher makes the controller gentler, and lets it stray further from the plan.',
        },
        {
          path: ['tracking', 'clip'],
          label: 'Controls in flight',
          choices: { '': 'Not clipped', true: 'Clipped at bounds' },
        },
        {
          path: ['design', 'outliers'],
          label: 'Outliers',
          choices: { 'exclude-wild': 'Leave out wild ones', exclude: 'Leave out all', keep: 'Keep all' },
        },
        ...reachFields(view),
        {
          path: ['design', 'timeLimit'],
          label: 'Time for a proof',
          unit: 's',
          placeholder: 'a moment',
          hint: 'How long the design may spend closing its optimality gap.',
        },
      ],
    },
    {
      title: 'Planner',
      path: ['plan'],
      fields: [
        planner('tolerance', 'Tolerance'),
        planner('intervals', 'First intervals'),
        planner('maxNodes', 'Most nodes'),
        planner('maxIterations', 'Most iterations'),
        planner('timeLimit', 'Time to plan', 's'),
      ],
    },
  ];
  const notes: PanelSpec = {
    title: 'Notes',
    across: 2,
    fields: [
      { path: ['description'], label: 'Description, for the report', notation: 'words' },
      {
        path: ['illustrative'],
        label: 'What is made up, if anything: shown with every result',
        notation: 'words',
      },
    ],
  };
  return { panels, notes, grids: [feedbackWeights(view, price), sensitivityGrid(view)] };
}
