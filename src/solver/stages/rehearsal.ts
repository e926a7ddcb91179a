import type { Highs } from 'highs';
import { testPoints, type DesignResult, type Measurement } from '../../shared/results/design';
import type { RehearsedRound } from '../../shared/results/run';
import { designExperiments } from '../design/design';
import { Outlook } from '../prediction/outlook';
import type { Surface } from '../surrogate/surface';
import type { Analysis } from '../analysis/analysis';
import { prospectsForDesign } from './outcomes';
import { lookAhead } from './outlook';
import { replan } from './update';

/**
 * A whole campaign with the truth in place of a facility: measure, update, plan, analyse and design, in turn.
 * It ends early at a plan that is not solved, or a round that buys nothing.
 */
export async function rehearse(
  analysis: Analysis,
  first: DesignResult,
  truth: readonly Surface[],
  options: { loadHighs(): Promise<Highs>; onProgress(message: string): void },
): Promise<{ measurements: Measurement[]; rehearsed: RehearsedRound[] }> {
  const { campaign } = analysis;
  const { rounds } = campaign.study.design;
  const rehearsed: RehearsedRound[] = [];
  let measurements: Measurement[] = [];
  for (let design = first; ;) {
    const points = testPoints(design);
    measurements = [...measurements, ...campaign.measure(points, truth, design.round)];
    rehearsed.push({ round: design.round, points, cost: design.cost });
    if (rehearsed.length >= rounds || points.length === 0) break;
    options.onProgress(`Rehearsing round ${design.round + 1} of ${rounds}`);
    const plan = replan(analysis, measurements);
    if (plan.result.status !== 'solved') break;
    const round = analysis.round(plan, measurements);
    const outlook =
      design.criterion === 'hdsa' ? lookAhead(analysis, plan, round, []) : lookAhead(analysis, plan, round);
    const ahead = new Outlook(outlook, campaign.groups);
    const prospects = prospectsForDesign(analysis, plan, campaign.posterior(measurements).errors, ahead);
    design = await designExperiments(round, ahead, { ...options, prospects });
  }
  return { measurements, rehearsed };
}
