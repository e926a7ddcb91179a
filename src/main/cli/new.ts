import { existsSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import { InputError } from '../../shared/problems';
import { STARTER_KINDS, starterText } from '../../shared/study/starters';
import { unknownName } from '../../shared/suggest';
import { readUserFile, writeFileAtomic } from '../files';
import { listExamples, readExample } from '../services/examples';
import { EXIT, readArguments, type Command } from './command';

export const command: Command = {
  usage: `Usage: leadline new KIND FILE

Starts a study in FILE. It never writes over anything.

  aircraft    the aircraft template: an engine, and a mission in segments
  glider      the same without an engine, lacking only your table, mass and area
  equations   a small study with equations of its own to replace
  zermelo, x43, climb, spaceplane, shuttle, reactor
              a copy of that example, with its tables`,

  async run(args) {
    const [kind, path] = readArguments(args, ['KIND', 'FILE'], {}).operands;
    const source = sourceOf(kind, basename(path, extname(path)));
    const files = new Map<string, Uint8Array>([[path, Buffer.from(source.text)]]);
    for (const [name, bytes] of source.files) files.set(join(dirname(path), name), bytes);
    for (const [target, content] of files) {
      if (!existsSync(target) || (await readUserFile(target)).equals(content)) continue;
      throw new InputError(`"${target}" already exists; move it, or choose another name or folder`);
    }
    for (const [target, content] of files) await writeFileAtomic(target, content);
    console.log(`Wrote ${[...files.keys()].join(', ')}`);
    return EXIT.success;
  },
};

function sourceOf(kind: string, name: string) {
  const starter = STARTER_KINDS.find((one) => one === kind);
  if (starter) return { text: starterText(starter, name), files: new Map<string, Uint8Array>() };
  const examples = listExamples().map(({ id }) => id);
  if (examples.includes(kind)) return readExample(kind);
  throw new InputError(unknownName('kind', kind, [...STARTER_KINDS, ...examples]));
}
