import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, test } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { loadStudyFile, nameForFile } from '../../src/main/study/disk';
import { leadline } from '../support/cli';
import { temporaryFolder } from '../support/folders';

let folder;
const at = (path) => join(folder.path, path);
const REAL = 'deep/real/study.yaml';

describe.skipIf(process.platform === 'win32')('through a symbolic link', () => {
  beforeEach(() => {
    folder = temporaryFolder();
    for (const path of ['deep/real', 'desk', 'tunnel']) mkdirSync(at(path), { recursive: true });
    copyFileSync(installedPath('resources/examples/zermelo.yaml'), at(REAL));
    for (const path of ['tunnel/round.csv', 'deep/real/round.csv'])
      writeFileSync(at(path), 'x1,g\n0.3,5.8\n');
    symlinkSync(at('deep/real'), at('folder'));
    symlinkSync(at(REAL), at('desk/study.yaml'));
    symlinkSync(at('tunnel'), at('deep/real/results'));
  });
  afterEach(() => folder.remove());

  test.each(['folder/study.yaml', 'desk/study.yaml'])(
    'measure --save on %s writes a path that works either way',
    async (study) => {
      expect(leadline(folder.path, 'measure', study, 'tunnel/round.csv', '--save').status).toBe(0);
      expect(readFileSync(at(REAL), 'utf8')).toContain('../../tunnel/round.csv');
      for (const path of [REAL, 'folder/study.yaml', 'desk/study.yaml'])
        expect((await loadStudyFile(at(path))).measurements).toHaveLength(1);
      expect(leadline(folder.path, 'measure', REAL, 'folder/results/round.csv').stderr).toContain('already');
    },
  );

  test('a file gets the plainest name that cannot mean another', () => {
    expect(nameForFile(at(REAL), at('folder/round.csv'))).toBe('round.csv');
    expect(nameForFile(at(REAL), at('deep/real/results/round.csv'))).toBe('results/round.csv');
    writeFileSync(at('desk/round.csv'), 'another sheet');
    expect(nameForFile(at('desk/study.yaml'), at('deep/real/round.csv'))).toMatch(
      /^\/.*deep\/real\/round\.csv$/,
    );
    expect(nameForFile(at('desk/study.yaml'), at('desk/round.csv'))).toBe('../../desk/round.csv');
  });
});
