import { InputError, type KeyPath } from '../../shared/problems';
import type { KnownTableKeys, PhaseKeys, Study } from '../../shared/study/schema';
import type { Graph } from '../expression/graph';
import { Scope } from '../expression/scope';
import type { Surface } from '../surrogate/surface';

/** The fit of each table under a `define`. */
export type KnownSurfaces = ReadonlyMap<KnownTableKeys, Surface>;

export interface Definition {
  given: string | KnownTableKeys;
  path: KeyPath;
}

/** The constants and definitions in force: the study's, but for those that phase `p` overrides. */
export function definitionsOf(study: Study, p?: number): Map<string, Definition> {
  const entries = (keys: Pick<PhaseKeys, 'constants' | 'define'>, parent: KeyPath) =>
    (['constants', 'define'] as const).flatMap((section) =>
      [...keys[section]].map(([name, given]) => [name, { given, path: [...parent, section, name] }] as const),
    );
  const phase = p === undefined ? undefined : study.phases?.[p];
  return new Map([...entries(study, []), ...(phase ? entries(phase, ['phases', p ?? 0]) : [])]);
}

/** Every table that the study or a phase defines. */
export function knownTablesOf(study: Study): { name: string; keys: KnownTableKeys; path: KeyPath }[] {
  const all = [undefined, ...(study.phases?.keys() ?? [])].flatMap((p) => [...definitionsOf(study, p)]);
  const tables = all.flatMap(([name, { given, path }]) =>
    typeof given === 'string' ? [] : [{ name, keys: given, path }],
  );
  return tables.filter(({ keys }, i) => tables.findIndex((table) => table.keys === keys) === i);
}

/** `surface` is a known table, or the number of a coefficient. */
export function defineSurface(
  scope: Scope,
  name: string,
  inputs: string[],
  surface: Surface | number,
  parent: KeyPath,
): void {
  const path = [...parent, 'inputs'];
  const repeated = inputs.find((input, i) => inputs.indexOf(input) < i);
  if (repeated) throw new InputError({ path, message: `"${repeated}" is listed twice; remove one` });
  const sources = inputs.map((text, i) => ({ text, path: [...path, i] }));
  scope.defineFrom(name, sources, (args) => scope.graph.surface(surface, args));
}

export function scopeOf(graph: Graph, definitions: Map<string, Definition>, known: KnownSurfaces): Scope {
  const scope = new Scope(graph);
  for (const [name, { given, path }] of definitions) {
    if (typeof given === 'string') scope.define(name, { text: given, path });
    else defineSurface(scope, name, given.inputs, known.get(given) as Surface, path);
  }
  return scope;
}
