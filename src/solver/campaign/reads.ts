import { InputError, type KeyPath } from '../../shared/problems';
import { coefficientInputs } from '../../shared/study/campaign';
import type { Study } from '../../shared/study/schema';
import { unknownName } from '../../shared/suggest';
import { compile } from '../expression/compile';
import { jacobian } from '../expression/differentiate';
import { constantScope, evaluateConstants } from '../model/constants';

/** One quantity that a balance reads, and a column of its results: a weighted sum of coefficients, by index. */
export interface Channel {
  name: string;
  parts: { coefficient: number; weight: number }[];
  /** Of all those coefficients. */
  inputs: string[];
}

const quantities = new WeakMap<Study, Map<string, Channel>>();

function partsOf(study: Study, text: string, path: KeyPath): Channel['parts'] {
  const scope = constantScope(evaluateConstants(study.constants));
  const cure = 'a balance reads a sum of coefficients, each times a constant, such as CM + 2 * dCM';
  for (const name of [...coefficientInputs(study.coefficients), ...study.define.keys()])
    scope.refuse(name, `${name} is not a coefficient or a constant; ${cure}`);
  const variables = [...study.coefficients.keys()].map((name) => {
    const variable = scope.graph.variable();
    scope.bind(name, variable);
    return variable;
  });
  const sum = scope.formula({ text, path });
  const parts = jacobian(scope.graph, [sum], variables)
    .map(({ column, node }) => ({ coefficient: column, weight: node.kind === 'constant' ? node.value : NaN }))
    .filter(({ weight }) => weight !== 0)
    .sort((a, b) => a.coefficient - b.coefficient);
  const atZero = new Float64Array(1);
  compile(variables, [sum])(new Float64Array(variables.length), 0, atZero, 0, []);
  if (parts.length === 0 || atZero[0] !== 0 || !parts.every(({ weight }) => Number.isFinite(weight)))
    throw new InputError({ message: cure, path });
  return parts;
}

/** Everything that a result can be given for, by name: each coefficient, and then each sum that some balance reads. */
export function quantitiesOf(study: Study): ReadonlyMap<string, Channel> {
  const known = quantities.get(study);
  if (known) return known;
  const [allInputs, coefficients] = [coefficientInputs(study.coefficients), [...study.coefficients]];
  const found = new Map<string, Channel>(
    coefficients.map(([name, { inputs }], coefficient) => [
      name,
      { name, parts: [{ coefficient, weight: 1 }], inputs },
    ]),
  );
  const sections = [
    { path: ['design'], reads: study.design.reads },
    ...[...study.facilities].map(([name, { reads }]) => ({ path: ['facilities', name], reads })),
  ];
  for (const { path: section, reads } of sections) {
    for (const [name, text] of reads) {
      const path = [...section, 'reads', name];
      const parts = partsOf(study, text, path);
      const earlier = found.get(name);
      if (earlier && JSON.stringify(earlier.parts) === JSON.stringify(parts)) continue;
      if (earlier || allInputs.includes(name)) {
        const owner = !earlier ? 'an input' : study.coefficients.has(name) ? 'a coefficient' : 'another sum';
        const message = `${name} is already the name of ${owner}; give this sum its own, such as ${name}total`;
        throw new InputError({ message, path });
      }
      const inputs = allInputs.filter((input) =>
        parts.some(({ coefficient }) => coefficients[coefficient][1].inputs.includes(input)),
      );
      found.set(name, { name, parts, inputs });
    }
  }
  quantities.set(study, found);
  return found;
}

/** The coefficients, by index, with those that any sum links in one group. */
export function linkedCoefficients(study: Study): number[][] {
  let groups: number[][] = [];
  for (const { parts } of quantitiesOf(study).values()) {
    const members = parts.map(({ coefficient }) => coefficient);
    const linked = groups.filter((group) => group.some((k) => members.includes(k)));
    const merged = [...new Set([...members, ...linked.flat()])].sort((a, b) => a - b);
    groups = [...groups.filter((group) => !linked.includes(group)), merged];
  }
  return groups.sort((a, b) => a[0] - b[0]);
}

/** The sums that a facility reads, and each coefficient that it measures and that is in none of them. */
export function channelsOf(study: Study, facility: string | null): Channel[] {
  const quantities = quantitiesOf(study);
  const names = [...study.coefficients.keys()];
  const own = facility === null ? undefined : study.facilities.get(facility);
  const offer = own ?? study.design;
  const measured = own?.measures ?? names;
  measured.forEach((name, i) => {
    if (quantities.has(name)) return;
    const message = unknownName('coefficient', name, quantities.keys());
    throw new InputError({ message, path: ['facilities', String(facility), 'measures', i] });
  });
  const reads = [...quantities.values()].filter(({ name, parts }) => {
    if (offer.reads.has(name) || (!names.includes(name) && measured.includes(name))) return true;
    const inherited = offer.reads.size === 0 && study.design.reads.has(name);
    return inherited && parts.every(({ coefficient }) => measured.includes(names[coefficient]));
  });
  const summed = reads.flatMap(({ parts }) => parts.map(({ coefficient }) => names[coefficient]));
  return [...quantities.values()].filter(
    (one) => reads.includes(one) || (measured.includes(one.name) && !summed.includes(one.name)),
  );
}
