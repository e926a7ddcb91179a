import { isAlias, isCollection, isMap, isScalar, isSeq, parseDocument, type Document } from 'yaml';
import { InputError, type KeyPath } from '../problems';
import { keepLayout } from './layout';

export interface TextEdit {
  /** The position just past the end of a list appends to it. */
  path: KeyPath;
  /** Undefined removes the key. */
  value: unknown;
}

/** Changes keys of a study's text. All else stays as it was typed, and JSON stays JSON. */
export function editText(text: string, edits: readonly TextEdit[]): string {
  const changes = edits.map(({ path, value }) => (document: Document) => {
    if (value !== undefined) setKey(document, path, value);
    else if (document.hasIn(path)) document.deleteIn(path);
  });
  return changeText(text, changes);
}

/** Gives a key another name, in its place. */
export function renameKey(text: string, parent: KeyPath, from: string, to: string): string {
  const rename = (document: Document) => {
    const map = document.getIn(parent, true);
    const key = isMap(map) && map.items.find((pair) => String(pair.key) === from)?.key;
    if (!isScalar(key)) throw sharedName(from);
    Object.assign(key, { value: to, source: undefined });
  };
  return changeText(text, [rename]);
}

export const sharedName = (name: string) =>
  new InputError(`“${name}” is shared through an alias. Rename it in the study file.`);

/** Swaps an entry of a list with the one before it. Their comments go with them. */
export function raiseEntry(text: string, list: KeyPath, index: number): string {
  const swap = (document: Document) => {
    const entries = ownCollection(document, list, []);
    if (isSeq(entries)) entries.items.splice(index - 1, 0, ...entries.items.splice(index, 1));
  };
  return changeText(text, [swap]);
}

function changeText(text: string, changes: ((document: Document) => void)[]): string {
  const document: Document = parseDocument(text);
  const [error] = document.errors;
  if (error || (document.contents !== null && !isMap(document.contents))) {
    const message = 'the study is not valid YAML; mend it in the editor first';
    throw new InputError({ message, line: error?.linePos?.[0].line });
  }
  const indent = Math.max(2, /^( +)[^\s#-]/m.exec(text)?.[1].length ?? 0);
  const print = isJson(text)
    ? () => `${JSON.stringify(document.toJS(), null, indent)}\n`
    : () => document.toString({ lineWidth: 0, indent });
  return changes.reduce((before, change) => {
    change(document);
    return keepLayout(before, print());
  }, text);
}

/** An empty key, a plain value or an alias gives place to a collection of its own. */
function ownCollection(document: Document, path: KeyPath, empty: object): unknown {
  const node = document.getIn(path, true);
  if (isCollection(node)) return node;
  const shared = isAlias(node) ? node.toJS(document) : undefined;
  const made = document.createNode(shared && typeof shared === 'object' ? shared : empty);
  document.setIn(path, made);
  return made;
}

function setKey(document: Document, path: KeyPath, value: unknown): void {
  for (let depth = 1; depth < path.length; depth++)
    ownCollection(document, path.slice(0, depth), typeof path[depth] === 'number' ? [] : {});
  const old = document.getIn(path, true);
  if (isScalar(old) && typeof value !== 'object') {
    // Keep the comment beside it, but not a style that suits only the old value.
    Object.assign(old, {
      value,
      type: undefined,
      format: undefined,
      source: undefined,
      minFractionDigits: 0,
    });
  } else {
    const isLeaf = value !== null && Object.values(value as object).every((item) => typeof item !== 'object');
    document.setIn(path, document.createNode(value, { flow: isLeaf, aliasDuplicateObjects: false }));
  }
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}
