import type { CompareResult } from '../../../shared/results/compare';
import type { RunResult } from '../../../shared/results/run';
import { unpackJson } from '../../formats/packed-json';
import { renderReport } from '../../formats/report';

export function report({
  run,
  text,
  comparison,
}: {
  run: Uint8Array;
  text: string;
  comparison?: Uint8Array;
}): string {
  return renderReport({
    run: unpackJson<RunResult>(run),
    studyText: text,
    comparison: comparison && unpackJson<CompareResult>(comparison),
  });
}
