export interface Remarks {
  notes: string[];
  warnings: string[];
}

/** Text from a file, short enough to quote in a message. */
export function excerpt(text: string): string {
  const plain = text
    .trim()
    .slice(0, 200)
    .replace(/[\s\p{Cc}]+/gu, ' ')
    .trim();
  return `"${plain.length > 60 ? `${plain.slice(0, 59)}…` : plain}"`;
}

export function listed(items: readonly string[], most = 8): string {
  return items.length > most
    ? `${items.slice(0, most).join(', ')} and ${items.length - most} more`
    : items.join(', ');
}

const MOST_REMARKS = 40;

export function capped(remarks: string[]): string[] {
  return remarks.length > MOST_REMARKS
    ? [...remarks.slice(0, MOST_REMARKS), `There are ${remarks.length - MOST_REMARKS} more.`]
    : remarks;
}
