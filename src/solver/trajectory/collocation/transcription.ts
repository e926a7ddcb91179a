import type { NlpSolution } from '../../nlp/nlp';
import { phaseTimesOf, type Scales, type TrajectoryData } from '../trajectory';
import { controlBoundsOf, type CompiledProblem } from './compiled-problem';
import { FormBuilder } from './form-builder';
import type { Mesh } from './mesh';
import { PhaseTranscription, type Whole } from './phase-transcription';
import { OBJECTIVE, SeparableNlp } from './separable-nlp';

/** The objective is scaled to about this, so that its pull on one node is not lost under the barrier's. */
const OBJECTIVE_SIZE = 10;

/**
 * A control problem on one mesh for each phase, as a nonlinear program. The factorisation sweeps from the last
 * interval to the first, as a Riccati recursion does, and ends with what they all share: the start, the parameters
 * and the integral constraints. A phase's duration goes with its first node, so more phases widen no front.
 */
export class Transcription {
  readonly nlp: SeparableNlp;
  private readonly whole: Whole;
  /** Every value: zero unless it is fixed. */
  private readonly constants: Float64Array;

  constructor(
    problem: CompiledProblem,
    readonly meshes: Mesh[],
    readonly scales: Scales,
  ) {
    const builder = new FormBuilder(scales.objective / OBJECTIVE_SIZE);
    const whole: Whole = (this.whole = { builder, problem, scales, parameters: [], totals: [], phases: [] });
    const lastStage = meshes.reduce((count, { degrees }) => count + degrees.length, 0);
    let stage = lastStage;
    meshes.forEach((mesh, p) => {
      whole.phases.push(new PhaseTranscription(whole, p, mesh, stage));
      stage -= mesh.degrees.length;
    });
    whole.parameters = problem.parameters.map((range, i) =>
      builder.addValue(range, scales.parameters[i], lastStage),
    );
    whole.totals = [
      OBJECTIVE,
      ...problem.integrals.map((range, c) => builder.addRow(range, scales.integrals[c], lastStage)),
    ];
    for (const phase of whole.phases) phase.addRows();
    this.constants = new Float64Array(builder.form.values.map(({ min, max }) => (min === max ? min : 0)));
    this.nlp = new SeparableNlp(builder.form);
  }

  /** `trajectory` must lie on these meshes. */
  variablesOf(trajectory: TrajectoryData): Float64Array {
    const { builder, parameters, phases } = this.whole;
    const values = this.constants.slice();
    const fill = (places: number[], given: number[]) =>
      places.forEach((place, i) => (values[place] = given[i]));
    fill(parameters, trajectory.parameters);
    trajectory.phases.forEach(({ states, controls, duration }, p) => {
      fill(phases[p].states, states);
      fill(phases[p].controls, controls);
      values[phases[p].duration] = duration;
    });
    builder.derive(values);
    return this.nlp.variablesOf(values);
  }

  trajectoryOf(x: Float64Array): TrajectoryData {
    const { problem, parameters } = this.whole;
    const values = this.nlp.valuesOf(x);
    const read = (places: number[]) => places.map((place) => values[place]);
    const phases = this.whole.phases.map(({ mesh, states, controls, duration }, p) => ({
      mesh,
      duration: values[duration],
      states: read(states),
      controls: read(controls),
      controlBounds: controlBoundsOf(problem.phases[p]),
    }));
    const finalTime = phaseTimesOf(phases)[phases.length];
    return { phases, finalTime, parameters: read(parameters), scales: this.scales };
  }

  /** A scaled objective in the study's units. */
  objectiveOf(scaled: number): number {
    return scaled * this.whole.builder.form.objectiveScale;
  }

  /** For each phase, point by point: the weight of each rate in the Lagrangian, per unit of time, is its costate. */
  costatesOf({ multipliers }: NlpSolution): number[][] {
    const weights = this.nlp.weighOutputs(1, multipliers);
    const { phases, problem } = this.whole;
    return phases.map(({ quadrature }) =>
      quadrature.flatMap(({ firstOutput, weight }) =>
        problem.states.map((_, i) => this.objectiveOf(weights[firstOutput + i]) / weight),
      ),
    );
  }
}
