import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { installedPath } from '../../src/main/installation';
import { temporaryFolder } from '../support/folders';
import { startWorkstation } from '../support/workstation';
import { eventually, useApp } from './app';

const app = useApp();

const STEPS = {
  Model: [/2 states and 1 control/],
  Tables: [/drag/],
  Trajectory: [/^The best plan/, 'Phase plane', 'Convergence'],
  Controls: [/^Against the study’s truth, feedback effort falls/, 'force, with its predicted band'],
  Sensitivity: [/^Error in drag where v is/, /^Sensitivity to drag/, 'Singular values'],
  Design: [
    /^An earlier version expected these 2 further test points/,
    'Where to test',
    'Benefit against budget',
  ],
  Results: [
    /^By an earlier version’s figures, 2 measured points/,
    'drag, before and after',
    'Comparison of designs',
  ],
  Risk: [/^This run does not say how often/],
} as const;

it('shows a run of the first release on every step and in the report, with no serious fault of access', async () => {
  const folder = temporaryFolder();
  onTestFinished(folder.remove);
  const library = join(folder.path, 'library.sqlite');
  copyFileSync(installedPath('test/fixtures/library/v1.sqlite'), library);
  await app.page.getByTestId('example').first().waitFor();
  expect.soft(await app.accessFaults()).toEqual([]);
  await app.page.close();
  await app.served.stop();
  app.served = await startWorkstation({ library });
  app.page = await app.newPage();

  await app.library().getByTitle('Cart α', { exact: true }).click();
  const findings = {};
  for (const [step, [finding, ...figures]] of Object.entries(STEPS)) {
    await app.tab(step).click();
    await eventually(app.finding).toMatch(finding);
    findings[step] = await app.finding();
    for (const title of figures) await app.figure(title).locator('canvas').waitFor();
    expect(await app.page.getByRole('tabpanel').innerText()).not.toMatch(/NaN|undefined|Infinity/);
    expect.soft(await app.accessFaults(), step).toEqual([]);
  }

  const report = String(await app.download(() => app.button('Report').click()));
  for (const step of ['Trajectory', 'Controls', 'Sensitivity', 'Design', 'Results'])
    expect(report).toContain(findings[step]);
  expect(report).not.toMatch(/NaN|undefined|Infinity/);
}, 180_000);
