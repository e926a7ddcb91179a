import fc from 'fast-check';
import { Matrix, SingularValueDecomposition } from 'ml-matrix';
import { describe, expect, it } from 'vitest';
import { perturbationsOf } from '../../src/solver/sensitivity/hdsa';
import { resolveSensitivities } from '../../src/solver/sensitivity/resolve';
import { leadingSingularVectors, SensitivityOperator } from '../../src/solver/sensitivity/singular';
import { planOn } from '../../src/solver/analysis/plan';
import { Trajectory } from '../../src/solver/trajectory/trajectory';
import { analysisOf, integrator, load, peakError, run, zermelo, unitVectors } from './support';

const until = 'sensitivity';

async function discretise(study) {
  const analysis = await analysisOf(study);
  const perturbations = perturbationsOf({ errors: analysis.campaign.coefficients, grid: analysis.grid });
  const resolved = resolveSensitivities(
    analysis.reference(analysis.nominal),
    analysis.controlWeight,
    perturbations,
  );
  return { ...resolved, analysis, operator: new SensitivityOperator(resolved.problem, resolved.bases) };
}

describe('columns of D', () => {
  // The objective fixes the planned controls, so that the tracking problem can be written as a study of its own.
  const planned = { u: '0.8 * sin(3 * t)', w: '(20 - 10 * t)' };
  const rates = (x, y, u, w, lift, drag) => [
    `cos(${u}) + ${lift} * ${y} / 10`,
    `10 * sin(${u}) - ${drag} * ${y} + ${w} * ${x} / 4`,
  ];
  const lift = (x, u) => `(2 + sin(2 * ${x}) + 0.5 * (${u})^2)`;
  const drag = (y) => `(1 + 0.02 * (${y})^2)`;
  const [xRate, yRate] = rates('x', 'y', 'u', 'w', 'lift', 'drag');
  const study = {
    time: { final: 1.5 },
    states: { x: { rate: xRate, initial: 0, scale: 2 }, y: { rate: yRate, initial: 1, scale: 10 } },
    controls: { u: { scale: 0.5 }, w: { scale: 20 } },
    coefficients: {
      lift: { inputs: ['x', 'u'], nominal: lift('x', 'u') },
      drag: { inputs: ['y'], nominal: drag('y') },
    },
    minimize: { integral: `(u - ${planned.u})^2 + (w - ${planned.w})^2 / 400` },
    tracking: { controlWeight: 0.02 },
    sensitivity: {
      grid: {
        x: { from: 0, to: 2.5, count: 11, width: 0.25 },
        u: { from: -0.8, to: 0.8, count: 5, width: 0.4 },
        y: { from: -2, to: 6, count: 9, width: 1 },
      },
    },
  };

  /** The nonlinear tracking problem, in deviations divided by the size θ of the perturbation. */
  async function trackNonlinear(bumps) {
    const [x, y] = ['(x + theta * 2 * ex)', '(y + theta * 10 * ey)'];
    const [u, w] = [`(${planned.u} + theta * 0.5 * vu)`, `(${planned.w} + theta * 20 * vw)`];
    const before = rates('x', 'y', planned.u, planned.w, lift('x', planned.u), drag('y'));
    const { onLift = () => 0, onDrag = () => 0 } = bumps;
    const after = rates(
      x,
      y,
      u,
      w,
      `${lift(x, u)} * (1 + theta * ${onLift(x, u)})`,
      `${drag(y)} * (1 + theta * ${onDrag(y)})`,
    );
    const loaded = await load({
      constants: { theta: 1e-4 },
      time: { final: 1.5 },
      states: {
        x: { rate: before[0], initial: 0 },
        y: { rate: before[1], initial: 1 },
        ex: { rate: `(${after[0]} - (${before[0]})) / (2 * theta)`, initial: 0 },
        ey: { rate: `(${after[1]} - (${before[1]})) / (10 * theta)`, initial: 0 },
      },
      controls: { vu: {}, vw: {} },
      minimize: { integral: 'ex^2 + ey^2 + 0.02 * (vu^2 + vw^2)' },
      plan: { intervals: 30, tolerance: 1e-5 },
    });
    const { result, trajectory } = planOn(loaded, []);
    expect(result.status).toBe('solved');
    return new Trajectory(trajectory);
  }

  it.each([
    [
      'a state and a control',
      0,
      4 * 5 + 3,
      { onLift: (x, u) => `exp(-((${x} - 1) / 0.25)^2 - ((${u} - 0.4) / 0.4)^2)` },
    ],
    ['one state', 1, 5, { onDrag: (y) => `exp(-(${y} - 3)^2)` }],
  ])(
    'match the re-solved nonlinear tracking problem, for a coefficient of %s',
    async (_, k, index, bumps) => {
      const { problem, bases, values, operator } = await discretise(study);
      const [column] = operator.apply([unitVectors(operator)[k * bases[0].count + index]]);
      const tracked = await trackNonlinear(bumps);
      const control = new Float64Array(2);
      const expected = problem.steps.flatMap(({ time, duration }) => {
        tracked.controlAt(time, control);
        return [...control].map((value) => value * Math.sqrt(duration));
      });
      const norm = Math.hypot(...expected);
      expect(norm).toBeGreaterThan(0.01);
      expect(Math.hypot(...expected.map((value, i) => value - column[i])) / norm).toBeLessThan(3e-3);
      expect(Math.abs(values[k][index] / norm - 1)).toBeLessThan(2e-3);
    },
  );

  it('have the norms that are found from their own steps alone, and a true transpose', async () => {
    const { values, operator } = await discretise(study);
    const columns = operator.apply(unitVectors(operator));
    expect(
      peakError(
        values.flat(),
        columns.map((column) => Math.hypot(...column)),
      ),
    ).toBeLessThan(1e-9);
    const dense = new Matrix(columns.map((column) => [...column]));
    const gram = dense.mmul(dense.transpose());
    expect(
      peakError(
        operator.applyTransposed(columns).flatMap((row) => [...row]),
        gram.to1DArray(),
      ),
    ).toBeLessThan(1e-9);
  });

  it('give the singular values and directions of a dense SVD, by the randomised one', async () => {
    const { operator } = await discretise(study);
    const dense = new Matrix(operator.apply(unitVectors(operator)).map((column) => [...column]));
    const svd = new SingularValueDecomposition(dense.transpose());
    const { values, vectors } = leadingSingularVectors(operator);
    expect(peakError(values, svd.diagonal.slice(0, values.length))).toBeLessThan(1e-4);
    for (const j of [0, 1, 2]) {
      const alignment = Matrix.columnVector([...vectors[j]]).dot(svd.rightSingularVectors.getColumnVector(j));
      expect(Math.abs(alignment)).toBeCloseTo(1, 5);
    }
  });
});

