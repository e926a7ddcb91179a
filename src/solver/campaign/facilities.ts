import { describeInputs, type TestPoint } from '../../shared/results/design';
import { InputError, type KeyPath } from '../../shared/problems';
import { coefficientInputs, DEFAULT_NOISE, updateOf } from '../../shared/study/campaign';
import type { Study } from '../../shared/study/schema';
import { unknownName } from '../../shared/suggest';
import { compile } from '../expression/compile';
import { constantScope, evaluateConstants } from '../model/constants';
import { channelsOf, quantitiesOf, type Channel } from './reads';

type Offer = Study['design'] | (Study['facilities'] extends Map<string, infer Keys> ? Keys : never);
type Setting = Offer['candidates'] extends Map<string, infer Values> ? Values : never;

/** Something that a study says, with the place where it says it. */
export interface Stated<Value> {
  value: Value;
  path: KeyPath;
}

/** An input that is slow to change. Its price is a function of the outer set-ups' values and then its own. */
export interface Setup {
  input: string;
  cost(settings: readonly number[]): number;
}

const LEAST_NOISE = 1e-5;

/** A place that sells measurements. A study that lists none has one, without a name. */
export interface Facility {
  name: string | null;
  /** Indices of the coefficients that it measures, alone or in a sum. */
  measures: number[];
  channels: Channel[];
  /** The inputs of those coefficients. A point of this facility is a list of values in this order. */
  inputs: string[];
  settings: Map<string, Stated<Setting>>;
  /** Of one point, run once. */
  cost(at: readonly number[]): number;
  /** The input along which it sells whole sweeps. */
  sweep: string | null;
  /** How often each point or sweep is run. */
  repeats: number;
  /** Of one point or one sweep's points, with all repeats. */
  price(points: readonly TestPoint[]): number;
  /** Outermost first. */
  setups: Setup[];
  /** One standard deviation of a channel's reading of `value`, where `typical` is the usual size of its readings. */
  noise(channel: string, value: number, typical: number): number;
  bias: number;
  forbidden: Stated<Offer['forbidden'][number]>[];
}

export const isMach = (input: string) => /^(mach|Mach|MACH|Ma|M)$/.test(input);

export function checkNames(kind: string, names: Iterable<string>, known: string[], path: KeyPath): void {
  for (const name of names) {
    if (known.includes(name)) continue;
    throw new InputError({ message: unknownName(kind, name, known), path: [...path, name] });
  }
}

/** `design` and each facility: the sections that can force, forbid or offer points. */
export function offersOf(study: Study): (Stated<Offer> & { facility: string | null })[] {
  return [
    { value: study.design, path: ['design'], facility: null },
    ...[...study.facilities].map(([name, value]) => ({ value, path: ['facilities', name], facility: name })),
  ];
}

function checkOffer(study: Study, { value: offer, path }: Stated<Offer>, inputs: string[]): void {
  checkNames('input', offer.candidates.keys(), inputs, [...path, 'candidates']);
  for (const key of ['forced', 'forbidden', 'measured'] as const) {
    offer[key].forEach((point, i) => {
      checkNames('input', point.keys(), inputs, [...path, key, i]);
      if (point.size > 0 || inputs.every((input) => input === (offer.sweep ?? study.design.sweep))) return;
      throw new InputError({ message: `give a value of ${inputs.join(', ')}`, path: [...path, key, i] });
    });
  }
  for (const key of ['noise', 'absoluteNoise'] as const) {
    const noise = offer[key];
    if (noise instanceof Map)
      checkNames('coefficient', noise.keys(), [...quantitiesOf(study).keys()], [...path, key]);
  }
  checkNames('input', offer.setups.keys(), inputs, [...path, 'setups']);
  for (const key of ['setupPer', 'sweep'] as const) {
    const input = offer[key];
    if (input !== undefined && !inputs.includes(input))
      throw new InputError({ message: unknownName('input', input, inputs), path: [...path, key] });
  }
  if (offer.setups.size > 0 && (offer.setupCost ?? offer.setupPer) !== undefined) {
    const message =
      'give setups, or setupCost and setupPer, but not both; setups can hold any number of inputs';
    throw new InputError({ message, path: [...path, 'setups'] });
  }
}

/** A price as a function of `inputs`. */
function compilePrice(study: Study, { value: text, path }: Stated<string>, inputs: string[]) {
  const scope = constantScope(evaluateConstants(study.constants));
  const variables = inputs.map((name) => {
    const variable = scope.graph.variable();
    scope.bind(name, variable);
    return variable;
  });
  const kernel = compile(variables, [scope.formula({ text, path })]);
  const price = new Float64Array(1);
  return (at: readonly number[]): number => {
    kernel(Float64Array.from(at), 0, price, 0, []);
    if (price[0] >= 0 && price[0] < Infinity) return price[0];
    const place = describeInputs(Object.fromEntries(inputs.map((name, i) => [name, at[i]])));
    const message = `this is ${price[0]}${place && ` at ${place}`}; a cost must be 0 or more`;
    throw new InputError({ message, path });
  };
}

/** What the last of `layers` to give a key says. */
function statedIn<Key extends keyof Offer>(layers: readonly Stated<Offer>[], key: Key) {
  const layer = layers.findLast(({ value }) => value[key] !== undefined);
  return layer && { value: layer.value[key] as NonNullable<Offer[Key]>, path: [...layer.path, key] };
}

