import { Matrix } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { checkBand } from '../../bench/support/monte-carlo';
import { testPoints } from '../../src/shared/results/design';
import { perturbationsOf } from '../../src/solver/sensitivity/hdsa';
import { resolveSensitivities } from '../../src/solver/sensitivity/resolve';
import { SensitivityOperator } from '../../src/solver/sensitivity/singular';
import { planOn } from '../../src/solver/analysis/plan';
import { gainAt, scheduleGains } from '../../src/solver/tracking/lqr';
import { Trajectory } from '../../src/solver/trajectory/trajectory';
import { analysisOf, load, peakError, run, unitVectors } from './support';

describe('across a jump, the columns of D', () => {
  // The objective fixes the planned control, so that the tracking problem can be written as a study of its own.
  const planned = '(0.8 * sin(3 * t))';
  const drag = (v) => `(0.5 + 0.1 * (${v})^2)`;
  const rates = (x, v, u, k) => [v, `push * (1 + ${u}) - ${k} * ${v} - 0.3 * ${x}`];
  const jumps = (x, v) => [`${x} + 0.4 * (${v})^2`, `1.8 * ${v} - 0.5 * sin(${x})`];
  const phases = (jump) => [
    { name: 'first', duration: 0.7, constants: { push: 2 }, jump },
    { name: 'second', duration: 0.9, constants: { push: 0.6 } },
  ];
  const [before, jumped] = [rates('x', 'v', planned, drag('v')), jumps('x', 'v')];
  const [xRate, vRate] = rates('x', 'v', 'u', 'drag');
  const study = {
    states: { x: { rate: xRate, initial: 0, scale: 3 }, v: { rate: vRate, initial: 0.2, scale: 0.5 } },
    controls: { u: { scale: 1 } },
    phases: phases({ x: jumped[0], v: jumped[1] }),
    coefficients: { drag: { inputs: ['v'], nominal: drag('v') } },
    minimize: { integral: `(u - ${planned})^2` },
    tracking: { controlWeight: 0.2 },
    sensitivity: { grid: { v: { from: 0, to: 3, count: 7, width: 0.5 } } },
  };

  /** The nonlinear tracking problem, in scaled deviations divided by the size θ of the perturbation. */
  async function trackNonlinear(centre) {
    const [x, v] = ['(x + theta * 3 * ex)', '(v + theta * 0.5 * ev)'];
    const perturbed = `${drag(v)} * (1 + theta * exp(-((${v} - ${centre}) / 0.5)^2))`;
    const after = rates(x, v, `(${planned} + theta * w)`, perturbed);
    const deviation = (moved, still, i) => `(${moved[i]} - (${still[i]})) / (${[3, 0.5][i]} * theta)`;
    const [ex, ev] = [0, 1].map((i) => deviation(jumps(x, v), jumped, i));
    const loaded = await load({
      constants: { theta: 1e-4 },
      states: {
        x: { rate: before[0], initial: 0 },
        v: { rate: before[1], initial: 0.2 },
        ex: { rate: deviation(after, before, 0), initial: 0 },
        ev: { rate: deviation(after, before, 1), initial: 0 },
      },
      controls: { w: {} },
      phases: phases({ x: jumped[0], v: jumped[1], ex, ev }),
      minimize: { integral: 'ex^2 + ev^2 + 0.2 * w^2' },
      plan: { intervals: 20, tolerance: 1e-5 },
    });
    const { result, trajectory } = planOn(loaded, []);
    expect(result.status).toBe('solved');
    return new Trajectory(trajectory);
  }

  async function discretise() {
    const analysis = await analysisOf(study);
    const perturbations = perturbationsOf({ errors: analysis.campaign.coefficients, grid: analysis.grid });
    const resolved = resolveSensitivities(analysis.reference(analysis.nominal), 0.2, perturbations);
    return { ...resolved, operator: new SensitivityOperator(resolved.problem, resolved.bases) };
  }

  it.each([1, 2, 3])('match a nonlinear re-solve: basis function %d', async (index) => {
    const { problem, values, operator } = await discretise();
    const [column] = operator.apply([unitVectors(operator)[index]]);
    const tracked = await trackNonlinear(index / 2);
    const control = new Float64Array(1);
    const expected = problem.steps.map(({ time, duration }) => {
      tracked.controlAt(time, control);
      return control[0] * Math.sqrt(duration);
    });
    const norm = Math.hypot(...expected);
    expect(norm).toBeGreaterThan(0.01);
    expect(Math.hypot(...expected.map((value, i) => value - column[i])) / norm).toBeLessThan(1e-3);
    expect(Math.abs(values[0][index] / norm - 1)).toBeLessThan(1e-3);
  });

  it('have a true transpose', async () => {
    const { operator } = await discretise();
    const columns = operator.apply(unitVectors(operator));
    const dense = new Matrix(columns.map((column) => [...column]));
    const gram = dense.mmul(dense.transpose());
    expect(
      peakError(
        operator.applyTransposed(columns).flatMap((row) => [...row]),
        gram.to1DArray(),
      ),
    ).toBeLessThan(1e-9);
  });
});

