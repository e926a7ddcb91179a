import { describeInputs } from '../../shared/results/design';
import { InputError, type KeyPath } from '../../shared/problems';
import { coefficientInputs, updateOf } from '../../shared/study/campaign';
import type { Study } from '../../shared/study/schema';
import { unknownName } from '../../shared/suggest';
import { compile } from '../expression/compile';
import { constantScope, evaluateConstants } from '../model/constants';

type Offer = Study['design'] | (Study['facilities'] extends Map<string, infer Keys> ? Keys : never);
type Setting = Offer['candidates'] extends Map<string, infer Values> ? Values : never;

/** Something that a study says, with the place where it says it. */
export interface Stated<Value> {
  value: Value;
  path: KeyPath;
}

/** One quantity that a balance reads, and a column of its results: a weighted sum of coefficients, by index. */
export interface Channel {
  name: string;
  parts: { coefficient: number; weight: number }[];
}

/** A balance's noise does not vanish with what it reads. Unless stated, it is this part of a typical reading. */
const DEFAULT_NOISE = 0.003;
const LEAST_NOISE = 1e-5;

/** A place that sells measurements. A study that lists none has one, without a name. */
export interface Facility {
  name: string | null;
  /** Indices of the coefficients that it measures. */
  measures: number[];
  channels: Channel[];
  /** The inputs of those coefficients. A point of this facility is a list of values in this order. */
  inputs: string[];
  settings: Map<string, Stated<Setting>>;
  cost(at: readonly number[]): number;
  setupPer: string | null;
  setupCost(setting: number): number;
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
      if (point.size > 0 || inputs.length === 0) return;
      throw new InputError({ message: `give a value of ${inputs.join(', ')}`, path: [...path, key, i] });
    });
  }
  for (const key of ['noise', 'absoluteNoise'] as const) {
    const noise = offer[key];
    if (noise instanceof Map)
      checkNames('coefficient', noise.keys(), [...study.coefficients.keys()], [...path, key]);
  }
  if (offer.setupPer !== undefined && !inputs.includes(offer.setupPer)) {
    throw new InputError({
      message: unknownName('input', offer.setupPer, inputs),
      path: [...path, 'setupPer'],
    });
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

function resolveFacility(study: Study, name: string | null, offer: Stated<Offer>): Facility {
  const names = [...study.coefficients.keys()];
  const measured = ('measures' in offer.value && offer.value.measures) || names;
  measured.forEach((coefficient, i) => {
    if (names.includes(coefficient)) return;
    const path = [...offer.path, 'measures', i];
    throw new InputError({ message: unknownName('coefficient', coefficient, names), path });
  });
  const inputs = coefficientInputs(study.coefficients).filter((input) =>
    measured.some((coefficient) => study.coefficients.get(coefficient)?.inputs.includes(input)),
  );
  checkOffer(study, offer, inputs);

  const layers = name === null ? [offer] : [{ value: study.design, path: ['design'] }, offer];
  const stated = <Key extends 'cost' | 'setupCost' | 'setupPer'>(key: Key) => {
    const layer = layers.findLast(({ value }) => value[key] !== undefined);
    return layer && { value: layer.value[key] as string, path: [...layer.path, key] };
  };
  const level = (key: 'noise' | 'absoluteNoise', coefficient: string) =>
    layers
      .map(({ value: { [key]: noise } }) => (noise instanceof Map ? noise.get(coefficient) : noise))
      .findLast((noise) => noise !== undefined);
  const noise: Facility['noise'] = (channel, value, typical) => {
    const [relative, absolute] = [level('noise', channel), level('absoluteNoise', channel)];
    const stated = Math.hypot((relative ?? 0) * value, absolute ?? 0);
    if (updateOf(study.design) === 'rbf') return stated;
    const floor = absolute === undefined ? Math.min(relative ?? Infinity, DEFAULT_NOISE) : 0;
    return Math.max(stated, typical * Math.max(floor, absolute ? 0 : LEAST_NOISE));
  };
  const measures = names.flatMap((coefficient, index) => (measured.includes(coefficient) ? [index] : []));

  const slowInput = stated('setupPer')?.value ?? inputs.find(isMach);
  const setupPer = slowInput !== undefined && inputs.includes(slowInput) ? slowInput : null;
  const setupFormula = stated('setupCost');
  if (setupFormula && setupPer === null) {
    const message = `add setupPer to say which input needs a new set-up when it changes: one of ${inputs.join(', ')}`;
    throw new InputError({ message, path: setupFormula.path });
  }
  const setupCost = setupFormula && compilePrice(study, setupFormula, [setupPer as string]);
  const costFormula = stated('cost');

  return {
    name,
    measures,
    channels: measures.map((coefficient) => ({
      name: names[coefficient],
      parts: [{ coefficient, weight: 1 }],
    })),
    inputs,
    settings: new Map(
      layers.flatMap(({ value: { candidates }, path }) =>
        [...candidates].map(
          ([input, value]) => [input, { value, path: [...path, 'candidates', input] }] as const,
        ),
      ),
    ),
    cost: costFormula ? compilePrice(study, costFormula, inputs) : () => 1,
    setupPer,
    setupCost: (setting) => setupCost?.([setting]) ?? 0,
    noise,
    bias: layers.findLast(({ value }) => value.bias !== undefined)?.value.bias ?? 0,
    forbidden: layers.flatMap(({ value: { forbidden }, path }) =>
      forbidden.map((value, i) => ({ value, path: [...path, 'forbidden', i] })),
    ),
  };
}

/** `unnamed` holds the terms of `design` itself, which apply to a measurement that names no facility. */
export function resolveFacilities(study: Study): { unnamed: Facility; facilities: Facility[] } {
  const [design, ...listed] = offersOf(study);
  const { setupCost, cost, ...unpriced } = study.design;
  // With facilities listed, the design's prices are only defaults, and are checked where they are used.
  const terms = listed.length > 0 ? unpriced : { ...unpriced, setupCost, cost };
  const unnamed = resolveFacility(study, null, { ...design, value: terms });
  const facilities = listed.map((offer) => resolveFacility(study, offer.facility, offer));
  return { unnamed, facilities: facilities.length > 0 ? facilities : [unnamed] };
}
