import { counted } from '../../../shared/figures/words';
import { extent, formatNumber } from '../../../shared/numbers';
import { InputError } from '../../../shared/problems';
import { own } from '../../../shared/records';
import type { Study } from '../../../shared/study/schema';
import type { HeldSetting, TableSource } from '../../../shared/table';
import { quantitiesOf } from '../../../solver/campaign/reads';
import { readTable } from '../tables';
import { excerpt, listed } from '../tables/cells/wording';
import { DEGREES_IN_A_RADIAN } from '../tables/columns/angles';
import { findColumn } from '../tables/columns/naming';
import { newColumn, type RawColumn } from '../tables/columns/part';
import {
  deviceOf,
  isAltitude,
  isBookkeeping,
  isConfiguration,
  isReynolds,
  isSetting,
} from '../tables/columns/vocabulary';
import type { FileReader, SheetEntry } from './entries';
import type { ResultColumns } from './results-columns';

/** A number, in degrees if it is an angle, or a word in lower case. */
type Setting = number | string;

const STOWED =
  /^(?:clean|base(?:line)?|basic|cruise|nominal|neutral|up|in|off|no|false|retracted|stowed|closed)$/;
const DEPLOYED = /^(?:down|dn|out|on|yes|true|extended|deployed|open)$/;
/** A table may be one facility's or one run's, and results are not. */
const ORIGIN = /^(?:facility|source|origin|method|code|solver|tunnel|fidelity|grid|mesh)/i;

function settingOf(value: Setting, unit?: string): Setting {
  if (typeof value === 'number') return unit === 'rad' ? value * DEGREES_IN_A_RADIAN : value;
  const word = value.normalize('NFKC').toLowerCase().replace(/\s+/g, ' ').trim();
  const number = Number(word.replace(/ ?(?:deg|°)$/, '') || NaN);
  return !Number.isNaN(number)
    ? settingOf(number, unit)
    : STOWED.test(word)
      ? 0
      : DEPLOYED.test(word)
        ? 1
        : word;
}

/** How far a reading may lie from its setting. */
function toleranceOf({ name, unit, values }: RawColumn, held: number): number {
  const [min, max] = extent(values);
  if (name === 'mach') return Math.max(0.01, 0.01 * held);
  if (isReynolds(name) || isAltitude(name)) return 0.1 * Math.abs(held);
  if (name !== 'beta' && !isSetting(name)) return 0.01 * Math.min(Math.abs(held), max - min);
  // Small numbers with no unit may be radians.
  return unit === undefined && name !== 'beta' && Math.max(-min, max) < 1.5 ? 0.05 : 0.25;
}

/** Keeps results that were measured on another configuration than the study's out of its model. */
export class ConfigurationScreen {
  readonly warnings = new Set<string>();
  private readonly tables = new Map<string, Promise<HeldSetting[]>>();
  private readonly choices = new Map<string, boolean>();
  private readonly leftOut = new Map<
    string,
    { rows: Set<string>; values: Set<string>; coefficients: Set<string> }
  >();
  private readonly settings: Map<ResultColumns, RawColumn[]>;

  constructor(
    private readonly sheets: ResultColumns[],
    private readonly study: Study,
    private readonly entry: SheetEntry,
    private readonly readFile?: FileReader,
  ) {
    this.settings = new Map(sheets.map((sheet) => [sheet, this.settingsIn(sheet)]));
  }

  /** For each part and coefficient, the rows to leave out. */
  async screen(): Promise<Map<ResultColumns, Map<string, Uint8Array>>> {
    const screened = new Map<ResultColumns, Map<string, Uint8Array>>();
    for (const sheet of this.sheets) {
      const byCoefficient = new Map<string, Uint8Array>();
      screened.set(sheet, byCoefficient);
      for (const [name, { parts, inputs }] of quantitiesOf(this.study)) {
        if (!sheet.columns.has(name)) continue;
        const settings = this.settings.get(sheet) ?? [];
        // Another coefficient's input may be held in this one's table. Lift and drag are tabulated at no sideslip, though.
        const otherInputs = [...sheet.columns].filter(
          ([other, column]) =>
            !quantitiesOf(this.study).has(other) && !inputs.includes(other) && column.name !== 'beta',
        );
        const candidates = [...settings, ...otherInputs.map(([, column]) => column)];
        const held = [];
        for (const { coefficient } of parts) {
          const { nominal, inputs } = [...this.study.coefficients.values()][coefficient];
          if (typeof nominal !== 'string') held.push(...(await this.heldBy(nominal, inputs, candidates)));
        }
        const foreign = new Uint8Array(sheet.places.values.length);
        for (const column of candidates) {
          const stated = held.find((setting) => columnFor(setting.name, candidates) === column);
          if (stated)
            this.mark(
              foreign,
              sheet,
              column,
              name,
              settingOf(stated.value, stated.unit),
              `the study's table is for ${column.name} ${stated.value}`,
            );
          else if (settings.includes(column) && isConfiguration(column.name) && this.needsChoice(column))
            this.mark(
              foreign,
              sheet,
              column,
              name,
              0,
              `the study does not give its ${column.name}, so it was taken to be zero or clean (to choose, set the option "where")`,
            );
        }
        byCoefficient.set(name, foreign);
      }
    }
    for (const [reason, { rows, values, coefficients }] of this.leftOut) {
      const [name, why] = JSON.parse(reason) as string[];
      this.warnings.add(
        `left out ${listed([...coefficients])} on ${counted(rows.size, 'row')} with ${name} ${listed([...values], 5)}, because ${why}.`,
      );
    }
    return screened;
  }

