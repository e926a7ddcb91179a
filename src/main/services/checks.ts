import type { StoredFile } from '../../shared/api/records';
import { sha256 } from '../digest';
import type { TaskOutput } from '../jobs/messages';
import type { StoredRun } from '../library/runs';
import { filesNamed, sourceOf, withBytes, type Context, type Handlers } from './context';
import { stepStates } from './steps';

const MOST_REMEMBERED = 100;

/** What the solver makes of a study's text, short of running it. */
export function checkHandlers({ library, pool }: Context) {
  // A check fits every table, and the page asks again after each run and each undo.
  const remembered = new Map<string, TaskOutput<'checkStudy'>>();

  async function check(text: string, files: StoredFile[]) {
    const key = sha256(JSON.stringify([text, files]));
    const found =
      remembered.get(key) ?? (await pool.run('check', 'checkStudy', withBytes(library, text, files)));
    remembered.set(key, found);
    for (const oldest of [...remembered.keys()].slice(0, -MOST_REMEMBERED)) remembered.delete(oldest);
    return found;
  }

  return {
    async 'studies.check'({ study, text = library.studies.get(study).text }) {
      const { held, missing } = filesNamed(library, study, text);
      const { keys, ...found } = await check(text, held);
      const runs = library.runs.list(study).filter((run) => run.kind === 'run');
      const [shown, latest] = [runs.find((run) => run.hasResult), runs[0]].map(
        (run) => run && library.runs.get(run.id),
      );
      // Files are only ever added, so as many files are the same files.
      const isSource = (run: StoredRun) => run.text === text && run.files.length === held.length;
      const steps = stepStates({ ...found, keys, isSource, shown, latest });
      return { ...found, missingFiles: missing, run: shown?.id ?? null, steps };
    },

    'studies.expand': async ({ study, text }) => ({
      text: await pool.run('check', 'expandStudy', sourceOf(library, study, text)),
    }),
  } satisfies Partial<Handlers>;
}
