import { z } from 'zod';
import { MAX_REPEATS } from './study/campaign';

export const SHEET_FORMATS = ['csv', 'xlsx', 'cape'] as const;

/** How a design is written out as a run matrix. */
export const sheetOptions = z.strictObject({
  format: z.enum(SHEET_FORMATS).default('csv'),
  /** Within each group of one facility and one set-up. */
  order: z.enum(['sweep', 'random']).default('sweep'),
  seed: z.number().int().min(0).default(1),
  /** How many times each point or sweep is run, if not as the design has it. */
  repeats: z.number().int().min(1).max(MAX_REPEATS).optional(),
  /** Which table a CSV of sweeps holds. A workbook has both. */
  part: z.enum(['matrix', 'results']).default('matrix'),
  /** In the inputs' headings. The default is to give them, for sweeps only. */
  units: z.boolean().optional(),
  /** Only this facility's points. */
  facility: z.string().optional(),
  priority: z.boolean().default(true),
  cost: z.boolean().default(true),
  predicted: z.boolean().default(true),
  /** Empty columns to fill in. */
  results: z.boolean().default(true),
});

export type SheetOptions = z.input<typeof sheetOptions>;
export type SettledSheetOptions = z.output<typeof sheetOptions>;
