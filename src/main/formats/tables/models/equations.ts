import { clamp } from '../../../../shared/numbers';
import { InputError } from '../../../../shared/problems';
import { listed } from '../cells/wording';

/** Works out a value from those of all the model's variables. */
export type Formula = (values: Float64Array) => number;

export interface Variable {
  id: string;
  slot: number;
  min: number;
  max: number;
  initial?: number;
  formula?: Formula;
  /** The slots that its formula reads. */
  needs: number[];
}

/** About a minute's worth is refused. */
const MOST_WORK = 2e9;

/** Variables that follow from each other, ready to be evaluated. */
export class Equations {
  private readonly order: Variable[];
  private last?: Float64Array;

  /** `work` is, roughly, the operations in one evaluation. */
  constructor(
    private readonly variables: Variable[],
    private readonly work: number,
  ) {
    this.order = inOrderOfNeed(variables);
  }

  checkWork(evaluations: number): void {
    if (evaluations * this.work <= MOST_WORK) return;
    throw new InputError(
      `evaluating this model at ${evaluations} points would take too long; ask for fewer with the option "sample"`,
    );
  }

  /** The value of every variable, by slot. Only those that something has changed for since the last call are worked out. */
  evaluate(given: ReadonlyMap<Variable, number>): Float64Array {
    const { last } = this;
    const values = last?.slice() ?? new Float64Array(this.variables.length);
    const hasChanged = (slot: number) => !Object.is(values[slot], last?.[slot]);
    for (const variable of this.order) {
      if (last && variable.formula && !variable.needs.some(hasChanged)) continue;
      const value = variable.formula?.(values) ?? given.get(variable) ?? variable.initial ?? 0;
      values[variable.slot] = clamp(value, variable.min, variable.max);
    }
    return (this.last = values);
  }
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
