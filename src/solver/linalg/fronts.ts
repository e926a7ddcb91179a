/** Positions of a sparse matrix's entries. Entries at the same position add up. */
export interface Pattern {
  rows: Int32Array;
  columns: Int32Array;
}

/** Lists that lie end to end: list k is `items` from `starts[k]` up to `starts[k + 1]`. */
export interface Lists {
  starts: Int32Array;
  items: Int32Array;
}

/** For each unknown of a symmetric matrix, the other unknown of each of its entries, and that entry's number. */
export interface Neighbours extends Lists {
  entries: Int32Array;
}

/** `pattern` holds one triangle. */
export function neighboursOf({ rows, columns }: Pattern, size: number): Neighbours {
  const starts = new Int32Array(size + 1);
  for (let e = 0; e < rows.length; e++) {
    starts[rows[e]]++;
    if (rows[e] !== columns[e]) starts[columns[e]]++;
  }
  for (let i = 0; i < size; i++) starts[i + 1] += starts[i];
  const items = new Int32Array(starts[size]);
  const entries = new Int32Array(starts[size]);
  for (let e = rows.length - 1; e >= 0; e--) {
    const row = rows[e];
    const column = columns[e];
    items[--starts[row]] = column;
    entries[starts[row]] = e;
    if (row === column) continue;
    items[--starts[column]] = row;
    entries[starts[column]] = e;
  }
  return { starts, items, entries };
}

/** The items with each small whole key. They keep their `order`, which by default is ascending. */
export function groupBy(keys: Int32Array, order?: Int32Array): Lists {
  let keyCount = 0;
  for (let i = 0; i < keys.length; i++) keyCount = Math.max(keyCount, keys[i] + 1);
  const starts = new Int32Array(keyCount + 1);
  for (let i = 0; i < keys.length; i++) starts[keys[i]]++;
  for (let key = 0; key < keyCount; key++) starts[key + 1] += starts[key];
  const items = new Int32Array(keys.length);
  for (let i = keys.length - 1; i >= 0; i--) {
    const item = order ? order[i] : i;
    items[--starts[keys[item]]] = item;
  }
  return { starts, items };
}

/**
 * The border of each stage: the later unknowns that it or an earlier one touches. With the stage's own they make its
 * front. Where the borders are small, the work of a factorisation is linear in the number of stages.
 */
export function bordersOf(neighbours: Lists, own: Lists, stages: Int32Array): Lists {
  const starts = new Int32Array(own.starts.length);
  const items: number[] = [];
  const isTouched = new Uint8Array(stages.length);
  for (let stage = 0; stage + 1 < starts.length; stage++) {
    for (let k = starts[Math.max(0, stage - 1)]; k < starts[stage]; k++)
      if (stages[items[k]] > stage) items.push(items[k]);
    for (let k = own.starts[stage]; k < own.starts[stage + 1]; k++) {
      const unknown = own.items[k];
      for (let j = neighbours.starts[unknown], end = neighbours.starts[unknown + 1]; j < end; j++) {
        const other = neighbours.items[j];
        if (stages[other] <= stage || isTouched[other]) continue;
        isTouched[other] = 1;
        items.push(other);
      }
    }
    starts[stage + 1] = items.length;
  }
  return { starts, items: new Int32Array(items) };
}
