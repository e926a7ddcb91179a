import { clamp, formatNumber } from '../../../../../shared/numbers';
import { InputError } from '../../../../../shared/problems';
import { excerpt, listed } from '../../columns/part';
import { readLookups, type Lookup } from './lookup';
import { compileMath, type Formula } from './mathml';
import {
  childOf,
  childrenOf,
  descendantsOf,
  numberAttribute,
  textIn,
  toNumber,
  type Element,
} from '../../cells/xml';

export interface Variable {
  id: string;
  name: string;
  unit: string;
  sign: string;
  slot: number;
  min: number;
  max: number;
  initial?: number;
  formula?: Formula;
  /** The slots that its formula reads. */
  needs: number[];
  element: Element;
}

export interface CheckCase {
  name: string;
  inputs: Map<Variable, number>;
  outputs: { variable: Variable; value: number; tolerance: number }[];
}

const DEFAULT_TOLERANCE = 1e-6;
/** About a minute's worth is refused. */
const MOST_WORK = 2e9;

/** The variables, tables and check cases of a DAVE-ML (ANSI/AIAA S-119) file. */
export class DaveModel {
  readonly variables: Variable[];
  readonly inputs: Variable[];
  readonly outputs: Variable[];
  readonly lookups: Lookup[];
  readonly checkCases: CheckCase[];
  private readonly byId: Map<string, Variable>;
  private readonly byName: Map<string, Variable>;
  private readonly order: Variable[];
  private readonly work: number;

  constructor(root: Element) {
    if (root.name !== 'DAVEfunc')
      throw new InputError(`this XML is not DAVE-ML: its root is <${root.name}>, not <DAVEfunc>`);
    this.variables = childrenOf(root, 'variableDef').map(readVariable);
    this.byId = new Map(this.variables.map((variable) => [variable.id, variable]));
    this.byName = new Map(this.variables.map((variable) => [variable.name, variable]));
    if (this.byId.size < this.variables.length) {
      const twice = this.variables.find((variable) => this.byId.get(variable.id) !== variable);
      throw new InputError(`the variable ${excerpt(twice?.id ?? '')} is defined twice`);
    }
    for (const variable of this.variables) {
      const math = childOf(childOf(variable.element, 'calculation'), 'math');
      const slotOf = (id: string) => variable.needs[variable.needs.push(this.variable(id).slot) - 1];
      if (math) variable.formula = compileMath(math, slotOf);
    }
    this.lookups = readLookups(root, (id) => this.variable(id).slot);
    for (const { output, inputs, formula } of this.lookups) {
      Object.assign(this.variable(output), {
        formula,
        needs: inputs.map(({ id }) => this.variable(id).slot),
      });
    }
    this.order = inOrderOfNeed(this.variables);
    this.work = this.lookups.reduce(
      (sum, { work }) => sum + work,
      5 * (descendantsOf(root, 'ci').length + descendantsOf(root, 'cn').length + this.variables.length),
    );

    const flagged = (flag: string) => (variable: Variable) => childOf(variable.element, flag) !== undefined;
    const needed = new Set(this.variables.flatMap(({ needs }) => needs));
    this.inputs = this.variables.filter(
      (variable) => !variable.formula && (variable.initial === undefined || flagged('isInput')(variable)),
    );
    // The standard makes an output of any result that nothing else uses.
    this.outputs = this.variables.filter(
      (variable) => flagged('isOutput')(variable) || (variable.formula && !needed.has(variable.slot)),
    );
    this.checkCases = descendantsOf(root, 'staticShot').map((shot) => this.readCheckCase(shot));
  }

  checkWork(evaluations: number): void {
    if (evaluations * this.work <= MOST_WORK) return;
    throw new InputError(
      `evaluating this model at ${evaluations} points would take too long; ask for fewer with the option "sample"`,
    );
  }

  /** The value of every variable, by slot. */
  evaluate(given: ReadonlyMap<Variable, number>): Float64Array {
    const values = new Float64Array(this.variables.length);
    for (const variable of this.order) {
      const value = variable.formula?.(values) ?? given.get(variable) ?? variable.initial ?? 0;
      values[variable.slot] = clamp(value, variable.min, variable.max);
    }
    return values;
  }

  /** Describes each check case that fails. */
  runCheckCases(): string[] {
    this.checkWork(this.checkCases.length);
    return this.checkCases.flatMap(({ name, inputs, outputs }) => {
      const values = this.evaluate(inputs);
      const miss = outputs.find(
        ({ variable, value, tolerance }) => !(Math.abs(values[variable.slot] - value) <= tolerance),
      );
      return miss
        ? `${excerpt(name)} expects ${miss.variable.id} = ${miss.value} but gets ${formatNumber(values[miss.variable.slot], 10)}`
        : [];
    });
  }

  private variable(id: string): Variable {
    const variable = this.byId.get(id);
    if (!variable)
      throw new InputError(`the file uses the variable ${excerpt(id)}, but no <variableDef> defines it`);
    return variable;
  }

  private readCheckCase(shot: Element): CheckCase {
    const signals = (tag: string) =>
      childrenOf(childOf(shot, tag), 'signal').map((signal) => {
        const [id, name] = [
          textIn(childOf(signal, 'varID', 'signalID')),
          textIn(childOf(signal, 'signalName')),
        ];
        const variable = this.byId.get(id) ?? this.byName.get(name) ?? this.variable(id || name);
        const value = toNumber(textIn(childOf(signal, 'signalValue')), 'signalValue');
        const tolerance = textIn(childOf(signal, 'tol'));
        return {
          variable,
          value,
          tolerance: tolerance
            ? toNumber(tolerance, 'tol')
            : DEFAULT_TOLERANCE * Math.max(1, Math.abs(value)),
        };
      });
    const inputs = new Map(signals('checkInputs').map(({ variable, value }) => [variable, value]));
    return { name: shot.attributes.get('name') ?? '', inputs, outputs: signals('checkOutputs') };
  }
}

function readVariable(element: Element, slot: number): Variable {
  const text = (name: string) => element.attributes.get(name) ?? '';
  if (childOf(element, 'dimensionDef', 'dimensionRef', 'array')) {
    throw new InputError(
      `the variable ${excerpt(text('varID'))} is a vector or a matrix, and only scalar DAVE-ML can be read`,
    );
  }
  return {
    id: text('varID'),
    name: text('name') || text('varID'),
    unit: text('units'),
    sign: text('sign'),
    slot,
    min: numberAttribute(element, 'minValue') ?? -Infinity,
    max: numberAttribute(element, 'maxValue') ?? Infinity,
    initial: numberAttribute(element, 'initialValue'),
    needs: [],
    element,
  };
}

function inOrderOfNeed(variables: Variable[]): Variable[] {
  const waiting = variables.map(({ needs }) => needs.length);
  const users = variables.map((): Variable[] => []);
  for (const variable of variables) for (const slot of variable.needs) users[slot].push(variable);
  const order = variables.filter(({ needs }) => needs.length === 0);
  for (const ready of order)
    for (const user of users[ready.slot]) if (--waiting[user.slot] === 0) order.push(user);
  if (order.length === variables.length) return order;
  const stuck = variables.filter(({ slot }) => waiting[slot] > 0).map(({ id }) => id);
  throw new InputError(`these variables are defined in a circle, or depend on one: ${listed(stuck)}`);
}
