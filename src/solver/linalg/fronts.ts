/** Positions of a sparse matrix's entries. Entries at the same position add up. */
export interface Pattern {
  rows: Int32Array;
  columns: Int32Array;
}

/** The dense block in which one stage is eliminated. Its lower triangle is packed row by row. */
export interface Front {
  /** The unknown at each place: first the border, which later stages eliminate, then this stage's own. */
  unknowns: Int32Array;
  borderSize: number;
  /** The matrix entries that are added in here, and their packed offsets. */
  entries: Int32Array;
  offsets: Int32Array;
  /** Where each unknown of the previous front's border lies in this one. */
  inherited: Int32Array;
}

export const rowStart = (row: number) => (row * (row + 1)) >> 1;
export const packed = (i: number, j: number) => (i > j ? rowStart(i) + j : rowStart(j) + i);

/** Sorts item numbers by a small whole key, keeping their order within each key. */
function groupBy(keys: Int32Array, keyCount: number): Int32Array[] {
  const ends = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) ends[keys[i] + 1]++;
  for (let key = 0; key < keyCount; key++) ends[key + 1] += ends[key];
  const items = new Int32Array(keys.length);
  const groups = Array.from({ length: keyCount }, (_, key) => items.subarray(ends[key], ends[key + 1]));
  for (let i = 0; i < keys.length; i++) items[ends[keys[i]]++] = i;
  return groups;
}

/**
 * The symbolic factorisation of a symmetric matrix whose unknowns are eliminated stage by stage, and within
 * a stage in ascending order. Where each stage touches few later unknowns, the work is linear in their number.
 */
export function analyseFronts({ rows, columns }: Pattern, stages: Int32Array): Front[] {
  let stageCount = 0;
  for (let i = 0; i < stages.length; i++) stageCount = Math.max(stageCount, stages[i] + 1);
  const entryStages = new Int32Array(rows.length);
  for (let e = 0; e < rows.length; e++) entryStages[e] = Math.min(stages[rows[e]], stages[columns[e]]);
  const entriesByStage = groupBy(entryStages, stageCount);
  const lastSeen = new Int32Array(stages.length).fill(-1);
  const place = new Int32Array(stages.length);
  let previousBorder: number[] = [];

  return groupBy(stages, stageCount).map((own, stage) => {
    const entries = entriesByStage[stage];
    const border: number[] = [];
    const touch = (unknown: number) => {
      if (stages[unknown] > stage && lastSeen[unknown] !== stage) border.push(unknown);
      lastSeen[unknown] = stage;
    };
    previousBorder.forEach(touch);
    for (let k = 0; k < entries.length; k++) {
      touch(rows[entries[k]]);
      touch(columns[entries[k]]);
    }
    // The first to be eliminated goes last, where its column is one contiguous packed row.
    const unknowns = new Int32Array(border.length + own.length);
    unknowns.set(border);
    unknowns.set(own.reverse(), border.length);
    for (let i = 0; i < unknowns.length; i++) place[unknowns[i]] = i;
    const offsets = new Int32Array(entries.length);
    for (let k = 0; k < entries.length; k++)
      offsets[k] = packed(place[rows[entries[k]]], place[columns[entries[k]]]);
    const inherited = new Int32Array(previousBorder.map((unknown) => place[unknown]));
    previousBorder = border;
    return { unknowns, borderSize: border.length, entries, offsets, inherited };
  });
}
