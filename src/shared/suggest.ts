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

/** Words that look alike and mean different things. */
const CONTRASTS = [
  ['min', 'max'],
  ['north', 'south'],
  ['east', 'west'],
  ['upper', 'lower'],
  ['inner', 'outer'],
  ['increas', 'decreas'],
  ['accel', 'decel'],
  ['ascen', 'descen'],
  ['sin', 'cos', 'tan', 'cot', 'sec', 'csc'],
];
/** Lift and rolling moment, normal force and yawing moment. */
const CASE_MATTERS = /^C[LlNn]$/;
/** In a name this short, another letter makes another name: vx and vy, CL and CD. */
const LONGEST_SYMBOL = 3;

/** Whether `choice`, which is spelt nearly as `name` is, may well stand for something else. */
function meansOtherwise(name: string, choice: string): boolean {
  const [typed, offered] = [name.toLowerCase(), choice.toLowerCase()];
  if (typed === offered) return CASE_MATTERS.test(name) && CASE_MATTERS.test(choice);
  const onlyIn = (a: string, b: string) => (word: string) => a.includes(word) && !b.includes(word);
  if (CONTRASTS.some((words) => words.some(onlyIn(typed, offered)) && words.some(onlyIn(offered, typed))))
    return true;
  const sorted = (text: string) => [...text].sort().join('');
  if (sorted(typed) === sorted(offered)) return false;
  const differIn = (others: RegExp) => {
    const [a, b] = [name.replace(others, ''), choice.replace(others, '')];
    return a !== '' && b !== '' && a !== b && name.length === choice.length && a.length === b.length;
  };
  const isSymbol = name.length === choice.length && name.length <= LONGEST_SYMBOL;
  return isSymbol || differIn(/\D/g) || differIn(/\P{Lu}/gu);
}

/** `unknown name "gama"; did you mean "gamma"?`, or the choices when no one of them is surely meant. */
export function unknownName(kind: string, name: string, known: Iterable<string>): string {
  const choices = [...new Set(known)];
  const limit = Math.min(3, Math.max(1, Math.floor(name.length / 3)));
  const near = choices
    .filter((choice) => Math.abs(choice.length - name.length) <= limit && choice.length <= 200)
    .map((choice) => ({ choice, distance: editDistance(name.toLowerCase(), choice.toLowerCase()) }))
    .filter(({ distance }) => distance <= limit)
    // Of two equally near, one that was typed in full is the likelier: sin, and not sinh, for sine.
    .map(({ choice, distance }) => ({ choice, distance: distance - (name.includes(choice) ? 0.5 : 0) }))
    .sort((a, b) => a.distance - b.distance);
  const [meant, rival] = near.filter(({ choice }) => !meansOtherwise(name, choice));
  const opening = `unknown ${kind} "${name}"`;
  if (meant && meant.distance !== rival?.distance) return `${opening}; did you mean "${meant.choice}"?`;
  if (choices.length === 0) return opening;
  const isCut = choices.length > MOST_LISTED;
  const listed = isCut ? [...new Set([...near.map(({ choice }) => choice), ...choices])] : choices;
  return `${opening}; use one of ${listed.slice(0, MOST_LISTED).join(', ')}${isCut ? ', …' : ''}`;
}
