import type { KeyPath } from '../../../shared/problems';
import { PARTNER_FORCES } from '../../../shared/study/aircraft';
import type { TemplateName } from '../../../shared/study/templates';

/** Some columns of a file, and the key of a template that takes them. */
export interface Use {
  path: KeyPath;
  columns: string[];
}

const LIFTS = ['CL', 'CN', 'CZ'];
/** What may come in a file of its own, beside the one with the lift. */
const SEPARATE = ['CD', 'CA', 'CY', 'CM'];

/** The key under a template's `pitch` that gives this coefficient, if it is one of those. */
export const pitchPartOf = (name: string) =>
  name === 'CMq' ? 'damping' : /^dC[LDNAM]$/.test(name) ? 'elevator' : undefined;

export const ownTablePath = (coefficient: string) => ['coefficients', coefficient, 'nominal'];

/** Where a file with these columns belongs. `owners` are the coefficients that have this very file already. */
export function usesOf(template: TemplateName, columns: string[], owners: string[] = []): Use[] {
  const separately = (names: string[]) =>
    names.map((name) => ({ path: ownTablePath(name), columns: [name] }));
  if (owners.length > 0) return separately(owners);
  if (columns.some((name) => LIFTS.includes(name))) return [{ path: [template, 'aero'], columns }];
  const part = (keys: KeyPath, isOurs: (name: string) => boolean) =>
    columns.some(isOurs) ? [{ path: [template, ...keys], columns: columns.filter(isOurs) }] : [];
  return [
    ...separately(columns.filter((name) => SEPARATE.includes(name))),
    ...['elevator', 'damping'].flatMap((key) => part(['pitch', key], (name) => pitchPartOf(name) === key)),
    ...part(['engine', 'thrust'], (name) => /^thrust(_[a-z]+)?$/i.test(name)),
    ...part(['engine', 'fuelFlow'], (name) => /^fuel[ _]?flow(_[a-z]+)?$/i.test(name)),
  ];
}

export const needsPitch = ({ path }: Use) => path[1] === 'pitch' || path[1] === 'CM';

/** The other half of a pair of forces, if these are only one half. */
export function lackingForce(forces: string[]): string | undefined {
  const halves = [...PARTNER_FORCES].filter(([force]) => forces.includes(force));
  return halves.some(([, partner]) => forces.includes(partner)) ? undefined : halves.at(0)?.[1];
}
