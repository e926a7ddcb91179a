import { describe, expect, it } from 'vitest';
import { checkBand } from '../../bench/support/monte-carlo';
import { testPoints } from '../../src/shared/results/design';
import { spansWhere } from '../../src/shared/spans';
import { gainAt, scheduleGains } from '../../src/solver/tracking/lqr';
import { analysisOf, integrate, integrator, peakError, run, zermelo } from './support';

describe('the LQR gain', () => {
  it.each([
    [1, 0.04, {}],
    [2000, 0.01, {}],
    [1, 1e-10, {}],
    [1, 0.04, { states: { x: 9 }, controls: { u: 0.25 }, final: { x: 1 } }],
  ])('matches the closed form over a time of %d', async (duration, controlWeight, lqr) => {
    const analysis = await analysisOf({ ...integrator({ duration }), tracking: { controlWeight, lqr } });
    const [q, r, final] = [lqr.states?.x ?? 1, lqr.controls?.u ?? controlWeight, lqr.final?.x ?? 0];
    const rate = Math.sqrt(q / r);
    const gain = new Float64Array(1);
    for (const piece of scheduleGains(analysis.reference(analysis.nominal), analysis.weights)) {
      const time = 0.9 * piece.to + 0.1 * piece.from;
      gainAt(piece, time, gain);
      const exact = rate * Math.tanh(rate * (duration - time) + Math.atanh(final / (r * rate)));
      expect(Math.abs(gain[0] - exact) / rate).toBeLessThan(2e-4);
    }
  });
});

describe('a flight', () => {
  it('matches the closed form, with and without feedback', async () => {
    const { flight, improved } = await run({ ...integrator({ truth: 1.5 }), design: { noise: 0 } });
    const gudermannian = (x) => Math.atan(Math.sinh(x));
    const error = (t) => 0.1 * Math.cosh(5 * (1 - t)) * (gudermannian(5) - gudermannian(5 * (1 - t)));
    const feedback = (t) => 5 * Math.tanh(5 * (1 - t)) * error(t);
    expect(flight.openLoop).toMatchObject({ status: 'completed', effort: 0, withinBounds: true });
    expect(flight.openLoop.finalState.x).toBeCloseTo(0.5, 6);
    expect(flight.openLoop.trackingError).toBeCloseTo(0.5 / Math.sqrt(3), 6);
    expect(flight.closedLoop.effort).toBeCloseTo(Math.sqrt(integrate((t) => feedback(t) ** 2, 1)), 4);
    expect(peakError(flight.closedLoop.states.x, flight.closedLoop.time.map(error))).toBeLessThan(1e-4);
    expect(improved.flight.closedLoop.effort).toBeLessThan(1e-6);
  });

  it('reports a broken bound, or holds to it when clipping', async () => {
    const study = integrator({ truth: 1.5, control: { min: -1.2 } });
    const free = (await run(study)).flight.closedLoop;
    expect(free.withinBounds).toBe(false);
    expect(free.violations).toMatchObject([{ name: 'u', kind: 'control', side: 'min', limit: -1.2 }]);
    // Early on the gain is nearly 5, so the feedback 0.5 (1 − exp(−5 t)) reaches 0.2 at this time.
    expect(free.violations[0].spans[0].from).toBeCloseTo(-Math.log(0.6) / 5, 3);

    const clipped = (await run({ ...study, tracking: { ...study.tracking, clip: true } })).flight.closedLoop;
    expect(clipped.withinBounds).toBe(true);
    expect(Math.min(...clipped.controls.u)).toBe(-1.2);
    expect(clipped.clipped.u).toHaveLength(1);
    expect(clipped.trackingError).toBeGreaterThan(free.trackingError);
  });

  it('reports broken state bounds and path constraints', async () => {
    const study = integrator({ truth: 1.5 });
    study.states.x.max = 0.25;
    const { violations } = (await run({ ...study, constraints: { path: { square: 'x^2 <= 0.16' } } })).flight
      .openLoop;
    expect(violations.map(({ name, kind, spans }) => [name, kind, Number(spans[0].from.toFixed(2))])).toEqual(
      [
        ['x', 'state', 0.5],
        ['square', 'path', 0.8],
      ],
    );
  });

  it('is reported as diverged when it runs away', async () => {
    // Open loop, x' = 4 + x² reaches infinity at t = π/4.
    const study = integrator({ truth: 5, controlWeight: 1e-3 });
    study.states.x.rate = 'u + g + x^2';
    study.minimize.integral = '(u + g)^2';
    const { flight, warnings, failure } = await run(study);
    expect(flight.openLoop).toMatchObject({ status: 'diverged', withinBounds: false });
    expect(flight.openLoop.endTime).toBeCloseTo(Math.atan(50) / 2, 3);
    expect(flight.closedLoop.status).toBe('completed');
    expect(warnings.join()).toMatch(
      /Open loop on the nominal model: The flight diverged at t = 0.775.*x is off/,
    );
    expect(failure).toBeUndefined();
  });

  it('is reported as diverged when the truth has no value', async () => {
    const study = integrator({ truth: 0 });
    study.states.x = { rate: 'u + g + 0.001 * sqrt(x + 0.5)', initial: 0, scale: 1 };
    const { openLoop } = (await run(study)).flight;
    expect(openLoop.status).toBe('diverged');
    expect(openLoop.endTime).toBeCloseTo(0.5, 2);
    expect(openLoop.message).toContain('no value');
  });
});

