import { writeFileAtomic } from '../files';
import { filesBeside, readStudyText, refuseToOverwriteInputs } from '../study/disk';
import { expandStudy } from '../study/load';
import { referencedFiles } from '../study/references';
import { EXIT, readArguments, type Command } from './command';

export const command: Command = {
  usage: `Usage: leadline expand STUDY [--out FILE]

Prints the ordinary study that a template stands for, to read or to edit.
Its file names are those of STUDY, so keep it in the same folder.

  --out FILE   write it to a file`,

  async run(args) {
    const { operands, flags } = readArguments(args, ['STUDY'], { out: { type: 'string' } });
    const [path] = operands;
    const text = await readStudyText(path);
    const expanded = await expandStudy(text, filesBeside(path), path);
    if (flags.out === undefined) process.stdout.write(expanded);
    else {
      await refuseToOverwriteInputs(flags.out, path, referencedFiles(text));
      await writeFileAtomic(flags.out, expanded);
    }
    return EXIT.success;
  },
};
