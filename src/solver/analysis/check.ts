import { InputError, type Problem } from '../../shared/problems';
import type { Study } from '../../shared/study/schema';
import { unknownName } from '../../shared/suggest';
import type { Model } from '../model/model';
import { checkBasisCount } from '../sensitivity/grid';
import { errorWeights } from '../uncertainty/stated';

/** Finds the mistakes in `tracking`, `sensitivity` and each `error` that need no plan to be seen. */
export function checkAnalysisKeys(study: Study, model: Model): void {
  const problems: Problem[] = [];
  const checkNames = (section: string[], given: Iterable<string>, kind: string, known: Iterable<string>) => {
    const names = new Set(known);
    for (const name of given) {
      if (!names.has(name))
        problems.push({ path: [...section, name], message: unknownName(kind, name, names) });
    }
  };
  const { lqr } = study.tracking;
  const { grid } = study.sensitivity;
  checkNames(['tracking', 'lqr', 'states'], lqr.states.keys(), 'state', study.states.keys());
  checkNames(['tracking', 'lqr', 'final'], lqr.final.keys(), 'state', study.states.keys());
  checkNames(['tracking', 'lqr', 'controls'], lqr.controls.keys(), 'control', study.controls.keys());
  checkNames(
    ['sensitivity', 'grid'],
    grid.keys(),
    'coefficient input',
    model.coefficients.flatMap(({ inputs }) => inputs),
  );
  for (const [name, { from, to, count = 1 }] of grid) {
    if (from === undefined || to === undefined || from < to || (from === to && count === 1)) continue;
    const message =
      from > to
        ? `"to" is below "from" (${from}); swap them`
        : '"to" equals "from"; move it, or give a count of 1';
    problems.push({ path: ['sensitivity', 'grid', name, 'to'], message });
  }
  if (problems.length > 0) throw new InputError(problems);
  checkBasisCount(model, (name) => grid.get(name)?.count);
  errorWeights(study, model);
}
