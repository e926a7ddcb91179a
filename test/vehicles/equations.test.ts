import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { Random } from '../../src/shared/random';
import { valueAt } from '../../src/solver/surrogate/surface';
import { example, gridTable } from '../study/examples';
import { DEG, lacks, open, ratesOf, shared, trainer, TRAINER_PITCH } from './support';

const { sin, cos } = Math;
const FOOT = 0.3048;

function randomStates(ranges: Record<string, [number, number]>, count = 200) {
  const random = new Random(14);
  const draw = ([name, [min, max]]) => [name, min + (max - min) * random.uniform()];
  return Array.from({ length: count }, () => Object.fromEntries(Object.entries(ranges).map(draw)));
}

/** The largest difference, relative to the value where that is above 1. */
const worstGap = (pairs: number[][]) =>
  Math.max(...pairs.map(([a, b]) => Math.abs(a - b) / Math.max(1, Math.abs(b))));

describe('the template against equations written by hand', () => {
  test.skipIf(lacks('pairs/gtt.yaml'))('the T-tail transport, rigid in pitch', async () => {
    const table = (name) => ({ table: `shared:pairs/gtt/avl-${name}.csv` });
    const byHand = ratesOf(
      await open(readFileSync(shared('pairs/gtt.yaml'), 'utf8').replaceAll('gtt/', 'shared:pairs/gtt/')),
    );
    const template = ratesOf(
      await open({
        aircraft: {
          mass: 25000,
          area: 70,
          aero: table('base'),
          engine: { thrust: 100000 },
          pitch: { inertia: 1.5e6, chord: 3.4, elevator: table('elevator'), damping: table('CMq') },
          start: { altitude: 1000, speed: 140 },
          end: { altitude: 1300, speed: 100 },
        },
        define: { rho: '1.225 * (1 - 0.0065 * h / 288.15)^4.2559' },
      }),
    );
    const states = randomStates({
      h: [0, 9000],
      v: [60, 220],
      gamma: [-30, 30],
      psi: [-180, 180],
      alpha: [-2, 12],
      q: [-10, 10],
      elevator: [-25, 25],
      throttle: [0, 1],
    });
    const pairs = states.flatMap((at) =>
      Object.entries(byHand(at)).map(([name, rate]) => [template(at)[name], rate]),
    );
    expect(pairs).toHaveLength(1000);
    expect(worstGap(pairs)).toBeLessThan(1e-11);
  });

  test('the shuttle, over a round Earth', async () => {
    const byHand = ratesOf(await open(example('shuttle.yaml')));
    const polar = {
      CL: (a) => -0.20704 + 0.029244 * a,
      CD: (a) => 0.07854 - 0.0061592 * a + 0.000621408 * a ** 2,
    };
    const slug = 14.593902937;
    const radius = 20902900 * FOOT;
    const study = {
      glider: {
        mass: (203000 / 32.174) * slug,
        area: 2690 * FOOT ** 2,
        earth: 'round',
        atmosphere: 'exponential',
        aero: { table: 'polar.csv', fit: 'spline' },
        start: { altitude: 79000, speed: 7800, latitude: 20, longitude: 5 },
      },
      constants: {
        earthRadius: radius,
        earthGravity: 1.4076539e16 * FOOT ** 3,
        rho0: (0.002378 * slug) / FOOT ** 3,
        scaleHeight: 23800 * FOOT,
      },
    };
    const template = ratesOf(
      await open(study, { 'polar.csv': gridTable({ alpha: [0, 9, 18, 27, 36, 45] }, polar) }),
    );
    const [perLatitude, perLongitude] = [radius * DEG, radius * DEG * cos(20 * DEG)];
    const states = randomStates({
      h: [80000, 260000],
      v: [2500, 25600],
      latitude: [-70, 70],
      longitude: [-170, 170],
      gamma: [-20, 20],
      psi: [-180, 180],
      alpha: [0, 45],
      bank: [-89, 89],
    });
    const pairs = states.flatMap((at) => {
      const [x, y] = [(at.latitude - 20) * perLatitude, (at.longitude - 5) * perLongitude];
      const ours = template({ ...at, x, y, h: at.h * FOOT, v: at.v * FOOT });
      const same = {
        ...ours,
        h: ours.h / FOOT,
        v: ours.v / FOOT,
        latitude: ours.x / perLatitude,
        longitude: ours.y / perLongitude,
      };
      return Object.entries(byHand(at)).map(([name, rate]) => [same[name], rate]);
    });
    expect(pairs).toHaveLength(1200);
    expect(worstGap(pairs)).toBeLessThan(1e-11);
  });
});