/** `setupCost` and `setupPer` are a list of one. With no price at all, Mach number still groups the runs. */
function setupsOf(
  study: Study,
  layers: readonly Stated<Offer>[],
  inputs: string[],
  sweep: string | null,
): Setup[] {
  const layer = layers.findLast(({ value }) => value.setups.size > 0 || value.setupCost !== undefined);
  const slow =
    statedIn(layers, 'setupPer')?.value ?? inputs.find((input) => isMach(input) && input !== sweep);
  const single = slow !== undefined && inputs.includes(slow) ? slow : undefined;
  if (!layer) return single === undefined || single === sweep ? [] : [{ input: single, cost: () => 0 }];
  const { setups, setupCost } = layer.value;
  const prices = [...setups]
    .filter(([input]) => inputs.includes(input))
    .map(([input, value]) => ({ input, value, path: [...layer.path, 'setups', input] }));
  if (setupCost !== undefined) {
    const path = [...layer.path, 'setupCost'];
    if (single === undefined) {
      const message = `add setupPer to say which input needs a new set-up when it changes: one of ${inputs.join(', ')}`;
      throw new InputError({ message, path });
    }
    prices.push({ input: single, value: setupCost, path });
  }
  return prices.map(({ input, ...formula }, level) => {
    if (input === sweep) {
      const message = `${input} is swept, so it cannot need a set-up at each value; put this price in cost or sweepCost`;
      throw new InputError({ message, path: formula.path });
    }
    const known = prices.slice(0, level + 1).map((outer) => outer.input);
    return { input, cost: compilePrice(study, formula, known) };
  });
}

function resolveFacility(study: Study, name: string | null, offer: Stated<Offer>): Facility {
  const layers = name === null ? [offer] : [{ value: study.design, path: ['design'] }, offer];
  const channels = channelsOf(study, name);
  const inputs = coefficientInputs(study.coefficients).filter((input) =>
    channels.some((channel) => channel.inputs.includes(input)),
  );
  checkOffer(study, offer, inputs);

  // A sum with no noise of its own has that of the noisiest of its coefficients.
  const names = [...study.coefficients.keys()];
  const levelIn = (noise: ReadonlyMap<string, number>, channel: string) => {
    const parts = quantitiesOf(study).get(channel)?.parts ?? [];
    const ofParts = parts.flatMap(({ coefficient }) => noise.get(names[coefficient]) ?? []);
    return noise.get(channel) ?? (ofParts.length > 0 ? Math.max(...ofParts) : undefined);
  };
  const level = (key: 'noise' | 'absoluteNoise', channel: string) =>
    layers
      .map(({ value: { [key]: noise } }) => (noise instanceof Map ? levelIn(noise, channel) : noise))
      .findLast((noise) => noise !== undefined);
  const noise: Facility['noise'] = (channel, value, typical) => {
    const [relative, absolute] = [level('noise', channel), level('absoluteNoise', channel)];
    const stated = Math.hypot((relative ?? 0) * value, absolute ?? 0);
    if (updateOf(study.design) === 'rbf') return stated;
    const floor = absolute === undefined ? Math.min(relative ?? Infinity, DEFAULT_NOISE) : 0;
    return Math.max(stated, typical * Math.max(floor, absolute ? 0 : LEAST_NOISE));
  };

  const sweep = inputs.find((input) => input === statedIn(layers, 'sweep')?.value) ?? null;
  if (sweep === null && offer.value.sweepCost !== undefined) {
    const message = `add sweep to say which input a sweep runs along: one of ${inputs.join(', ')}`;
    throw new InputError({ message, path: [...offer.path, 'sweepCost'] });
  }
  const held = inputs.filter((input) => input !== sweep);
  const [costFormula, sweepFormula] = [statedIn(layers, 'cost'), statedIn(layers, 'sweepCost')];
  const cost = costFormula ? compilePrice(study, costFormula, inputs) : () => 1;
  const sweepCost = sweepFormula && sweep !== null ? compilePrice(study, sweepFormula, held) : () => 0;
  const repeats = statedIn(layers, 'repeats')?.value ?? 1;
  const valuesOf = (point: TestPoint, some: string[]) => some.map((input) => point.inputs[input]);

  return {
    name,
    measures: [...names.keys()].filter((k) =>
      channels.some(({ parts }) => parts.some(({ coefficient }) => coefficient === k)),
    ),
    channels,
    inputs,
    settings: new Map(
      layers.flatMap(({ value: { candidates }, path }) =>
        [...candidates].map(
          ([input, value]) => [input, { value, path: [...path, 'candidates', input] }] as const,
        ),
      ),
    ),
    cost,
    sweep,
    repeats,
    price: (points) =>
      repeats *
      points.reduce(
        (sum, point) => sum + cost(valuesOf(point, inputs)),
        sweepCost(valuesOf(points[0], held)),
      ),
    setups: setupsOf(study, layers, inputs, sweep),
    noise,
    bias: statedIn(layers, 'bias')?.value ?? 0,
    forbidden: layers.flatMap(({ value: { forbidden }, path }) =>
      forbidden.map((value, i) => ({ value, path: [...path, 'forbidden', i] })),
    ),
  };
}

/** `unnamed` holds the terms of `design` itself, which apply to a measurement that names no facility. */
export function resolveFacilities(study: Study): { unnamed: Facility; facilities: Facility[] } {
  const [design, ...listed] = offersOf(study);
  // With facilities listed, the design's prices are only defaults, and are checked where they are used.
  const unpriced = { cost: undefined, setupCost: undefined, sweepCost: undefined, sweep: undefined };
  const terms = listed.length > 0 ? { ...study.design, ...unpriced, setups: new Map() } : study.design;
  if (listed.length > 0) checkOffer(study, design, coefficientInputs(study.coefficients));
  const unnamed = resolveFacility(study, null, { ...design, value: terms });
  const facilities = listed.map((offer) => resolveFacility(study, offer.facility, offer));
  return { unnamed, facilities: facilities.length > 0 ? facilities : [unnamed] };
}
