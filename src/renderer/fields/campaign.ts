import { inputLabel, number } from '../../shared/figures/words';
import { extent } from '../../shared/numbers';
import type { KeyPath } from '../../shared/problems';
import { own } from '../../shared/records';
import { DEFAULT_NOISE } from '../../shared/study/campaign';
import { DEFAULT_PROBABILITY } from '../../shared/study/problem';
import { templateTools } from './aircraft';
import { relations, unitOf } from './equations';
import { automatic, type FieldSpec, type RowsSpec, type StudyView } from './field';
import { NOTATIONS } from './notation';
import { TEMPLATE_UNITS } from './quantities';

/** What one facility sells, or what `design` says for them all. */
export interface Offer {
  name: string;
  path: KeyPath;
  main: FieldSpec[];
  more: FieldSpec[];
}

/** Every input of a coefficient, with its unit. */
export function inputsOf(view: StudyView): Map<string, string | undefined> {
  const names = view.coefficients.flatMap(({ inputs }) => inputs);
  const unit = (name: string) =>
    view.template && ['alpha', 'beta', 'elevator'].includes(name) ? '°' : unitOf(view, name);
  return new Map(names.map((name) => [name, unit(name)]));
}

/** The values of an input that the last design chose among. */
function offered({ designed }: StudyView, facility: string | null, input: string): string | undefined {
  // A design without facilities chose among what a first one would offer.
  const values = designed?.design?.candidates.flatMap((one) =>
    (one.facility ?? facility) === facility ? (own(one.inputs, input) ?? []) : [],
  );
  if (!values?.length) return undefined;
  const [[min, max], levels] = [extent(values), [...new Set(values)].sort((a, b) => a - b)];
  const step = (max - min) / (levels.length - 1);
  const isEven = levels.every((level, i) => Math.abs(level - min - i * step) <= 1e-6 * step);
  if (levels.length < 3) return levels.map((level) => number(level)).join(', ');
  return `${number(min)} to ${number(max)}${isEven ? ` by ${number(step)}` : ''}`;
}

export function offerOf(view: StudyView, facility: string | null): Offer {
  const at = facility === null ? ['design'] : ['facilities', facility];
  const inputs = inputsOf(view);
  const inForce = (key: string) => view.get([...at, key]) ?? view.get(['design', key]);

  /** A facility takes from `design` whatever it leaves out. */
  function term(
    keys: string | string[],
    label: string,
    otherwise: string,
    more: Partial<FieldSpec> = {},
  ): FieldSpec {
    const inherited = NOTATIONS[more.notation ?? 'value'].write(view.get(['design', keys].flat()));
    const placeholder = (facility !== null && inherited) || otherwise;
    return { path: [at, keys].flat(), label, placeholder, inputs, keep: facility === null ? 0 : 2, ...more };
  }
  function choice(key: string, label: string, none: string, name: (input: string) => string): FieldSpec {
    const inherited = facility === null ? undefined : view.get(['design', key]);
    const choices = Object.fromEntries([...inputs.keys()].map((input) => [input, name(inputLabel(input))]));
    return term(key, label, '', {
      choices: { '': inherited ? `${name(inputLabel(String(inherited)))}, as for all` : none, ...choices },
    });
  }

  const mach = [...inputs.keys()].find((input) => /^(mach|Mach|MACH|Ma|M)$/.test(input));
  const slow = inForce('setupPer') ?? mach;
  const setupPer = choice(
    'setupPer',
    'A set-up for each',
    mach ? automatic('Mach') : 'None',
    (input) => input,
  );
  const isPaper = (view.get(['design', 'update']) ?? view.get(['design', 'criterion']))
    ?.toString()
    .match(/rbf|hdsa/);
  const relative = inForce('noise') ?? DEFAULT_NOISE;
  const floor =
    typeof relative === 'number'
      ? number(100 * Math.min(relative, DEFAULT_NOISE))
      : `up to ${100 * DEFAULT_NOISE}`;
  const isSwept = (inForce('sweep') ?? view.get([...at, 'sweepCost'])) !== undefined;
  const main = [
    ...[...inputs].map(([input, unit]) =>
      term(
        ['candidates', input],
        `${inputLabel(input)} settings`,
        automatic(offered(view, facility, input)),
        {
          notation: 'sweep',
          unit,
          hint: 'Such as “2, 3, 5” or “0 to 12 by 2”. Left empty, they cover the flight.',
        },
      ),
    ),
    choice('sweep', 'Sold as', 'Single points', (input) => `${input} sweeps`),
    ...(isSwept
      ? [term('sweepCost', 'Cost a sweep', '0', { hint: 'On top of the cost of its points.' })]
      : []),
    term('cost', 'Cost a point', '1', { hint: 'A number, or a formula in the inputs.' }),
    term('setupCost', 'Set-up cost', '0', {
      hint: `Paid once for each ${slow ? inputLabel(String(slow)) : 'setting'} that a round uses.`,
    }),
    ...(mach ? [] : [setupPer]),
  ];
  const oneOrEach = 'One standard deviation of a reading: one number, or “CL: 1, CD: 2”.';
  const more = [
    term('noise', 'Noise', '0', {
      unit: '%',
      notation: 'percent',
      hint: oneOrEach,
    }),
    term('absoluteNoise', 'Absolute noise', isPaper ? '0' : `${floor}% of typical`, {
      notation: 'each',
      hint: `${oneOrEach} In the coefficient’s own units.`,
    }),
    term('bias', 'Bias', '0', {
      unit: '%',
      notation: 'percent',
      hint: 'One standard deviation of its own systematic error.',
    }),
    term('repeats', 'Runs of each', '1'),
    ...(facility === null ? [] : [term('measures', 'Measures', 'everything', { notation: 'names' })]),
    ...(mach ? [setupPer] : []),
    term('forbidden', 'Forbidden regions', 'none', {
      notation: 'regions',
      span: 2,
      hint: 'Such as “mach 2, alpha >= 8; mach 5 to 6”.',
    }),
    term('forced', 'Forced points', 'none', {
      notation: 'regions',
      span: 2,
      hint: 'Such as “mach 3, alpha 0; mach 4, alpha 0”.',
    }),
    term('setups', 'Nested set-up costs', 'none', {
      notation: 'pairs',
      hint: 'In place of one set-up cost, and slowest first: “mach: 10, flap: 2”.',
    }),
    term('reads', 'Sums that it reads', 'none', { notation: 'pairs', hint: 'Such as “CMtotal: CM + dCM”.' }),
  ];
  return { name: facility ?? 'Every facility', path: at, main, more };
}

