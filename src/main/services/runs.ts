import type { RunRecord, RunRequest } from '../../shared/api/records';
import { InputError } from '../../shared/problems';
import type { RunResult } from '../../shared/results/run';
import { unpackJson } from '../formats/packed-json';
import type { Library } from '../library/library';
import { filesNamed, type Context, type Handlers } from './context';
import { fileData, safeFileName } from './file-data';
import type { Runner } from './runner';

export function packedResult(library: Library, id: number, wanted: RunRequest['kind']): Uint8Array {
  const { kind, resultHash } = library.runs.get(id);
  if (kind !== wanted || resultHash === null)
    throw new InputError(`${id} is not a ${wanted} that has a result`);
  return library.blobs.get(resultHash);
}

export function runHandlers({ library, pool }: Context, runner: Runner) {
  function startSaved(study: number, request: RunRequest) {
    const { text } = library.studies.get(study);
    return runner.start(
      study,
      { ...request, text, files: filesNamed(library, study, text).held },
      { reuse: true },
    );
  }

  return {
    'runs.start': ({ study, ...settings }) => startSaved(study, { kind: 'run', settings }),
    'runs.compare': ({ study, ...settings }) => startSaved(study, { kind: 'comparison', settings }),
    'runs.risk': ({ study, ...settings }) => startSaved(study, { kind: 'risk', settings }),
    'runs.cancel': ({ run }) => runner.cancel(run),
    'runs.list': ({ study }) => library.runs.list(study),
    'runs.jobs': () => runner.jobs(),

    'runs.interim'({ run }) {
      const packed = runner.interim(run);
      return packed ? unpackJson<RunResult>(packed) : null;
    },

    'runs.repeat'({ run }) {
      const recorded = library.runs.get(run);
      return runner.start(recorded.study, recorded, { reuse: false });
    },

    'runs.get'({ run }) {
      const { text, files, resultHash } = library.runs.get(run);
      const result = resultHash === null ? null : unpackJson(library.blobs.get(resultHash));
      return { ...library.runs.entry(run), text, files, result } as RunRecord;
    },

    async 'runs.report'({ run, comparison, risk }) {
      const { study, text, startedAt, version, seed, files } = library.runs.get(run);
      const html = await pool.run('files', 'report', {
        text,
        run: packedResult(library, run, 'run'),
        comparison: comparison === undefined ? undefined : packedResult(library, comparison, 'comparison'),
        risk: risk === undefined ? undefined : packedResult(library, risk, 'risk'),
        provenance: { date: startedAt, version, seed, files },
      });
      return fileData(safeFileName(library.studies.get(study).name, 'report.html'), html);
    },
  } satisfies Partial<Handlers>;
}
