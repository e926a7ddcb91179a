import { z } from 'zod';

export const SHEET_FORMATS = ['csv', 'xlsx', 'cape'] as const;

/** How a design is written out as a run matrix. */
export const sheetOptions = z.strictObject({
  format: z.enum(SHEET_FORMATS).default('csv'),
  /** Within each group of one facility and one set-up. */
  order: z.enum(['sweep', 'random']).default('sweep'),
  seed: z.number().int().min(0).default(1),
  /** How many times each point is run. */
  repeats: z.number().int().min(1).max(100).default(1),
  /** Only this facility's points. */
  facility: z.string().optional(),
  priority: z.boolean().default(true),
  cost: z.boolean().default(true),
  predicted: z.boolean().default(true),
  /** Empty columns to fill in. */
  results: z.boolean().default(true),
});

export type SheetOptions = z.input<typeof sheetOptions>;
