import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { analysed } from '../../shared/figures/histories';
import { InputError } from '../../shared/problems';
import { hasSweeps } from '../../shared/results/purchases';
import type { RiskResult } from '../../shared/results/risk';
import type { RunResult } from '../../shared/results/run';
import { sha256 } from '../digest';
import { readUserFile, writeFileAtomic } from '../files';
import { sensitivitiesCsv, trajectoryCsv } from '../formats/run/tables';
import { NoResults } from '../formats/sheets/entries';
import { VERSION } from '../installation';
import { refuseToOverwriteInputs } from '../study/disk';
import type { LoadedStudy } from '../study/load';

interface Destinations {
  out?: string;
  /** Empty for the usual name. */
  report?: string;
}

type Content = string | Uint8Array | undefined;

const sheetOf = async ({ design, study }: RunResult, part: 'matrix' | 'results') =>
  design && (await import('../formats/sheets/export')).exportSheet(design, { part }, study.inputUnits);

/** The files of `--out`. A run that ended early has nothing for some. */
const OUTPUTS: Record<string, (result: RunResult) => Content | Promise<Content>> = {
  'design.csv': (result) => sheetOf(result, 'matrix'),
  'design-results.csv': (result) =>
    result.design && hasSweeps(result.design) ? sheetOf(result, 'results') : undefined,
  'trajectory.csv': (result) => trajectoryCsv(analysed(result)),
  'sensitivities.csv': ({ sensitivities }) => sensitivities && sensitivitiesCsv(sensitivities),
  'result.json': (result) => `${JSON.stringify(result)}\n`,
};

function reportPath({ out = '', report }: Destinations): string | undefined {
  return report === '' ? join(out, 'report.html') : report;
}

/** Refuses, before any solving, to write over what a user gave us. */
export async function checkDestinations(destinations: Destinations, studyPath: string, loaded: LoadedStudy) {
  const { out } = destinations;
  if (out === '') throw new InputError('--out needs the name of a folder');
  const paths = out === undefined ? [] : Object.keys(OUTPUTS).map((name) => join(out, name));
  for (const path of [...paths, reportPath(destinations)]) {
    if (path !== undefined) await refuseToOverwriteInputs(path, studyPath, loaded.files.keys());
  }
  if (out === undefined || loaded.model.coefficients.length === 0) return;
  for (const sheet of ['design.csv', 'design-results.csv'].map((name) => join(out, name))) {
    if (!existsSync(sheet) || !(await holdsResults(sheet, loaded))) continue;
    throw new InputError(
      `"${sheet}" has results filled in, or cannot be read; move it, or choose another folder for --out`,
    );
  }
}

async function holdsResults(path: string, { study }: LoadedStudy): Promise<boolean> {
  const { importSheet } = await import('../formats/sheets/import');
  try {
    const { measurements } = await importSheet(await readUserFile(path), path, study, { round: 1 });
    return measurements.length > 0;
  } catch (error) {
    // A sheet that cannot be read may still hold results, with a slip among them.
    if (error instanceof InputError) return !(error instanceof NoResults);
    throw error;
  }
}

/** Returns the paths that it wrote. */
export async function writeOutputs(
  destinations: Destinations,
  run: RunResult,
  { text, files, study }: LoadedStudy,
  risk?: RiskResult,
) {
  const { out } = destinations;
  const written: string[] = [];
  const write = async (path: string, content: Content) => {
    if (content !== undefined) {
      await writeFileAtomic(path, content);
      written.push(path);
    } else if (existsSync(path)) console.error(`warning: ${path} is left from an earlier run`);
  };
  if (out !== undefined) {
    for (const [name, contentOf] of Object.entries(OUTPUTS))
      await write(join(out, name), await contentOf(run));
  }
  const report = reportPath(destinations);
  if (report !== undefined) {
    const { renderReport } = await import('../formats/report');
    const provenance = {
      date: new Date().toISOString(),
      version: VERSION,
      seed: study.design.seed,
      files: [...files].map(([name, bytes]) => ({ name, hash: sha256(bytes) })),
    };
    await write(report, renderReport({ run, studyText: text, risk, provenance }));
  }
  return written;
}
