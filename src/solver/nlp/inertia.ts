import type { KktSystem } from './kkt-system';

const FIRST_SHIFT = 1e-4;
const SMALLEST_SHIFT = 1e-20;
const LARGEST_SHIFT = 1e20;
const FIRST_DAMPING = 1e-6;
const LEAST_DAMPING = 1e-8;

/** Finds nearly the least shifts that make the Newton step a descent direction, as in Wächter and Biegler. */
export class InertiaCorrection {
  /** Of the step last found. */
  shift = 0;
  /** A floor under the shift, which does the work of a trust region. */
  private damping = 0;
  private lastShift = 0;
  /** After a run of iterations that all needed a shift, the unshifted attempt is mostly a wasted factorisation. */
  private shiftedInARow = 0;
  private singularInARow = 0;

  constructor(private readonly kkt: KktSystem) {}

  /** Leaves the step in the system's solution. False if no shift gives one. */
  solve(gradient: Float64Array, residuals: Float64Array, barrier: number): boolean {
    const { kkt } = this;
    const smallDualShift = 1e-8 * barrier ** 0.25;
    const { damping } = this;
    let shift = Math.max(
      damping,
      this.shiftedInARow >= 2 && this.shiftedInARow % 3 !== 0 ? this.nextShift(0) : 0,
    );
    let dualShift = this.singularInARow >= 3 ? smallDualShift : 0;
    while (shift <= LARGEST_SHIFT) {
      const inertia = kkt.factor(shift, dualShift);
      if (inertia === 'correct') {
        if (kkt.solve(gradient, residuals)) {
          this.shift = shift;
          if (shift > damping) this.lastShift = shift;
          this.shiftedInARow = shift > damping ? this.shiftedInARow + 1 : 0;
          this.singularInARow = dualShift > 0 && shift === damping ? this.singularInARow + 1 : 0;
          return true;
        }
        if (kkt.tightenPivoting()) continue;
      }
      // Dependent constraints are the likelier cause of a singular matrix, and the cheaper to cure.
      if (inertia !== 'indefinite' && dualShift === 0) dualShift = smallDualShift;
      else shift = Math.max(this.nextShift(shift === damping ? 0 : shift), 4 * shift);
    }
    return false;
  }

  /**
   * Along a flat, curved valley the Newton step is far too long, and cutting it back also cuts the part that returns
   * to the constraints. A larger shift shortens only the part along them. `share` is what the line search left of it.
   */
  damp(share: number): void {
    if (share < 0.3) this.damping = Math.max(FIRST_DAMPING, (share < 0.05 ? 10 : 4) * this.shift);
    else if (share === 1) this.damping = this.damping < LEAST_DAMPING ? 0 : this.damping / 4;
  }

  undamp(): void {
    this.damping = 0;
  }

  private nextShift(shift: number): number {
    if (this.lastShift === 0) return shift === 0 ? FIRST_SHIFT : 100 * shift;
    return shift === 0
      ? Math.max(SMALLEST_SHIFT, this.lastShift / 3)
      : (shift > 1e4 * this.lastShift ? 100 : 8) * shift;
  }
}
