import { extent } from '../../../shared/numbers';
import type { PhaseData } from '../phase-trajectory';
import type { Probe } from '../probe';

const TURNS = [2 * Math.PI, 360];

/** Whether adding `turn` to a control changes nothing anywhere along the phase. */
function repeatsAfter(probe: Probe, control: number, turn: number): boolean {
  let repeats = true;
  probe.forEachPoint(() => {
    if (!repeats) return;
    const before = probe.running().slice();
    const size = before.reduce((sum, value) => sum + Math.abs(value), 0);
    probe.control[control] += turn;
    repeats = probe
      .running()
      .every((value, i) => Math.abs(value - before[i]) <= 1e-9 * Math.abs(before[i]) + 1e-13 * size);
  });
  return repeats;
}

/** The same angles without leaps, if the bounds leave room. */
function unwrapped(history: number[], turn: number, min: number, max: number): number[] | undefined {
  const smooth = [history[0]];
  for (let i = 1; i < history.length; i++)
    smooth.push(history[i] - turn * Math.round((history[i] - smooth[i - 1]) / turn));
  const [lowest, highest] = extent(smooth);
  const centred = -turn * Math.round((lowest + highest) / 2 / turn);
  const shift = [centred, centred + turn, centred - turn].find(
    (shift) => lowest + shift >= min && highest + shift <= max,
  );
  return shift === undefined ? undefined : smooth.map((value) => value + shift);
}

/**
 * Each point of an angle may settle on a different turn, and no polynomial follows such leaps.
 * Removes them where the bounds leave room.
 * With `freeStuck`, points held at one end of a full turn move to the other, from which they can go on.
 */
export function unwrapAngles(probe: Probe, freeStuck: boolean): PhaseData {
  const { data } = probe.trajectory;
  const width = probe.control.length;
  let controls: number[] | undefined;
  probe.phase.controls.forEach(({ min, max }, control) => {
    if (min === max || probe.phase.continuousControls[control]) return;
    const history = data.controls.filter((_, i) => i % width === control);
    const leaps = (turn: number) => history.some((value, i) => Math.abs(value - history[i - 1]) > turn / 2);
    const isStuck = (value: number) => freeStuck && Math.min(value - min, max - value) < 1e-4;
    const turn = TURNS.find(
      (turn) => (leaps(turn) || history.some(isStuck)) && repeatsAfter(probe, control, turn),
    );
    if (turn === undefined || max - min < turn * (1 - 1e-9)) return;
    const freed = history.map((value) =>
      isStuck(value) ? value + (value - min < max - value ? turn : -turn) : value,
    );
    const changed = history.some(isStuck) ? freed : unwrapped(history, turn, min, max);
    if (changed)
      controls = (controls ?? data.controls).map((value, i) =>
        i % width === control ? changed[Math.floor(i / width)] : value,
      );
  });
  return controls ? { ...data, controls } : data;
}
