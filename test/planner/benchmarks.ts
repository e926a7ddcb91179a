import { readFileSync } from 'node:fs';
import { parse } from 'yaml';
import { Random } from '../../src/shared/random';
import { buildModel, type Model } from '../../src/solver/model/model';
import { resolveStudy } from '../../src/solver/model/resolve';
import { studyGuess } from '../../src/solver/trajectory/guess';
import { uniformMesh } from '../../src/solver/trajectory/collocation/mesh';
import { Planner } from '../../src/solver/trajectory/planner';
import { Trajectory } from '../../src/solver/trajectory/trajectory';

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

export function benchmarkData(name: string) {
  return parse(readFileSync(new URL(`../fixtures/benchmarks/${name}.yaml`, import.meta.url), 'utf8'));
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

/** Moves the guessed final time, and five knots of every guessed history, by up to 30%. A zero moves by up to 0.3. */
export function disturbed(seed: number) {
  return (model: Model): Model => {
    const random = new Random(seed);
    const shake = (value: number) => value + 0.3 * (2 * random.uniform() - 1) * (Math.abs(value) || 1);
    const guess = new Trajectory(studyGuess(model, uniformMesh('radau', 4, 2)));
    const knots = (kind: 'stateAt' | 'controlAt', index: number) =>
      guess.breaks.map((time) => {
        const values = new Float64Array(model.states.length + model.controls.length);
        guess[kind](time, values);
        return shake(values[index]);
      });
    return {
      ...model,
      duration: { ...model.duration, guess: shake(guess.finalTime) },
      states: model.states.map((state, i) => ({ ...state, guess: knots('stateAt', i) })),
      controls: model.controls.map((control, i) => ({ ...control, guess: knots('controlAt', i) })),
    };
  };
}
