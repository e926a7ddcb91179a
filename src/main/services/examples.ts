import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Example } from '../../shared/api/responses';
import { InputError } from '../../shared/problems';
import { unknownName } from '../../shared/suggest';
import { installedPath } from '../installation';
import type { StudySource } from '../jobs/tasks/study';
import { referencedFiles } from '../study/references';
import { labelsOf } from './labels';

const FOLDER = installedPath('resources/examples');
/** The paper's two studies lead, the quicker one first. */
const FIRST = ['zermelo', 'x43'];

const read = (name: string) => readFileSync(join(FOLDER, name));

function exampleIds(): string[] {
  const ids = readdirSync(FOLDER).flatMap((name) => /^(.+)\.yaml$/.exec(name)?.[1] ?? []);
  return [...new Set([...FIRST.filter((id) => ids.includes(id)), ...ids])];
}

export function listExamples(): Example[] {
  return exampleIds().map((id) => {
    const labels = labelsOf(read(`${id}.yaml`).toString());
    return { id, ...labels, name: labels?.name ?? id };
  });
}

export function readExample(id: string): StudySource {
  const ids = exampleIds();
  if (!ids.includes(id)) throw new InputError(unknownName('example', id, ids));
  const text = read(`${id}.yaml`).toString();
  return { text, files: new Map(referencedFiles(text).map((name) => [name, read(name)])) };
}
