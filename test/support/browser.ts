import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium, type Browser, type LaunchOptions } from 'playwright-core';
import { installedPath } from '../../src/main/installation';

const COMMANDS = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'microsoft-edge'];
const PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  'C:/Program Files/Google/Chrome/Application/chrome.exe',
  'C:/Program Files (x86)/Microsoft/Edge/Application/msedge.exe',
];
const args = ['--disable-gpu', '--disable-quic'];

/**
 * The browser that LEADLINE_BROWSER names, else the system's, else the one inside @sparticuz/chromium, which
 * LEADLINE_BROWSER=bundled asks for. With none of them this throws: browser tests are never skipped.
 */
export async function openBrowser(): Promise<Browser> {
  const wanted = process.env.LEADLINE_BROWSER;
  if (wanted && wanted !== 'bundled') return chromium.launch({ executablePath: wanted, args });
  const folders = (process.env.PATH ?? '').split(delimiter);
  const installed = [...COMMANDS.flatMap((name) => folders.map((folder) => join(folder, name))), ...PLACES];
  for (const executablePath of wanted ? [] : installed.filter(existsSync)) {
    try {
      return await chromium.launch({ executablePath, args });
    } catch (error) {
      console.warn(`${executablePath} would not start: ${(error as Error).message.split('\n')[0]}`);
    }
  }
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error(
      'The browser tests need Chrome, Chromium or Edge. Install one, or set LEADLINE_BROWSER to its path.',
    );
  }
  return chromium.launch({ ...bundledBrowser(), args });
}

function bundledBrowser(): LaunchOptions {
  const folder = installedPath('build-cache/chromium');
  if (!existsSync(folder)) unpackInto(folder);
  // It brings the libraries and the font that a bare machine lacks.
  const env = {
    ...process.env,
    LD_LIBRARY_PATH: join(folder, 'al2023/lib'),
    FONTCONFIG_PATH: join(folder, 'fonts'),
  };
  return { executablePath: join(folder, 'chromium'), env };
}

/** The package unpacks into TMPDIR and takes a half-written file for done, so each process gets its own. */
function unpackInto(folder: string): void {
  mkdirSync(installedPath('build-cache'), { recursive: true });
  const draft = mkdtempSync(`${folder}-`);
  // It unpacks its libraries only for the Lambda runtime, which this variable names.
  const env = { ...process.env, TMPDIR: draft, AWS_EXECUTION_ENV: 'nodejs22.x' };
  const unpack = "require('@sparticuz/chromium').executablePath()";
  execFileSync(process.execPath, ['-e', unpack], { env, cwd: installedPath('.') });
  const fonts =
    '<dir prefix="relative">.</dir><dir>/usr/share/fonts</dir><cachedir prefix="xdg">fontconfig</cachedir>';
  writeFileSync(join(draft, 'fonts/fonts.conf'), `<fontconfig>${fonts}</fontconfig>`);
  try {
    renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
    rmSync(draft, { recursive: true });
  }
}
