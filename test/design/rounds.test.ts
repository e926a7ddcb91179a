import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { readSheet } from 'read-excel-file/node';
import { afterEach, beforeEach, expect, test } from 'vitest';
import writeWorkbook from 'write-excel-file/node';
import { parse, stringify } from 'yaml';
import { loadStudyFile } from '../../src/main/study/disk';
import { valueAt } from '../../src/solver/surrogate/surface';
import { leadline } from '../support/cli';
import { temporaryFolder } from '../support/folders';

let folder;
beforeEach(() => void (folder = temporaryFolder()));
afterEach(() => folder.remove());

const inFolder = (name) => join(folder.path, name);
const run = (...args) => leadline(folder.path, ...args);
function succeed(...args) {
  const { status, stdout, stderr } = run(...args);
  expect(status, stderr).toBe(0);
  return args.includes('--json') ? JSON.parse(stdout) : stdout;
}

/** Does the facility's job: reads the truth at each row's inputs, and writes it in the empty columns. */
async function fillIn(name, { study, truth }) {
  const isWorkbook = name.endsWith('.xlsx');
  const path = inFolder(name);
  const [header, ...rows] = isWorkbook
    ? await readSheet(path)
    : Papa.parse(readFileSync(path, 'utf8').trim()).data;
  for (const row of rows) {
    [...study.coefficients].forEach(([coefficient, { inputs }], k) => {
      row[header.indexOf(coefficient)] = valueAt(
        truth[k],
        inputs.map((input) => Number(row[header.indexOf(input)])),
      );
    });
  }
  if (isWorkbook) await writeWorkbook([header, ...rows]).toFile(path);
  else writeFileSync(path, Papa.unparse([header, ...rows]));
}

test.each([
  ['zermelo', 'csv'],
  ['reactor', 'xlsx'],
])(
  "%s: a %s sheet filled from the truth gives run's improved plan, and a second round helps again",
  async (name, type) => {
    const example = `resources/examples/${name}.yaml`;
    copyFileSync(example, inFolder('truth.yaml'));
    const simulated = succeed('run', 'truth.yaml', '--json');
    const known = await loadStudyFile(example);
    // A real study has no truth.
    const keys = parse(readFileSync(example, 'utf8'));
    for (const coefficient of Object.values(keys.coefficients)) delete coefficient.truth;
    writeFileSync(inFolder('study.yaml'), stringify(keys));

    const rounds = [];
    for (const sheet of [`first.${type}`, `second.${type}`]) {
      succeed('sheet', 'study.yaml', '--out', sheet);
      await fillIn(sheet, known);
      rounds.push(succeed('measure', 'study.yaml', sheet, '--save', '--json'));
    }

    const [first, second] = rounds;
    expect(first.improved.source).toBe('measurements');
    expect(first.improved.plan.objective / simulated.improved.plan.objective).toBeCloseTo(1, 9);
    for (const [control, values] of Object.entries(simulated.improved.plan.controls))
      expect(first.improved.plan.controls[control]).toEqual(values.map((value) => expect.closeTo(value, 5)));
    for (const point of simulated.design.points) expect(first.design.points).not.toContainEqual(point);
    const efforts = second.rounds.map(({ predictedEffort }) => predictedEffort);
    expect(efforts[1]).toBeLessThan(0.6 * efforts[0]);
    expect(efforts[2]).toBeLessThan(0.9 * efforts[1]);
    expect(second.design.round).toBe(3);
  },
);

test('neither command loses or doubles results', () => {
  copyFileSync('resources/examples/zermelo.yaml', inFolder('study.yaml'));
  const [study, results] = [readFileSync(inFolder('study.yaml'), 'utf8'), 'x1,g\n0.3,5.8\n1,7.1\n1.7,85\n'];
  writeFileSync(inFolder('runs.csv'), results);
  expect(run('sheet', 'study.yaml', '--out', 'runs.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/may hold results/),
  });
  expect(readFileSync(inFolder('runs.csv'), 'utf8')).toBe(results);

  expect(run('measure', 'study.yaml', 'runs.csv').stderr).toMatch(
    /g = 85 at x1 1.7 \(runs.csv, line 4\) looks like an outlier/,
  );
  expect(readFileSync(inFolder('study.yaml'), 'utf8')).toBe(study);

  writeFileSync(inFolder('runs.csv'), results.replace('85', '8.5'));
  expect(succeed('measure', 'study.yaml', 'runs.csv', '--save')).toMatch(/x1 1.7 +8.174\d +8.5 +8.5/);
  expect(run('measure', 'study.yaml', './runs.csv', '--save')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/already/),
  });
  expect(run('sheet', 'study.yaml', '--out', 'runs.csv', '--overwrite').status).toBe(2);
});

test('leadline design prints one JSON document, even when HiGHS runs', () => {
  copyFileSync('test/fixtures/design-problems/small.json', inFolder('small.json'));
  expect(succeed('design', 'small.json', '--json')).toMatchObject({
    chosen: [17, 24, 34, 43, 52, 69, 83, 84],
    proven: true,
  });
  writeFileSync(inFolder('bad.json'), '{ "weights": [1');
  expect(run('design', 'bad.json')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^leadline: bad.json: this is not JSON/),
  });
});
