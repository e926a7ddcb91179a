import type { Highs } from 'highs';
import { testPoints, type DesignResult, type Measurement } from '../../shared/results/design';
import type { RehearsedRound } from '../../shared/results/run';
import { chooseTestPoints } from '../design/choice';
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
  const { rounds, criterion } = campaign.study.design;
  const rehearsed: RehearsedRound[] = [];
  let measurements: Measurement[] = [];
  for (let [number, points, cost] = [first.round, testPoints(first), first.cost]; ; number++) {
    measurements = [...measurements, ...campaign.measure(points, truth, number)];
    rehearsed.push({ round: number, points, cost });
    if (rehearsed.length >= rounds || points.length === 0) break;
    options.onProgress(`Rehearsing round ${number + 1} of ${rounds}`);
    const plan = replan(analysis, measurements);
    if (plan.result.status !== 'solved') break;
    const round = analysis.round(plan, measurements);
    const outlook = lookAhead(analysis, plan, round, criterion === 'hdsa' ? [] : undefined);
    const ahead = new Outlook(outlook, campaign.groups);
    const { errors } = campaign.posterior(measurements);
    const prospects = () => prospectsForDesign(analysis, plan, errors, ahead);
    ({ points, cost } = await chooseTestPoints(round, ahead, { ...options, prospects }));
  }
  return { measurements, rehearsed };
}