describe('the template against Newton’s law in Cartesian axes', () => {
  const [RADIUS, MU, SPIN] = [6371000, 3.986004418e14, 7.292115e-5];
  const sum = (...terms: [number, number[]][]) =>
    [0, 1, 2].map((i) => terms.reduce((total, [size, vector]) => total + size * vector[i], 0));
  const cross = (a, b) =>
    [0, 1, 2].map((i) => a[(i + 1) % 3] * b[(i + 2) % 3] - a[(i + 2) % 3] * b[(i + 1) % 3]);
  const dot = (a, b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];

  /** Position, velocity and body axes, in axes fixed to the Earth. The origin is at 40° north. */
  function vectors({ x, y, h, v, gamma, psi, bank, alpha, beta = 0 }) {
    const [lat, lon] = [40 * DEG + x / RADIUS, y / (RADIUS * cos(40 * DEG))];
    const up = [cos(lat) * cos(lon), cos(lat) * sin(lon), sin(lat)];
    const east = [-sin(lon), cos(lon), 0];
    const level = sum([cos(psi * DEG), cross(up, east)], [sin(psi * DEG), east]);
    const along = sum([cos(gamma * DEG), level], [sin(gamma * DEG), up]);
    const right = cross(level, up);
    const lift = sum([cos(bank * DEG), cross(right, along)], [sin(bank * DEG), right]);
    const side = cross(along, lift);
    const symmetric = sum([cos(beta * DEG), along], [-sin(beta * DEG), side]);
    const nose = sum([cos(alpha * DEG), symmetric], [sin(alpha * DEG), lift]);
    return {
      r: sum([RADIUS + h, up]),
      velocity: sum([v, along]),
      up,
      lift,
      symmetric,
      nose,
      wing: cross(symmetric, lift),
    };
  }

  /** How each vector moves when the states follow the template's rates. */
  function motion(at, rates) {
    const moved = (step) =>
      vectors({
        ...at,
        ...Object.fromEntries(Object.keys(rates).map((name) => [name, at[name] + step * rates[name]])),
      });
    const [after, before] = [moved(1e-4), moved(-1e-4)];
    return (name) => sum([5e3, after[name]], [-5e3, before[name]]);
  }

  const RANGES = {
    x: [-3e6, 3e6],
    y: [-8e6, 8e6],
    h: [0, 9000],
    v: [80, 240],
    gamma: [-50, 50],
    psi: [-180, 180],
  };
  const CONTROLS = { bank: [-60, 60], alpha: [0, 10], throttle: [0, 1], mass: [3700, 4600] };
  const KEYS = {
    earth: 'rotating',
    atmosphere: 'exponential',
    engine: { thrust: '20000 * rho / 1.225', isp: 3000 },
    start: { altitude: 500, speed: 120, latitude: 40 },
    end: { altitude: 2000 },
  };

  test('thrust, sideslip and fuel, over a rotating Earth', async () => {
    const forces = { CL: (a) => a / 10, CD: (a) => 0.02 + a / 500, CY: (_, b) => -b / 100 };
    const files = { 't.csv': gridTable({ alpha: [0, 5, 10], beta: [-5, 0, 5] }, forces) };
    const rates = ratesOf(await open(trainer({ ...KEYS, aero: { table: 't.csv' } }), files));
    for (const at of randomStates({ ...RANGES, ...CONTROLS, beta: [-5, 5] }, 50)) {
      const { r, velocity, up, lift, symmetric, nose, wing } = vectors(at);
      const rho = 1.225 * Math.exp(-at.h / 7200);
      const [unit, thrust] = [(0.5 * rho * at.v ** 2 * 17) / at.mass, (at.throttle * 20000 * rho) / 1.225];
      const spin = [0, 0, SPIN];
      const acceleration = sum(
        [unit * forces.CL(at.alpha), lift],
        [-unit * forces.CD(at.alpha), symmetric],
        [unit * forces.CY(0, at.beta), wing],
        [thrust / at.mass, nose],
        [-MU / dot(r, r), up],
        [-2, cross(spin, velocity)],
        [-1, cross(spin, cross(spin, r))],
      );
      const rateOf = motion(at, rates(at));
      expect(rateOf('r')).toEqual(velocity.map((value) => expect.closeTo(value, 3)));
      expect(rateOf('velocity')).toEqual(acceleration.map((value) => expect.closeTo(value, 5)));
      expect(rates(at).mass).toBeCloseTo(-thrust / (9.80665 * 3000), 12);
    }
  });

  test('in a bank the nose turns at q, under the moment about the centre of gravity', async () => {
    const loaded = await open(trainer({ ...KEYS, pitch: TRAINER_PITCH }));
    const rates = ratesOf(loaded);
    for (const at of randomStates({ ...RANGES, ...CONTROLS, q: [-10, 10], elevator: [-15, 15] }, 50)) {
      const { nose, wing } = vectors(at);
      expect(dot(motion(at, rates(at))('nose'), cross(wing, nose)) / DEG).toBeCloseTo(at.q, 5);

      const given = { ...at, mach: at.v / 300 };
      const { CL, CD, CM, dCL, dCM } = Object.fromEntries(
        loaded.model.coefficients.map(({ name, inputs }, k) => [
          name,
          valueAt(
            loaded.nominal[k],
            inputs.map((input) => given[input]),
          ),
        ]),
      );
      const normal = (CL + dCL) * cos(at.alpha * DEG) + CD * sin(at.alpha * DEG);
      const arm = 0.03 + (0.04 * (4600 - at.mass)) / 900;
      const moment = CM + dCM + arm * normal - (11 * at.q * DEG * 1.8) / (2 * at.v);
      const pressure = 0.5 * 1.225 * Math.exp(-at.h / 7200) * at.v ** 2;
      expect(rates(at).q * DEG).toBeCloseTo((pressure * 17 * 1.8 * moment) / 17000, 9);
    }
  });
});

test('a JSBSim side force acts across the wind, and leaves the force along the body as it is', async () => {
  const axis = (name, body) =>
    `<axis name="${name}"><function><product><p>aero/qbar-area</p>${body}</product></function></axis>`;
  const axes = [
    axis('LIFT', '<p>aero/alpha-deg</p><v>0.1</v>'),
    axis('DRAG', '<v>0.1</v>'),
    axis('SIDE', '<p>aero/beta-deg</p><v>-0.02</v>'),
  ];
  const study = { glider: { mass: 1000, area: 10, aero: { table: 'wind.xml' } }, define: { rho: 1 } };
  const files = { 'wind.xml': `<fdm_config><aerodynamics>${axes.join('')}</aerodynamics></fdm_config>` };
  const { v, psi } = ratesOf(await open(study, files))({ h: 1000, v: 50, alpha: 5, beta: 8 });
  const unit = (0.5 * 50 ** 2 * 10) / 1000;
  const [drag, side] = [-v / unit, (psi * DEG * 50) / unit];
  expect(side).toBeCloseTo(-0.16, 9);
  expect(drag * cos(8 * DEG) + side * sin(8 * DEG)).toBeCloseTo(0.1, 9);
});
