const FRAME_BUDGET_MS = 12;

const waiting = new Set<() => void>();

function drain() {
  const deadline = performance.now() + FRAME_BUDGET_MS;
  try {
    for (const draw of waiting) {
      waiting.delete(draw);
      draw();
      if (performance.now() > deadline) break;
    }
  } finally {
    if (waiting.size > 0) requestAnimationFrame(drain);
  }
}

/** A step has up to twenty charts. They are drawn a few to a frame, from the top, so that the page never freezes. */
export function drawSoon(draw: () => void): void {
  if (waiting.size === 0) requestAnimationFrame(drain);
  waiting.add(draw);
}

export function cancelDrawing(draw: () => void): void {
  waiting.delete(draw);
}
