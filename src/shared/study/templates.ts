import { isRecord } from '../records';

/** The sections that stand for a whole study. A glider is an aircraft without an engine. */
export const TEMPLATES = ['aircraft', 'glider'] as const;
export type TemplateName = (typeof TEMPLATES)[number];

/** The template that a study's plain data uses, if any. */
export function templateOf(data: unknown): TemplateName | undefined {
  return isRecord(data) ? TEMPLATES.find((name) => Object.hasOwn(data, name)) : undefined;
}
