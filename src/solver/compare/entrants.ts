import type { CompareSettings, DesignKind } from '../../shared/results/compare';
import { testPoints, type TestPoint } from '../../shared/results/design';
import type { Analysis } from '../analysis/analysis';
import { alongPathDesign, randomDesigns, spaceFillingDesign } from '../design/baselines';
import { chooseTestPoints } from '../design/choice';
import { runPipeline, type PipelineInput } from '../pipeline';
import { Outlook } from '../prediction/outlook';
import { lookAhead } from '../stages/outlook';

interface Entrant {
  name: string;
  kind: DesignKind;
  points: TestPoint[];
}

/** The designs to compare, all for one cost. `flyEarly` hears of those that can be flown while the others are still being chosen. */
export async function enterDesigns(
  input: PipelineInput,
  analysis: Analysis,
  { random, seed }: CompareSettings,
  flyEarly: (designs: TestPoint[][]) => void,
) {
  const { campaign } = analysis;
  const round = analysis.round(analysis.nominal, []);
  const warnings = [...round.sensitivity.warnings];
  if (input.measurements?.length) {
    warnings.push(
      "The study's measurements are left out: these are designs for a first round, from the nominal model.",
    );
  }
  // What success calls for is found as a run finds it, with the study's margins.
  const { budget, criterion: own } = input.study.design;
  const asked =
    budget === 'least' || own === 'requirements'
      ? (await runPipeline({ ...input, measurements: [] }, { until: 'design', isForSummary: true })).design
      : undefined;
  const choose = (criterion: 'hdsa' | 'expected-effort') => {
    // The paper's criterion takes no account of the plan moving.
    const ahead = lookAhead(analysis, analysis.nominal, round, criterion === 'hdsa' ? [] : undefined);
    const options = { loadHighs: input.loadHighs, criterion, budget: asked?.budget };
    return chooseTestPoints(round, new Outlook(ahead, campaign.groups), options);
  };
  const hdsa = await choose('hdsa');
  const leastCost = Math.max(hdsa.cost, asked && own === 'requirements' ? asked.cost : 0);
  // Once one design spends the whole budget, the random ones are known.
  const early = leastCost >= hdsa.budget ? randomDesigns(campaign, [], leastCost, random, seed) : undefined;
  flyEarly([hdsa.points, ...(early ?? [])]);
  const effort = await choose('expected-effort');
  const cost = Math.max(leastCost, effort.cost);
  warnings.push(...hdsa.warnings, ...effort.warnings);
  const entrants: Entrant[] = [
    { name: 'hdsa', kind: 'hdsa', points: hdsa.points },
    { name: 'expected-effort', kind: 'expected-effort', points: effort.points },
    { name: 'space-filling', kind: 'space-filling', points: spaceFillingDesign(campaign, [], cost) },
  ];
  (early ?? randomDesigns(campaign, [], cost, random, seed)).forEach((points, i) => {
    entrants.push({ name: `random-${i + 1}`, kind: 'random', points });
  });
  // Last, so that the others keep the places that scripts know them by.
  entrants.push({
    name: 'along-path',
    kind: 'along-path',
    points: alongPathDesign(campaign, round.flown, cost),
  });
  if (asked && own === 'requirements') entrants.push({ name: own, kind: own, points: testPoints(asked) });
  return { entrants, warnings };
}
