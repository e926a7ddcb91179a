import { readFileSync } from 'node:fs';
import { parse, stringify } from 'yaml';
import { filesBeside } from '../../src/main/study/disk';
import { loadStudy, type LoadedStudy } from '../../src/main/study/load';

/** One of the shipped examples, with `changes` merged into its top-level sections. */
export function loadExample(name: string, changes: Record<string, object> = {}): Promise<LoadedStudy> {
  const path = `resources/examples/${name}.yaml`;
  const keys = parse(readFileSync(path, 'utf8'));
  for (const [section, changed] of Object.entries(changes)) keys[section] = { ...keys[section], ...changed };
  return loadStudy(stringify(keys), filesBeside(path), path);
}
