import { describe, expect, it } from 'vitest';
import { benchmarkData, disturbed, fixture, MISSIONS, planOf, prepare } from './benchmarks';
import { reintegrationError } from './reintegrate';

const relative = (value, exact) => Math.abs(value / exact - 1);
const CLOSED_FORMS = fixture('planner-closed-forms.yaml');
const closedForm = (name) => ({ ...new Map(CLOSED_FORMS).get(name), optimum: null, within: null });

describe.each(MISSIONS)('$name', ({ name, objective, tolerance, finalTime }) => {
  it.each([0, 21])('reaches the published optimum with default settings, from guess %d', (seed) => {
    const plan = planOf(benchmarkData(name), seed ? disturbed(seed) : undefined);
    const { result } = plan;
    expect(result.status).toBe('solved');
    expect(relative(result.objective, objective)).toBeLessThan(tolerance);
    if (finalTime) expect(relative(result.finalTime, finalTime)).toBeLessThan(1e-5);
    expect(reintegrationError(benchmarkData(name), plan)).toBeLessThan(1.1e-6);
    expect(result.time.every((time, i) => i === 0 || time > result.time[i - 1])).toBe(true);
  });
});

describe.each(['radau', 'lobatto'])('closed forms, by %s', (method) => {
  it.each(CLOSED_FORMS)('%s', (_, { optimum, within = 1e-6, ...study }) => {
    const { result } = planOf({ ...study, plan: { method } });
    expect(result.status).toBe('solved');
    expect(relative(result.objective, optimum)).toBeLessThan(within);
  });
});

it.each([7, 11, 12])('finds the switches that %d intervals smear and still fly', (intervals) => {
  const { result } = planOf({ ...closedForm('fuel as a state'), plan: { method: 'lobatto', intervals } });
  expect(relative(result.objective, 3 - Math.sqrt(5))).toBeLessThan(1e-6);
});

describe('a plan in phases', () => {
  it('shows both sides of a jump', () => {
    const { time, states, phases } = planOf(closedForm('a bouncing ball')).result;
    const i = time.indexOf(phases[0].to);
    expect(states.v[i]).toBeCloseTo(-Math.sqrt(2 * 9.81), 6);
    expect(states.v[i + 1]).toBeCloseTo(0.8 * Math.sqrt(2 * 9.81), 4);
  });

  it.each(['a rate limit and a bound', 'a rate limit across phases'])(
    'keeps %s between its points',
    (name) => {
      const { time, controls, activeConstraints } = planOf(closedForm(name)).result;
      const rates = time.slice(1).map((t, i) => Math.abs(controls.u[i + 1] - controls.u[i]) / (t - time[i]));
      expect(Math.max(...rates)).toBeCloseTo(1, 4);
      expect(activeConstraints).toContainEqual(expect.objectContaining({ name: 'rate of u', side: 'min' }));
    },
  );

  it('is the plan of one phase, if nothing changes between them', () => {
    const phases = Array.from({ length: 20 }, (_, p) => ({ name: `part ${p}`, duration: 0.25 }));
    const { result } = planOf({ ...benchmarkData('van-der-pol'), time: {}, phases, plan: { intervals: 1 } });
    expect(relative(result.objective, 2.867261)).toBeLessThan(5e-6);
  });

  it('re-plans from a warm start', () => {
    const { planner } = prepare(benchmarkData('goddard-phases'));
    const cold = planner.plan([]);
    const warm = planner.plan([], { warmStart: JSON.parse(JSON.stringify(cold.trajectory)) });
    expect(relative(warm.result.objective, cold.result.objective)).toBeLessThan(1e-8);
    expect(warm.result.iterations.length).toBeLessThan(cold.result.iterations.length / 2);
  });

  it('lists a constraint once for each limit that the phases give it', () => {
    const study = {
      ...closedForm('a cruise at a set speed'),
      constraints: { path: { power: 'u * v <= 9 * most' } },
    };
    expect(planOf(study).result.pathConstraints).toMatchObject({
      'power (climb, cruise)': { max: 9 },
      'power (stop)': { max: 18 },
    });
  });

  it.each([
    [{ final: { gate: 'x >= 2' } }, 'phases.out.constraints.final.gate', 1],
    [{ integral: { gate: 'u >= 2' } }, 'phases.out.constraints.integral.gate', 1],
    [{ initial: { gate: 'x >= 0.5' } }, 'phases.out.constraints.initial.gate', 0.5],
  ])('names the condition that cannot be met: %j', (constraints, name, shortfall) => {
    const { result } = planOf({
      states: { x: { rate: 'u', initial: 0 } },
      controls: { u: { min: -1, max: 1 } },
      phases: [
        { name: 'out', duration: 1, constraints },
        { name: 'on', duration: 1 },
      ],
      minimize: { integral: 'u^2' },
    });
    expect(result.status).toBe('infeasible');
    expect(result.unmet).toMatchObject([{ name, shortfall: expect.closeTo(shortfall, 2) }]);
  });
});

