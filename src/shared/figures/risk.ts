import { extent, linspace } from '../numbers';
import { own } from '../records';
import { describeExcursion } from '../results/coverage';
import type { FlownOutcomes, RiskResult, WorstFlight } from '../results/risk';
import type { VariableSummary } from '../results/run';
import type { Figure, Layer } from './chart/figure';
import {
  checkTitle,
  checkValue,
  commonFailures,
  describeMargins,
  describeObstacle,
  findCheck,
  rateText,
  requiredText,
} from './checks';
import { column, limitLayers } from './histories';
import { assumption, assumptionNotes } from './success';
import { variableTitle } from './vocabulary';
import {
  coefficientLabel,
  counted,
  inputLabel,
  listed,
  number,
  percent,
  timeAxis,
  withUnit,
  type Fact,
  type Finding,
  type TextTable,
} from './words';

export type Stance = 'before' | 'after';
export const STANCE_TITLES: Record<Stance, string> = { before: 'Today', after: 'After the tests' };

/** A source with less of the failures than this is not listed. */
const LEAST_SHARE = 0.02;

export const stancesOf = ({ design }: RiskResult): Stance[] =>
  design.points.length > 0 ? ['before', 'after'] : ['before'];

/** The latest stance in which a flight failed: its worst flights have most to tell. */
export const tellingStance = (risk: RiskResult): Stance =>
  stancesOf(risk).findLast((stance) => risk[stance].success < 1) ?? stancesOf(risk).at(-1) ?? 'before';

const intervalText = ({ interval: [low, high] }: FlownOutcomes) =>
  `${rateText(low)} to ${rateText(Math.ceil(high * 1000) / 1000)}`;

function verdict({ probability, after }: RiskResult): [text: string | undefined, tone: Finding['tone']] {
  if (probability === undefined) return [undefined, 'neutral'];
  const [[low, high], required] = [after.interval, `the ${requiredText(probability)} required`];
  if (low >= probability) return [`That exceeds ${required}.`, 'good'];
  if (high < probability) return [`That is short of ${required}.`, 'warning'];
  return [
    `${counted(after.flights, 'flight')} cannot tell that from ${required}: the rate is ${intervalText(after)}.`,
    'neutral',
  ];
}

function failuresOf(outcomes: FlownOutcomes, { study }: RiskResult): string | undefined {
  const { lost, flights, plannedToFail } = outcomes;
  const broken = commonFailures(outcomes, study, (lost.plan + lost.flight) / flights);
  const parts = [
    broken && `flights break ${broken}`,
    lost.flight > 0 && `${number(lost.flight, 9)} diverged`,
    lost.plan > 0 && `${number(lost.plan, 9)} had no plan`,
    plannedToFail > 0 && `in ${number(plannedToFail, 9)} the plan itself breaks a requirement`,
  ].filter(Boolean);
  return parts.length > 0 ? parts.join('; ') : undefined;
}

export function riskFinding(risk: RiskResult): Finding {
  const { before, after, design, study, flights } = risk;
  const aim = Object.keys(before.requirements).length > 0 ? 'meet the requirements' : 'keep every limit';
  const today = `${assumption(risk.errors)}, ${rateText(before.success)} of ${counted(flights, 'flight')} ${aim} today`;
  const tested = design.points.length > 0;
  const [standing, tone] = verdict(risk);
  const failures = failuresOf(after, risk);
  const detail = [
    standing,
    failures && `${tested ? 'After the tests' : 'Today'}, ${failures}.`,
    design.obstacle && describeObstacle(design.obstacle, after, study),
  ];
  return {
    text: tested
      ? `${today}; after ${design.bought ?? counted(design.points.length, 'test point')} (cost ${number(design.cost, 5)}), ${rateText(after.success)} do.`
      : `${today}.`,
    detail: detail.filter(Boolean).join(' '),
    tone,
  };
}

export function riskFacts(risk: RiskResult): Fact[] {
  const hint =
    'The 95% interval of the rate of success, for the chance of the draws alone. It does not allow for the error being other than assumed.';
  return stancesOf(risk).map((stance, i) => ({
    label: STANCE_TITLES[stance],
    value: intervalText(risk[stance]),
    ...(i === 0 && { hint }),
  }));
}

function outsideSentence({ outsideData }: FlownOutcomes, stance: Stance): string[] {
  if (!outsideData) return [];
  const { flights, succeeded, furthest } = outsideData;
  const where = describeExcursion(furthest, { label: inputLabel, number: (value) => number(value) });
  return [
    `${STANCE_TITLES[stance]}, ${counted(flights, 'flight')} left the data, of which ${succeeded > 0 ? number(succeeded, 9) : 'none'} succeeded. In one, ${where}.`,
  ];
}

export function riskNotes(risk: RiskResult): Fact[] {
  const { before, after, study, errors } = risk;
  const tested = stancesOf(risk).includes('after');
  const failures = tested && failuresOf(before, risk);
  const margins = [
    before.margins && `The plan ${describeMargins(before.margins, study)}`,
    tested && after.margins && `After the tests it ${describeMargins(after.margins, study)}`,
  ].filter(Boolean);
  const outside = stancesOf(risk).flatMap((stance) => outsideSentence(risk[stance], stance));
  const cure = 'The values there are extrapolated: extend the table before you trust those flights.';
  return [
    ...assumptionNotes(errors),
    ...(failures ? [{ label: 'Untested', value: `Today, ${failures}.` }] : []),
    ...(margins.length > 0 ? [{ label: 'Margins', value: margins.join(' ') }] : []),
    ...(outside.length > 0 ? [{ label: 'Outside the data', value: [...outside, cure].join(' ') }] : []),
  ];
}

