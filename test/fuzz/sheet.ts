import { importSheet } from '../../src/main/formats/sheets/import';
import { InputError } from '../../src/shared/problems';
import { Random } from '../../src/shared/random';
import { reviewMeasurements } from '../../src/solver/campaign/review';
import { makeCampaign } from '../design/support';

const SHEET = [
  ['run', 'facility', 'mach', 'alpha', 'predicted CL', 'CL', 'CD'],
  ['1', 'tunnel', '3', '4.5', '0.1', '0.104', '0.053'],
  ['2', 'tunnel', '3.01', '4.5', '0.1', '0.102', ''],
  ['3', 'cfd', '5', '', '', '', '0.041'],
];
const ODD_CELLS = [
  ...[
    '',
    ' ',
    '"',
    '""',
    '#',
    '#N/A',
    '=1+1',
    "'=1",
    'Total',
    '__proto__',
    'constructor',
    '\0',
    '\n',
    ';',
    '\t',
  ],
  ...['0', '-1', '-999', '1e99', '1e-320', '1e999', '1,250', '0,5', '1.0D-3', '5%', 'NaN', '(2)'],
  ...['CL', 'Cl', 'α (rad)', 'mach [', '[deg]', 'rad', 'CD (counts)', 'M', 'cfd'],
];

function sheetBytes(random: Random): Uint8Array {
  const pick = <T>(items: readonly T[]) => items[random.index(items.length)];
  const rows = SHEET.map((row) => [...row]);
  for (let edits = random.index(5); edits > 0; edits--) {
    const row = pick(rows);
    const at = random.index(row.length);
    pick([
      () => (row[at] = pick(ODD_CELLS)),
      () => (row[at] = pick(ODD_CELLS)),
      () => row.splice(at, random.index(3)),
      () => row.splice(at, 0, pick(ODD_CELLS)),
      () => rows.splice(random.index(rows.length), 0, [...row]),
    ])();
  }
  const delimiter = pick([',', ',', ';', '\t', ' ']);
  const bytes = new TextEncoder().encode(
    rows.map((row) => row.join(delimiter)).join(pick(['\n', '\r\n', '\r'])),
  );
  if (random.uniform() < 0.2) bytes[random.index(bytes.length)] = random.index(256);
  return bytes;
}

/** What is read goes on into the update, since an odd number does its harm there. */
export async function fuzz(count: number, seed: number): Promise<void> {
  const { study, campaign } = makeCampaign({ facilities: { tunnel: { noise: 0.01 }, cfd: {} } });
  for (let i = 0; i < count; i++) {
    const bytes = sheetBytes(new Random(seed, i));
    try {
      const { measurements } = await importSheet(bytes, 'runs.csv', study, { round: 1 });
      const { residuals } = reviewMeasurements(campaign, measurements);
      if (!residuals.every(({ updated, score }) => Number.isFinite(updated + score)))
        throw new Error('The update is not finite.');
    } catch (error) {
      if (error instanceof InputError) continue;
      throw new Error(`Sheet ${i} of seed ${seed}: ${JSON.stringify(new TextDecoder().decode(bytes))}`, {
        cause: error,
      });
    }
  }
}
