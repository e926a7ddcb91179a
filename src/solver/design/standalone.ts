import type { Highs } from 'highs';
import type { DesignProblem } from '../../shared/design-problem';
import { correlation } from '../uncertainty/rbf-kernel';
import { HdsaCriterion, hdsaProblem } from './criteria/hdsa';
import { costOf, type Catalogue } from '../campaign/prices';
import type { Design } from './criteria/criterion';
import { designDeadline, Optimiser, type Optimum } from './optimise';
import { checkForcedCost, saturationWarning } from './warnings';

interface ProblemOptions {
  seed: number;
  /** Seconds. With it, the work goes on until there is a proof or the time is up. */
  timeLimit?: number;
  loadHighs(): Promise<Highs>;
  onImprove?(design: Design): void;
}

export interface ProblemSolution extends Optimum {
  cost: number;
  warnings: string[];
}

/** The paper's design problem alone, for sensitivities that come from another code. */
export async function solveDesignProblem(
  problem: DesignProblem,
  options: ProblemOptions,
): Promise<ProblemSolution> {
  const deadline = designDeadline(options.timeLimit);
  const { weights, centres, candidates, lengths, noise, setups } = problem;
  const forbidden = new Set(problem.forbidden);
  const allowed = [...candidates.keys()].filter((j) => !forbidden.has(j));
  const catalogue: Catalogue = {
    costs: allowed.map((j) => problem.costs[j]),
    setups: allowed.map((j) => setups[j]),
    setupCosts: problem.setupCosts,
    positions: allowed.map((j) => candidates[j].map((value, axis) => value / lengths[axis])),
    forced: problem.forced.map((j) => allowed.indexOf(j)),
    budget: problem.budget,
  };
  checkForcedCost(catalogue, ['budget']);
  const reduction = (i: number, j: number) =>
    correlation(centres[i], candidates[allowed[j]], lengths) - noise[allowed[j]];
  const criterion = new HdsaCriterion(hdsaProblem(weights, allowed.length, reduction));
  const original = (chosen: number[]) => chosen.map((j) => allowed[j]).sort((a, b) => a - b);
  const stream = ({ chosen, objective }: Design) =>
    options.onImprove?.({ chosen: original(chosen), objective });

  const optimiser = new Optimiser(catalogue, criterion, options.seed, deadline, stream);
  optimiser.explore();
  const optimum = await optimiser.prove({
    loadHighs: options.loadHighs,
    patient: options.timeLimit !== undefined,
  });
  const warnings = [...problem.warnings, ...saturationWarning(criterion, optimum.chosen, 'length')];
  return { ...optimum, chosen: original(optimum.chosen), cost: costOf(catalogue, optimum.chosen), warnings };
}
