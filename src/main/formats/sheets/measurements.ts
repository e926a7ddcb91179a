import { describeLikeness } from '../../../shared/figures/residuals';
import { describeProblem, InputError, withPlace, type KeyPath } from '../../../shared/problems';
import type { Measurement } from '../../../shared/results/design';
import { coefficientInputs, MAX_MEASUREMENTS } from '../../../shared/study/campaign';
import { roundsOf } from '../../../shared/rounds';
import type { Study } from '../../../shared/study/schema';
import { unknownName } from '../../../shared/suggest';
import { quantitiesOf } from '../../../solver/campaign/reads';
import {
  facilityNamed,
  loneTermWarnings,
  splitRun,
  unattributedWarning,
  type FileReader,
  type ImportedMeasurements,
} from './entries';
import { likeness, placeOf } from './likeness';
import { applyRulings } from './rulings';

type Entry = Study['measurements'][number];

/** The round of a new entry that gives none. */
export function nextRound(study: Study): number {
  return Math.max(0, ...roundsOf(study.measurements)) + 1;
}

function inlineMeasurements(study: Study, entry: Entry, round: number, path: KeyPath): Measurement[] {
  const known = [...coefficientInputs(study.coefficients), ...quantitiesOf(study).keys()];
  return entry.points.map((point, i) => {
    const place = [...path, 'points', i];
    try {
      const stranger = [...point.keys()].find((name) => !known.includes(name));
      if (stranger !== undefined) throw new InputError(unknownName('input or coefficient', stranger, known));
      const run = splitRun(study, point);
      if (Object.keys(run.values).length === 0)
        throw new InputError(`give a result for ${[...quantitiesOf(study).keys()].join(' or ')}`);
      return { ...run, facility: facilityNamed(study, entry.facility), round, source: place.join('.') };
    } catch (error) {
      throw withPlace(error, { path: place });
    }
  });
}

/** A mistake in the file is placed at its entry in the study, and its message says where it is in the file. */
async function fileMeasurements(
  study: Study,
  entry: Entry & { file: string },
  round: number,
  path: KeyPath,
  readFile: FileReader,
) {
  try {
    const { importSheet } = await import('./import');
    return await importSheet(await readFile(entry.file), entry.file, study, { ...entry, round }, readFile);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.problems.map((problem) => ({ path: [...path, 'file'], message: describeProblem(problem) })),
    );
  }
}

function fingerprints(row: Measurement): string[] {
  const place = placeOf(row);
  return Object.entries(row.values).map(([name, value]) => `${place}${name}=${value}`);
}

/** A sheet is often handed in half filled, by rows or by columns, and again when it is full. Its first half is no repeat. */
function withoutCopies(given: Measurement[], earlier: ReadonlySet<string>) {
  const fresh: Measurement[] = [];
  let copied = 0;
  for (const one of given) {
    const keys = earlier.size > 0 ? fingerprints(one) : [];
    if (!keys.some((key) => earlier.has(key))) {
      fresh.push(one);
      continue;
    }
    copied++;
    const values = Object.entries(one.values).filter((_, k) => !earlier.has(keys[k]));
    if (values.length > 0) fresh.push({ ...one, values: Object.fromEntries(values) });
  }
  return { fresh, copied };
}

/** The measurements of all a study's rounds. */
export async function readMeasurements(study: Study, readFile: FileReader): Promise<ImportedMeasurements> {
  const all: ImportedMeasurements = { measurements: [], warnings: [] };
  const earlier = new Set<string>();
  const rounds = roundsOf(study.measurements);
  for (const [i, entry] of study.measurements.entries()) {
    const [path, { file }] = [['measurements', i], entry];
    if (file === undefined && entry.points.length === 0)
      throw new InputError({ path, message: 'give a file or points' });
    const inline = inlineMeasurements(study, entry, rounds[i], path);
    const read =
      file === undefined
        ? undefined
        : await fileMeasurements(study, { ...entry, file }, rounds[i], path, readFile);
    all.warnings.push(
      ...unattributedWarning(study, inline, path.join('.')),
      ...loneTermWarnings(study, inline, path.join('.')),
      ...(read?.warnings ?? []),
    );

    const given = [...inline, ...(read?.measurements ?? [])];
    const { fresh, copied } = withoutCopies(given, earlier);
    if (copied > 0) {
      all.warnings.push(
        `${file ?? path.join('.')}: ${copied} of ${given.length} measurements copy earlier ones digit for digit, in whole or in part, and each value counts once.`,
      );
    }
    const twin = copied > 0 ? likeness(all.measurements, given) : undefined;
    if (twin?.kind === 'corrected') {
      all.warnings.push(
        `${file ?? path.join('.')}: ${describeLikeness(twin)} Both versions are used until measurements.${twin.entry} is removed.`,
      );
    }
    if (i + 1 < rounds.length) for (const one of fresh) for (const key of fingerprints(one)) earlier.add(key);
    for (const one of fresh) one.entry = i;
    const ruled = applyRulings(study, i, fresh);
    all.warnings.push(...ruled.warnings);
    all.measurements = all.measurements.concat(ruled.measurements);
    if (all.measurements.length > MAX_MEASUREMENTS) {
      const message = `this brings the measurements to ${all.measurements.length}, and the limit is ${MAX_MEASUREMENTS}; average repeated rows, or remove a round`;
      throw new InputError({ path, message });
    }
  }
  return all;
}
