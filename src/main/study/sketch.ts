import type { StudySketch } from '../../shared/api/responses';
import { InputError } from '../../shared/problems';
import { isRecord } from '../../shared/records';
import { templateOf } from '../../shared/study/templates';
import { Formulas } from '../../solver/vehicles/formulas';
import { resolveTemplate } from '../../solver/vehicles/resolve';
import { AeroReader } from './aerodynamics';
import { StudyDocument } from './document';
import { StudyTables, type FileReader } from './tables';

/** What a template's tables hold, read without the rest of a study that may be unfinished. */
export async function sketchTemplate(text: string, readFile: FileReader): Promise<StudySketch> {
  const sketch: StudySketch = { coefficients: [] };
  const tables = new StudyTables(readFile);
  for (const withPitch of [true, false]) {
    try {
      const { data } = new StudyDocument(text);
      const section = templateOf(data);
      if (!section || !isRecord(data) || !isRecord(data[section])) break;
      const { aero, pitch } = data[section];
      const { constants, coefficients } = data;
      const resolved = resolveTemplate({
        [section]: { aero, ...(withPitch && { pitch }) },
        constants,
        coefficients,
      });
      if (!resolved) break;
      const formulas = new Formulas(resolved.constants, new Map());
      const reader = new AeroReader(resolved.template, resolved.ownTables, tables, formulas);
      const { area, chord, pitchInertia } = (await reader.table()).vehicle ?? {};
      sketch.settled = { area, 'pitch.chord': chord, 'pitch.inertia': pitchInertia };
      const read = await reader.read();
      return { ...sketch, coefficients: read.coefficients.map(({ name, inputs }) => ({ name, inputs })) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      sketch.lacks ??= error.problems[0].lacks;
    }
  }
  return sketch;
}