describe('the predicted feedback band', () => {
  it('matches Monte Carlo flights, before and after a noisy design', async () => {
    const study = { ...zermelo, design: { ...zermelo.design, noise: 0.01 } };
    const { feedback, design } = await run(study, { until: 'design' });
    const analysis = await analysisOf(study);
    for (const [band, points] of [
      [feedback.before, []],
      [feedback.after, testPoints(design)],
    ]) {
      // The standard error of a σ from 1,200 draws is 2%.
      const { effort, coverage, widthError, failed } = checkBand(
        analysis,
        { ...band, time: feedback.time },
        points,
        1200,
      );
      expect(failed).toBe(0);
      expect(widthError).toBeLessThan(0.1);
      expect(Math.abs(effort / band.effort - 1)).toBeLessThan(0.06);
      expect(Math.abs(coverage - 0.954)).toBeLessThan(0.02);
    }
    expect(feedback.after.effort).toBeLessThan(0.6 * feedback.before.effort);
  });

  it('allows for the plan moving off the measured points', async () => {
    // The best u is k, so measuring k moves the plan from u = 1, the one place where g is measured.
    const study = {
      ...integrator(),
      coefficients: { g: { inputs: ['u'], nominal: 1 }, k: { inputs: [], nominal: 1 } },
      minimize: { integral: '(u - k)^2' },
      design: { budget: 1, length: 1, noise: 0, candidates: { u: 1 } },
    };
    const { feedback, design, prediction } = await run(study);
    const band = { ...feedback.after, time: feedback.time };
    const { effort } = checkBand(await analysisOf(study), band, testPoints(design), 1200);
    // On the present plan nothing would be left, and the prediction would be zero.
    expect(prediction.ifPlanStays.after).toBeLessThan(0.01 * effort);
    expect(Math.abs(band.effort / effort - 1)).toBeLessThan(0.2);
  });

  it('says when it crosses a bound', async () => {
    const { feedback } = await run(integrator({ control: { min: -1.04 } }));
    // 2σ of the feedback is 0.1 (1 − exp(−5 t)) early on.
    expect(feedback.before.outside.u[0].from).toBeCloseTo(-Math.log(0.6) / 5, 2);
    expect(feedback.after.outside.u).toEqual([]);
  });
});

it('finds the spans in which a sampled function is positive', () => {
  expect(spansWhere([0, 1, 2, 3, 4], [false, true, true, false, true])).toEqual([
    { from: 1, to: 2 },
    { from: 4, to: 4 },
  ]);
  expect(spansWhere([0, 1, 2, 3, 4], [1, -1, -1, 3, 1])).toEqual([
    { from: 0, to: 0.5 },
    { from: 2.25, to: 4 },
  ]);
});
