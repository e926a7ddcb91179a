/** Two integrators. Nearly all the effort comes from the error in `a`, but only `b` can break the requirement. */
export const disagreeing = {
  time: { final: 1 },
  states: {
    x: { rate: 'u + a', initial: 0, final: 0, scale: 1 },
    y: { rate: 'w + b', initial: 0, final: 0, scale: 1 },
    s: { rate: 1, initial: 0, scale: 1 },
  },
  controls: { u: { scale: 1 }, w: { scale: 1 } },
  coefficients: {
    a: { inputs: ['s'], nominal: 1, error: { relative: 0, absolute: 1 } },
    b: { inputs: ['s'], nominal: 1, error: { relative: 0, absolute: 0.02 } },
  },
  minimize: { integral: '(u + 1)^2 + (w + 1)^2' },
  tracking: { controlWeight: 0.04 },
  requirements: { final: { drift: 'abs(y) <= 0.006' } },
  design: { budget: 'least', absoluteNoise: 0.001, candidates: { s: { from: 0, to: 1, count: 11 } } },
  facilities: { first: { measures: ['a'] }, second: { measures: ['b'] } },
};