export function budgetFields(view: StudyView): FieldSpec[] {
  const budget = {
    path: ['design', 'budget'],
    label: 'Budget',
    placeholder: automatic(view.designed?.design?.budget),
  };
  const rounds = {
    path: ['design', 'rounds'],
    label: 'Rounds to rehearse',
    placeholder: '1',
    hint: 'Against the truth, each at this budget. Real rounds follow from the results that you import.',
  };
  const hasTruth = view
    .keys(['coefficients'])
    .some((name) => view.get(['coefficients', name, 'truth']) !== undefined);
  return hasTruth || view.get(rounds.path) !== undefined ? [budget, rounds] : [budget];
}

export function requirementFields(view: StudyView) {
  const { field, has, settled } = templateTools(view);
  const [first = 't', second = first] = view.template ? ['x', 'h'] : view.states;
  const rows = (...[title, noun, path, example, hint]: Parameters<typeof relations>): RowsSpec => {
    const spec = relations(title, noun, path, example, hint);
    const columns = spec.columns.map((column) => ({
      ...column,
      inRow: () => ({ unit: view.template && TEMPLATE_UNITS }),
    }));
    // A new row must be a relation that the study can read.
    return { ...spec, columns, starter: `${example.split(' ')[0]} >= 0` };
  };
  const endsAtPoint = has('recovery') || has('missDistance') || settled('missDistance') !== undefined;
  const miss = field(
    'missDistance',
    'Miss distance',
    'm',
    'automatic',
    'How near to its point a flight must end.',
  );
  const isMissDropped = view.keys(['requirements', 'final']).length > 0;
  const names = view.template
    ? 'x (north), y (east), h, v, gamma, psi, mach, qbar and loadFactor'
    : 'any state, control or definition';
  return {
    probability: {
      path: ['requirements', 'probability'],
      label: 'Probability',
      placeholder: String(DEFAULT_PROBABILITY),
      hint: 'The share of flights that must succeed.',
    } satisfies FieldSpec,
    miss:
      view.template && endsAtPoint
        ? { ...miss, ...(isMissDropped && { placeholder: 'as listed' }) }
        : undefined,
    margins: { path: ['plan', 'margins'], label: 'Back the plan off its limits' } satisfies FieldSpec,
    final: rows(
      'Required at the end',
      'end',
      ['requirements', 'final'],
      `${first} >= 100`,
      'They judge the flights, and do not constrain the plan.',
    ),
    path: rows(
      'Required all the way',
      'rule',
      ['requirements', 'path'],
      `${second} >= 100`,
      `They may use ${names}.`,
    ),
  };
}
