/*
 * On a model's few states and inputs, a loop spends most of its time on being a loop. Code that runs millions of times
 * is therefore written out for the sizes at hand. It is made of numbers and fixed names alone.
 */

/** One statement, or one term, for each index below `count`. */
export const each = (count: number, code: (i: number) => string, between = '\n') =>
  Array.from({ length: count }, (_, i) => code(i)).join(between);

export const total = (count: number, term: (i: number) => string) => each(count, term, ' + ') || '0';

const compiled = new Map<string, unknown>();

/** `key` stands for the code that `write` gives. All its users share one function, which is then optimised once. */
export function unrolled<Signature>(key: string, parameters: string, write: () => string): Signature {
  if (!compiled.has(key)) compiled.set(key, new Function(parameters, `"use strict";\n${write()}`));
  return compiled.get(key) as Signature;
}
