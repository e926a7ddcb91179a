import { describe, expect, it } from 'vitest';
import { BENCHMARKS, benchmarkData, disturbed, planOf } from './benchmarks';
import { reintegrationError } from './reintegrate';

const relative = (value, exact) => Math.abs(value / exact - 1);

describe.each(BENCHMARKS)('$name', ({ name, objective, tolerance, finalTime }) => {
  it('reaches the published optimum with default settings, and flies', () => {
    const plan = planOf(benchmarkData(name));
    const { result } = plan;
    expect(result.status).toBe('solved');
    expect(relative(result.objective, objective)).toBeLessThan(tolerance);
    if (finalTime) expect(relative(result.finalTime, finalTime)).toBeLessThan(1e-4);
    expect(reintegrationError(benchmarkData(name), plan)).toBeLessThan(1.1e-6);
    expect(result.time.every((time, i) => i === 0 || time > result.time[i - 1])).toBe(true);
  });

  it.each([101, 102])('reaches it from disturbed guess %d', (seed) => {
    const { result } = planOf(benchmarkData(name), disturbed(seed));
    expect(result.status).toBe('solved');
    expect(relative(result.objective, objective)).toBeLessThan(tolerance);
  });

  it("reaches it with the paper's Lobatto scheme, as closely as that is asked to", () => {
    const { result } = planOf({ ...benchmarkData(name), plan: { method: 'lobatto', tolerance: 1e-7 } });
    expect(result.status).toBe('solved');
    expect(relative(result.objective, objective)).toBeLessThan(Math.max(tolerance, 1e-7));
  });
});

it('finds the costates and the boundary arc of Bryson-Denham', () => {
  const { result } = planOf(benchmarkData('bryson-denham'));
  // Before the arc, u = -6 (1 - 3t), so the costate of v is 6 - 18t and that of x is 18.
  result.time.forEach((t, i) => {
    if (t > 0.25) return;
    expect(result.costates.x[i]).toBeCloseTo(18, 1);
    expect(result.costates.v[i]).toBeCloseTo(6 - 18 * t, 2);
  });
  expect(result.activeConstraints).toEqual([
    {
      name: 'x',
      kind: 'state',
      side: 'max',
      spans: [{ from: expect.closeTo(1 / 3, 1), to: expect.closeTo(2 / 3, 1) }],
    },
  ]);
  expect(Math.max(...result.states.x)).toBeLessThan((1 + 1e-6) / 9);
});

it("finds the moon lander's ignition, as the rocket equation gives it", () => {
  const { result } = planOf(benchmarkData('moon-lander'));
  const burn = ((1 - 0.39535436) * 2.349) / 1.227;
  const ignition = -2.349 * Math.log(0.39535436) - 0.783 - burn;
  expect(result.switchingTimes.T).toEqual([expect.closeTo(ignition, 5)]);
});

it("follows the Goddard rocket's singular arc without chatter", () => {
  const { time, controls, states, switchingTimes } = planOf(benchmarkData('goddard')).result;
  expect(switchingTimes.T).toHaveLength(2);
  time.forEach((t, i) => {
    if (t < 0.03 || t > 0.065) return;
    // On the singular surface, weight = drag × (1 + v / c), with exhaust speed c = 1/2.
    const [h, v, m] = [states.h[i], states.v[i], states.m[i]];
    expect((310 * v * v * Math.exp(-500 * (h - 1)) * (1 + 2 * v) * h * h) / m).toBeCloseTo(1, 2);
    expect(Math.abs(controls.T[i] - controls.T[i - 1])).toBeLessThan(0.1);
  });
});
