import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Nlp } from '../../src/solver/nlp/nlp';

export interface Solve {
  isConverged: boolean;
  objective: number;
  iterations: number;
}

interface Addon {
  version: string;
  solve(problem: object): void;
}

function buildAddon(): Addon {
  const folder = mkdtempSync(join(tmpdir(), 'leadline-ipopt-'));
  const output = join(folder, 'ipopt.node');
  const nodeRoot = dirname(dirname(realpathSync(process.execPath)));
  const roots = [nodeRoot, join(nodeRoot, `node_modules/node-${process.platform}-${process.arch}`), '/usr'];
  const includes = roots.map((root) => join(root, 'include/node')).filter((path) => existsSync(path));
  try {
    const flags = execFileSync('pkg-config', ['--cflags-only-I', 'ipopt'], { encoding: 'utf8' })
      .trim()
      .split(/\s+/);
    const source = fileURLToPath(new URL('addon.c', import.meta.url));
    execFileSync('cc', [
      '-O2',
      '-shared',
      '-fPIC',
      ...includes.map((path) => `-I${path}`),
      ...flags,
      source,
      '-lipopt',
      '-o',
      output,
    ]);
    return createRequire(import.meta.url)(output) as Addon;
  } catch (cause) {
    throw new Error('This benchmark needs: apt-get install coinor-libipopt-dev pkg-config gcc', { cause });
  } finally {
    rmSync(folder, { recursive: true });
  }
}

const addon = buildAddon();
export const ipoptVersion = addon.version;

/** Ipopt with its default options, but for the tolerance and silence. */
export function solveWithIpopt(nlp: Nlp, start: Float64Array, tolerance: number): Solve {
  const { jacobianPattern, hessianPattern } = nlp;
  const [x, gradient] = [start.slice(), start.slice()];
  const [constraints, multipliers] = [nlp.constraints.lower.slice(), nlp.constraints.lower.slice()];
  const jacobian = new Float64Array(jacobianPattern.rows.length);
  const curvatures = new Float64Array(hessianPattern.rows.length);
  const outcome = new Float64Array(3);
  addon.solve({
    ...{ x, gradient, constraints, multipliers, jacobian, curvatures, outcome, tolerance },
    ...nlp.variables,
    start: start.slice(),
    constraintLower: nlp.constraints.lower,
    constraintUpper: nlp.constraints.upper,
    jacobianRows: jacobianPattern.rows,
    jacobianColumns: jacobianPattern.columns,
    hessianRows: hessianPattern.rows.map((row, e) => Math.max(row, hessianPattern.columns[e])),
    hessianColumns: hessianPattern.rows.map((row, e) => Math.min(row, hessianPattern.columns[e])),
    values: () => nlp.values(x, constraints),
    derivatives: () => nlp.derivatives(x, gradient, jacobian),
    hessian: (weight: number) => nlp.hessian(x, weight, multipliers, curvatures),
  });
  const [status, objective, iterations] = outcome;
  return { isConverged: status === 0 || status === 1, objective, iterations };
}
