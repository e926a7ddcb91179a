import { InputError, type KeyPath } from '../../shared/problems';
import type { Study } from '../../shared/study/schema';
import { Graph } from '../expression/graph';
import type { Surface } from '../surrogate/surface';
import { FormulaSurface } from './formula-surface';
import { definitionsOf, scopeOf, type KnownSurfaces } from './scopes';

/**
 * Compiles a formula in the inputs of the coefficient `name`. Where `nominal` is given, the formula may use it by
 * that name or by the coefficient's own. A coefficient is one function for the whole flight.
 */
export function coefficientFormula(
  study: Study,
  known: KnownSurfaces,
  name: string,
  source: { text: string; path: KeyPath },
  nominal?: Surface,
): Surface {
  const graph = new Graph();
  const inputs = study.coefficients.get(name)?.inputs ?? [];
  const variables = inputs.map(() => graph.variable());

  function formulaIn(p?: number) {
    const definitions = definitionsOf(study, p);
    const scope = scopeOf(graph, definitions, known);
    const sections = [study.states, study.controls, study.parameters, study.coefficients];
    for (const other of ['t', ...sections.flatMap((section) => [...section.keys()])]) {
      const cure = other === name ? 'only its truth may use it' : `add it to coefficients.${name}.inputs`;
      scope.refuse(other, `the formula of ${name} uses "${other}", which is not one of its inputs; ${cure}`);
    }
    inputs.forEach((input, i) => scope.bind(input, variables[i]));
    const isFree = !definitions.has('nominal') && !inputs.includes('nominal');
    for (const alias of nominal ? [name, ...(isFree ? ['nominal'] : [])] : [])
      scope.bind(alias, graph.surface(0, variables));
    return scope.formula(source);
  }

  const { phases = [] } = study;
  const formula = formulaIn(0);
  const other = phases.find((_, p) => p > 0 && formulaIn(p) !== formula);
  if (other) {
    const message = `this formula is not the same in the phases "${phases[0].name}" and "${other.name}"; add the name that they change to coefficients.${name}.inputs`;
    throw new InputError({ path: source.path, message });
  }
  return new FormulaSurface(graph, variables, formula, nominal ? [nominal] : []);
}
