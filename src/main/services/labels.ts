import { InputError } from '../../shared/problems';
import { isRecord } from '../../shared/records';
import { StudyDocument } from '../study/document';

export const UNTITLED = 'Untitled study';
const LONGEST_NAME = 200;

/** What a study says of itself, if its text can be read at all. */
export function labelsOf(
  text: string,
): { name?: string; description?: string; illustrative?: string } | undefined {
  let data: unknown;
  try {
    data = new StudyDocument(text).data;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
  if (!isRecord(data)) return undefined;
  const label = (value: unknown) => (typeof value === 'string' && value.trim()) || undefined;
  const { name, description, illustrative } = data;
  return {
    name: label(name)?.slice(0, LONGEST_NAME),
    description: label(description),
    illustrative: label(illustrative),
  };
}
