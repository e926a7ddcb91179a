import type { CompareResult } from '../../../shared/results/compare';
import type { RiskResult } from '../../../shared/results/risk';
import type { RunResult } from '../../../shared/results/run';
import { unpackJson } from '../../formats/packed-json';
import { renderReport } from '../../formats/report';
import type { Provenance } from '../../formats/report/signature';

export function report({
  run,
  text,
  comparison,
  risk,
  provenance,
}: {
  run: Uint8Array;
  text: string;
  comparison?: Uint8Array;
  risk?: Uint8Array;
  provenance: Provenance;
}): string {
  return renderReport({
    run: unpackJson<RunResult>(run),
    studyText: text,
    comparison: comparison && unpackJson<CompareResult>(comparison),
    risk: risk && unpackJson<RiskResult>(risk),
    provenance,
  });
}
