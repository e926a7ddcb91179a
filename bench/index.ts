import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { fileURLToPath } from 'node:url';
import { unknownName } from '../src/shared/suggest';

const folder = new URL('.', import.meta.url);
const topics = readdirSync(folder)
  .filter((file) => file.endsWith('.ts') && file !== 'index.ts')
  .map((file) => file.slice(0, -'.ts'.length));

/** Each topic gets a process of its own, so that none inherits another's heap or compiled code. */
function run(topic: string, args: string[]): boolean {
  console.log(`\n== ${topic} ==`);
  const script = fileURLToPath(new URL(`${topic}.ts`, folder));
  return (
    spawnSync(process.execPath, ['--expose-gc', '--import', 'tsx', script, ...args], { stdio: 'inherit' })
      .status === 0
  );
}

const [asked = 'ipopt', ...args] = process.argv.slice(2);
if (asked !== 'all' && !topics.includes(asked)) {
  console.error(unknownName('benchmark', asked, ['all', ...topics]));
  process.exit(2);
}
console.log(`${cpus().length} × ${cpus()[0].model}, Node ${process.version}`);
const failed = (asked === 'all' ? topics : [asked]).filter((topic) => !run(topic, args));
if (process.argv.length === 2) console.log(`\nnpm run bench -- TOPIC runs one of: all, ${topics.join(', ')}`);
if (failed.length > 0) console.error(`\nFailed: ${failed.join(', ')}`);
process.exitCode = failed.length > 0 ? 1 : 0;
