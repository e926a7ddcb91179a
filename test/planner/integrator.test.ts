import { expect, it } from 'vitest';
import { Integrator } from '../../src/solver/ode/integrator';

function integrate(rate, from, to, start) {
  let evaluations = 0;
  const rates = (t, y, out) => {
    evaluations++;
    out.set(rate(t, y));
  };
  const y = Float64Array.from(start);
  const integrator = new Integrator(
    rates,
    y.map(() => 1),
    1e-10,
  );
  return { arrived: integrator.advance(from, to, y), y, time: integrator.time, evaluations };
}

it.each([100, -100])('follows an oscillator to t = %d', (end) => {
  const { arrived, y } = integrate((_, [x, v]) => [v, -x], 0, end, [0, 1]);
  expect(arrived).toBe(true);
  expect(y[0]).toBeCloseTo(Math.sin(end), 7);
});

it('crosses a stiff problem in few steps', () => {
  const { arrived, y, evaluations } = integrate(
    (t, [x]) => [-1e8 * (x - Math.sin(t)) + Math.cos(t)],
    0,
    2,
    [1],
  );
  expect(arrived).toBe(true);
  expect(y[0]).toBeCloseTo(Math.sin(2), 8);
  expect(evaluations).toBeLessThan(100_000);
});

it('stops at a blow-up and at a NaN, and says when', () => {
  expect(integrate((_, [x]) => [x * x], 0, 2, [1])).toMatchObject({
    arrived: false,
    time: expect.closeTo(1, 6),
  });
  expect(integrate((t) => [Math.sqrt(0.5 - t)], 0, 1, [0])).toMatchObject({
    arrived: false,
    time: expect.closeTo(0.5, 6),
  });
});
