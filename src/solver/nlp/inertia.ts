import type { KktSystem } from './kkt-system';

const FIRST_SHIFT = 1e-4;
const SMALLEST_SHIFT = 1e-20;
const LARGEST_SHIFT = 1e20;

/** Finds nearly the least shifts that make the Newton step a descent direction, as in Wächter and Biegler. */
export class InertiaCorrection {
  private lastShift = 0;
  /** After a run of iterations that all needed a shift, the unshifted attempt is mostly a wasted factorisation. */
  private shiftedInARow = 0;
  private singularInARow = 0;

  constructor(private readonly kkt: KktSystem) {}

  /** Leaves the step in the system's solution. False if no shift gives one. */
  solve(gradient: Float64Array, residuals: Float64Array, barrier: number): boolean {
    const { kkt } = this;
    const smallDualShift = 1e-8 * barrier ** 0.25;
    let shift = this.shiftedInARow >= 2 && this.shiftedInARow % 3 !== 0 ? this.nextShift(0) : 0;
    let dualShift = this.singularInARow >= 3 ? smallDualShift : 0;
    while (shift <= LARGEST_SHIFT) {
      const inertia = kkt.factor(shift, dualShift);
      if (inertia === 'correct') {
        if (kkt.solve(gradient, residuals)) {
          if (shift > 0) this.lastShift = shift;
          this.shiftedInARow = shift > 0 ? this.shiftedInARow + 1 : 0;
          this.singularInARow = dualShift > 0 && shift === 0 ? this.singularInARow + 1 : 0;
          return true;
        }
        if (kkt.tightenPivoting()) continue;
      }
      // Dependent constraints are the likelier cause of a singular matrix, and the cheaper to cure.
      if (inertia !== 'indefinite' && dualShift === 0) dualShift = smallDualShift;
      else shift = this.nextShift(shift);
    }
    return false;
  }

  private nextShift(shift: number): number {
    if (this.lastShift === 0) return shift === 0 ? FIRST_SHIFT : 100 * shift;
    return shift === 0
      ? Math.max(SMALLEST_SHIFT, this.lastShift / 3)
      : (shift > 1e4 * this.lastShift ? 100 : 8) * shift;
  }
}