it('predicts the band of Monte Carlo flights across a jump, before and after a design', async () => {
  const study = {
    states: { x: { rate: 'v', initial: 0, final: 6 }, v: { rate: 'push * u - drag * v', initial: 1 } },
    controls: { u: {} },
    phases: [
      {
        name: 'first',
        duration: { min: 0.5, max: 1.5, guess: 1 },
        constants: { push: 2 },
        jump: { v: '2 * v + 0.1 * v^2' },
      },
      { name: 'coast', duration: 0.4, constants: { push: 1 }, controls: { u: { min: 0, max: 0 } } },
      { name: 'second', duration: 1, constants: { push: 0.7 } },
    ],
    coefficients: { drag: { inputs: ['v'], nominal: '0.5 + 0.1 * v' } },
    minimize: { final: 't', integral: 'u^2' },
    design: { budget: 2, noise: 0.01 },
  };
  const { feedback, design } = await run(study, { until: 'design' });
  const analysis = await analysisOf(study);
  for (const [band, points] of [
    [feedback.before, []],
    [feedback.after, testPoints(design)],
  ]) {
    // The standard error of a σ from 250 draws is 4.5%.
    const found = checkBand(analysis, { ...band, time: feedback.time }, points, 250);
    expect(found.failed).toBe(0);
    expect(found.widthError).toBeLessThan(0.12);
    expect(Math.abs(found.effort / band.effort - 1)).toBeLessThan(0.1);
    expect(Math.abs(found.coverage - 0.954)).toBeLessThan(0.03);
  }
});

describe("x' = u + g at rest, in phases", () => {
  const resting = (phases, truth = 1.1) => ({
    states: { x: { rate: 'u + g', initial: 1, scale: 1 } },
    controls: { u: { scale: 1 } },
    coefficients: { g: { inputs: [], nominal: 1, truth } },
    phases,
    minimize: { integral: '(u + 1)^2' },
    tracking: { controlWeight: 1 },
    design: { budget: 1 },
  });
  const held = { u: { min: -1, max: -1 } };
  const doubling = { name: 'first', duration: 1, jump: { x: '2 * x' } };

  it.each([
    ['one jump', [doubling], 2],
    ['the jumps of a phase that has vanished', [doubling, { ...doubling, name: 'gone', duration: 1e-12 }], 4],
  ])('has the gains of the closed form, through %s', async (_, earlier, factor) => {
    const analysis = await analysisOf(resting([...earlier, { name: 'second', duration: 0.5 }]));
    const gain = new Float64Array(1);
    for (const piece of scheduleGains(analysis.reference(analysis.nominal), analysis.weights)) {
      const t = (piece.from + piece.to) / 2;
      // P = tanh(time to go) after the jump, and then coth from the value that the jump gives it.
      const atJump = factor ** 2 * Math.tanh(0.5);
      const exact = t > 1 ? Math.tanh(1.5 - t) : 1 / Math.tanh(1 - t + Math.atanh(1 / atJump));
      gainAt(piece, t, gain);
      expect(gain[0] / exact).toBeCloseTo(1, 3);
    }
  });

  it('carries an open-loop error through a jump that is not linear', async () => {
    const phases = [
      { ...doubling, jump: { x: 'x^3' } },
      { name: 'second', duration: 2 },
    ];
    const { flight, plan } = await run(resting(phases));
    expect(plan.phases.map(({ name, to }) => [name, to])).toEqual([
      ['first', 1],
      ['second', 3],
    ]);
    expect(flight.openLoop.finalState.x).toBeCloseTo(1.1 ** 3 + 0.2, 7);
  });

  it('gives no feedback on a control that a phase holds, and judges limits only in their phases', async () => {
    const coast = { name: 'coast', duration: 1, controls: held, constraints: { path: { low: 'x <= 1.05' } } };
    const { flight, plan } = await run(
      resting([coast, { name: 'steer', duration: 1, states: { x: { min: 0 } } }]),
    );
    const { time, controls, violations, pathConstraints } = flight.closedLoop;
    time.forEach((t, i) => {
      if (t <= 1) expect(controls.u[i]).toBe(-1);
      else if (t < 1.9) expect(controls.u[i]).toBeLessThan(-1.01);
      expect(pathConstraints.low[i] === null).toBe(t > 1);
    });
    expect(violations).toMatchObject([
      { name: 'low', spans: [{ from: expect.closeTo(0.5, 2), to: expect.closeTo(1, 4) }] },
    ]);
    expect(plan.pathConstraints.low.values.map((value) => value === null)).toEqual(
      plan.time.map((t) => t > 1),
    );
  });
});
