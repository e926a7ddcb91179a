import { InputError } from '../../shared/problems';
import { isRecord, own } from '../../shared/records';
import { templateOf } from '../../shared/study/templates';
import { StudyDocument } from './document';

/** The tables and measurement files that a study names, as far as its text can be read. */
export function referencedFiles(text: string): string[] {
  let data: unknown;
  try {
    data = new StudyDocument(text).data;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const at = (value: unknown, key: string) => (isRecord(value) ? own(value, key) : undefined);
  const entries = (key: string): unknown[] => Object.values(at(data, key) ?? {});
  const sources = entries('coefficients').flatMap((keys) => [
    at(keys, 'nominal'),
    at(keys, 'truth'),
    at(keys, 'error'),
    at(at(keys, 'error'), 'against'),
  ]);
  const phaseTables = entries('phases').flatMap((phase) => Object.values(at(phase, 'define') ?? {}));
  sources.push(...entries('define'), ...phaseTables);
  const vehicle = at(data, templateOf(data) ?? '');
  const parts = ['engine', 'pitch'].flatMap((part) => Object.values(at(vehicle, part) ?? {}));
  const names = [
    ...[at(vehicle, 'aero'), ...parts, ...sources].map((source) => at(source, 'table')),
    ...entries('measurements').map((entry) => at(entry, 'file')),
  ];
  return [...new Set(names.filter((name): name is string => typeof name === 'string' && name !== ''))];
}
