import type { CompareResult } from '../../../shared/results/compare';
import type { RiskResult } from '../../../shared/results/risk';
import type { RunResult } from '../../../shared/results/run';
import { findingBlock } from './blocks';
import { Markup, markup } from './markup';
import { reportSections } from './sections';
import { signatureBlock, type Provenance } from './signature';
import { STYLE } from './style';

export interface ReportInput {
  run: RunResult;
  /** Printed as an appendix, so that the run can be repeated from the report. */
  studyText?: string;
  comparison?: CompareResult;
  risk?: RiskResult;
  provenance?: Provenance;
}

/** One HTML page that runs no script and fetches nothing. */
export function renderReport({ run, studyText, comparison, risk, provenance }: ReportInput): string {
  const { name, description, illustrative } = run.study;
  const sections = reportSections(run, comparison, risk);
  const summary = sections.filter(({ title }) => !title.startsWith('Trajectory after'));
  const warnings = run.warnings.map((warning) => markup`<li>${warning}</li>`);
  const numbersOf = (caveats: string[]) =>
    run.warnings.flatMap((text, i) => (caveats.includes(text) ? i + 1 : []));
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name}: Leadline report</title>
<style>${new Markup(STYLE)}</style>
</head>
<body>
<p class="muted">Leadline report</p>
<h1>${name}</h1>
${description && markup`<p class="muted">${description}</p>`}
${illustrative && markup`<p class="notice"><strong>Illustrative.</strong> ${illustrative}</p>`}
${run.failure && markup`<p class="notice"><strong>The run ended early.</strong> ${run.failure}</p>`}
<h2>Findings</h2>
<ul>${summary.map(({ finding }) => markup`<li>${finding.text}</li>`)}</ul>
${warnings.length > 0 && markup`<h2>Warnings</h2><ol>${warnings}</ol>`}
${sections.map(({ title, finding, caveats, blocks }) => markup`<section><h2>${title}</h2>${findingBlock(finding, numbersOf(caveats))}${blocks}</section>\n`)}
${provenance && signatureBlock(run, provenance, studyText, risk)}
${studyText && markup`<h2>Study file</h2><pre>${studyText}</pre>`}
</body>
</html>
`.source;
}
