import { Matrix, solve } from 'ml-matrix';
import { linspace } from '../../../shared/numbers';
import { interiorRoots, LagrangeBasis, legendre } from './polynomials';

export type Method = 'radau' | 'lobatto';

/** One equation for each state: Σ state[j] x(node j) = length × Σ rate[q] f(point q). */
export interface Defect {
  state: number[];
  rate: number[];
}

/** How one interval, mapped to [0, 1], is collocated with state polynomials of one degree. */
export interface Scheme {
  degree: number;
  /** On the `degree + 1` nodes, which include both ends. */
  stateBasis: LagrangeBasis;
  /** The nodes from this one on are the points, where controls are held and the equations evaluated. */
  firstPoint: number;
  pointBasis: LagrangeBasis;
  /** Quadrature weights of the points. */
  weights: number[];
  defects: Defect[];
  /** The highest that the collocation equations can hold to account. */
  controlDegree: number;
}

function bases(degree: number, interior: number[], firstPoint: number) {
  const nodes = [0, ...interior, 1];
  const stateBasis = new LagrangeBasis(nodes);
  const points = nodes.slice(firstPoint);
  const collocateAt = (node: number): Defect => ({
    state: stateBasis.slopesAtNode(node),
    rate: points.map((_, q) => (q + firstPoint === node ? 1 : 0)),
  });
  return { degree, stateBasis, firstPoint, pointBasis: new LagrangeBasis(points), points, collocateAt };
}

/** Radau points that include the right end: the stiffly accurate choice, with a control at the final time. */
function radau(degree: number): Scheme {
  const interior = interiorRoots((x) => legendre(degree, x) - legendre(degree - 1, x));
  const { points, collocateAt, ...scheme } = bases(degree, interior, 1);
  const weights = points.map((s) => s / (degree * legendre(degree - 1, 2 * s - 1)) ** 2);
  return { ...scheme, weights, controlDegree: degree - 1, defects: points.map((_, q) => collocateAt(q + 1)) };
}

/** The paper's Appendix A: collocation at the interior Lobatto nodes, and the integral across the interval. */
function lobatto(degree: number): Scheme {
  const interior = interiorRoots((x) => legendre(degree + 1, x) - legendre(degree - 1, x));
  const { points, collocateAt, ...scheme } = bases(degree, interior, 0);
  const weights = points.map((s) => 1 / (degree * (degree + 1) * legendre(degree, 2 * s - 1) ** 2));
  const across = { state: points.map((_, j) => (j === 0 ? -1 : j === degree ? 1 : 0)), rate: weights };
  return {
    ...scheme,
    weights,
    controlDegree: degree - 2,
    defects: [...interior.map((_, j) => collocateAt(j + 1)), across],
  };
}

/**
 * The paper's scheme is singular at even degrees: the Legendre polynomial of that degree has no slope at the
 * interior nodes and equal values at the ends, so any multiple of it could be added to a state.
 */
export function usableDegree(method: Method, degree: number): number {
  return method === 'lobatto' && degree % 2 === 0 ? degree + 1 : degree;
}

const known: Record<Method, Scheme[]> = { radau: [], lobatto: [] };

export function schemeOf(method: Method, degree: number): Scheme {
  return (known[method][degree] ??= method === 'radau' ? radau(degree) : lobatto(degree));
}

/**
 * The control basis, as linear conditions on a control's values at the points: its Legendre components
 * above `controlDegree` vanish. Keeping the values as unknowns lets their bounds stay simple bounds.
 */
export function controlConditions({ pointBasis, weights }: Scheme, controlDegree: number): number[][] {
  const conditions = [];
  for (let degree = controlDegree + 1; degree < weights.length; degree++) {
    conditions.push(
      weights.map((weight, q) => (2 * degree + 1) * weight * legendre(degree, 2 * pointBasis.nodes[q] - 1)),
    );
  }
  return conditions;
}

const knownSlopes = new Map<Scheme, number[][][]>();

/** The Bernstein coefficients of the slope of a control of `controlDegree`, as weights on its values at the points. */
export function slopeCoefficients(scheme: Scheme, controlDegree: number): number[][] {
  if (!knownSlopes.has(scheme)) knownSlopes.set(scheme, []);
  return ((knownSlopes.get(scheme) as number[][][])[controlDegree] ??= findSlopeCoefficients(
    scheme,
    controlDegree,
  ));
}

function findSlopeCoefficients({ pointBasis }: Scheme, count: number): number[][] {
  const places = linspace(0, 1, count);
  const binomials = [1];
  for (let j = 1; j < count; j++) binomials.push((binomials[j - 1] * (count - j)) / j);
  const bernstein = places.map((x) => binomials.map((ways, j) => ways * x ** j * (1 - x) ** (count - 1 - j)));
  const slopes = places.map((x) => {
    const row = new Float64Array(pointBasis.nodes.length);
    pointBasis.slopesAt(x, row);
    return [...row];
  });
  return solve(new Matrix(bernstein), new Matrix(slopes)).to2DArray();
}
