import { describe, expect, it } from 'vitest';
import { loadHighs } from '../../src/main/highs';
import { loadStudyFile } from '../../src/main/study/disk';
import { coverageFinding } from '../../src/shared/figures/coverage';
import { designLayers } from '../../src/shared/figures/overlays';
import { fitMapFigure } from '../../src/shared/figures/tables';
import { stateFigures, trajectoryFinding } from '../../src/shared/figures/trajectory';
import { extent } from '../../src/shared/numbers';
import { runPipeline } from '../../src/solver/pipeline';
import { viewFit } from '../../src/solver/surrogate/view';
import { grid, sample } from '../surrogate/support';
import { run } from './support';

const drag = (mach, alpha) => 0.02 + 0.01 * mach + 1e-4 * alpha ** 2;
const ragged = grid([1, 2, 3, 4], [0, 5, 10, 15, 20, 25, 30]).filter(
  ([mach, alpha]) => alpha <= [30, 20, 10, 5][mach - 1],
);
const csv = (points) =>
  ['mach,alpha,CD', ...points.map((point) => [...point, drag(...point)].join())].join('\n');
const files = { 'ragged.csv': csv(ragged), 'full.csv': csv(grid([1, 2, 3, 4], [0, 10, 20, 30])) };

const flying = (mach, alpha, sources = { nominal: { table: 'ragged.csv' } }) => ({
  time: { final: 1 },
  define: { mach, alpha },
  states: { s: { rate: 'CD + u', initial: 0 } },
  controls: { u: { min: -1, max: 1 } },
  coefficients: { CD: { inputs: ['mach', 'alpha'], ...sources } },
  minimize: { integral: 'u^2' },
});

describe('a plan in the empty corner of a table', () => {
  it('is flagged in the JSON, the warnings, the findings and the charts', async () => {
    const result = await run(flying('4 + 0 * t', '28 + 0 * t'), { until: 'plan' }, files);
    expect(result.path.extrapolations).toMatchObject([
      {
        coefficients: ['CD'],
        input: 'alpha',
        side: 'max',
        limit: 5,
        furthest: 28,
        edge: { mach: 4, alpha: 5 },
      },
    ]);
    expect(result.warnings.join()).toMatch(
      /100% of the flight.*alpha reaches 28, and at mach 4 the data ends at 5\./,
    );
    for (const finding of [trajectoryFinding(result, 'nominal'), coverageFinding(result, 'CD')])
      expect(finding).toMatchObject({ tone: 'warning', detail: expect.stringContaining('α reaches 28') });
    expect(stateFigures(result, 'nominal')[0].layers.at(-1)).toMatchObject({
      name: 'Outside the data',
      spans: [{ from: 0, to: 1 }],
    });

    const view = viewFit({ ...sample(ragged, drag), name: 'CD', inputs: ['mach', 'alpha'] });
    const { layers } = fitMapFigure(view, result);
    expect([layers[0].values[0], layers[0].values.at(-1)]).toEqual([drag(1, 0), NaN]);
    expect(layers.at(-1)).toMatchObject({ name: 'Outside the data', x: [4], y: [28] });
  });

  it('is flagged from when it gets there, and not before', async () => {
    const { path } = await run(flying('1 + 3 * t', '12 + 0 * t'), { until: 'plan' }, files);
    expect(path.extrapolations).toMatchObject([{ spans: [{ from: expect.closeTo(1 / 3, 2), to: 1 }] }]);
    const inside = await run(flying('1 + 3 * t', '5 * t'), { until: 'plan' }, files);
    expect(coverageFinding(inside, 'CD')).toEqual({
      tone: 'neutral',
      detail: 'The plan stays inside the table’s data.',
    });
    // As the first release stored it, which knew the ranges only.
    expect(coverageFinding({ ...inside, pointsOutside: undefined }, 'CD').detail).toContain(
      'range of each input',
    );
  });

  it('is flagged for a known table too', async () => {
    const study = { ...flying('4 + 0 * t', '28 + 0 * t'), coefficients: {} };
    study.define.CD = { table: 'ragged.csv', inputs: ['mach', 'alpha'] };
    expect((await run(study, {}, files)).path.extrapolations).toMatchObject([
      { coefficients: ['CD'], limit: 5 },
    ]);
  });

  it('is not flagged in a phase that does not read the table', async () => {
    const study = { ...flying('1 + 1.5 * t', '12 + 0 * t'), time: undefined };
    study.phases = [
      { name: 'air', duration: 0.5 },
      { name: 'space', duration: 1.5, states: { s: { rate: 'u' } } },
    ];
    const { plan, path } = await run(study, { until: 'plan' }, files);
    expect([plan.status, path.extrapolations]).toEqual(['solved', []]);
  });
});

describe('test points and flights', () => {
  const design = { budget: 2, candidates: { mach: [2, 3], alpha: [18] } };

  it('are checked against the nominal table', async () => {
    const result = await run(
      { ...flying('1 + t', '18 + 0 * t'), design: { ...design, forced: [{ mach: 3, alpha: 18 }] } },
      {},
      files,
    );
    expect(result.pointsOutside.map(({ point }) => result.design.points[point])).toEqual([
      { mach: 3, alpha: 18 },
    ]);
    expect(result.warnings.join()).toContain('1 test point lies outside the data for CD: mach 3, alpha 18.');
    expect(designLayers(result, ['mach', 'alpha'])[0]).toMatchObject({
      name: 'Outside the data',
      x: [3],
      y: [18],
    });
  });

  it("and against the truth's", async () => {
    const sources = { nominal: { table: 'full.csv' }, truth: { table: 'ragged.csv' } };
    const result = await run({ ...flying('1 + 2 * t', '18 + 0 * t', sources), design }, {}, files);
    expect(result.path.extrapolations).toEqual([]);
    expect(result.flight.closedLoop.extrapolations).toMatchObject([
      { table: 'truth', limit: 10, furthest: 18 },
    ]);
    expect(result.pointsOutside).toMatchObject([{ table: 'truth' }]);
    expect(result.warnings.join()).toContain(
      "The closed-loop flight on the nominal model leaves the truth's data",
    );
  });

  it('the X-43A flight that feedback takes off its table is flagged, although its plan is not', async () => {
    const result = await runPipeline({ ...(await loadStudyFile('resources/examples/x43.yaml')), loadHighs });
    const { controls, extrapolations } = result.flight.closedLoop;
    const furthest = extent(controls.beta)[0];
    expect(furthest).toBeLessThan(-4);
    expect(result.path.extrapolations).toEqual([]);
    expect(extrapolations).toContainEqual(expect.objectContaining({ input: 'beta', limit: -4, furthest }));
    expect(coverageFinding(result, 'CY').detail).toMatch(/^The closed loop leaves the data.*β reaches −/);
  });
});
