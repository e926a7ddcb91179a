import { expect, it } from 'vitest';
import { eventually, useApp } from './app';

const app = useApp();

it('states a requirement, flies its risk, stops a long one, and keeps the result', async () => {
  await app.runExample('Zermelo navigation');
  await app.tab('Risk').click();
  await eventually(app.finding).toMatch(/would keep every limit today/);

  await app.button('Add end').click();
  await app.field('end1: Relation').fill('abs(x2) <= 0.002');
  await app.run();
  await eventually(app.finding).toMatch(/^If the error is as assumed, .* would meet the requirements today/);
  await app.figure('Success against budget').waitFor();

  await app.field('Flights').fill('20000');
  await app.button('Fly the risk').click();
  await eventually(app.activity).toMatch(/^Flying the risk: .* of 40,000 flights/);
  await app.button('Stop flying').click();

  await app.field('Flights').fill('20');
  await app.button('Fly the risk').click();
  await eventually(app.finding).toMatch(/% of 20 flights meet the requirements today; after 3 test points/);
  await app.page
    .getByRole('radio', { name: /^Show flight/ })
    .nth(1)
    .check();
  await app.figure('x2').waitFor();
  expect.soft(await app.accessFaults()).toEqual([]);

  const found = await app.finding();
  await app.page.reload();
  await eventually(app.finding).toBe(found);
  expect(app.complaints).toEqual([]);
});
