import { describe, expect, it } from 'vitest';
import { renderReport } from '../../src/main/formats/report';
import { loadHighs } from '../../src/main/highs';
import { controlsFinding } from '../../src/shared/figures/controls';
import {
  rankedSensitivities,
  sensitivityFinding,
  sliceFigure,
  volumeFigure,
} from '../../src/shared/figures/sensitivity';
import { runPipeline } from '../../src/solver/pipeline';
import { example, load } from '../study/examples';

const run = async (text, options = {}) => runPipeline({ ...(await load(text)), loadHighs }, options);
const wording = (html) => html.replace(/<style[^]*?<\/style>|<pre>[^]*<\/pre>/g, '');

const CART = `
time: { final: 2 }
states:
  x: { rate: v, initial: 0, final: 1 }
  v: { rate: u - g * v, initial: 0, final: 0 }
controls: { u: { min: -3, max: 3 } }
minimize: { integral: u^2 }
design: { budget: 2 }
plan: { maxIterations: 100, maxNodes: 200 }
`;
const cart = (coefficient) => `${CART}coefficients: { g: ${coefficient} }\n`;

describe('the report', () => {
  it('leads with the answer, and needs nothing from outside', async () => {
    const text = example('zermelo.yaml');
    const html = renderReport({ run: await run(text), studyText: text });
    expect(html.match(/(?<=<h2>)[^<]+/g).slice(0, 2)).toEqual(['Findings', 'Test points']);
    expect(html).toContain('<strong>Illustrative.</strong>');
    expect(html.match(/<svg /g).length).toBeGreaterThan(12);
    expect(html).not.toMatch(/<script|<link|\b(src|href)=|url\((?!#)/);
    const ids = html.match(/(?<= id=")[^"]+/g);
    expect(new Set(ids).size).toBe(ids.length);
  });

  it.each([
    ['nothing uncertain', `${CART}constants: { g: 1 }`],
    ['a coefficient without inputs', cart('{ inputs: [], nominal: 1, truth: 1.1 }')],
    ['a coefficient that is zero', cart('{ inputs: [v], nominal: 0, truth: 0.1 }')],
    ['a flight that diverges', cart('{ inputs: [v], nominal: 1, truth: -400 * (1 + v^2) }')],
    ['no budget', cart('{ inputs: [v], nominal: 1, truth: 1.1 }').replace('budget: 2', 'budget: 0')],
    ['no feasible plan', cart('{ inputs: [v], nominal: 1 }').replace('final: 1 }', 'final: 100 }')],
    ['equations without a value', cart('{ inputs: [v], nominal: sqrt(-1 - v^2) }')],
    [
      'one state',
      'time: { final: 1 }\nstates: { x: { rate: g * u, initial: 0, final: 1 } }\ncontrols: { u: {} }\nminimize: { integral: u^2 }\ncoefficients: { g: { inputs: [x], nominal: 1 + x } }',
    ],
    [
      'measurements',
      `${cart('{ inputs: [v], nominal: 1 }')}measurements: [{ points: [{ v: 0.5, g: 1.04 }] }]`,
    ],
  ])('reads soundly for a study with %s', async (_, text) => {
    const html = wording(renderReport({ run: await run(text) }));
    expect(html).toContain('<h2>Trajectory');
    expect(html.match(/.{0,40}((?<!is )NaN|undefined|Infinity|null|\[object).{0,20}/)?.[0]).toBeUndefined();
  });

  it('stops where the run stopped', async () => {
    const html = renderReport({ run: await run(example('zermelo.yaml'), { until: 'plan' }) });
    expect(html.match(/(?<=<h2>)[^<]+/g)).toEqual(['Findings', 'Controls', 'Trajectory']);
  });
});

describe('findings', () => {
  it('give the share of the demand that the stretch they name really holds', async () => {
    const result = await run(example('zermelo.yaml'), { until: 'sensitivity' });
    const [from, to, percent] = /x1 is between (\S+) and (\S+) causes (\d+)%/
      .exec(sensitivityFinding(result).text)
      .slice(1)
      .map(Number);
    const { centres, values } = result.sensitivities.g;
    const demand = (keep) =>
      values.reduce((sum, value, i) => sum + (keep(centres[i][0]) ? value ** 2 : 0), 0);
    expect(Math.round((100 * demand((x) => x > from - 0.01 && x < to + 0.01)) / demand(() => true))).toBe(
      percent,
    );
  });

  it('say when feedback breaks a bound', async () => {
    const tight =
      cart('{ inputs: [v], nominal: 1, truth: 2 }').replace('max: 3', 'max: 1.5') +
      'tracking: { controlWeight: 1e-4 }';
    const result = await run(tight);
    expect(Math.max(...result.flight.closedLoop.controls.u)).toBeGreaterThan(1.55);
    expect(controlsFinding(result).text).toMatch(/^Untested, the feedback drives u out of bounds/);
  });
});

it('slices a coefficient of three inputs where the grid says', async () => {
  const result = await run(cart('{ inputs: [x, v, u], nominal: 1 }'), { until: 'sensitivity' });
  const [one] = rankedSensitivities(result);
  const level = one.axes[2].values[1];
  expect(sliceFigure(result, one, [1]).layers[0].values).toEqual(
    one.values.filter((_, i) => one.centres[i][2] === level),
  );
  expect(Math.max(...volumeFigure(result, one).layers[0].values)).toBe(Math.max(...one.values));
});
