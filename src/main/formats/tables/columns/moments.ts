import { extent, median } from '../../../../shared/numbers';
import type { ImportOptions } from '../../../../shared/table';
import { excerpt } from '../cells/wording';
import { DEGREES_IN_A_RADIAN } from './angles';
import { rowCountOf, type Part, type RawColumn } from './part';
import { standardName } from './vocabulary';

type Force = 'CL' | 'CN';

const ROWS_COMPARED = 500;
/** Below this a force is too small to check anything against. */
const TELLING_FORCE = 0.03;
/** As shares of the force that the other columns give: it is that force, or far too small to be. */
const [AGREES, TOO_SMALL] = [0.1, 0.15];

const spelled = (columns: RawColumn[], name: string) =>
  columns.filter((column) => standardName(column.name) === name);
const isShort = ({ name, named }: RawColumn) =>
  !named && /^c.?[ln](?:_?tot)?$/i.test(name.replace(/[{}$]/g, ''));
const isCapital = ({ name }: RawColumn) => !/[ln]/.test(name.slice(1));

/**
 * Cl and Cn are the rolling and yawing moments in some tables, and lift and normal force in others. The other
 * headings suggest which, and the numbers overrule them where the forces in the other axes give a check.
 */
export function separateMoments({ columns, notes, warnings }: Part, options: ImportOptions): void {
  const has = (...names: string[]) => names.some((name) => spelled(columns, name).length > 0);
  const capitalsInUse = ['CL', 'CD', 'CA']
    .flatMap((name) => spelled(columns, name))
    .some(({ name }) => /^C_?[LDA]$/.test(name));
  const bothSmall = ['CL', 'CN'].every((force) =>
    spelled(columns, force).some((column) => isShort(column) && !isCapital(column)),
  );
  const verdicts = new Map(
    (['CL', 'CN'] as const).flatMap((force) =>
      spelled(columns, force)
        .filter(isShort)
        .map((column) => [column, weigh(column, force, columns, options)] as const),
    ),
  );
  for (const [force, moment, meaning] of [
    ['CL', 'CLL', 'rolling'],
    ['CN', 'CLN', 'yawing'],
  ]) {
    const rivals = spelled(columns, force);
    const small = rivals.filter((column) => isShort(column) && !isCapital(column));
    const toMoment = (column: RawColumn, certain: boolean) => {
      const remark = `${excerpt(column.heading)} is taken to be the ${meaning} moment, and is called ${moment}.`;
      if (certain) notes.push(remark);
      else warnings.push(`${remark} If it is a force, set the option "rename".`);
      Object.assign(column, { name: moment, named: true });
    };
    if (has(moment)) continue;
    if (rivals.length === 2) {
      const slight = rivals.filter((column) => verdicts.get(column) === 'moment');
      if (slight.length === 1) toMoment(slight[0], true);
      else if (small.length === 1) toMoment(small[0], true);
    }
    if (rivals.length !== 1 || !isShort(rivals[0])) continue;
    const [column] = rivals;
    const byName =
      force === 'CL'
        ? !has('CD') && (has('CZ') || (has('CA') && small.length > 0) || (bothSmall && has('CY', 'beta')))
        : has('CZ') ||
          (small.length > 0 && (capitalsInUse ? has('CL', 'CLL') : has('CLL') && !has('CA'))) ||
          (!has('CA') && has('CD') && has('CY', 'CLL'));
    const verdict = verdicts.get(column);
    if (verdict === 'force') {
      if (byName)
        notes.push(
          `${excerpt(column.heading)} agrees with the forces in the other axes, so it is ${force}, not the ${meaning} moment.`,
        );
    } else if (byName || (verdict === 'moment' && small.length > 0)) {
      toMoment(
        column,
        byName && (verdict === 'moment' || (small.length > 0 && (capitalsInUse || has('CZ')))),
      );
    }
  }
}

/** What the numbers say of a column that may be this force, if they say anything. */
function weigh(
  column: RawColumn,
  force: Force,
  columns: RawColumn[],
  options: ImportOptions,
): 'force' | 'moment' | undefined {
  const rowCount = rowCountOf(columns);
  const count = Math.min(rowCount, ROWS_COMPARED);
  const rows = Array.from({ length: count }, (_, k) => Math.floor((k * rowCount) / count));
  const [alpha] = spelled(columns, 'alpha');
  const [lowest, highest] = extent(alpha?.values ?? []);
  const unit = alpha?.unit ?? options.angles ?? (Math.max(-lowest, highest) > Math.PI ? 'deg' : undefined);
  const readings =
    unit === 'rad' ? [1] : unit === 'deg' ? [1 / DEGREES_IN_A_RADIAN] : [1 / DEGREES_IN_A_RADIAN, 1];
  const shares = readings.flatMap((toRadians) =>
    otherAxesGive(force, columns, (row) => (alpha?.values[row] ?? 0) * toRadians).flatMap((expected) => {
      const telling = rows.filter(
        (row) => Math.abs(expected(row)) > TELLING_FORCE && !Number.isNaN(column.values[row]),
      );
      const typical = (of: (row: number) => number) =>
        median(telling.map((row) => Math.abs(of(row) / expected(row)))) ?? NaN;
      return telling.length === 0
        ? []
        : {
            miss: typical((row) => column.values[row] - expected(row)),
            size: typical((row) => column.values[row]),
          };
    }),
  );
  if (shares.some(({ miss }) => miss < AGREES)) return 'force';
  if (shares.length > 0) return shares[0].size < TOO_SMALL ? 'moment' : undefined;
  // With nothing to compare it with: no wing or body makes as little lift as this over several degrees.
  const [least, most] = extent(column.values);
  const isFlat = least <= most && Math.max(-least, most) < Math.min(0.02, 0.001 * (highest - lowest));
  return highest - lowest >= 2 && isFlat && (least !== 0 || most !== 0) ? 'moment' : undefined;
}

/** Each way to work a force out from the other columns, row by row. */
function otherAxesGive(force: Force, columns: RawColumn[], alphaAt: (row: number) => number) {
  const surest = (rivals: RawColumn[]) => (rivals.some(isCapital) ? rivals.filter(isCapital) : rivals);
  const reader = (name: string, sign = 1) =>
    surest(spelled(columns, name)).map(
      ({ values }) =>
        (row: number) =>
          sign * values[row],
    );
  const turned = (ups: ReturnType<typeof reader>, [aft]: ReturnType<typeof reader>, sign: number) =>
    ups.map(
      (up) => (row: number) =>
        up(row) * Math.cos(alphaAt(row)) + sign * (aft?.(row) || 0) * Math.sin(alphaAt(row)),
    );
  return force === 'CN'
    ? [...reader('CZ', -1), ...turned(reader('CL'), reader('CD'), 1)]
    : turned([...reader('CN'), ...reader('CZ', -1)], [...reader('CA'), ...reader('CX', -1)], -1);
}