  /** The columns that are neither inputs nor results, and what a title states for the whole part. */
  private settingsIn({ part, others, places, facility }: ResultColumns): RawColumn[] {
    const stated = part.conditions
      .filter(({ name }) => !findColumn(part.columns, name) && !this.entry.ignore?.includes(name))
      .map(({ name, value, unit }) =>
        newColumn(name, new Float64Array(places.values.length).fill(value), { unit }),
      );
    return [...others, ...stated].filter(
      (column) => column !== facility && !isBookkeeping(column.name) && !ORIGIN.test(column.name),
    );
  }

  private heldBy(
    source: TableSource,
    inputs: string[],
    columns: RawColumn[],
  ): HeldSetting[] | Promise<HeldSetting[]> {
    const { readFile } = this;
    const given = Object.entries({ ...source.where, ...source.fix }).map(([name, value]) => ({
      name,
      value,
    }));
    const matters =
      columns.some(({ name }) => isConfiguration(name)) || given.some(({ name }) => columnFor(name, columns));
    if (!readFile || !matters) return given;
    const axes = inputs.map((input) => own(source.map, input) ?? input);
    const key = JSON.stringify([{ ...source, column: undefined }, axes]);
    const read = async () =>
      (await readTable(source.table, await readFile(source.table), source, axes)).held ?? [];
    return this.tables.get(key) ?? this.tables.set(key, read()).get(key) ?? [];
  }

  /** Where the study is silent, one setting throughout is taken to be its own, and of several the neutral one. */
  private needsChoice(column: RawColumn): boolean {
    const needs = this.choices.get(column.name) ?? this.hasSeveral(column);
    this.choices.set(column.name, needs);
    return needs;
  }

  private hasSeveral(column: RawColumn): boolean {
    const { name } = column;
    const columns = [...this.settings.values()].flatMap((settings) =>
      settings.filter((other) => other.name === name),
    );
    const readings = new Map(columns.flatMap((one) => [...distinctIn(one)]));
    const [first] = readings.keys();
    if (first === undefined) return false;
    if (
      [...readings.keys()].every((setting) =>
        isAt(setting, first, 2 * toleranceOf(column, Number(first) || 0)),
      )
    ) {
      const chosen = Object.keys({ ...this.entry.where, ...this.entry.fix }).some((key) =>
        findColumn([column], key),
      );
      if (isSetting(name) && !chosen && !isAt(first, 0, toleranceOf(column, 0)))
        this.warnings.add(
          `every row has ${name} ${readings.get(first)}, and the study does not give its ${name}. Check that they are the same.`,
        );
      return false;
    }
    if ([...readings.keys()].some((setting) => isAt(setting, 0, toleranceOf(column, 0)))) return true;
    const values = [...readings.values()];
    throw new InputError(
      `the rows have ${name} ${listed(values)}, and the study does not say which is its own; choose with the option "where" ` +
        `(--where ${excerpt(`${name}=${values[0]}`)}), or set the option "ignore" if they are all one configuration`,
    );
  }

  private mark(
    foreign: Uint8Array,
    sheet: ResultColumns,
    column: RawColumn,
    coefficient: string,
    held: Setting,
    why: string,
  ): void {
    const tolerance = toleranceOf(column, Number(held) || 0);
    const results = sheet.columns.get(coefficient)?.values ?? [];
    const rows = [...foreign.keys()].filter((row) => {
      const setting = settingAt(column, row);
      return setting !== undefined && !isAt(setting, held, tolerance) && !Number.isNaN(results[row]);
    });
    if (rows.length === 0) return;
    // A tunnel seldom reaches the Reynolds number of flight, and its results are wanted all the same.
    if (
      (isReynolds(column.name) || isAltitude(column.name)) &&
      ![...distinctIn(column).keys()].some((setting) => isAt(setting, held, tolerance))
    ) {
      this.warnings.add(`${why}, and no row is; they are used all the same.`);
      return;
    }
    const key = JSON.stringify([column.name, why]);
    const tally = this.leftOut.get(key) ?? { rows: new Set(), values: new Set(), coefficients: new Set() };
    this.leftOut.set(key, tally);
    tally.coefficients.add(coefficient);
    const part = this.sheets.indexOf(sheet);
    for (const row of rows) {
      foreign[row] = 1;
      tally.rows.add(`${part} ${row}`);
      if (tally.values.size < 100) tally.values.add(textAt(column, row));
    }
  }
}

const textAt = ({ texts, values }: RawColumn, row: number) =>
  texts?.[row]?.slice(0, 60) ?? formatNumber(values[row], 3);

function settingAt({ texts, values, unit }: RawColumn, row: number): Setting | undefined {
  const cell = texts?.[row] ?? values[row];
  return Number.isNaN(cell) ? undefined : settingOf(cell, unit);
}

/** Each setting in a column, with the way in which the file writes it. */
function distinctIn(column: RawColumn): Map<Setting, string> {
  const found = new Map<Setting, string>();
  column.values.forEach((_, row) => {
    const setting = settingAt(column, row);
    if (setting !== undefined && !found.has(setting)) found.set(setting, textAt(column, row));
  });
  return found;
}

const isAt = (setting: Setting, held: Setting, tolerance: number) =>
  setting === held ||
  (typeof setting === 'number' && typeof held === 'number' && Math.abs(setting - held) <= tolerance);

/** The sheet may spell a setting in another way than the study's table. */
function columnFor(name: string, columns: RawColumn[]): RawColumn | undefined {
  const alike = columns.filter(
    (column) => deviceOf(column.name) !== undefined && deviceOf(column.name) === deviceOf(name),
  );
  return (
    (/^\d+$/.test(name) ? undefined : findColumn(columns, name)) ??
    (alike.length === 1 ? alike[0] : undefined)
  );
}
