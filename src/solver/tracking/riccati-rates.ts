import { each, total, unrolled } from '../linalg/unrolled';
import { multiplyTransposed } from './dense';

/** Where entry (i, j) of a symmetric matrix lies in its lower triangle, taken row by row. */
export const packed = (i: number, j: number) => (i > j ? (i * (i + 1)) / 2 + j : (j * (j + 1)) / 2 + i);

/** Writes Ṗ = P B R⁻¹ BᵀP − AᵀP − P A − Q. P and Ṗ are `packed`, and Q and R⁻¹ are diagonal. */
export type RiccatiRates = (
  a: Float64Array,
  b: Float64Array,
  q: Float64Array,
  inverseR: Float64Array,
  p: Float64Array,
  out: Float64Array,
) => void;

/** With more states than this the code would be too long to optimise. */
const MOST_UNROLLED = 9;

function writeRates(n: number, m: number): string {
  const drift = (i: number, j: number) => total(n, (k) => `p${packed(i, k)} * a${k * n + j}`);
  const rate = (i: number, j: number) =>
    `${total(m, (c) => `k${c}_${i} * s${c}_${j}`)} - ` +
    (i === j ? `(2 * (${drift(i, i)}) + q[${i}])` : `(${drift(i, j)} + ${drift(j, i)})`);
  const steering = (c: number, i: number) =>
    `const s${c}_${i} = ${total(n, (k) => `b${k * m + c} * p${packed(k, i)}`)}, k${c}_${i} = s${c}_${i} * r${c};`;
  return `${each(packed(n, 0), (e) => `const p${e} = p[${e}];`)}
    ${each(n * n, (e) => `const a${e} = a[${e}];`)}
    ${each(n * m, (e) => `const b${e} = b[${e}];`)}
    ${each(m, (c) => `const r${c} = inverseR[${c}]; ${each(n, (i) => steering(c, i))}`)}
    ${each(n, (i) => each(i + 1, (j) => `out[${packed(i, j)}] = ${rate(i, j)};`))}`;
}

function loopedRates(n: number, m: number): RiccatiRates {
  const [cost, steering] = [new Float64Array(n * n), new Float64Array(m * n)];
  return (a, b, q, inverseR, p, out) => {
    unpack(p, cost, n);
    multiplyTransposed(steering, b, cost, m, n, n);
    for (let i = 0, e = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let rate = i === j ? -q[i] : 0;
        for (let k = 0; k < n; k++) rate -= cost[i * n + k] * a[k * n + j] + cost[j * n + k] * a[k * n + i];
        for (let c = 0; c < m; c++) rate += steering[c * n + i] * steering[c * n + j] * inverseR[c];
        out[e++] = rate;
      }
    }
  };
}

/** Writes the whole n × n matrix of a `packed` one. */
export function unpack(triangle: Float64Array, out: Float64Array, n: number): Float64Array {
  for (let i = 0, e = 0; i < n; i++)
    for (let j = 0; j <= i; j++) out[i * n + j] = out[j * n + i] = triangle[e++];
  return out;
}

/** For n states and m controls. */
export function riccatiRates(n: number, m: number): RiccatiRates {
  if (n > MOST_UNROLLED) return loopedRates(n, m);
  return unrolled<RiccatiRates>(`riccati ${n} ${m}`, 'a, b, q, inverseR, p, out', () => writeRates(n, m));
}
