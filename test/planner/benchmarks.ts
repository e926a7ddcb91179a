import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { Random } from '../../src/shared/random';
import { buildModel, type Model } from '../../src/solver/model/model';
import { resolveStudy } from '../../src/solver/model/resolve';
import { studyGuess } from '../../src/solver/trajectory/guess';
import { uniformMesh } from '../../src/solver/trajectory/collocation/mesh';
import { Planner } from '../../src/solver/trajectory/planner';
import { PhaseTrajectory } from '../../src/solver/trajectory/phase-trajectory';

/** Published optima, mostly from Betts, Practical Methods for Optimal Control. Tolerances are relative. */
export const BENCHMARKS = [
  { name: 'zermelo-constant', objective: -(Math.sqrt(5) / 2 + Math.asinh(2) / 4), tolerance: 1e-8 },
  { name: 'brachistochrone', objective: 1.8016031225, tolerance: 1e-7 },
  { name: 'bryson-denham', objective: 4, tolerance: 1e-5 },
  { name: 'hypersensitive', objective: 3.3620569, tolerance: 5e-6 },
  { name: 'van-der-pol', objective: 2.867261, tolerance: 5e-6 },
  { name: 'moon-lander', objective: -0.39535436, tolerance: 1e-5 },
  { name: 'goddard', objective: -1.0128369, tolerance: 1e-5 },
  { name: 'hang-glider', objective: -1248.03, tolerance: 2e-5 },
  { name: 'shuttle', objective: -34.1412, tolerance: 1e-5, finalTime: 2008.59 },
  { name: 'shuttle-heating', objective: -30.6255, tolerance: 1e-4, finalTime: 2198.67 },
];

/** Phases and linked ends, with the optima that the tests of YAPSS assert. */
export const MISSIONS = [
  { name: 'delta-iii', objective: 7529.712287, tolerance: 1e-5, finalTime: 924.139 },
  { name: 'goddard-phases', objective: 18550.8718638, tolerance: 1e-5 },
  { name: 'dynamic-soaring', objective: 0.0635869566, tolerance: 1e-5 },
];

export function benchmarkData(name: string) {
  return parse(readFileSync(new URL(`../fixtures/benchmarks/${name}.yaml`, import.meta.url), 'utf8'), {
    merge: true,
  });
}

/** The named studies of one fixture file. */
export function fixture(name: string) {
  return Object.entries(parse(readFileSync(new URL(`../fixtures/${name}`, import.meta.url), 'utf8')));
}

/** A study whose coefficients are all formulas. */
export function prepare(data: unknown, change = (model: Model) => model) {
  const study = resolveStudy(data);
  const model = change(buildModel(study));
  const surfaces = [...study.coefficients.values()].map(({ nominal }, k) =>
    model.formulaSurface(k, String(nominal), []),
  );
  return { model, surfaces, planner: new Planner(model, study.plan) };
}

export function planOf(data: unknown, change?: (model: Model) => Model) {
  const { planner, surfaces } = prepare(data, change);
  return planner.plan(surfaces);
}

/** Moves each guessed duration, and five knots of every history in each phase, by up to 30%. A zero moves by up to 0.3. */
export function disturbed(seed: number) {
  return (model: Model): Model => {
    const random = new Random(seed);
    const shake = (value: number) => value + 0.3 * (2 * random.uniform() - 1) * (Math.abs(value) || 1);
    const guess = studyGuess(
      model,
      model.phases.map(() => uniformMesh('radau', 4, 2)),
    );
    const phases = model.phases.map((phase, p) => {
      const trajectory = new PhaseTrajectory(guess.phases[p]);
      const knots = (kind: 'stateIn' | 'controlIn', index: number) =>
        trajectory.mesh.breaks.map((fraction) => {
          const values = new Float64Array(model.states.length + model.controls.length);
          const k = trajectory.intervalAt(fraction);
          trajectory[kind](k, trajectory.placeOf(k, fraction), values);
          return shake(values[index]);
        });
      return {
        ...phase,
        duration: { ...phase.duration, guess: shake(guess.phases[p].duration) },
        states: phase.states.map((state, i) => ({ ...state, guess: knots('stateIn', i) })),
        controls: phase.controls.map((control, i) => ({ ...control, guess: knots('controlIn', i) })),
      };
    });
    const parameters = model.parameters.map((parameter, i) => ({
      ...parameter,
      guess: [shake(guess.parameters[i])],
    }));
    return { ...model, phases, parameters };
  };
}
