import { z } from 'zod';
import { tableOptionsSchema } from './table';

/** Each is also the extension of its files. */
export const DATABASE_FORMATS = ['csv', 'xlsx', 'dml', 'mat'] as const;
export type DatabaseFormat = (typeof DATABASE_FORMATS)[number];

/** The ending of the column that holds a coefficient's standard deviation. */
export const SIGMA_SUFFIX = '_sigma';
/** What an exported file is signed with. The reader knows its own files by it. */
export const DATABASE_AUTHOR = 'Leadline';

/** Which updated table to write, and where to evaluate it. */
export const databaseOptions = z.strictObject({
  /** A table's file, or one of its coefficients. Needed where the study has several. */
  table: z.string().optional(),
  /** Adds breakpoints where the table's own are too coarse for the update. */
  refine: z.boolean().default(false),
  /** Breakpoints of the user's own, for some of the axes. */
  sample: tableOptionsSchema.shape.sample,
});

export type DatabaseOptions = z.input<typeof databaseOptions>;

/** What an export holds, without its numbers. */
export interface DatabaseSummary {
  table: string;
  /** All that the study could export. */
  tables: string[];
  coefficients: string[];
  axes: { name: string; levels: number }[];
  rowCount: number;
  /** Labels and their texts, as the file states them. */
  provenance: [label: string, text: string][];
  /** Why the breakpoints cannot hold the update, and how many rows `refine` would give. */
  coarse?: { reason: string; refinedRowCount: number };
  warnings: string[];
}
