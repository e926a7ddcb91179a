import { InputError } from '../../../shared/problems';
import { AmbiguousTable, type ImportedTable, type ImportOptions } from '../../../shared/table';
import { capped, type Remarks } from './cells/wording';
import { chooseParts } from './columns/choice';
import { joinParts } from './columns/joining';
import { trimPreview } from './columns/part';
import { readContents } from './contents';
import { interpret } from './table/interpret';

/**
 * Reads a table in any format that we know, which the content shows. `inputs` are the names by which a study
 * wants to look values up: columns of those names are axes. Throws `AmbiguousTable` where the user must choose.
 */
export async function readTable(
  fileName: string,
  bytes: Uint8Array,
  options: ImportOptions = {},
  inputs: readonly string[] = [],
): Promise<ImportedTable> {
  const context: AmbiguousTable['context'] = { file: fileName };
  try {
    const contents = await readContents(fileName, bytes, { options, inputs, context });
    const { format, parts, sheets, checks, vehicle } = contents;
    if (parts.length === 0)
      throw new InputError(
        'found no rows of numbers; a table needs a header, and rows with at least two numbers below it',
      );
    const { used, offer, warnings } = chooseParts(
      parts,
      format === 'tecplot' ? 'zone' : 'case',
      sheets,
      options,
    );
    // The three tables of a C81 file are always one.
    if (format !== 'c81') contents.warnings.push(...warnings);

    const part = joinParts(used);
    const preview = (context.preview = trimPreview(part.preview));
    context.mapping = part.columns.map(({ heading, name, unit }) => ({
      heading,
      name,
      unit,
      role: 'ignored',
    }));
    const meaning = interpret(part, options, inputs);
    const gather = (kind: keyof Remarks) => capped([...new Set([...contents[kind], ...part[kind]])]);
    return {
      format,
      ...meaning,
      notes: gather('notes'),
      warnings: gather('warnings'),
      preview,
      parts: offer,
      checks,
      vehicle,
    };
  } catch (error) {
    if (error instanceof AmbiguousTable) throw new AmbiguousTable(error.questions, context);
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.problems.map((problem) => ({ ...problem, file: fileName })));
  }
}
