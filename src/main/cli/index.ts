import nodeModule from 'node:module';
import { describeProblem, InputError } from '../../shared/problems';
import { unknownName } from '../../shared/suggest';
import { printable } from '../formats/terminal';
import { VERSION } from '../installation';
import { EXIT, printJson, type Command, type ExitCode } from './command';

/** Loaded on demand, so that a command pays for no other's libraries. */
const commands = new Map<string, { summary: string; load(): Promise<{ command: Command }> }>([
  ['run', { summary: 'Plan the flight and pick the test points', load: () => import('./run') }],
  ['sheet', { summary: 'Write the next round as a run matrix', load: () => import('./sheet') }],
  [
    'measure',
    { summary: 'Read a filled-in run matrix and show what it changed', load: () => import('./measure') },
  ],
  [
    'results',
    { summary: 'List the results, and exclude, restore or remove some', load: () => import('./results') },
  ],
  ['export', { summary: 'Write the updated table, with its uncertainty', load: () => import('./export') }],
  [
    'design',
    {
      summary: 'Choose test points from sensitivities that another code gave',
      load: () => import('./design'),
    },
  ],
  [
    'compare',
    { summary: 'Judge the designs against random and space-filling ones', load: () => import('./compare') },
  ],
  [
    'risk',
    {
      summary: 'Fly random truths, and count those that meet the requirements',
      load: () => import('./risk'),
    },
  ],
  ['table', { summary: 'Show what the importer understood of a table', load: () => import('./table') }],
  ['new', { summary: 'Start a study from a template or an example', load: () => import('./new') }],
  [
    'expand',
    { summary: 'Print the ordinary study that a template stands for', load: () => import('./expand') },
  ],
  ['serve', { summary: 'Open the workstation in a browser', load: () => import('./serve') }],
]);

function overview(): string {
  const lines = [...commands].map(([name, { summary }]) => `  ${name.padEnd(10)}${summary}`);
  return [
    'Usage: leadline COMMAND [options]',
    '',
    ...lines,
    '',
    'leadline COMMAND --help tells more; leadline --version gives the version.',
  ].join('\n');
}

const asksForHelp = (arg: string) => arg === '--help' || arg === '-h';

async function dispatch([name = '--help', ...args]: string[]): Promise<ExitCode> {
  if (asksForHelp(name) || name === 'help') {
    console.log(overview());
    return EXIT.success;
  }
  if (['--version', '-v', 'version'].includes(name)) {
    console.log(VERSION);
    return EXIT.success;
  }
  const entry = commands.get(name);
  if (!entry) throw new InputError(unknownName('command', name, commands.keys()));
  const { command } = await entry.load();
  if (!args.some(asksForHelp)) return command.run(args);
  console.log(command.usage);
  return EXIT.success;
}

function report(error: unknown): ExitCode {
  const badInput = error instanceof InputError;
  const problems = badInput
    ? error.problems
    : [{ message: error instanceof Error ? error.message : String(error) }];
  for (const problem of problems) console.error(`leadline: ${printable(describeProblem(problem))}`);
  if (process.env.LEADLINE_DEBUG) console.error(error);
  if (process.argv.includes('--json')) printJson({ problems });
  return badInput ? EXIT.badInput : EXIT.failedSolve;
}

// A reader such as `head` may close the pipe early. That is no fault, and files still have to be written.
for (const stream of [process.stdout, process.stderr]) {
  stream.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE') return;
    if (stream === process.stdout) console.error(`leadline: cannot write the output: ${error.message}`);
    process.exit(EXIT.failedSolve);
  });
}

// From Node 22 on, the next command need not compile again what this one loads.
nodeModule.enableCompileCache?.();

void dispatch(process.argv.slice(2))
  .catch(report)
  .then((code) => (process.exitCode = code));
