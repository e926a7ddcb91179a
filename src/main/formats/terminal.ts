/** Text from a user's file must not steer the terminal. */
export const printable = (text: string) => text.replace(/(?!\n)\p{Cc}/gu, ' ');

/** Rows of cells as lines in which the columns line up. */
export function aligned(rows: readonly (readonly string[])[], gap = 3): string[] {
  const widths = rows[0].map((_, i) => Math.max(...rows.map((row) => row[i]?.length ?? 0)));
  return rows.map((row) =>
    row
      .map((cell, i) => cell.padEnd(widths[i] + gap))
      .join('')
      .trimEnd(),
  );
}