describe('the d_i', () => {
  it('match the closed form, from slow feedback to very stiff', async () => {
    const logs = fc.record({
      duration: fc.double({ min: -2, max: 4, noNaN: true }),
      stiffness: fc.double({ min: -0.5, max: 5, noNaN: true }),
    });
    const property = fc.asyncProperty(logs, async (log) => {
      const [duration, s] = [10 ** log.duration, 10 ** log.stiffness];
      const result = await run(integrator({ duration, controlWeight: (duration / s) ** 2 }), { until });
      // v = cosh(s t / T) / cosh(s) − 1
      const exact = Math.sqrt(duration * (1 - (1.5 * Math.tanh(s)) / s + 0.5 / Math.cosh(s) ** 2));
      expect(Math.abs(result.sensitivities.g.values[0] / exact - 1)).toBeLessThan(1e-3);
      expect(result.singular.values[0]).toBeCloseTo(result.sensitivities.g.values[0], 6);
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('move by under half a percent of their peak when the mesh is doubled', async () => {
    const on = (intervals) => run({ ...zermelo, plan: { intervals, tolerance: 1e-2 } }, { until });
    const [coarse, fine] = [await on(8), await on(16)];
    expect(fine.plan.mesh.degrees.length).toBe(2 * coarse.plan.mesh.degrees.length);
    expect(peakError(coarse.sensitivities.g.values, fine.sensitivities.g.values)).toBeLessThan(0.005);
  });

  it('resolve basis functions far narrower than the mesh', async () => {
    // With x = t and instant feedback, v = −φ, whose norm is (width √(π/2))^½.
    const width = 0.002;
    const { sensitivities } = await run(
      {
        ...integrator({ controlWeight: 1e-10 }),
        coefficients: { g: { inputs: ['x'], nominal: 1 } },
        minimize: { integral: 'u^2' },
        plan: { intervals: 1 },
        sensitivity: { grid: { x: { from: 0.1, to: 0.9, count: 401, width } } },
      },
      { until },
    );
    const exact = sensitivities.g.values.map(() => Math.sqrt(width * Math.sqrt(Math.PI / 2)));
    expect(peakError(sensitivities.g.values, exact)).toBeLessThan(2e-3);
  });

  it('agree with the path response that the design uses', async () => {
    const analysis = await analysisOf(zermelo);
    const { coefficients, responses } = analysis.sensitivities(analysis.nominal);
    const { points, gram } = responses[0];
    const efforts = coefficients[0].centres.map(([centre]) => {
      const error = points.map(
        ([x]) => (4 + 3 * x + Math.sin(3 * x)) * Math.exp(-(((x - centre) / 0.1) ** 2)),
      );
      return Math.sqrt(
        gram.reduce(
          (sum, entry, i) => sum + entry * error[i % error.length] * error[Math.floor(i / error.length)],
          0,
        ),
      );
    });
    expect(peakError(efforts, coefficients[0].values)).toBeLessThan(0.04);
  });
});

describe('the prior error', () => {
  const withError = async (error, nominal = zermelo.coefficients.g.nominal) =>
    run({ ...zermelo, coefficients: { g: { inputs: ['x1'], nominal, error } } }, { until });

  it('sets the a_i and leaves the d_i alone', async () => {
    const plain = (await withError(undefined)).sensitivities.g;
    const weighted = (await withError({ relative: 0.1, weight: '1 + x1' })).sensitivities.g;
    expect(new Set(plain.errorWeights)).toEqual(new Set([1]));
    expect(weighted.values).toEqual(plain.values);
    expect(
      peakError(
        weighted.errorWeights,
        plain.centres.map(([x]) => 2 * (1 + x)),
      ),
    ).toBeLessThan(1e-12);
  });

  it('reaches a coefficient that is zero only if it has an absolute part', async () => {
    const study = (error) => ({ ...integrator(), coefficients: { g: { inputs: [], nominal: 0, error } } });
    const relative = await run(study(undefined), { until });
    expect(relative.sensitivities.g.values).toEqual([0]);
    expect(relative.warnings.join()).toContain('coefficients.g.error.absolute');
    const [absolute, unit] = [
      await run(study({ absolute: 0.05 }), { until }),
      await run(integrator(), { until }),
    ];
    expect(absolute.sensitivities.g.values[0]).toBeCloseTo(unit.sensitivities.g.values[0], 6);
  });

  it('refuses a negative weight, and says where', async () => {
    await expect(withError({ weight: '1 - x1' })).rejects.toThrow(
      /coefficients.g.error.weight: the weight is -.* at x1 = /,
    );
  });
});
