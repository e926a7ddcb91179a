import type { KeyPath } from '../../shared/problems';
import { own } from '../../shared/records';
import { DEFAULT_RATES } from '../../shared/study/aircraft';
import { automatic, type FieldSpec, type PanelSpec, type RowsSpec, type StudyView } from './field';

const IN_METRES = [
  { key: 'north', label: 'North', unit: 'm' },
  { key: 'east', label: 'East', unit: 'm' },
];
const IN_DEGREES = [
  { key: 'latitude', label: 'Latitude', unit: '°' },
  { key: 'longitude', label: 'Longitude', unit: '°' },
];
const OBJECTIVES = {
  range: 'Longest range',
  time: 'Least time',
  fuel: 'Least fuel',
  smooth: 'Gentlest flight',
};
const CHORDS = 'In chords, aft of any one datum, such as the leading edge.';

/** What the template's forms share. */
export function templateTools(view: StudyView) {
  const pathOf = (...keys: KeyPath): KeyPath => [view.template ?? 'aircraft', ...keys];
  const has = (key: string) => (view.get(pathOf(key)) ?? null) !== null;
  const isRound = (view.get(pathOf('earth')) ?? 'flat') !== 'flat';
  const settled = (key: string) => own(view.settled, key);

  /** `empty` is what an empty field means, until the template has a value for it. */
  const field = (keys: string, label: string, unit?: string, empty = '', hint?: string): FieldSpec => ({
    path: pathOf(...keys.split('.')),
    label,
    unit,
    placeholder: automatic(settled(keys), empty),
    hint,
  });

  // Points are typed as the study has them already; failing that, as suits its Earth.
  const places = JSON.stringify(['segments', 'recovery', 'keepOut'].map((key) => view.get(pathOf(key))));
  const inDegrees = places.includes('"latitude":') || (isRound && !places.includes('"north":'));

  /** Where the plan is at one of its samples, by the template's keys. */
  function plannedAt(sample: number): Record<string, number | null | undefined> {
    const { plan, path } = view.planned ?? {};
    const { x, y, h, v, gamma, psi } = plan?.states ?? {};
    const { mach, latitude, longitude } = path?.outputs ?? {};
    const histories = { north: x, east: y, altitude: h, speed: v, flightPathAngle: gamma, heading: psi };
    return Object.fromEntries(
      Object.entries({ ...histories, mach, latitude, longitude }).map(([key, values]) => {
        const value = values?.at(sample);
        return [key, value && Number(value.toFixed(3))];
      }),
    );
  }

  return { pathOf, has, field, settled, plannedAt, isRound, coordinates: inDegrees ? IN_DEGREES : IN_METRES };
}

/** The vehicle itself. The fields of an engine or pitch that it lacks are not shown. */
export function vehicleFields(view: StudyView): Record<'body' | 'engine' | 'pitch', PanelSpec> {
  const { pathOf, has, field } = templateTools(view);
  const table = (spec: FieldSpec) => ({ ...spec, tabular: true, span: 2 });
  const part = (key: string, fields: FieldSpec[]) => ({
    path: pathOf(key),
    fields: fields.map((one) => ({ ...one, keep: 2 })),
  });
  return {
    body: {
      title: 'Vehicle',
      across: 5,
      fields: [
        field('mass', 'Mass', 'kg', 'needed', 'At the start, with any fuel.'),
        field('area', 'Reference area', 'm²', 'needed', 'The area that the table’s coefficients refer to.'),
        field('noseRadius', 'Nose radius', 'm', 'for heating'),
        { ...field('atmosphere', 'Atmosphere'), choices: { us1976: 'US 1976', exponential: 'Exponential' } },
        {
          ...field('earth', 'Earth'),
          choices: { flat: 'Flat', round: 'Round', rotating: 'Round, rotating' },
        },
      ].map((one) => ({ ...one, keep: 1 })),
    },
    engine: {
      title: 'Engine',
      hint: has('engine')
        ? 'At full throttle. A formula may use mach, h and rho.'
        : 'None: the flight is unpowered.',
      ...part('engine', [
        table(field('engine.thrust', 'Thrust', 'N', 'a number or a formula')),
        field('engine.fuel', 'Fuel on board', 'kg', 'no limit', 'It is part of the mass.'),
        field('engine.isp', 'Specific impulse', 's', 'burns nothing'),
        table(field('engine.fuelFlow', 'or fuel flow', 'kg/s')),
      ]),
    },
    pitch: {
      title: 'Pitch',
      hint: has('pitch')
        ? 'The base CM is the aerodynamic table’s.'
        : 'None: the plan sets α itself, and trim is left out.',
      across: 4,
      ...part('pitch', [
        table(field('pitch.elevator', 'Elevator increment, dCM', undefined, 'such as -0.02 * elevator')),
        table(
          field('pitch.damping', 'Damping, CMq', undefined, 'the table’s', 'Per radian of q × chord / 2v.'),
        ),
        field('pitch.inertia', 'Inertia', 'kg m²', 'needed'),
        field('pitch.chord', 'Chord', 'm', 'needed'),
        field(
          'pitch.cg',
          'CG',
          'chords',
          'at reference',
          `The centre of gravity. ${CHORDS} It may be a formula in mass.`,
        ),
        field('pitch.momentReference', 'CM about', 'chords', '', `The table’s moment reference. ${CHORDS}`),
      ]),
    },
  };
}

