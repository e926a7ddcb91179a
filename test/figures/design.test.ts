import { beforeAll, describe, expect, it } from 'vitest';
import { renderReport } from '../../src/main/formats/report';
import { summariseRun } from '../../src/main/formats/run/summary';
import { loadHighs } from '../../src/main/highs';
import { describeGap, designInputs } from '../../src/shared/figures/design';
import { designTable } from '../../src/shared/figures/design-table';
import { outputFigures } from '../../src/shared/figures/readings';
import { runPipeline } from '../../src/solver/pipeline';
import { load } from '../study/examples';

it('quotes the gap in effort, and says when the bound is of no use', () => {
  expect(describeGap({ proven: false, gap: 0.19 })).toBe('at most 10%');
  expect(describeGap({ proven: false, gap: 0.99998 })).toBe('no useful bound');
  expect(describeGap({ proven: true, gap: 0 })).toBe('none, proven');
});

describe('a design over three inputs and 16 coefficients', () => {
  const names = Array.from({ length: 16 }, (_, k) => `C${k}`);
  const STUDY = `time: { final: 1 }
define: { mach: 2 + x, beta: 0 * x }
states: { x: { rate: u + ${names.map((name, k) => `${name} / ${(k + 1) ** 2}`).join(' + ')}, initial: 0, final: 1 } }
controls: { u: {} }
minimize: { integral: u^2 + x^2 }
coefficients:
  C0: { inputs: [mach, beta, u], nominal: 0.1 * mach + beta + 0.01 * u }
${names
  .slice(1)
  .map((name) => `  ${name}: { inputs: [mach], nominal: 0.1 * mach }`)
  .join('\n')}
sensitivity: { grid: { mach: { count: 4 }, beta: { from: -1, to: 1, count: 3 }, u: { count: 3 } } }
design: { budget: 3, candidates: { mach: [2.5], beta: [0], u: [0, 0.5, 1] }, forced: [{ mach: 2.5, beta: 0, u: 0 }, { mach: 2.5, beta: 0, u: 1 }] }`;
  let run;
  beforeAll(async () => void (run = await runPipeline({ ...(await load(STUDY)), loadHighs })), 120_000);

  it('fits the terminal, which says what it leaves out, and the report holds the rest', () => {
    const summary = summariseRun(run, []);
    expect(Math.max(...summary.split('\n').map((line) => line.length))).toBeLessThanOrEqual(120);
    expect(summary).toMatch(/Expected C0 +Expected C1 +Expected C2\n[^]*expected values of 13 more/);
    const report = renderReport({ run });
    expect(report.match(/<th>Expected C\d+/g)).toHaveLength(16);
    expect(report).toContain('only the 5 that matter most are drawn');
  });

  it('is first shown among the inputs that tell its points apart, with Mach against time', () => {
    expect(designInputs(run)).toEqual(['mach', 'u']);
    expect(outputFigures(run, 'nominal')[0]).toMatchObject({ title: 'Mach number', x: { time: true } });
  });

  it('prints rounding noise as 0, and a small quantity as it is', () => {
    const design = structuredClone(run.design);
    for (const point of design.details) [point.predicted.C0, point.uncertainty.C0] = [4.337e-19, 2e-20];
    const cell = (models) => designTable({ ...run, models }, design, ['C0']).rows[0].at(-1);
    expect([cell(run.models), cell({ C0: { nominal: [1e-18] } })]).toEqual(['0 ± 0', '4.337e-19 ± 2e-20']);
  });
});
