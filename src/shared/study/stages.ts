import type { Study } from './schema';

/** The stages of a run, in order. `update` takes in real measurements, `outlook` finds where a test may
 * move the plan, and `flight` needs a truth. */
export const STAGES = [
  'plan',
  'update',
  'sensitivity',
  'outlook',
  'design',
  'feedback',
  'outcomes',
  'flight',
] as const;
export type Stage = (typeof STAGES)[number];

/** Where a run can be told to stop. */
export const STOPS = ['plan', 'sensitivity', 'design'] as const;
export type Stop = (typeof STOPS)[number];

/** What a run reads besides the study's text. */
export interface OutsideInputs {
  /** Changes whenever a table does: a digest of the files, say. */
  tables: string;
  measurements: readonly unknown[];
}

const LABELS = ['name', 'description', 'illustrative', 'view'];
const CAMPAIGN = ['design', 'facilities', 'measurements'];
const SPENDING = ['design.budget', 'design.rounds', 'design.timeLimit'];

/** The study keys that cannot affect each stage. A key that is not listed affects them all. */
const IGNORED: Record<Exclude<Stage, 'update'>, string[]> = {
  plan: [
    ...LABELS,
    ...CAMPAIGN,
    'requirements',
    'tracking',
    'sensitivity',
    'coefficients.truth',
    'coefficients.error',
  ],
  sensitivity: [
    ...LABELS,
    ...CAMPAIGN,
    'requirements',
    'tracking.lqr',
    'tracking.clip',
    'coefficients.truth',
  ],
  outlook: [...LABELS, ...SPENDING, 'tracking.clip', 'coefficients.truth'],
  design: [...LABELS, 'design.rounds', 'tracking.clip', 'coefficients.truth'],
  feedback: [...LABELS, 'design.rounds', 'tracking.clip', 'coefficients.truth'],
  // The miss is measured from the view's recovery point, and a few flights are flown to test the linear ones.
  outcomes: [...LABELS.filter((key) => key !== 'view'), 'design.rounds', 'coefficients.truth'],
  flight: LABELS,
};

const digests = new WeakMap<readonly unknown[], string>();

/** Every stage's key is stored, so 100,000 rows stand in it as four multiplicative hashes. The list must not change. */
function digestOf(rows: readonly unknown[]): string {
  let digest = digests.get(rows);
  if (digest !== undefined) return digest;
  let [a, b, c, d] = [1, 2, 3, 4];
  for (const row of rows) {
    const text = JSON.stringify(row);
    for (let i = 0; i < text.length; i++) {
      a = Math.imul(a ^ (d >>> 15) ^ text.charCodeAt(i), 0x21f0aaad);
      b = Math.imul(b ^ (a >>> 15), 0x735a2d97) + a;
      c = Math.imul(c ^ (b >>> 15), 0x85ebca6b) + b;
      d = Math.imul(d ^ (c >>> 15), 0xc2b2ae35) + c;
    }
  }
  digests.set(rows, (digest = [rows.length, a, b, c, d].join()));
  return digest;
}

/** Text that is equal for two studies when a stage's output for one holds for the other. */
export function stageKey(stage: Stage, study: Study, { tables, measurements }: OutsideInputs): string {
  const measured = stage !== 'plan' && measurements.length > 0;
  // The update reads the design's lengths and noise, and the plan that it leads to is the one analysed.
  const readsUpdate = stage === 'update' || (stage === 'sensitivity' && measured);
  if (stage === 'update' && !measured) return '';
  // Margins make the plan depend on the error model and the feedback.
  const readsError = study.plan.margins === 'auto' && (stage === 'plan' || stage === 'sensitivity');
  const ignored = IGNORED[readsUpdate || readsError ? 'outlook' : stage];
  const without = (section: object, prefix: string) =>
    Object.entries(section).filter(([key]) => !ignored.includes(prefix + key));
  const read = {
    ...study,
    design: without(study.design, 'design.'),
    tracking: without(study.tracking, 'tracking.'),
    coefficients: [...study.coefficients].map(([name, keys]) => [name, without(keys, 'coefficients.')]),
  };
  return JSON.stringify(
    [without(read, ''), tables, measured ? digestOf(measurements) : []],
    (_, value: unknown) => (value instanceof Map ? [...value] : value),
  );
}
