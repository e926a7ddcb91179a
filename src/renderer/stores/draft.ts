import { defineStore } from 'pinia';
import { computed } from 'vue';
import { parseDocument } from 'yaml';
import type { KeyPath, Problem } from '../../shared/problems';
import { isRecord, own } from '../../shared/records';
import { editText, raiseEntry, type TextEdit } from '../../shared/study/edit';
import { renameInStudy } from '../../shared/study/rename';
import { templateOf } from '../../shared/study/templates';
import { useStudy } from './study';

function parse(text: string): Record<string, unknown> | undefined {
  try {
    const document = parseDocument(text);
    const data: unknown = document.errors.length === 0 ? (document.toJS() ?? {}) : undefined;
    return isRecord(data) ? data : undefined;
  } catch {
    // Too many aliases, or too deep. The study's check says which.
    return undefined;
  }
}

/** The open study's text as keys and values, for the forms. The text stays the one source of truth. */
export const useDraft = defineStore('draft', () => {
  const study = useStudy();
  /** Undefined while the text is not YAML. */
  const data = computed(() => parse(study.text));

  function get(path: KeyPath): unknown {
    return path.reduce<unknown>(
      (value, key) =>
        Array.isArray(value) ? value[Number(key)] : isRecord(value) ? own(value, String(key)) : undefined,
      data.value,
    );
  }

  function keys(path: KeyPath): string[] {
    const value = get(path);
    return isRecord(value) ? Object.keys(value) : [];
  }

  function list(path: KeyPath): unknown[] {
    const value = get(path);
    return Array.isArray(value) ? value : [];
  }

  /** Changes from one `source` in quick succession are undone together. */
  const edit = (edits: TextEdit[], source?: string) => study.change(editText(study.text, edits), source);

  /** Removes a key, and with it each enclosing mapping or list that it leaves empty, down to `keep` keys. */
  function removal(path: KeyPath, keep = 0): TextEdit {
    const alone = (parent: KeyPath) => keys(parent).length + list(parent).length === 1;
    while (path.length > keep + 1 && get(path) !== undefined && alone(path.slice(0, -1)))
      path = path.slice(0, -1);
    return { path, value: undefined };
  }

  const raise = (parent: KeyPath, index: number) => study.change(raiseEntry(study.text, parent, index));

  /** A name that formulas can use changes wherever it is used. */
  const rename = (parent: KeyPath, from: string, to: string) =>
    study.change(renameInStudy(study.text, parent, from, to));

  /** The problems at `path` or inside it. */
  function problemsAt(path: KeyPath): Problem[] {
    const within = (problem: Problem) => path.every((key, i) => String(problem.path?.[i]) === String(key));
    // Until a new vehicle has its table, its blanks are not yet mistakes.
    return needsTable.value ? [] : (study.check?.problems.filter(within) ?? []);
  }

  const template = computed(() => templateOf(data.value));
  const needsTable = computed(() => template.value !== undefined && !get([template.value, 'aero', 'table']));
  const illustrative = computed(() => String(get(['illustrative']) ?? ''));

  return {
    data,
    template,
    needsTable,
    illustrative,
    get,
    keys,
    list,
    edit,
    removal,
    raise,
    rename,
    problemsAt,
  };
});
