import { z } from 'zod';
import { RUN_STATUSES } from '../../shared/api/records';
import { FAILURE_KINDS } from '../../shared/api/wire';
import { STAGES, STOPS } from '../../shared/study/stages';

export const BUNDLE_FORMAT = 1;
export const BUNDLE_EXTENSION = 'leadline';

const hash = z.string().regex(/^[0-9a-f]{64}$/);
const time = z.iso.datetime();
const whole = z.number().int();
const files = z
  .array(z.object({ name: z.string().min(1), hash }))
  .refine((list) => new Set(list.map((file) => file.name)).size === list.length, 'a name is used twice');
const numbers = z.record(z.string(), z.number());
const change = z.object({ before: z.number(), after: z.number() }).optional().catch(undefined);

const run = {
  id: whole,
  status: z.enum(RUN_STATUSES),
  version: z.string(),
  seed: whole.nullable(),
  startedAt: time,
  endedAt: time.nullable(),
  text: z.string(),
  files,
  headline: z.object({
    objective: z.number().optional(),
    round: whole.optional(),
    points: whole.optional(),
    predictedEffort: change,
    effort: change,
  }),
  stageKeys: z.partialRecord(z.enum(STAGES), z.string()),
  reused: z.array(z.enum(STAGES)),
  failure: z
    .object({
      kind: z.enum(FAILURE_KINDS),
      message: z.string(),
      problems: z.array(z.looseObject({ message: z.string() })),
      stage: z.enum(STAGES).optional(),
    })
    .nullable(),
  resultHash: hash.nullable(),
};

const point = z.object({
  inputs: numbers,
  values: numbers,
  facility: z.string().nullable(),
  round: whole,
  source: z.string().optional(),
});

/** `manifest.json` in a `.leadline` file. Ids mean something within the file only. Lists are oldest first. */
export const manifestSchema = z.object({
  name: z.string(),
  text: z.string(),
  files,
  sheets: z.array(z.object({ name: z.string(), round: whole, importedAt: time, points: z.array(point) })),
  runs: z.array(
    z.discriminatedUnion('kind', [
      z.object({ ...run, kind: z.literal('run'), settings: z.object({ until: z.enum(STOPS).optional() }) }),
      z.object({
        ...run,
        kind: z.literal('comparison'),
        settings: z.object({ random: whole, truths: whole, seed: whole }),
      }),
      z.object({ ...run, kind: z.literal('risk'), settings: z.object({ flights: whole, seed: whole }) }),
    ]),
  ),
  designs: z.array(
    z.object({
      run: whole,
      name: z.string(),
      options: z.record(z.string(), z.unknown()),
      issuedAt: time,
      hash,
    }),
  ),
});

export type Manifest = z.output<typeof manifestSchema>;

/** The hash of every file that a manifest refers to. */
export function hashesIn({ files, runs, designs }: Manifest): Set<string> {
  const stored = [...files, ...runs.flatMap((run) => run.files), ...designs].map((file) => file.hash);
  return new Set([...stored, ...runs.flatMap((run) => run.resultHash ?? [])]);
}
