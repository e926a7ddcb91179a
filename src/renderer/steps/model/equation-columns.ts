import type { ColumnSpec } from '../../forms/NamedRows.vue';

export const LIMITS: ColumnSpec[] = [
  { path: ['min'], label: 'Min' },
  { path: ['max'], label: 'Max' },
];
export const CONTROL_LIMITS: ColumnSpec[] = [
  ...LIMITS,
  { path: ['rate'], label: 'Rate limit', placeholder: 'none' },
];
export const UNIT: ColumnSpec = { path: ['unit'], label: 'Unit', notation: 'words' };
export const GUESS: ColumnSpec = { path: ['guess'], label: 'Guess', placeholder: 'automatic', grow: 1.3 };

export const single = (label: string, placeholder?: string): ColumnSpec[] => [
  { path: [], label, placeholder, grow: 3.5 },
];
