import { extent } from '../../../../../shared/numbers';
import { InputError } from '../../../../../shared/problems';
import { levelsOf } from '../../../../../shared/table-samples';
import { checkCount, LIMITS } from '../../cells/limits';
import { excerpt } from '../../cells/wording';
import { childrenOf, descendantsOf, numberAttribute, textIn, type Element } from '../../cells/xml';
import type { Variable } from '../equations';
import type { Input } from '../sampling';
import { coefficientOf, MOMENT_ARMS } from './axes';
import { compileFunction } from './functions';
import { KNOWN_INPUTS, type Rule } from './properties';

/** Where alpha is sampled at each whole degree, and its range if no table of the lift bounds it. */
const FINE_ALPHA = { from: -30, to: 45 };
const USUAL_ALPHA = [-10, 30];
const USUAL_DEFLECTIONS = [-20, -15, -10, -5, 0, 5, 10, 15, 20];

/** The properties that the coefficients need. One that neither the file nor the simulator defines is an input. */
export class PropertyGraph {
  readonly variables: Variable[] = [];
  /** The starting values that the file gives its own properties. */
  readonly declared = new Map<string, number>();
  operations = 0;
  private readonly byId = new Map<string, Variable>();
  private readonly functions = new Map<string, Element>();
  private readonly breakpoints = new Map<string, Set<number>>();
  /** For each function, the alphas of its own tables. */
  private readonly alphaTables = new Map<Variable, number[]>();

  constructor(
    root: Element,
    aerodynamics: Element,
    axes: Element[],
    private readonly rules: Map<string, Rule>,
  ) {
    for (const property of descendantsOf(root, 'property')) {
      const value = numberAttribute(property, 'value');
      if (value !== undefined) this.declared.set(textIn(property), value);
    }
    for (const element of [
      ...childrenOf(aerodynamics, 'function'),
      ...descendantsOf(aerodynamics, 'table'),
    ]) {
      const name = element.attributes.get('name');
      if (name) this.functions.set(name, element);
    }
    // As in JSBSim, an axis that is given again replaces the first.
    for (const [a, axis] of axes.entries()) {
      const terms = childrenOf(axis, 'function').map((element, k) => {
        const name = element.attributes.get('name') ?? '';
        const isTaken = name === '' || this.functions.has(name) || !name.includes('/');
        const id = isTaken ? `${name} (axis ${a + 1}, function ${k + 1})` : name;
        if (!this.functions.has(name)) this.functions.set(name, element);
        this.functions.set(id, element);
        return id;
      });
      const name = coefficientOf(axis);
      const arm = MOMENT_ARMS.get(name);
      const divisors = ['aero/qbar-area', ...(arm ? [arm] : [])];
      rules.set(name, {
        needs: [...divisors, ...terms],
        formula: (...values) =>
          values.slice(divisors.length).reduce((sum, term) => sum + term) /
          (values[0] * (arm ? values[1] : 1)),
      });
      checkCount('functions', this.functions.size, LIMITS.modelFunctions);
    }
  }

  variable(id: string): Variable {
    let variable = this.byId.get(id);
    if (!variable) {
      variable = { id, slot: this.variables.length, min: -Infinity, max: Infinity, needs: [] };
      checkCount('properties', this.variables.push(variable), LIMITS.modelFunctions);
      this.byId.set(id, variable);
    }
    return variable;
  }

  /** Gives a formula to each variable asked for so far, and to all that they need in turn. */
  compile(): void {
    for (const variable of this.variables) {
      const slotOf = (id: string) => variable.needs[variable.needs.push(this.variable(id).slot) - 1];
      const [rule, element] = [this.rules.get(variable.id), this.functions.get(variable.id)];
      if (rule) {
        const slots = rule.needs.map(slotOf);
        variable.formula = (values) => rule.formula(...slots.map((slot) => values[slot]));
      } else if (element && !KNOWN_INPUTS.has(variable.id)) {
        const noteBreakpoints = (property: string, points: number[]) =>
          this.noteBreakpoints(variable, property, points);
        try {
          variable.formula = compileFunction(element, { slotOf, noteBreakpoints });
        } catch (error) {
          throw error instanceof InputError
            ? new InputError(`in the function ${excerpt(variable.id)}, ${error.message}`)
            : error;
        }
      } else if (variable.id === 'CL') {
        throw new InputError(
          'aero/cl-squared needs a LIFT axis, and this file has none; write the drag in terms of alpha',
        );
      }
      this.operations += 1 + (element ? sizeOf(element) : variable.needs.length);
    }
  }

  inputs(): Input[] {
    const order = [...KNOWN_INPUTS.keys()];
    const rank = ({ id }: Variable) => (order.includes(id) ? order.indexOf(id) : order.length);
    return this.variables
      .filter(({ formula }) => !formula)
      .sort((a, b) => rank(a) - rank(b))
      .map((variable) => {
        const { id } = variable;
        const { unit, rest = this.declared.get(id) ?? 0 } = KNOWN_INPUTS.get(id) ?? {};
        const aliases = [id.slice(id.lastIndexOf('/') + 1)];
        return { variable, name: id, aliases, unit, factor: 1, rest, breakpoints: this.levelsFor(id, unit) };
      });
  }

  private noteBreakpoints(user: Variable, property: string, points: number[]): void {
    const rule = this.rules.get(property);
    if (rule?.scale)
      return this.noteBreakpoints(
        user,
        rule.needs[0],
        points.map((point) => point / (rule.scale ?? 1)),
      );
    const known = this.breakpoints.get(property) ?? new Set();
    for (const point of points) known.add(Number(point.toPrecision(10)) + 0);
    this.breakpoints.set(property, known);
    if (property === 'alpha')
      this.alphaTables.set(user, extent([...(this.alphaTables.get(user) ?? []), ...points]));
  }

  private levelsFor(id: string, unit?: string): number[] {
    const points = [...levelsOf([...(this.breakpoints.get(id) ?? [])])];
    if (id !== 'alpha')
      return points.length === 0 && unit === 'deg' && id !== 'beta' ? USUAL_DEFLECTIONS : points;
    // Products of alpha and lift squared curve between the breakpoints, so whole degrees are added.
    const [low, high] = this.alphaRange();
    const [from, to] = [Math.ceil(Math.max(low, FINE_ALPHA.from)), Math.min(high, FINE_ALPHA.to)];
    const whole = Array.from({ length: Math.max(0, Math.floor(to - from) + 1) }, (_, k) => from + k);
    const isApart = (point: number) => whole.every((degree) => Math.abs(degree - point) > 0.05);
    const inside = points.filter((point) => point >= low - 1e-6 && point <= high + 1e-6 && isApart(point));
    return [...levelsOf([...whole, ...inside])];
  }

  /** That of the lift's widest table. Drag is often tabulated to ±90°, far beyond where lift is known. */
  private alphaRange(): number[] {
    const force = ['CL', 'CN', 'CZ', 'CD', 'CA', 'CX'].map((id) => this.byId.get(id)).find(Boolean);
    const used = new Set(force ? [force] : []);
    for (const { needs } of used) for (const slot of needs) used.add(this.variables[slot]);
    const [low, high] = extent([...used].flatMap((variable) => this.alphaTables.get(variable) ?? []));
    return low < high ? [low, high] : USUAL_ALPHA;
  }
}

const sizeOf = ({ children }: Element): number => children.reduce((size, child) => size + sizeOf(child), 1);
