import { denoised, magnitude } from '../numbers';
import type { DesignResult } from '../results/design';
import { purchases, stepOf, type Purchase } from '../results/purchases';
import { counted, inputLabel, listed, number } from './words';

/** What a design is counted in. */
export const unitOfSale = ({ facilities }: DesignResult) =>
  facilities.some(({ sweep }) => sweep) ? 'sweep' : 'point';

/** "2 α sweeps and 3 test points", where `point` is the name for one that is sold alone. */
export function countPurchases(design: DesignResult, point = 'test point', adjective = ''): string {
  const kinds = purchases(design).map(({ along }) => (along ? `${inputLabel(along.input)} sweep` : point));
  return listed(
    [...new Set(kinds)].map((kind, i) =>
      counted(kinds.filter((other) => other === kind).length, (i === 0 ? adjective : '') + kind),
    ),
  );
}

/** "this test point", or "these 2 further α sweeps". */
export function thesePurchases(design: DesignResult, adjective = ''): string {
  const bought = countPurchases(design, 'test point', adjective);
  return purchases(design).length === 1 ? bought.replace('1', 'this') : `these ${bought}`;
}

/** "0 to 6 by 0.5", or "0 to 6, unevenly". */
export function describeSweep({ values }: NonNullable<Purchase['along']>): string {
  const [texts, step] = [
    values.map((value) => number(denoised(value, magnitude(values)), 4)),
    stepOf(values),
  ];
  if (values.length < 3) return texts.join(' and ');
  return `${texts[0]} to ${texts.at(-1)}${step ? ` by ${number(step, 4)}` : ', unevenly'}`;
}
