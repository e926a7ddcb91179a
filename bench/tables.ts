import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { importSheet } from '../src/main/formats/sheets/import';
import { readTable } from '../src/main/formats/tables';
import { formatNumber, linspace } from '../src/shared/numbers';
import { Random } from '../src/shared/random';
import { MAX_MEASUREMENTS } from '../src/shared/study/campaign';
import { resolveStudy } from '../src/solver/model/resolve';
import { interpolate } from '../src/solver/surrogate/gridding';
import { slotCount, type DerivativeOrder, type Surface } from '../src/solver/surrogate/surface';
import { pack, workbookFiles } from '../test/tables/support';
import { report, timeOf } from './support/figures';

const HEADER = ['Mach', 'α [deg]', 'CL', 'CD'];
const LARGE = 1_000_000;
const STUDY = {
  time: { final: 1 },
  states: { mach: { rate: '-CD', initial: 6 } },
  controls: { alpha: { unit: 'deg' } },
  minimize: { final: 'mach' },
  coefficients: {
    CL: { inputs: ['mach', 'alpha'], nominal: '1' },
    CD: { inputs: ['mach', 'alpha'], nominal: '1' },
  },
};

function rowsOf(count: number, scattered: boolean): number[][] {
  const random = new Random(1);
  return Array.from({ length: count }, (_, row) => {
    const mach = scattered ? 10 * random.uniform() : Math.floor(row / 1000) / 100;
    const alpha = scattered ? 40 * random.uniform() : (row % 1000) / 25;
    return [mach, alpha, alpha / 20 / (1 + mach), 0.02 + alpha ** 2 / 1e4].map((value) =>
      Number(value.toFixed(7)),
    );
  });
}

const asText = (rows: number[][], delimiter: string) => rows.map((row) => row.join(delimiter)).join('\n');
const FILES: Record<string, (count: number) => string | Uint8Array> = {
  'CSV grid': (count) => `${HEADER}\n${asText(rowsOf(count, false), ',')}`,
  'CSV scattered': (count) => `${HEADER}\n${asText(rowsOf(count, true), ',')}`,
  Tecplot: (count) =>
    `VARIABLES="${HEADER.join('","')}"\nZONE I=${count}\n${asText(rowsOf(count, false), ' ')}`,
  xlsx: (count) => pack(workbookFiles({ Data: [HEADER, ...rowsOf(count, false)] }), 1),
};

/** Sweeps of 25 points as a tunnel returns them, with a drifting Mach number and a flap to check. */
function resultsSheet(count: number): string {
  const random = new Random(1);
  const rows = Array.from({ length: count }, (_, row) => {
    const run = Math.floor(row / 25);
    const [mach, alpha] = [
      2 + (run % 8) / 2 + 0.001 * random.normal(),
      (row % 25) / 2 + 0.02 * random.normal(),
    ];
    return [
      run,
      row,
      0,
      ...[mach, alpha, alpha / 20, 0.02 + alpha ** 2 / 1e4].map((value) => Number(value.toFixed(5))),
    ];
  });
  return `run,point,flap,${HEADER}\n${asText(rows, ',')}`;
}

/** Each import has a process to itself, so that the peak memory is its own. */
function importApart(path: string): { rows: number; seconds: number; megabytes: number } {
  const args = ['--import', 'tsx', fileURLToPath(import.meta.url), path];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

async function importHere(path: string): Promise<void> {
  const before = process.cpuUsage();
  const bytes = readFileSync(path);
  const rowCount = path.endsWith('results')
    ? (await importSheet(bytes, path, resolveStudy(STUDY), { round: 1 })).measurements.length
    : (await readTable(path, bytes)).rowCount;
  const { user, system } = process.cpuUsage(before);
  // On Linux, maxRSS carries over from the parent, which holds the file that it wrote.
  const peak =
    process.platform === 'linux' && /VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'));
  const kilobytes = peak ? Number(peak[1]) : process.resourceUsage().maxRSS;
  console.log(
    JSON.stringify({ rows: rowCount, seconds: (user + system) / 1e6, megabytes: kilobytes / 1024 }),
  );
}

function measureImports(): void {
  const folder = mkdtempSync(join(tmpdir(), 'leadline-tables-'));
  try {
    const measure = (
      name: string,
      file: string,
      make: (typeof FILES)[string],
      rows: number,
      megabytes: number,
    ) => {
      const [small, large] = [rows / 10, rows].map((count) => {
        writeFileSync(join(folder, file), make(count));
        return importApart(join(folder, file));
      });
      console.log(`${name}: ${large.rows} rows in ${formatNumber(large.seconds, 2)} s of CPU time`);
      report('  time for ten times the rows', large.seconds / small.seconds, '<=', 12, '×');
      report('  peak memory', large.megabytes, '<=', megabytes, ' MB');
    };
    measure('Results', 'results', resultsSheet, MAX_MEASUREMENTS, 500);
    for (const [name, make] of Object.entries(FILES)) measure(name, 'table', make, LARGE, 1000);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

function measureSplines(): void {
  const calls = 1_000_000;
  for (const dimension of [1, 2, 3, 4]) {
    const levels = Array.from({ length: dimension }, () => Float64Array.from(linspace(0, 1, 20)));
    const grid = { levels, values: new Float64Array(20 ** dimension).map((_, k) => Math.sin(k)) };
    const [inputs, out] = [new Float64Array(dimension), new Float64Array(slotCount(dimension))];
    const nanoseconds = (surface: Surface, order: DerivativeOrder) => {
      const sweep = () => {
        for (let call = 0; call < calls; call++) {
          for (let i = 0; i < dimension; i++) inputs[i] = (call % 200) / 200;
          surface.evaluate(inputs, order, out);
        }
      };
      return (1e6 * Math.min(timeOf(sweep), timeOf(sweep))) / calls;
    };
    const spline = interpolate(grid, 'spline');
    const [value, hessian] = [nanoseconds(spline, 0), nanoseconds(spline, 2)];
    const ratio = nanoseconds(interpolate(grid, 'monotone'), 2) / hessian;
    console.log(
      `spline of ${dimension} inputs: ${formatNumber(value, 2)} ns for a value, ${formatNumber(hessian, 2)} ns with ` +
        `its gradient and Hessian; the monotone fit takes ${formatNumber(ratio, 2)} times that`,
    );
  }
}

if (process.argv[2]) void importHere(process.argv[2]);
else {
  measureImports();
  measureSplines();
}