function limitFields(view: StudyView): FieldSpec[] {
  const { pathOf, has, field } = templateTools(view);
  const travel = (name: keyof typeof DEFAULT_RATES, label: string, unit?: string) => [
    field(`limits.${name}.min`, `Least ${label}`, unit, 'automatic'),
    field(`limits.${name}.max`, `Greatest ${label}`, unit, 'automatic'),
    field(`limits.${name}.rate`, `Rate of ${label}`, `${unit ?? '1'}/s`, String(DEFAULT_RATES[name])),
  ];
  const sideslips = view.controls.includes('beta') || view.get(pathOf('limits', 'beta')) !== undefined;
  const reserve = 'The share of each control’s range, at either end, that the plan leaves to the feedback.';
  return [
    ...(has('pitch') ? travel('elevator', 'elevator', '°') : []),
    ...travel('bank', 'bank', '°'),
    ...(sideslips ? travel('beta', 'β', '°') : []),
    ...(has('engine') ? travel('throttle', 'throttle') : []),
    // With pitch, α is a state: it has bounds, and the elevator has the rate.
    ...travel('alpha', 'α', '°').slice(0, has('pitch') ? 2 : 3),
    field('limits.load', 'Load', 'g', 'no limit'),
    field('limits.dynamicPressure', 'Dynamic pressure', 'Pa', 'no limit'),
    field('limits.heating', 'Heat flux', 'W/m²', 'no limit'),
    { ...field('controlReserve', 'Control reserve', '%', '5', reserve), notation: 'percent' },
  ];
}

/** Where the flight starts and ends, and what it must keep within. */
export function flightFields(view: StudyView): Record<'start' | 'end' | 'recovery' | 'limits', PanelSpec> {
  const { pathOf, has, field, settled, plannedAt, isRound, coordinates } = templateTools(view);
  const arrival = plannedAt(-1);
  const condition = (end: 'start' | 'end') => {
    const one = (key: string, label: string, unit?: string, hint?: string) =>
      field(`${end}.${key}`, label, unit, automatic(end === 'end' ? arrival[key] : undefined), hint);
    return [
      one('altitude', 'Altitude', 'm'),
      one('mach', 'Mach'),
      one('speed', 'or speed', 'm/s'),
      one('flightPathAngle', 'Path angle', '°', 'The flight-path angle: positive in a climb.'),
      one('heading', 'Heading', '°', 'From north towards east.'),
    ];
  };
  const [altitude, ...motion] = condition('start');
  const origin = IN_DEGREES.map(({ key, label, unit }) => field(`start.${key}`, label, unit, '0')).filter(
    ({ path }) => isRound || view.get(path) !== undefined,
  );
  const aim =
    view.get(pathOf('objective')) === undefined ? own(OBJECTIVES, String(settled('objective'))) : undefined;
  return {
    start: {
      title: 'Start',
      hint: 'What is left empty is worked out from the table.',
      path: pathOf('start'),
      across: origin.length > 0 ? 4 : 3,
      fields: [
        has('engine') && !view.outline ? { ...altitude, placeholder: 'needed' } : altitude,
        ...motion,
        ...origin,
      ],
    },
    end: {
      title: 'End of the flight',
      hint: 'What is left empty is the plan’s to choose.',
      path: pathOf('end'),
      fields: [
        ...condition('end'),
        { ...field('objective', 'Plan for'), choices: { '': automatic(aim?.toLowerCase()), ...OBJECTIVES } },
      ],
    },
    recovery: {
      title: 'Recovery point',
      hint: 'Without one, a glide goes as far as it can.',
      path: pathOf('recovery'),
      fields: [
        ...coordinates.map(({ key, label, unit }) => field(`recovery.${key}`, label, unit)),
        field('recovery.altitude', 'Altitude', 'm', 'any'),
      ],
    },
    limits: { title: 'Limits', path: pathOf('limits'), fields: limitFields(view) },
  };
}

export function zoneRows(view: StudyView): RowsSpec {
  const { pathOf, coordinates } = templateTools(view);
  const [latitude, longitude] = IN_DEGREES.map(({ key }) => Number(view.get(pathOf('start', key))) || 0);
  const centre =
    coordinates === IN_DEGREES
      ? { latitude: Math.round(latitude) + 1, longitude }
      : { north: 100000, east: 20000 };
  return {
    title: 'Keep-out zones',
    hint: 'Upright cylinders that the plan must fly around.',
    noun: 'zone',
    path: pathOf('keepOut'),
    columns: [...coordinates, { key: 'radius', label: 'Radius', unit: 'm' }].map(({ key, ...column }) => ({
      ...column,
      path: [key],
    })),
    starter: { ...centre, radius: 10000 },
  };
}
