// Every parser's seeded fuzzer at full length. A fuzzer throws on anything but a result or a clear error.
import { readdirSync } from 'node:fs';

const INPUTS = 100_000;
const folder = new URL('../test/fuzz/', import.meta.url);
const [only = ''] = process.argv.slice(2);

async function main(): Promise<void> {
  for (const file of readdirSync(folder).filter(
    (name) => name.startsWith(only) && name.endsWith('.ts') && !name.endsWith('.test.ts'),
  )) {
    const { fuzz } = (await import(new URL(file, folder).href)) as {
      fuzz?: (count: number, seed: number) => unknown;
    };
    if (!fuzz) continue;
    const start = performance.now();
    await fuzz(INPUTS, 1);
    console.log(
      `${file}: ${INPUTS} inputs, no crash and no hang, in ${((performance.now() - start) / 1000).toFixed(0)} s`,
    );
  }
}

void main();
