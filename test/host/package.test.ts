import { execFileSync, spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { ensureBuilt } from '../support/build';
import { temporaryFolder } from '../support/folders';

const manifest = JSON.parse(readFileSync(installedPath('package.json'), 'utf8'));
const project = temporaryFolder();
const inProject = (path) => join(project.path, path);
/** The Node that started npm, which may be 20, and not the one that the checkout installs. */
const usersNode = process.env.npm_node_execpath ?? process.execPath;
const node = (...args) => spawnSync(usersNode, args, { cwd: project.path, encoding: 'utf8' });
const CLI = `node_modules/leadline/${manifest.bin.leadline}`;

/** Lays out what npm would, with no network: the files that it packs, and the dependencies but better-sqlite3. */
beforeAll(() => {
  ensureBuilt('main', 'preload', 'renderer', 'types');
  const options = { cwd: installedPath('.'), encoding: 'utf8', shell: process.platform === 'win32' } as const;
  const [{ files }] = JSON.parse(
    execFileSync('npm', ['pack', '--dry-run', '--json', '--ignore-scripts'], options),
  );
  for (const { path } of files) cpSync(installedPath(path), inProject(`node_modules/leadline/${path}`));
  for (const name of Object.keys(manifest.dependencies).filter((other) => other !== 'better-sqlite3')) {
    mkdirSync(dirname(inProject(`node_modules/${name}`)), { recursive: true });
    symlinkSync(installedPath(`node_modules/${name}`), inProject(`node_modules/${name}`), 'junction');
  }
});
afterAll(project.remove);

test('the commands that open no library work without SQLite', () => {
  const example = (name) => `node_modules/leadline/resources/examples/${name}`;
  const problem = {
    weights: [1, 2],
    centres: [[0], [1]],
    candidates: [[0], [1]],
    costs: [1, 1],
    length: [0.1],
    budget: 1,
  };
  writeFileSync(inProject('problem.json'), JSON.stringify(problem));
  const json = (...args) => JSON.parse(node(CLI, ...args, '--json').stdout);
  expect(json('run', example('zermelo.yaml'), '--report', 'report.html').design.points).toHaveLength(3);
  expect(json('table', example('x43.csv')).axes).toContain('mach');
  expect(json('design', 'problem.json').chosen).toEqual([1]);
  expect(json('compare', example('zermelo.yaml'), '--random', '1', '--truths', '1').designs).toHaveLength(5);
});

test('on Node 20, serve says what it needs', () => {
  writeFileSync(
    inProject('old.cjs'),
    "Object.defineProperty(process.versions, 'node', { value: '20.19.0' });",
  );
  const { status, stderr } = node('--require', './old.cjs', CLI, 'serve', '--library', 'library.sqlite');
  expect([status, stderr]).toEqual([1, expect.stringContaining('needs Node 22 or later')]);
});

test("the manual's program runs, and the library has types", () => {
  const [, program] = /```js\n(.*?)```/s.exec(readFileSync(installedPath('docs/install.md'), 'utf8'));
  writeFileSync(inProject('program.mjs'), program);
  expect(JSON.parse(node('program.mjs').stdout)).toHaveLength(3);

  const typed = `import { loadStudyFile, runStudy } from 'leadline';
    const { plan } = await runStudy(await loadStudyFile('a.yaml'));
    plan.objective satisfies number;
    // @ts-expect-error
    plan.objective satisfies string;`;
  writeFileSync(inProject('typed.mts'), typed);
  const tsc = installedPath('node_modules/typescript/bin/tsc');
  expect(
    node(tsc, '--noEmit', '--strict', '--skipLibCheck', '--module', 'nodenext', 'typed.mts').stdout,
  ).toBe('');
});
