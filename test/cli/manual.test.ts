import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import { z } from 'zod';
import { installedPath } from '../../src/main/installation';
import { InputError } from '../../src/shared/problems';
import type { Quantity } from '../../src/shared/study/fields';
import { aircraftSchema } from '../../src/shared/study/aircraft';
import { studySchema } from '../../src/shared/study/schema';
import { validate } from '../../src/shared/study/validate';
import { example, load } from '../study/examples';
import { leadline } from '../support/cli';
import { temporaryFolder } from '../support/folders';

const PAGES = ['README.md', ...readdirSync(installedPath('docs')).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && existsSync(installedPath(page)),
);
const textOf = (page: string) => readFileSync(installedPath(page), 'utf8');

/** A block with a `title` is a file that the page's later commands may use. */
function blocksOf(page: string) {
  const fences = textOf(page).matchAll(/^```(\w*)(?: title="([^"]+)")?\n(.*?)^```/gms);
  return [...fences].map(([, language, title, body]) => ({ language, title, body }));
}

function commandsIn({ language, body }: { language: string; body: string }): string[][] {
  if (!['sh', 'bash', 'shell', 'console'].includes(language)) return [];
  const lines = body
    .replaceAll('\\\n', ' ')
    .matchAll(/^(?:\$ )?(?:npx leadline|leadline|npm run -s leadline --) ([^#>|\n]+)/gm);
  return [...lines].map(([, line]) =>
    line.match(/"[^"]*"|'[^']*'|\S+/g).map((word) => word.replace(/^(["'])(.*)\1$/, '$2')),
  );
}

const usages = new Map<string, string>();
function usageOf(command: string): string {
  if (!usages.has(command)) usages.set(command, leadline('.', command, '--help').stdout);
  return usages.get(command);
}

/** A server never ends, a comparison takes minutes, and some commands name a file of the reader's own. */
function canRun([command, operand]: string[], folder: string): boolean {
  if (command === 'serve' || command === 'compare') return false;
  return command === 'new' || operand === undefined || existsSync(join(folder, operand));
}

const anyQuantity = z.union([z.number(), z.string().transform(() => 1)]) as Quantity;
const TEMPLATE = aircraftSchema(anyQuantity);
const SECTIONS = studySchema(anyQuantity).extend({ aircraft: TEMPLATE, glider: TEMPLATE });

/** Part of a study may lack keys, but what it has must be right. */
function mistakesIn(fragment: unknown): string[] {
  try {
    validate(SECTIONS, fragment);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message.split('\n').filter((line) => !line.includes('this key is missing'));
  }
}

describe.each(PAGES)('%s', (page) => {
  const blocks = blocksOf(page);
  const studies = blocks.filter(({ language }) => language === 'yaml').map(({ body }) => body);

  if (studies.length > 0) {
    test.each(studies)('has a valid study or part of one, number %#', async (text) => {
      const data = parse(text);
      expect(mistakesIn(data)).toEqual([]);
      const whole =
        data.glider?.aero?.table === 'x43.csv' ||
        data.aircraft?.start ||
        (data.time && data.states && !text.includes('table:'));
      const files = Object.fromEntries(
        ['climb-aero.csv', 'climb-thrust.csv'].map((name) => [name, example(name)]),
      );
      if (whole) expect((await load(text, files)).model.states.length).toBeGreaterThan(0);
    });
  }

  if (blocks.flatMap(commandsIn).length > 0) {
    test('has commands that work, in the order given', { timeout: 400_000 }, () => {
      const folder = temporaryFolder();
      onTestFinished(folder.remove);
      cpSync(installedPath('resources/examples'), join(folder.path, 'resources/examples'), {
        recursive: true,
      });
      for (const block of blocks) {
        if (block.title) writeFileSync(join(folder.path, block.title), block.body);
        for (const args of commandsIn(block)) {
          const usage = usageOf(args[0]);
          expect(usage, args[0]).not.toBe('');
          for (const flag of args
            .slice(1)
            .join(' ')
            .match(/(?<!\S)--[\w-]+/g) ?? []) {
            if (flag !== '--help') expect(usage).toContain(flag);
          }
          if (!canRun(args, folder.path)) continue;
          const { status, stderr } = leadline(folder.path, ...args);
          expect(status, `leadline ${args.join(' ')}\n${stderr}`).toBe(0);
        }
      }
    });
  }

  test('links to pages and headings that exist', () => {
    const links = [...textOf(page).matchAll(/\]\((?!\w+:)([^)#\s]*)(?:#([^)]+))?\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path === '' ? page : join(dirname(page), path);
      if (!existsSync(installedPath(target))) return true;
      const headings = anchor ? (textOf(target).match(/(?<=^#+ ).*/gm) ?? []) : [];
      const slug = (heading: string) =>
        heading
          .toLowerCase()
          .replace(/[^\p{L}\p{N} _-]/gu, '')
          .replaceAll(' ', '-');
      return anchor !== undefined && !headings.map(slug).includes(anchor);
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});

test('the reference names every key of a study and of the template', () => {
  const reference = textOf('docs/study-file.md');
  const keys = [SECTIONS.shape, TEMPLATE.shape].flatMap(Object.keys);
  expect(keys.filter((key) => !new RegExp(`\`${key}[\`.]`).test(reference))).toEqual([]);
});