export function sourcesTable(risk: RiskResult): TextTable {
  const { study } = risk;
  const rows = stancesOf(risk).flatMap((stance) =>
    risk[stance].sources
      .filter(({ share }) => share >= LEAST_SHARE)
      .map(({ coefficient, share, region }) => {
        const ranges = Object.entries(region).map(([input, range]) => {
          const ends = new Set(
            range.map((value) => withUnit(Number(value.toFixed(6)), own(study.inputUnits, input), 2)),
          );
          return `${inputLabel(input)} ${[...ends].join(' to ')}`;
        });
        return [
          STANCE_TITLES[stance],
          coefficientLabel(coefficient, study),
          percent(share),
          ranges.join(', ') || 'everywhere',
        ];
      }),
  );
  return { headings: ['Failures', 'Error in', 'Share', 'Mostly at'], rows };
}

function describeWorst(
  { lost, broken }: WorstFlight,
  outcomes: FlownOutcomes,
  { study }: RiskResult,
): string {
  if (lost) return lost === 'plan' ? 'No plan was found' : 'Diverged';
  const phrases = broken.slice(0, 2).flatMap(({ name, kind, value, time }) => {
    const check = findCheck(outcomes, name, kind);
    const when = kind === 'final' ? '' : ` at t = ${withUnit(time, study.timeUnit)}`;
    return check ? `${checkTitle(check, study)} ${checkValue(value, check, study)}${when}` : [];
  });
  return listed([...phrases, ...(broken.length > 2 ? [`${broken.length - 2} more`] : [])]) || 'Nothing';
}

export function worstTable(risk: RiskResult, stance: Stance): TextTable {
  const rows = risk[stance].worst.map((flight) => [
    String(flight.flight),
    describeWorst(flight, risk[stance], risk),
  ]);
  return { headings: ['Flight', 'What it broke'], rows };
}

/** Where the flights end, about the recovery point if there is one. */
export function footprintFigure(risk: RiskResult, stance: Stance): Figure | undefined {
  const { view, states } = risk.study;
  const { footprint, requirements, miss } = risk[stance];
  if (!view || !footprint?.north.length) return undefined;
  const { north = 0, east = 0 } = view.recovery ?? {};
  const own = states.find(({ name }) => name === view.position[0])?.unit;
  const [unit, factor] = own === 'm' ? ['km', 1e-3] : [own, 1];
  const points = (name: string, succeeded: boolean): Layer[] => {
    const those = [...footprint.succeeded.keys()].filter((i) => footprint.succeeded[i] === succeeded);
    const x = those.map((i) => factor * (footprint.north[i] - north));
    const y = those.map((i) => factor * (footprint.east[i] - east));
    return those.length > 0
      ? [{ kind: 'points', name, role: succeeded ? 'after' : 'before', x, y, size: 4 }]
      : [];
  };
  // A requirement is a circle about the recovery point if it measures what the miss does.
  const circles = Object.values(requirements).flatMap(({ kind, max, median }): Layer[] => {
    if (kind !== 'final' || max === null || !median || !(Math.abs(median / (miss?.median ?? NaN) - 1) < 1e-6))
      return [];
    const [x, y] = [Math.cos, Math.sin].map((part) =>
      linspace(0, 2 * Math.PI, 73).map((angle) => factor * max * part(angle)),
    );
    return [{ kind: 'line', name: 'Required', role: 'reference', x, y }];
  });
  // Both footprints share one scale, or the tests would seem to change nothing but the circle.
  const [norths, easts] = (['north', 'east'] as const).map((side) =>
    extent(stancesOf(risk).flatMap((one) => risk[one].footprint?.[side] ?? [])).map(
      (at) => factor * (at - { north, east }[side]),
    ),
  );
  const from = view.recovery ? ' of the recovery point' : '';
  return {
    title: `Where flights end, ${STANCE_TITLES[stance].toLowerCase()}`,
    x: { label: `North${from}`, unit, include: norths },
    y: { label: 'East', unit, reversed: true, include: easts },
    equalScale: true,
    layers: [...points('Fails', false), ...points('Succeeds', true), ...circles],
  };
}

/** The bands that hold 90% of the flights, with one of the worst if it is given. */
export function envelopeFigures(
  risk: RiskResult,
  kind: 'states' | 'controls',
  worst?: WorstFlight,
): Figure[] {
  const { study, time } = risk;
  return study[kind].map(({ name, unit, min, max }: VariableSummary) => {
    const bands = stancesOf(risk).flatMap((role): Layer[] => {
      const { low = [], high = [] } = own(risk[role].envelopes[kind], name) ?? {};
      return low.length > 0
        ? [{ kind: 'band', name: `90% ${STANCE_TITLES[role].toLowerCase()}`, role, x: time, low, high }]
        : [];
    });
    const line: Layer[] = worst?.time.length
      ? [
          {
            kind: 'line',
            name: `Flight ${worst.flight}`,
            role: 'reference',
            x: time,
            y: column(worst[kind], name),
            stray: true,
          },
        ]
      : [];
    return {
      title: variableTitle(name, study),
      x: { ...timeAxis(study), label: 'Time on today’s plan' },
      y: { label: name, unit },
      layers: [...bands, ...line, ...limitLayers('Bound', [min, max])],
    };
  });
}
