import { own } from '../../../shared/records';
import type { DesignResult } from '../../../shared/results/design';
import { stepOf } from '../../../shared/results/purchases';
import type { SettledSheetOptions } from '../../../shared/sheet-options';
import { parseHeading, tidyUnit } from '../tables/columns/vocabulary';
import { ownHeading, type Run } from './run-matrix';

export type Cell = string | number | null;

export interface Column {
  heading: string;
  cells: Cell[];
  /** For the facility to fill in. */
  blank?: boolean;
}

/** Inputs keep enough digits to read back as the same point. */
const [INPUT_DIGITS, FIGURE_DIGITS] = [12, 6];

export const rounded = (value: number | undefined, digits = INPUT_DIGITS) =>
  value === undefined ? null : Number(value.toPrecision(digits));

/** The columns of a design's sheets. Where it has no sweeps, the run matrix is its own sheet for the results. */
export class SheetColumns {
  private readonly quantities: string[];

  constructor(
    private readonly design: DesignResult,
    private readonly runs: readonly Run[],
    private readonly options: SettledSheetOptions,
    private readonly units: Readonly<Record<string, string>>,
  ) {
    this.quantities = design.quantities ?? design.coefficients;
  }

  /** One row for each sweep, and for each point that is sold alone. */
  bySweep(): Column[] {
    const { design, runs } = this;
    const inputs = design.inputs.flatMap((input) => {
      const swept = runs.map(({ along }) => (along?.input === input ? along.values : undefined));
      const held = runs.map((run) => rounded(own(run.inputs, input)));
      const ofSweep = (word: string, cell: (values: number[]) => Cell) => ({
        heading: this.withUnit(`${input} ${word}`, input),
        cells: swept.map((values) => (values ? cell(values) : null)),
      });
      return [
        { heading: this.withUnit(input, input), cells: held },
        ofSweep('from', (values) => rounded(values[0])),
        ofSweep('to', (values) => rounded(values.at(-1))),
        ofSweep('step', (values) => stepOf(values) ?? null),
        ofSweep('values', (values) =>
          stepOf(values) ? null : `[${values.map((value) => rounded(value)).join(' ')}]`,
        ),
      ].filter(({ cells }) => cells.some((cell) => cell !== null));
    });
    return [
      ...this.naming(runs),
      ...inputs,
      ...this.ours(
        true,
        'points',
        runs.map(({ points }) => points.length),
      ),
      ...this.repeat(runs),
      ...this.prices(),
    ];
  }

  /** One row for each point, with room for its results. `priced` is for when each is a run of its own. */
  byPoint(priced: boolean): Column[] {
    const { design, options, quantities } = this;
    const runs = this.runs.flatMap((run) => run.points.map(() => run));
    const points = this.runs.flatMap((run) => run.points);
    const predicted = (name: string) =>
      points.map((i) => rounded(own(design.details[i].predicted, name), FIGURE_DIGITS));
    return [
      ...this.naming(runs),
      ...design.inputs.map((input) => ({
        heading: this.withUnit(input, input),
        cells: points.map((i) => rounded(own(design.points[i], input))),
      })),
      ...this.repeat(runs),
      ...(priced ? this.prices() : []),
      ...quantities.flatMap((name) => this.ours(options.predicted, `predicted ${name}`, predicted(name))),
      ...(options.results ? quantities : []).map((heading) => ({
        heading,
        cells: points.map(() => null),
        blank: true,
      })),
    ];
  }

  private naming(runs: readonly Run[]): Column[] {
    const named = this.design.facilities.some(({ name }) => name !== null);
    return [
      ...this.ours(
        true,
        'run',
        runs.map(({ number }) => number),
      ),
      ...this.ours(
        named,
        'facility',
        runs.map(({ facility }) => facility),
      ),
    ];
  }

  private repeat(runs: readonly Run[]): Column[] {
    const passes = runs.map(({ repeat }) => repeat);
    return this.ours(
      passes.some((pass) => pass > 1),
      'repeat',
      passes,
    );
  }

  private prices(): Column[] {
    const { design, options, runs } = this;
    const hasSetups = design.details.some(({ setupCost }) => setupCost > 0);
    return [
      ...this.ours(
        options.priority,
        'priority',
        runs.map(({ priority }) => priority),
      ),
      ...this.ours(
        options.cost,
        'cost',
        runs.map(({ cost }) => rounded(cost)),
      ),
      ...this.ours(
        options.cost && hasSetups,
        'set-up cost',
        runs.map(({ setupCost }) => rounded(setupCost)),
      ),
    ];
  }

  private ours(wanted: boolean, heading: string, cells: Cell[]): Column[] {
    return wanted
      ? [{ heading: ownHeading(heading, [...this.design.inputs, ...this.quantities]), cells }]
      : [];
  }

  /** A unit that would not read back as itself is left off. */
  private withUnit(heading: string, input: string): string {
    const unit = own(this.units, input);
    const read = parseHeading(`${input} (${unit})`);
    return unit && read.name === parseHeading(input).name && tidyUnit(read.unit) === tidyUnit(unit)
      ? `${heading} (${unit})`
      : heading;
  }
}
