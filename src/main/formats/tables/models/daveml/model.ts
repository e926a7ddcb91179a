import { formatNumber } from '../../../../../shared/numbers';
import { InputError } from '../../../../../shared/problems';
import { excerpt } from '../../cells/wording';
import { readLookups, type Lookup } from './lookup';
import { Equations, type Variable } from '../equations';
import { compileMath } from './mathml';
import {
  childOf,
  childrenOf,
  descendantsOf,
  numberAttribute,
  textIn,
  toNumber,
  type Element,
} from '../../cells/xml';

export interface DaveVariable extends Variable {
  name: string;
  unit: string;
  sign: string;
  element: Element;
}

export interface CheckCase {
  name: string;
  inputs: Map<DaveVariable, number>;
  outputs: { variable: DaveVariable; value: number; tolerance: number }[];
}

const DEFAULT_TOLERANCE = 1e-6;

/** The variables, tables and check cases of a DAVE-ML (ANSI/AIAA S-119) file. */
export class DaveModel {
  readonly variables: DaveVariable[];
  readonly inputs: DaveVariable[];
  readonly outputs: DaveVariable[];
  readonly lookups: Lookup[];
  readonly checkCases: CheckCase[];
  readonly equations: Equations;
  private readonly byId: Map<string, DaveVariable>;
  private readonly byName: Map<string, DaveVariable>;

  constructor(root: Element) {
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
    const work = this.lookups.reduce(
      (sum, { work }) => sum + work,
      5 * (descendantsOf(root, 'ci').length + descendantsOf(root, 'cn').length + this.variables.length),
    );
    this.equations = new Equations(this.variables, work);

    const flagged = (flag: string) => (variable: DaveVariable) =>
      childOf(variable.element, flag) !== undefined;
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

  /** Describes each check case that fails. */
  runCheckCases(): string[] {
    this.equations.checkWork(this.checkCases.length);
    return this.checkCases.flatMap(({ name, inputs, outputs }) => {
      const values = this.equations.evaluate(inputs);
      const miss = outputs.find(
        ({ variable, value, tolerance }) => !(Math.abs(values[variable.slot] - value) <= tolerance),
      );
      return miss
        ? `${excerpt(name)} expects ${miss.variable.id} = ${miss.value} but gets ${formatNumber(values[miss.variable.slot], 10)}`
        : [];
    });
  }

  private variable(id: string): DaveVariable {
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

function readVariable(element: Element, slot: number): DaveVariable {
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