describe('a mistake', () => {
  const study = {
    constants: { thrust: 1 },
    states: { x: { rate: 'thrust * u * k', initial: 0 } },
    controls: { u: {} },
    coefficients: { k: { inputs: [], nominal: 1 } },
    minimize: { integral: 'u^2' },
  };
  const inPhases = (first, second = {}, rest = {}) => ({
    ...study,
    phases: [
      { name: 'a', duration: 1, ...first },
      { name: 'b', duration: 1, ...second },
    ],
    ...rest,
  });

  it.each([
    [inPhases({}, {}, { time: { final: 2 } }), /time.final: the phases set the final time/],
    [study, /time.final: this key is missing/],
    [{ ...study, phases: [] }, /phases: must not be empty/],
    [inPhases({ duration: undefined }), /phases.0.duration: this key is missing/],
    [inPhases({ duration: { min: 2, max: 1 } }), /phases.0.duration: min \(2\) is above max/],
    [inPhases({}, { name: 'a' }), /phases.1.name: an earlier phase/],
    [inPhases({ constants: { thrsut: 0 } }), /phases.0.constants.thrsut: .*did you mean "thrust"/],
    [inPhases({ constants: { thrust: 'x' } }), /phases.0.constants.thrust: this varies/],
    [inPhases({ define: { u: 1 } }), /phases.0.define.u: "u" is already used under "controls"/],
    [inPhases({ jump: { xx: 1 } }), /phases.0.jump.xx: unknown state "xx"; did you mean "x"/],
    [inPhases({ jump: { x: 'k * x' } }), /phases.0.jump.x: a jump cannot use an uncertain/],
    [inPhases({}, { jump: { x: 1 } }), /phases.1.jump: no phase follows/],
    [inPhases({ states: { x: { initial: 1 } } }), /phases.0.states.x.initial: unknown key/],
    [
      inPhases({ states: { x: { max: 1 } } }, { states: { x: { min: 2 } } }),
      /phases.1.states.x: .*do not meet/,
    ],
    [inPhases({ states: { x: { rate: 'initial(x)' } } }), /phases.0.states.x.rate: initial\(…\) belongs/],
    [inPhases({ constraints: { path: { c: 'rate(u) <= 1' } } }), /path.c: rate\(…\) belongs/],
    [inPhases({}, {}, { minimize: { integral: 'rate(x)^2' } }), /rate\(…\) takes the name of a control/],
    [inPhases({ constraints: { integral: { c: 'thrust <= 1' } } }), /integral.c: nothing here changes/],
    [
      inPhases({ constants: { thrust: 0 } }, {}, { constraints: { path: { c: 'thrust * u >= 1' } } }),
      /the phase "a" break this/,
    ],
    [
      inPhases({ constants: { thrust: 2 } }, {}, { coefficients: { k: { inputs: [], nominal: 'thrust' } } }),
      /add the name that they change to coefficients.k.inputs/,
    ],
  ])('is named with its place: %#', (data, message) => expect(() => prepare(data)).toThrow(message));
});
