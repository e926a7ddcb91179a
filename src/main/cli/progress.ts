const CLEAR_LINE = '\r\x1b[K';
const REDRAW_MS = 80;
const LOG_MS = 2000;

/** Progress on standard error: one line that changes in a terminal, and a few lines in a log. */
export class Progress {
  private readonly live = process.stderr.isTTY;
  private stage?: string;
  private shownAt = 0;

  constructor(private readonly quiet = false) {}

  show(stage: string, message: string): void {
    const now = performance.now();
    if (this.quiet || (stage === this.stage && now - this.shownAt < (this.live ? REDRAW_MS : LOG_MS))) return;
    [this.stage, this.shownAt] = [stage, now];
    const line = `${stage}: ${message}`;
    process.stderr.write(
      this.live ? CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1) : `${line}\n`,
    );
  }

  clear(): void {
    if (this.live && this.stage !== undefined) process.stderr.write(CLEAR_LINE);
  }
}
