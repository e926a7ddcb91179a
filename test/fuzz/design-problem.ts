import { loadHighs } from '../../src/main/highs';
import { parseDesignProblem } from '../../src/shared/design-problem';
import { InputError } from '../../src/shared/problems';
import { Random } from '../../src/shared/random';
import { solveDesignProblem } from '../../src/solver/design/standalone';

const ODD_VALUES = [
  0,
  -1,
  0.5,
  7,
  1e-320,
  1e-99,
  1e99,
  1e308,
  2 ** 53,
  null,
  true,
  '1',
  [],
  [[]],
  [[1], [1, 2]],
  {},
];
const ODD_TEXT = ['', ',', '[', ']', '"', '-', '1e999', '\0', '{"__proto__":1}', 'NaN'];

function problemText(random: Random): string {
  const pick = <T>(items: readonly T[]) => items[random.index(items.length)];
  const rarely = (usual: unknown) => (random.uniform() < 0.025 ? pick(ODD_VALUES) : usual);
  const list = (length: number, item: () => unknown) => rarely(Array.from({ length }, () => rarely(item())));
  const [basis, count, dimension] = [random.index(4), random.index(5), random.index(3)];
  const point = () => list(dimension, () => random.index(4) / 3);
  const sometimes = (keys: object) => random.uniform() < 0.3 && keys;
  const text = JSON.stringify({
    weights: list(basis, () => random.uniform()),
    centres: list(basis, point),
    candidates: list(count, point),
    costs: list(count, () => random.index(3)),
    length: rarely(0.4),
    budget: rarely(random.index(5)),
    ...sometimes({ setups: list(count, () => random.index(2)), setupCosts: list(2, () => random.uniform()) }),
    ...sometimes({ forced: list(1, () => random.index(3)), forbidden: list(1, () => random.index(3)) }),
    ...sometimes({ noise: rarely(0.1) }),
  });
  const at = random.index(text.length);
  return random.uniform() < 0.2
    ? text.slice(0, at) + pick(ODD_TEXT) + text.slice(at + random.index(4))
    : text;
}

/** What is read is solved too, since an odd number does its harm there. */
export async function fuzz(count: number, seed: number): Promise<void> {
  for (let i = 0; i < count; i++) {
    const text = problemText(new Random(seed, i));
    try {
      const problem = parseDesignProblem(text);
      const { objective, bound, cost, proven } = await solveDesignProblem(problem, { seed, loadHighs });
      const sound =
        Number.isFinite(objective) && bound === objective && proven && cost <= problem.budget * (1 + 1e-11);
      if (!sound) throw new Error('The solution is not sound.');
    } catch (error) {
      if (!(error instanceof InputError))
        throw new Error(`Design problem ${i} of seed ${seed}: ${text}`, { cause: error });
    }
  }
}
