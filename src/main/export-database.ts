import {
  databaseOptions,
  DATABASE_AUTHOR,
  type DatabaseOptions,
  type DatabaseSummary,
} from '../shared/database';
import { counted } from '../shared/figures/words';
import { InputError } from '../shared/problems';
import { stageKey } from '../shared/study/stages';
import { unknownName } from '../shared/suggest';
import type { ImportOptions } from '../shared/table';
import type { Campaign } from '../solver/campaign/campaign';
import { reviewMeasurements } from '../solver/campaign/review';
import { levelsAlong } from '../solver/database/breakpoints';
import { updatedTable, type TableAxis } from '../solver/database/updated-table';
import { Analysis } from '../solver/analysis/analysis';
import { StageCache } from '../solver/stages/cache';
import { planOn } from '../solver/analysis/plan';
import { sha256 } from './digest';
import type { Database } from './formats/database/contents';
import { sampledLevels } from './formats/tables/models/sampling';
import { VERSION } from './installation';
import type { LoadedStudy } from './study/load';
import { chooseGroup, originalTable, tableGroups, type TableGroup } from './study/originals';

/** The nominal plan sets the range and the lengths of the error, so without it there is no update. */
export class NoPlan extends InputError {}

/** One of a study's tables after all its measurements. `cache` may hold the plan already. */
export async function buildDatabase(
  loaded: LoadedStudy,
  given: DatabaseOptions,
  cache = new StageCache(''),
): Promise<{ database: Database; summary: DatabaseSummary }> {
  const { table: wanted, refine, sample = {} } = databaseOptions.parse(given);
  const { study, measurements, nominal } = loaded;
  try {
    const groups = await tableGroups(loaded);
    const group = chooseGroup(groups, wanted);
    const original = originalTable(group);
    const chosen = chosenLevels(original.axes, sample);
    const plan = await cache.obtain(
      'plan',
      stageKey('plan', study, { tables: cache.tables, measurements }),
      () => planOn(loaded, nominal),
    );
    if (plan.result.status !== 'solved')
      throw new NoPlan(
        'the nominal plan does not solve, and the update takes its scales from it; run the study to see why',
      );
    const { campaign } = new Analysis(loaded, plan);
    const { coarse, warnings, ...table } = updatedTable(original, campaign, measurements, { refine, chosen });

    const provenance = provenanceOf(loaded, group, campaign);
    if (coarse) provenance.push(['warning', coarse.reason]);
    if (measurements.length === 0)
      warnings.unshift(
        `The study has no measurements, so this is the nominal model with its stated error${loaded.truth ? '. A rehearsal against its truth is never exported' : ''}.`,
      );
    else warnings.unshift(...reviewMeasurements(campaign, measurements).warnings);
    const summary = {
      table: group.name,
      tables: groups.map(({ name }) => name),
      coefficients: table.coefficients.map(({ name }) => name),
      axes: table.axes.map(({ name }, axis) => ({ name, levels: levelsAlong(table.points, axis).length })),
      rowCount: table.points.length,
      ...{ provenance, coarse, warnings },
    };
    return { database: { ...table, provenance }, summary };
  } catch (error) {
    throw error instanceof NoPlan ? error : loaded.locate(error);
  }
}

function chosenLevels(axes: TableAxis[], sample: NonNullable<ImportOptions['sample']>) {
  const chosen = axes.map((): number[] | undefined => undefined);
  for (const [key, levels] of Object.entries(sample)) {
    const axis = axes.findIndex(({ name, input }) => input && (name === key || input.name === key));
    if (axis < 0)
      throw new InputError(
        `the option "sample" has an ${unknownName(
          'axis',
          key,
          axes.flatMap(({ name, input }) => (input ? name : [])),
        )}`,
      );
    chosen[axis] = sampledLevels(levels);
  }
  return chosen;
}

function provenanceOf(
  { study, text, measurements }: LoadedStudy,
  { members }: TableGroup,
  campaign: Campaign,
): Database['provenance'] {
  const counts = new Map<number, number>();
  for (const { round } of measurements) counts.set(round, (counts.get(round) ?? 0) + 1);
  const rounds = [...counts]
    .sort(([a], [b]) => a - b)
    .map(([round, count]) => `round ${round} (${counted(count, 'point')})`);
  const leftOut = campaign.posterior(measurements).verdicts.filter(({ used }) => !used).length;
  const files = new Set(study.measurements.flatMap(({ file }) => file ?? []));
  const origins = new Set(members.map(({ name, file }) => file ?? `the formula for ${name}`));
  const held = new Set(
    members.flatMap(({ name }) => {
      const source = study.coefficients.get(name)?.nominal;
      if (typeof source !== 'object') return [];
      const { sheet, zone, where, fix } = source;
      return Object.entries({ sheet, zone, case: source.case, ...where, ...fix }).flatMap(([key, value]) =>
        value === undefined ? [] : `${key} ${value} for ${name}`,
      );
    }),
  );
  const lines: [string, string | undefined][] = [
    ['study', study.name],
    ['fingerprint', `${sha256(text).slice(0, 16)} (the start of the SHA-256 of the study's text)`],
    ['original', [...origins].join('; ')],
    ['held', [...held].join('; ')],
    ['rounds', rounds.join('; ') || 'none: this is the nominal model'],
    ['results', [...files].join('; ')],
    ['omitted', leftOut > 0 ? counted(leftOut, 'measured value') : undefined],
    [
      'sigma',
      'one standard deviation, with scatter between runs and loss in interpolation; correlated between points',
    ],
    ['illustrative', study.illustrative ? `yes. ${study.illustrative}` : 'no'],
    ['version', `${DATABASE_AUTHOR} ${VERSION}`],
  ];
  return lines.filter((line): line is [string, string] => Boolean(line[1]));
}
