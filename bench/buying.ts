/** Sweeps, and a balance that reads a sum, against real tunnel data. */
import { report } from './support/figures';
import { hasPairs, rehearsePair } from './support/pairs';

async function main() {
  if (!hasPairs) return console.log('Skipped: ../shared/pairs is absent.');

  const crm = await rehearsePair('crm', {
    'design.budget': 2,
    'facilities.tunnel': { sweep: 'alpha', sweepCost: 1, cost: 0 },
  });
  report('CRM, two α sweeps: effort over the untested', crm.left, '<=', 0.1);

  const gtt = await rehearsePair('gtt', { 'facilities.tunnel': { reads: { CMtotal: 'CM + dCM' } } });
  const baselines = gtt.run.design?.points.filter(({ elevator }) => elevator === 0) ?? [];
  report('GTT, reading CM + dCM: points without elevator', baselines.length, '>=', 1);
  report('  effort over the untested', gtt.left, '<=', 1);
}

void main();
