import { denoised, extent, magnitude } from '../numbers';
import { own } from '../records';
import type { DesignResult } from '../results/design';
import { hasSweeps, purchases, type Purchase } from '../results/purchases';
import type { RunResult } from '../results/run';
import { axisTitle } from './chart/figure';
import { describeSweep, unitOfSale } from './purchases';
import { rankedSensitivities } from './sensitivity';
import { inputAxis, number, percent, type TextTable } from './words';

/** More columns of expected values than this would crowd out what is to be set and paid. */
const MOST_EXPECTED = 3;

/** The design's points or sweeps, most valuable first. */
export function byPriority(design: DesignResult): Purchase[] {
  return purchases(design).sort((a, b) => a.priority - b.priority);
}

/** What the table of them is called. */
export function designTitle(design: DesignResult): string {
  if (!hasSweeps(design)) return 'Test points';
  return design.details.every(({ sweep }) => sweep) ? 'Sweeps' : 'Sweeps and test points';
}

/** To no more digits than its uncertainty supports. */
function toPlaces(value: number, sigma: number, otherwise = 4): string {
  const decimals = 1 - Math.floor(Math.log10(sigma));
  if (!(decimals >= 0 && decimals <= 8)) return number(value, otherwise);
  return (Number(value.toFixed(decimals)) || 0).toFixed(decimals).replace('-', '−');
}

const uncertain = (value: number, sigma: number) =>
  `${toPlaces(value, sigma)} ± ${toPlaces(sigma, sigma, 2)}`;

export const allQuantities = (design: DesignResult) => design.quantities ?? design.coefficients;

/** All that is measured if that is little, and otherwise what the flight is most sensitive to. */
export function leadingQuantities(run: RunResult, design: DesignResult): string[] {
  const all = allQuantities(design);
  if (all.length <= MOST_EXPECTED + 1) return all;
  const ranked = rankedSensitivities(run).map(({ name }) => name);
  // A sum of coefficients has no rank, and comes first.
  return all.toSorted((a, b) => ranked.indexOf(a) - ranked.indexOf(b)).slice(0, MOST_EXPECTED);
}

/** The first release stored no gains. */
const hasGains = ({ prediction }: RunResult, { details }: DesignResult) =>
  Boolean(prediction?.before.expected) && details.every(({ gain }) => gain !== undefined);

/** How to read the table. */
export function designTableHint(run: RunResult, design: DesignResult): string {
  const unit = unitOfSale(design);
  const worth = hasGains(run, design)
    ? `Gain is the share of today’s effort that a ${unit} removes, after those above it.`
    : `Contribution is a ${unit}’s share of what is lost when one is left out.`;
  return `${worth} Expected values are ${unit === 'sweep' ? 'the least and most along it' : '±1σ'}.`;
}

export function designTable(
  run: RunResult,
  design: DesignResult,
  quantities = leadingQuantities(run, design),
): TextTable {
  const bought = byPriority(design);
  const named = bought.some(({ facility }) => facility !== null);
  const [swept, repeated] = [hasSweeps(design), bought.some(({ repeats }) => repeats > 1)];
  const total = bought.reduce((sum, { contribution }) => sum + Math.max(0, contribution), 0);
  const today = hasGains(run, design) ? run.prediction?.before.expected : undefined;
  const sizes = new Map([
    ...design.inputs.map((name): [string, number] => [
      name,
      magnitude(design.candidates.map(({ inputs }) => own(inputs, name))),
    ]),
    ...quantities.map((name): [string, number] => {
      const predicted = design.details.map((point) => own(point.predicted, name));
      return [name, magnitude([...predicted, ...(own(run.models, name)?.nominal ?? [])])];
    }),
  ]);
  const clean = (name: string, value = NaN) => denoised(value, sizes.get(name) ?? 0);
  const rows = bought.map(
    ({ priority, facility, forced, cost, setupCost, gain = 0, contribution, ...one }) => {
      const expected = (name: string) => {
        const values = one.points
          .flatMap((i) => own(design.details[i].predicted, name) ?? [])
          .map((value) => clean(name, value));
        if (values.length === 0) return '–';
        const sigma = clean(name, own(design.details[one.points[0]].uncertainty, name) ?? 0);
        const [least, most] = extent(values);
        if (most - least <= sigma / 10) return uncertain(values[0], sigma);
        return `${toPlaces(least, sigma)} to ${toPlaces(most, sigma)}`;
      };
      return [
        forced ? `${priority} (forced)` : String(priority),
        ...(named ? [facility ?? '–'] : []),
        ...design.inputs.map((input) =>
          one.along?.input === input
            ? describeSweep(one.along)
            : number(clean(input, own(one.inputs, input)), 4),
        ),
        ...(swept ? [String(one.points.length)] : []),
        ...(repeated ? [String(one.repeats)] : []),
        setupCost > 0 ? `${number(cost, 5)} + ${number(setupCost, 5)} set-up` : number(cost, 5),
        today ? percent(gain / today) : total > 0 ? percent(Math.max(0, contribution) / total) : '–',
        ...quantities.map(expected),
      ];
    },
  );
  return {
    headings: [
      'Priority',
      ...(named ? ['Facility'] : []),
      ...design.inputs.map((input) => axisTitle(inputAxis(input, run.study))),
      ...(swept ? ['Points'] : []),
      ...(repeated ? ['Runs'] : []),
      'Cost',
      today ? 'Gain' : 'Contribution',
      ...quantities.map((name) => `Expected ${name}`),
    ],
    rows,
  };
}
