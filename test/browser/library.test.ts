import { expect, it } from 'vitest';
import { eventually, useApp } from './app';

const app = useApp();

const names = () =>
  app
    .library()
    .locator('button.name')
    .evaluateAll((rows) => rows.map((row) => row.title).sort());
const newStudy = () => app.menu(app.button('New'), 'Your own equations');

it('shows the plan while the run goes on, cancels it, and shows one that a crash interrupted', async () => {
  await app.page.getByTestId('example').filter({ hasText: 'X-43' }).click();
  await eventually(app.activity).toMatch(/^Planning/);
  await app.page.reload();
  await eventually(app.finding).toMatch(/^The best plan covers/);
  expect(await app.status('Trajectory')).toBe('done');
  await app.button('Cancel').click();
  await app.page.getByText('The run was cancelled').waitFor();

  await app.button('Run').click();
  await eventually(app.activity).toMatch(/^Planning/);
  await app.restart('SIGKILL');
  await app.library().getByText('interrupted').click();
  await app.page.getByText('The last run was interrupted').waitFor();
});

it('renames, duplicates, searches, deletes with undo, exports and imports', async () => {
  await newStudy();
  await app.page.getByTitle('Rename').click();
  await app.field('New name').fill('Cart');
  await app.page.keyboard.press('Enter');
  await app.menu(app.button('Actions for Cart'), 'Duplicate');
  await eventually(names).toHaveLength(2);
  await app.menu(app.button(`Actions for ${(await names())[1]}`), 'Rename');
  await app.field('New name').fill('Sledge');
  await app.page.keyboard.press('Enter');
  await eventually(names).toEqual(['Cart', 'Sledge']);

  await app.page.keyboard.press('Control+k');
  await app.page.keyboard.type('sled');
  await eventually(names).toEqual(['Sledge']);
  await app.field('Search studies').clear();

  const bundle = await app.download(() => app.menu(app.button('Actions for Sledge'), 'Export…'));
  await app.menu(app.button('Actions for Sledge'), 'Delete');
  await eventually(names).toEqual(['Cart']);
  await app.button('Undo').click();
  await eventually(names).toEqual(['Cart', 'Sledge']);
  await app.upload(app.button('Import a study'), 'sledge.leadline', bundle);
  await eventually(names).toHaveLength(3);
});

it('rewrites formulas on a rename, keeps its undo across studies, and returns to its step on a reload', async () => {
  await newStudy();
  const original = await app.savedText();
  const rename = async (from, to) => {
    await app.field(`Name of ${from}`).fill(to);
    await app.field(`Name of ${from}`).press('Enter');
  };
  await rename('v', 'speed');
  expect(await app.field('x: Rate of change').inputValue()).toBe('speed');
  expect(await app.savedText()).toBe(original.replace(/\bv\b/g, 'speed'));
  await rename('x', 'mass');
  await app.page.getByText('The name “mass” is taken.').waitFor();

  await app.menu(app.button('New'), 'Glider');
  await eventually(() => app.page.getByTestId('failure').count()).toBe(0);
  await eventually(names).toHaveLength(2);
  await app.library().locator('button.name[aria-current=false]').click();
  await app.field('Name of speed').waitFor();
  await app.button('Undo edit').click();
  expect(await app.savedText()).toBe(original);

  await app.tab('Design').click();
  await app.page.reload();
  await app.page.getByText('Run the study to see which points to test.').waitFor();
});

it('says that another window has deleted the study, and empties the deleted list when told twice', async () => {
  await newStudy();
  const text = await app.savedText();
  const [first, other] = [app.page, await app.newPage()];
  const remove = async () => {
    await other.getByRole('button', { name: /^Actions for/ }).click();
    await other.getByRole('menuitem', { name: 'Delete' }).click();
    await first.getByText('This study was deleted in another window').waitFor();
  };
  await remove();
  await app.button('Restore it').click();
  await first.getByText('This study was deleted').waitFor({ state: 'detached' });

  await remove();
  await app.button('Deleted studies', other).click();
  await app.button('Empty this list…', other).click();
  await app.button('Cancel', other).click();
  expect(await app.served.call('studies.list', { deleted: true })).toHaveLength(1);
  await app.button('Empty this list…', other).click();
  await app.button('Delete for good', other).click();
  await other.getByText('Nothing has been deleted.').waitFor();
  await app.button('Keep it as a new study').click();
  await eventually(names).toHaveLength(1);
  expect(await app.savedText()).toBe(text);
});

it('shows a mistake in the form and in the editor, and undoes it from either', async () => {
  await newStudy();
  const original = await app.savedText();
  await app.field('x: Rate of change').fill('vv');
  await eventually(app.finding).toMatch(/1 problem/);
  expect(await app.field('x: Rate of change').getAttribute('aria-invalid')).toBe('true');
  expect(await app.savedText()).toMatch(/rate: vv,[^]*budget: 3 # test points/);

  await app.page.getByRole('button', { name: /^Line \d+$/ }).click();
  await eventually(() => app.page.locator('.cm-lintRange-error').textContent()).toBe('vv');
  await app.page.keyboard.press('Control+z');
  await eventually(app.finding).toMatch(/^A model with 2 states/);
  expect(await app.savedText()).toBe(original);
});

it('keeps a half-typed name while the study is checked behind it', async () => {
  await newStudy();
  await app.button('Add constant').click();
  await app.page.keyboard.type('grav');
  await app.page.waitForResponse(
    (response) =>
      response.request().postData()?.includes('constant2') &&
      response.request().postData().includes('studies.check'),
  );
  await app.page.keyboard.type('ity');
  await app.page.keyboard.press('Tab');
  await app.page.keyboard.type('9.81');
  expect(await app.savedText()).toContain('gravity: 9.81');
});

it('says why an impossible study has no plan', async () => {
  await newStudy();
  await app.field('x: Final').fill('100000');
  await app.run();
  await app.tab('Trajectory').click();
  await eventually(app.finding).toBe('No plan was found that meets all of the constraints.');
  expect(await app.status('Trajectory')).toBe('failed');
  await app.tab('Design').click();
  await app.page.getByText('The run ended before this step').waitFor();
});

it('follows another window’s edits, and loses neither side of a clash', async () => {
  await newStudy();
  const text = await app.savedText();
  const [{ id }] = await app.served.call('studies.list', {});
  const saveElsewhere = async (mass) => {
    const { revision } = await app.served.call('studies.open', { study: id });
    await app.served.call('studies.save', {
      study: id,
      revision,
      text: text.replace('mass: 50', `mass: ${mass}`),
    });
  };
  await saveElsewhere(60);
  await eventually(() => app.field('mass: Value').inputValue()).toBe('60');

  // The other window gets in just ahead of this one's save.
  await app.page.route('**/api/call*', async (route) => {
    if (route.request().postDataJSON().method === 'studies.save') await saveElsewhere(70);
    await route.continue();
  });
  await app.field('mass: Value').fill('80');
  await app.button('Keep mine as a copy').waitFor();
  await app.page.unrouteAll({ behavior: 'wait' });
  await app.button('Keep mine as a copy').click();
  await eventually(names).toHaveLength(2);
  const studies = await app.served.call('studies.list', {});
  const texts = await Promise.all(
    studies.map((study) => app.served.call('studies.open', { study: study.id })),
  );
  expect(texts.map((study) => /mass: (\d+)/.exec(study.text)[1]).sort()).toEqual(['70', '80']);
});
