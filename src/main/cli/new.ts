import { existsSync } from 'node:fs';
import { readdir } from 'node:fs/promises';
import { basename, dirname, extname, join } from 'node:path';
import { InputError } from '../../shared/problems';
import { STARTER_KINDS, starterText } from '../../shared/study/starters';
import { unknownName } from '../../shared/suggest';
import { readUserFile, writeFileAtomic } from '../files';
import { installedPath } from '../installation';
import { referencedFiles } from '../study/references';
import { EXIT, readArguments, type Command } from './command';

const EXAMPLES = installedPath('resources/examples');

export const command: Command = {
  usage: `Usage: leadline new KIND FILE

Starts a study in FILE. It never writes over anything.

  glider      the glider template, lacking only your table
  equations   a small study with equations of its own to replace
  zermelo, x43, shuttle, reactor
              a copy of that example, with its table`,

  async run(args) {
    const [kind, path] = readArguments(args, ['KIND', 'FILE'], {}).operands;
    const text = await textOf(kind, basename(path, extname(path)));
    const files = new Map<string, Buffer>([[path, Buffer.from(text)]]);
    for (const name of referencedFiles(text)) {
      files.set(join(dirname(path), name), await readUserFile(join(EXAMPLES, name)));
    }
    for (const [target, content] of files) {
      if (!existsSync(target) || content.equals(await readUserFile(target))) continue;
      throw new InputError(`"${target}" already exists; move it, or choose another name or folder`);
    }
    for (const [target, content] of files) await writeFileAtomic(target, content);
    console.log(`Wrote ${[...files.keys()].join(', ')}`);
    return EXIT.success;
  },
};

async function textOf(kind: string, name: string): Promise<string> {
  const starter = STARTER_KINDS.find((one) => one === kind);
  if (starter) return starterText(starter, name);
  const examples = (await readdir(EXAMPLES)).flatMap((file) => file.match(/^(.*)\.yaml$/)?.[1] ?? []);
  if (!examples.includes(kind))
    throw new InputError(unknownName('kind', kind, [...STARTER_KINDS, ...examples]));
  return (await readUserFile(join(EXAMPLES, `${kind}.yaml`))).toString();
}
