/** Whole processes against the first release, in turns. It is built from this clone's history. `-- first-release x43` runs one. */
import { execFileSync } from 'node:child_process';
import { existsSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '../src/main/installation';
import { formatNumber } from '../src/shared/numbers';
import { temporaryFolder } from '../test/support/folders';
import { median, report } from './support/figures';
import { measureCommand } from './support/process';

const RELEASE = '53062ab';

const folder = temporaryFolder();
const archive = execFileSync('git', ['archive', RELEASE], { cwd: installedPath('.'), maxBuffer: Infinity });
execFileSync('tar', ['-x', '-C', folder.path], { input: archive });
symlinkSync(installedPath('node_modules'), join(folder.path, 'node_modules'), 'junction');
execFileSync(process.execPath, ['scripts/launch.mjs', 'build', 'main'], {
  cwd: folder.path,
  stdio: 'ignore',
});

const x43 = join(folder.path, 'resources/examples/x43.yaml');
const hl20 = installedPath('../shared/field/hl20-pulses.yaml');
const JOBS = [
  { name: 'x43', args: ['run', x43], repeats: 5, most: 0.6 },
  { name: 'x43-out', args: ['run', x43, '--out', join(folder.path, 'results')], repeats: 3, most: 0.6 },
  { name: 'hl20', args: ['run', hl20], repeats: 1, most: 0.2 },
  { name: 'compare', args: ['compare', x43, '--random', '30', '--truths', '20'], repeats: 1, most: 0.6 },
];

const asked = process.argv.slice(2);
for (const { name, args, repeats, most } of JOBS) {
  if (asked.length > 0 && !asked.includes(name)) continue;
  if (!existsSync(args[1])) {
    console.log(`${name}: skipped, because its study is absent`);
    continue;
  }
  const turns = Array.from({ length: repeats }, () =>
    [folder.path, installedPath('.')].map((root) => measureCommand(args, root).seconds),
  );
  const [then, now] = [0, 1].map((side) => median(turns.map((turn) => turn[side])));
  report(`${name}, ${formatNumber(now, 3)} s against ${formatNumber(then, 3)} s`, now / then, '<=', most);
}
folder.remove();
