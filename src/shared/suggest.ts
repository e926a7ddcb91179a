/** Edit distance in which swapping two neighbouring letters counts as one edit. */
function editDistance(a: string, b: string): number {
  let [beforeLast, last]: number[][] = [[], Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(last[j] + 1, row[j - 1] + 1, last[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      if (swapped) row[j] = Math.min(row[j], beforeLast[j - 2] + 1);
    }
    [beforeLast, last] = [last, row];
  }
  return last[b.length];
}

const MOST_LISTED = 12;

/** `unknown name "gama"; did you mean "gamma"?`, or the choices when none is close. */
export function unknownName(kind: string, name: string, known: Iterable<string>): string {
  const choices = [...known];
  let closest: string | undefined;
  let limit = Math.min(3, Math.max(1, Math.floor(name.length / 3))) + 1;
  for (const choice of choices) {
    if (Math.abs(choice.length - name.length) >= limit || choice.length > 200) continue;
    const distance = editDistance(name.toLowerCase(), choice.toLowerCase());
    if (distance < limit) [closest, limit] = [choice, distance];
  }
  const opening = `unknown ${kind} "${name}"`;
  if (closest !== undefined) return `${opening}; did you mean "${closest}"?`;
  if (choices.length === 0) return opening;
  const more = choices.length > MOST_LISTED ? ', …' : '';
  return `${opening}; use one of ${choices.slice(0, MOST_LISTED).join(', ')}${more}`;
}
