import { assumptionNotes } from '../../../shared/figures/success';
import { counted } from '../../../shared/figures/words';
import type { RiskResult } from '../../../shared/results/risk';
import type { RunResult } from '../../../shared/results/run';
import { sha256 } from '../../digest';
import { notesBlock } from './blocks';
import { markup, type Markup } from './markup';

/** What is needed to tell that a report belongs to a run, and to repeat it. */
export interface Provenance {
  /** Of the run, in ISO 8601. */
  date: string;
  version: string;
  seed: number | null;
  /** With their SHA-256. */
  files: { name: string; hash: string }[];
}

export function signatureBlock(
  run: RunResult,
  provenance: Provenance,
  studyText?: string,
  risk?: RiskResult,
): Markup {
  const { date, version, seed, files } = provenance;
  const seeds = [
    seed !== null && `${seed} for the design`,
    risk && `${risk.seed} for the ${counted(risk.flights, 'flight')}`,
  ];
  const hashed = [
    ...(studyText === undefined ? [] : [{ name: 'The study’s text', hash: sha256(studyText) }]),
    ...files,
  ];
  const notes = [
    { label: 'Run', value: `${date.slice(0, 16).replace('T', ' ')} UTC, with Leadline ${version}.` },
    { label: 'Seed', value: `${seeds.filter(Boolean).join(', and ') || 'None'}.` },
    ...assumptionNotes(run.prediction?.errors),
  ];
  const rows = hashed.map(({ name, hash }) => markup`<tr><td>${name}</td><td><code>${hash}</code></td></tr>`);
  return markup`<section><h2>For signature</h2>${notesBlock(notes)}
<table><thead><tr><th>File</th><th>SHA-256</th></tr></thead><tbody>${rows}</tbody></table>
<div class="signatures"><span>Prepared by, and date</span><span>Approved by, and date</span></div></section>`;
}
