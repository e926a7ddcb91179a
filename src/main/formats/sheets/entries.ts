import { InputError } from '../../../shared/problems';
import type { Measurement } from '../../../shared/results/design';
import type { Study } from '../../../shared/study/schema';
import { unknownName } from '../../../shared/suggest';
import type { ImportOptions } from '../../../shared/table';
import { channelsOf, quantitiesOf } from '../../../solver/campaign/reads';

/** Beyond any real coefficient or input, and far from overflow when squared. */
const LARGEST = 1e100;

/** The keys that go with a file in a study's `measurements`. */
export type SheetEntry = ImportOptions & { round: number; facility?: string };

export type FileReader = (name: string) => Uint8Array | Promise<Uint8Array>;

/** The file was understood, and holds no result. */
export class NoResults extends InputError {}

export interface ImportedMeasurements {
  measurements: Measurement[];
  warnings: string[];
}

/** The listed facility that `name` means. With none named, the only one; or else null. */
export function facilityNamed(study: Study, name: string | undefined): string | null {
  const listed = [...study.facilities.keys()];
  if (name === undefined || listed.length === 0) return listed.length === 1 ? listed[0] : null;
  if (listed.includes(name)) return name;
  const fold = (text: string) => text.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ');
  const alike = listed.filter((other) => fold(other) === fold(name) || Number(other) === Number(name));
  if (alike.length === 1) return alike[0];
  throw new InputError(unknownName('facility', name, listed));
}

/** Splits one run's numbers into inputs and results. Each result needs all its coefficient's inputs. */
export function splitRun(
  study: Study,
  numbers: ReadonlyMap<string, number>,
): Pick<Measurement, 'inputs' | 'values'> {
  for (const [name, value] of numbers) {
    if (!(Math.abs(value) < LARGEST))
      throw new InputError(`${name} is ${value}, which cannot be a measurement; correct or clear it`);
    const missing = quantitiesOf(study)
      .get(name)
      ?.inputs.find((input) => !numbers.has(input));
    if (missing !== undefined)
      throw new InputError(`there is a result for ${name} but no value of ${missing}; fill it in`);
  }
  const part = (results: boolean) =>
    Object.fromEntries([...numbers].filter(([name]) => quantitiesOf(study).has(name) === results));
  return { inputs: part(false), values: part(true) };
}

export function unattributedWarning(
  study: Study,
  measurements: readonly Measurement[],
  place: string,
): string[] {
  const count = measurements.filter(({ facility }) => facility === null).length;
  if (count === 0 || study.facilities.size === 0) return [];
  return [
    `${place}: ${count} of the measurements name no facility, so they are taken to have design.noise. Give their facility.`,
  ];
}

/** A balance's total is often headed by the name of its main term. */
export function loneTermWarnings(
  study: Study,
  measurements: readonly Measurement[],
  place: string,
): string[] {
  return [...new Set(measurements.map(({ facility }) => facility))].flatMap((facility) => {
    const channels = channelsOf(study, facility);
    return [...study.coefficients.keys()].flatMap((name, k) => {
      const sum = channels.find(({ parts }) => parts.some(({ coefficient }) => coefficient === k));
      if (!sum || channels.some((channel) => channel.name === name)) return [];
      if (!measurements.some((one) => one.facility === facility && Object.hasOwn(one.values, name)))
        return [];
      return `${place}: ${name} is taken as that coefficient alone, though the balance reads it only within ${sum.name}. If it is the sum, name it ${sum.name}.`;
    });
  });
}
