import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { afterAll, describe, expect, test } from 'vitest';
import { installedPath, VERSION } from '../../src/main/installation';
import { example } from '../study/examples';
import { leadline } from '../support/cli';
import { temporaryFolder } from '../support/folders';

const folder = temporaryFolder();
afterAll(folder.remove);

const cli = (...args: string[]) => leadline(folder.path, ...args);
const read = (name: string) => readFileSync(join(folder.path, name), 'utf8');
const write = (name: string, content: string | Buffer) => (
  writeFileSync(join(folder.path, name), content),
  name
);
const rows = (name: string) =>
  Papa.parse<Record<string, number>>(read(name), { header: true, dynamicTyping: true, skipEmptyLines: true })
    .data;
const json = (path: string) => JSON.parse(readFileSync(path, 'utf8'));
const ZERMELO = example('zermelo.yaml');

function errorOverPeak(values: number[], expected: number[]): number {
  expect(values).toHaveLength(expected.length);
  return Math.max(...values.map((value, i) => Math.abs(value - expected[i]))) / Math.max(...expected);
}

describe('the independently computed answers', () => {
  test('of Zermelo come out as one JSON document, and in the files', () => {
    const expected = json(installedPath('test/fixtures/zermelo.expected.json'));
    const { status, stdout } = cli('run', write('z.yaml', ZERMELO), '--json', '--out', 'z');
    const { plan, sensitivities, design, flight, improved } = JSON.parse(stdout);
    expect(status).toBe(0);
    expect(Math.abs(plan.objective - expected.objective)).toBeLessThan(1e-6);
    expect(errorOverPeak(sensitivities.g.values, expected.sensitivities)).toBeLessThan(0.005);
    expect(design.points).toEqual(expected.designPoints.map((x1) => ({ x1: expect.closeTo(x1, 8) })));
    expect(design.proven).toBe(true);
    expect(Math.abs(flight.closedLoop.effort / 0.10189 - 1)).toBeLessThan(0.01);
    expect(Math.abs(improved.flight.closedLoop.effort / 0.01845 - 1)).toBeLessThan(0.01);

    expect(read('z/result.json')).toBe(stdout);
    expect(rows('z/design.csv').map(({ x1 }) => x1)).toEqual(
      expected.designPoints.map((x) => expect.closeTo(x, 4)),
    );
    expect(rows('z/sensitivities.csv').map((row) => row.sensitivity)).toEqual(sensitivities.g.values);
    expect(rows('z/trajectory.csv').map(({ t, u }) => [t, u])).toEqual(
      plan.time.map((t, i) => [t, plan.controls.u[i]]),
    );
  });

  const aurora = installedPath('../shared/studies/aurora-glide');
  test.skipIf(!existsSync(`${aurora}.yaml`))('of Aurora come out of its real table', () => {
    const expected = json(`${aurora}.expected.json`);
    expect(cli('run', `${aurora}.yaml`, '--out', 'aurora').status).toBe(0);
    const { plan, sensitivities } = JSON.parse(read('aurora/result.json'));
    expect(rows('aurora/design.csv')).toHaveLength(6);
    expect(Math.abs(plan.objective / expected.objective - 1)).toBeLessThan(0.001);
    for (const name of ['CL', 'CD']) {
      expect(errorOverPeak(sensitivities[name].values, expected.sensitivities[name])).toBeLessThan(0.05);
    }
  });
});

describe('leadline run', () => {
  test('shows progress apart from its summary, which says what is made up', () => {
    const { stdout, stderr } = cli('run', write('z.yaml', ZERMELO), '--report');
    expect(stderr).toMatch(/plan: .*sensitivity: .*design: /s);
    expect(stdout).toMatch(/Illustrative .*Plan .*0\.2586.*proven optimal.*0\.1019/s);
    expect(read('report.html')).toContain('Zermelo navigation');
  });

  test.each([
    ['plan', []],
    ['sensitivity', ['sensitivities']],
    ['design', ['sensitivities', 'design']],
  ])('stops after %s', (stage, keys) => {
    const { stdout, stderr } = cli('run', write('z.yaml', ZERMELO), '--until', stage, '--json', '--quiet');
    expect(['sensitivities', 'design', 'flight'].filter((key) => key in JSON.parse(stdout))).toEqual(keys);
    expect(stderr).toBe('');
  });

  test('reports the scales that it chose, and reads a study saved as UTF-16', () => {
    const text = ZERMELO.replace('final: 0, scale: 1', 'final: 0');
    const { stdout } = cli(
      'run',
      write('wide.yaml', Buffer.from(`\uFEFF${text}`, 'utf16le')),
      '--until',
      'plan',
    );
    expect(stdout).toMatch(/Scales chosen: x2 [\d.]+\./);
  });

  test('exits with 1 when there is no plan, and names the constraint', () => {
    const { status, stdout, stderr } = cli(
      'run',
      write('far.yaml', ZERMELO.replace('final: 0,', 'final: 5,')),
      '--json',
    );
    expect([status, JSON.parse(stdout).plan.status]).toEqual([1, 'infeasible']);
    expect(stderr).toContain('x2');
  });

  test('exits with 2 for a mistake, with its line and key and no stack trace', () => {
    const { status, stdout, stderr } = cli(
      'run',
      write('bad.yaml', ZERMELO.replace('g * x2', 'g * xx2')),
      '--json',
    );
    expect(status).toBe(2);
    expect(stderr).toBe(
      'leadline: bad.yaml, line 7: states.x1.rate: unknown name "xx2"; did you mean "x2"?\n',
    );
    expect(JSON.parse(stdout).problems).toMatchObject([{ line: 7, path: ['states', 'x1', 'rate'] }]);
  });

  test.each([
    [['run'], 'STUDY is missing'],
    [['run', 'none.yaml'], 'no such file'],
    [['run', '.'], 'a folder'],
    [['run', 'z.yaml', '--untill', 'plan'], 'did you mean "--until"?'],
    [['run', 'z.yaml', '--until', 'desing'], 'did you mean "design"?'],
    [['run', 'z.yaml', '--out'], 'needs a value'],
    [['rnu'], 'did you mean "run"?'],
  ])('refuses %j', (args, message) => {
    expect(cli(...args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
  });

  test('writes over its own earlier files, but never over the study or over results', () => {
    const run = () => cli('run', write('z.yaml', ZERMELO), '--until', 'design', '--out', 'again');
    expect([run().status, run().status]).toEqual([0, 0]);
    const filled = read('again/design.csv').replace(/,$/m, ',5.6');
    write('again/design.csv', filled);
    expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining('has results') });
    expect(cli('run', 'z.yaml', '--report', './z.yaml').status).toBe(2);
    expect([read('again/design.csv'), read('z.yaml')]).toEqual([filled, ZERMELO]);
  });
});

test('leadline new starts a study that runs, and writes over nothing', () => {
  expect(cli('new', 'equations', 'cart.yaml').status).toBe(0);
  expect(JSON.parse(cli('run', 'cart.yaml', '--json').stdout).design.points).toHaveLength(3);
  expect(cli('new', 'glider', 'cart.yaml')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists'),
  });
  cli('new', 'glider', 'glider.yaml');
  expect(cli('run', 'glider.yaml').stderr).toMatch(/glider\.aero\.table: name the table/);
});

test('leadline --version gives the version', () => {
  expect(cli('--version').stdout).toBe(`${VERSION}\n`);
});
