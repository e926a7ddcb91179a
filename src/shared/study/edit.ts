import { isAlias, isCollection, isMap, isScalar, parseDocument, type Document } from 'yaml';
import { InputError, type KeyPath } from '../problems';

export interface TextEdit {
  /** The position just past the end of a list appends to it. */
  path: KeyPath;
  /** Undefined removes the key. */
  value: unknown;
}

/** Changes keys of a study's text. YAML keeps its comments and order, and JSON stays JSON. */
export function editText(text: string, edits: readonly TextEdit[]): string {
  const document: Document = parseDocument(text);
  const [error] = document.errors;
  if (error || (document.contents !== null && !isMap(document.contents))) {
    const message = 'the study is not valid YAML; mend it in the editor first';
    throw new InputError({ message, line: error?.linePos?.[0].line });
  }
  for (const { path, value } of edits) {
    if (value !== undefined) setKey(document, path, value);
    else if (document.hasIn(path)) document.deleteIn(path);
  }
  if (isJson(text)) return `${JSON.stringify(document.toJS(), null, 2)}\n`;
  return document.toString({ lineWidth: 0 });
}

function setKey(document: Document, path: KeyPath, value: unknown): void {
  // An empty key, a plain value or an alias on the way gives place to a collection of its own.
  for (let depth = 1; depth < path.length; depth++) {
    const parent = path.slice(0, depth);
    const node = document.getIn(parent, true);
    if (isCollection(node)) continue;
    const shared = isAlias(node) ? node.toJS(document) : undefined;
    const empty = typeof path[depth] === 'number' ? [] : {};
    document.setIn(parent, document.createNode(shared && typeof shared === 'object' ? shared : empty));
  }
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
