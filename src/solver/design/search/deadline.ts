/** When to give up by the wall clock. It remembers whether it ever cut anything short. */
export class Deadline {
  struck = false;
  private readonly end: number;

  constructor(seconds: number) {
    this.end = performance.now() + 1000 * seconds;
  }

  get secondsLeft(): number {
    return Math.max(0, this.end - performance.now()) / 1000;
  }

  passed(): boolean {
    return (this.struck ||= performance.now() >= this.end);
  }
}
