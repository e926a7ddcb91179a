// What the npm scripts run, so that each works as the first command in a fresh clone.
import { spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { findDesktop, sandboxAdvice } from './desktop.mjs';
import { APP, inRoot, recentNode, root, setUp } from './setup.mjs';

/** A desktop app that fails within this time never showed its window. */
const LAUNCH_MS = 5000;

/** Runs a program in the foreground, and gives its exit code. */
function run(command, args, env = process.env) {
  const child = spawn(command, args, { stdio: 'inherit', env });
  const signals = ['SIGINT', 'SIGTERM', 'SIGHUP'];
  const forward = (signal) => child.kill(signal);
  for (const signal of signals) process.on(signal, forward);
  return new Promise((settle) => {
    child.on('error', (error) => {
      console.error(`leadline: ${error.message}`);
      settle(1);
    });
    child.on('exit', (code, signal) => settle(code ?? (signals.includes(signal) ? 130 : 1)));
  }).finally(() => signals.forEach((signal) => process.off(signal, forward)));
}

const runTool = (path, args) => run(recentNode(), [inRoot(`node_modules/${path}`), ...args]);

async function leadline(args) {
  setUp(args[0] === 'serve' ? ['main', 'renderer'] : ['main']);
  // npm moved to the checkout's root, but the user's paths are relative to where they stood.
  process.chdir(process.env.INIT_CWD ?? '.');
  const cli = inRoot('out/main/cli.js');
  if (recentNode() !== process.execPath) return run(recentNode(), [cli, ...args]);
  process.argv = [process.execPath, cli, ...args];
  createRequire(import.meta.url)(cli);
}

async function start(args) {
  setUp(APP);
  process.chdir(process.env.INIT_CWD ?? '.');
  const { binary, obstacle } = findDesktop();
  if (binary) {
    const began = Date.now();
    // Editors' terminals can set this, and it would turn Electron into plain Node.
    const code = await run(binary, [root, ...args], {
      ...process.env,
      ELECTRON_RUN_AS_NODE: undefined,
    });
    if (code === 0 || code === 130 || Date.now() - began > LAUNCH_MS) return code;
    const advice = sandboxAdvice(binary);
    if (advice) console.error(advice);
  }
  console.error(`${obstacle ?? 'Electron would not start'}, so Leadline is served to your browser instead.`);
  return leadline(['serve', ...args]);
}

const tasks = {
  leadline,
  start,
  test(args) {
    setUp(APP);
    return runTool('vitest/vitest.mjs', ['run', ...args]);
  },
  bench(args) {
    setUp(APP);
    return runTool('tsx/dist/cli.mjs', [inRoot('bench/index.ts'), ...args]);
  },
  build: (parts) => setUp(parts.length > 0 ? parts : [...APP, 'types']),
  /** npm runs this before it packs the checkout or installs it from git, and after it installs the checkout's packages. */
  prepare() {
    const { LEADLINE_INSTALLING, INIT_CWD = '', npm_command: command } = process.env;
    // After an install of ours, only what the command needs is built.
    if (LEADLINE_INSTALLING) return;
    const staysHere = ['ci', 'install'].includes(command) && resolve(INIT_CWD) === root;
    setUp(staysHere ? APP : [...APP, 'types']);
  },
};

const [task, ...args] = process.argv.slice(2);
try {
  const code = await tasks[task](args);
  if (code !== undefined) process.exitCode = code;
} catch (error) {
  console.error(`leadline: ${error.message}${error.cause ? `: ${error.cause.message}` : ''}`);
  process.exitCode = 1;
}
