import type { StoredFile } from '../../shared/api/records';
import type { Method, ValidParams } from '../../shared/api/requests';
import type { ApiEvent, Responses } from '../../shared/api/responses';
import type { Pool } from '../jobs/pool';
import type { StudySource } from '../jobs/tasks/study';
import type { Library } from '../library/library';
import { referencedFiles } from '../study/references';

export interface Context {
  library: Library;
  pool: Pool;
  /** Identifies the solver's code. Stages that other code worked out are not reused. */
  build: string;
  emit(event: ApiEvent): void;
}

export type Handlers = { [M in Method]: (params: ValidParams<M>) => Responses[M] | Promise<Responses[M]> };

/** Of the files that `text` names, those that the study holds and those that it lacks. */
export function filesNamed(library: Library, study: number, text: string) {
  const names = referencedFiles(text);
  const held = library.files.list(study).filter((file) => names.includes(file.name));
  return { held, missing: names.filter((name) => !held.some((file) => file.name === name)) };
}

export function withBytes(library: Library, text: string, files: StoredFile[]): StudySource {
  return { text, files: new Map(files.map(({ name, hash }) => [name, library.blobs.get(hash)])) };
}

/** A study as a worker needs it: as it is saved, or with other `text`. */
export function sourceOf(
  library: Library,
  study: number,
  text = library.studies.get(study).text,
): StudySource {
  return withBytes(library, text, filesNamed(library, study, text).held);
}
