import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { runStudy } from '../../src/main/run-study';
import { filesBeside } from '../../src/main/study/disk';
import { loadStudy } from '../../src/main/study/load';
import { resample } from '../../src/shared/figures/histories';
import { linspace } from '../../src/shared/numbers';
import type { RunResult } from '../../src/shared/results/run';
import { editText } from '../../src/shared/study/edit';

/** Studies whose nominal model is a real prediction and whose truth is real tunnel data. They are not ours to ship. */
const FOLDER = resolve('../shared/pairs');
export const hasPairs = existsSync(FOLDER);

/** Values by dotted key. */
export type Changes = Record<string, unknown>;

export function loadPair(name: string, changes: Changes) {
  const path = resolve(FOLDER, `${name}.yaml`);
  const edits = Object.entries(changes).map(([key, value]) => ({ path: key.split('.'), value }));
  return loadStudy(editText(readFileSync(path, 'utf8'), edits), filesBeside(path), path);
}

/** The share of the flown feedback that lay inside the ±2σ band, in a run with measurements and a truth. */
function insideBand({ feedback, improved }: RunResult): number {
  const flight = improved?.flight?.closedLoop;
  if (!feedback || !flight) return 0;
  const times = linspace(0, flight.endTime, 202).slice(1, -1);
  const inside = Object.entries(flight.controls).flatMap(([name, controls]) => {
    const flown = resample(flight.time, controls, times);
    const planned = resample(improved.plan.time, improved.plan.controls[name], times);
    const halfWidth = resample(feedback.time, feedback.before.halfWidth[name], times);
    return times.map((_, i) => Math.abs(flown[i] - planned[i]) <= halfWidth[i]);
  });
  return inside.filter(Boolean).length / inside.length;
}

/** Rehearses a pair's campaign. With `band`, hands its results back as real ones to see how the band holds. */
export async function rehearsePair(name: string, changes: Changes, band = false) {
  const loaded = await loadPair(name, changes);
  const run = await runStudy(loaded);
  const { improved, flight, prediction } = run;
  const after = improved?.flight?.closedLoop;
  if (!flight || !prediction || !improved?.predictedRange || after?.status !== 'completed')
    throw new Error(`${name}: ${run.failure ?? 'the flight was not completed'}`);
  const measurements = improved.update.residuals.map(
    ({ inputs, facility, round, coefficient, measured }) => ({
      inputs,
      facility,
      round,
      values: { [coefficient]: measured },
    }),
  );
  const within = ({ low, high }: typeof prediction.after) => after.effort >= low && after.effort <= high;
  return {
    run,
    left: after.effort / flight.closedLoop.effort,
    promised: prediction.after.expected / prediction.before.expected,
    overPredicted: after.effort / improved.predictedRange.expected,
    inRange: within(improved.predictedRange),
    inBand: band ? insideBand(await runStudy({ ...loaded, measurements })) : NaN,
  };
}
