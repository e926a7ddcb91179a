import { isMap, isScalar, isSeq, parseDocument, type Document, type Scalar } from 'yaml';
import { z } from 'zod';
import { InputError, type KeyPath } from '../problems';
import { isRecord, own } from '../records';
import { editText, renameKey, sharedName, type TextEdit } from './edit';
import { expression, identifier, relation, type Quantity } from './fields';
import { spliced, type Splice } from './layout';
import { studySchema } from './schema';

/** The sections whose keys are the names that formulas use. */
const DECLARING = ['states', 'controls', 'parameters', 'coefficients', 'constants', 'define'];
/** `free` and `least` are words where a formula could also stand. */
const RESERVED = ['t', 'pi', 'deg', 'nominal', 'free', 'least', 'null', 'true', 'false'];
/** Keys here look like names, but no formula can use them. */
const LABELLED = ['keepOut'];
/** A number, which may hold an `e`, or else a name and the bracket that would make it a function's. */
const WORD = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?|([\p{L}_][\p{L}\p{N}_]*)(\s*\()?/gu;

type Schema = z.core.$ZodType;
const quantity: Quantity = z.number();

/** The plain forms that a value of this schema can take. */
function formsOf(schema: Schema): Schema[] {
  if (schema === expression) return [schema];
  if (schema instanceof z.ZodUnion) return schema.options.flatMap(formsOf);
  if (schema instanceof z.ZodPipe)
    return formsOf(schema.in instanceof z.ZodTransform ? schema.out : schema.in);
  const { innerType } = schema._zod.def as { innerType?: Schema };
  return innerType ? formsOf(innerType) : [schema];
}

function formsAt(form: Schema, key: string | number): Schema[] {
  if (form instanceof z.ZodArray) return formsOf(form.element);
  if (form instanceof z.ZodTuple) return form.def.items.slice(0, 1).flatMap(formsOf);
  if (form instanceof z.ZodMap || form instanceof z.ZodRecord) return formsOf(form.def.valueType);
  const field = form instanceof z.ZodObject ? own<Schema>(form.shape, String(key)) : undefined;
  return field ? formsOf(field) : [];
}

const isText = (form: Schema) => [expression, identifier, relation, quantity].some((one) => one === form);
/** Some sections take a bare formula in place of their main key. */
const hasShorthand = (form: Schema) =>
  form instanceof z.ZodObject && ('value' in form.shape || 'relative' in form.shape);

/** The keys and values that hold names, by the schema: units, file names and prose are left alone. */
function namingScalars(node: unknown, forms: Schema[], section?: string): Scalar[] {
  const within = (key: string | number) => forms.flatMap((form) => formsAt(form, key));
  if (isScalar(node)) return forms.some((form) => isText(form) || hasShorthand(form)) ? [node] : [];
  if (isSeq(node)) return node.items.flatMap((item, i) => namingScalars(item, within(i)));
  if (!isMap(node)) return [];
  const isKeyed =
    section === 'map' ||
    (!LABELLED.includes(section ?? '') &&
      forms.some((form) => form instanceof z.ZodMap && form.def.keyType === identifier));
  return node.items.flatMap(({ key, value }) => [
    ...(isKeyed && isScalar(key) ? [key] : []),
    ...namingScalars(value, within(String(key)), isKeyed ? undefined : String(key)),
  ]);
}

function rewriteNames(text: string, document: Document, from: string, to: string): string {
  const splices = namingScalars(document.contents, formsOf(studySchema(quantity))).flatMap(({ range }) => {
    const [start, end] = range ?? [0, 0];
    return [...text.slice(start, end).matchAll(WORD)].flatMap(({ 1: name, 2: call, index }): Splice[] =>
      name === from && !call ? [{ from: start + index, to: start + index + from.length, text: to }] : [],
    );
  });
  return spliced(text, splices);
}

const recordAt = (value: unknown, key: string) => {
  const inner = isRecord(value) ? own(value, key) : undefined;
  return isRecord(inner) ? inner : {};
};
const listAt = (value: unknown, key: string): unknown[] => {
  const inner = isRecord(value) ? own(value, key) : undefined;
  return Array.isArray(inner) ? inner : [];
};
const declares = (scope: unknown, name: string) =>
  DECLARING.some((section) => Object.hasOwn(recordAt(scope, section), name));

/** Files keep their headings, so whatever reads one by the old name must now say so. `data` has the new name. */
function fileEdits(data: unknown, from: string, to: string): TextEdit[] {
  const table = (source: Record<string, unknown>, path: KeyPath, inputs: unknown[], column?: string) => {
    if (source.table === undefined) return [];
    const lacksAxis = inputs.includes(to) && !Object.hasOwn(recordAt(source, 'map'), to);
    return [
      ...(lacksAxis ? [{ path: [...path, 'map', to], value: from }] : []),
      ...(column && source.column === undefined ? [{ path: [...path, 'column'], value: column }] : []),
    ];
  };
  const entries = (scope: unknown, section: string) =>
    Object.keys(recordAt(scope, section)).map((name) => {
      const keys = recordAt(recordAt(scope, section), name);
      return { name, keys, inputs: listAt(keys, 'inputs'), column: name === to ? from : undefined };
    });

  const coefficients = entries(data, 'coefficients');
  const uncertain = coefficients.flatMap(({ name, keys, inputs, column }) => {
    const [nominal, error, path] = [
      recordAt(keys, 'nominal'),
      recordAt(keys, 'error'),
      ['coefficients', name],
    ];
    const sigma = column && error.table === nominal.table ? `${column}_sigma` : undefined;
    return [
      ...table(nominal, [...path, 'nominal'], inputs, column),
      ...table(recordAt(keys, 'truth'), [...path, 'truth'], inputs, column),
      ...table(error, [...path, 'error'], inputs, sigma),
      ...table(recordAt(error, 'against'), [...path, 'error', 'against'], inputs, column),
    ];
  });
  const known = [data, ...listAt(data, 'phases')].flatMap((scope, i) =>
    entries(scope, 'define').flatMap(({ name, keys, inputs, column }) =>
      table(keys, [...(i > 0 ? ['phases', i - 1] : []), 'define', name], inputs, column),
    ),
  );
  const isMeasured = coefficients.some(({ name, inputs }) => name === to || inputs.includes(to));
  const sheets = listAt(data, 'measurements').flatMap((entry, i): TextEdit[] => {
    if (!isMeasured || !isRecord(entry) || entry.file === undefined) return [];
    const held = own(recordAt(entry, 'fix'), from);
    if (held !== undefined)
      return [to, from].map((name) => ({
        path: ['measurements', i, 'fix', name],
        value: name === to ? held : undefined,
      }));
    const heading = Object.entries(recordAt(entry, 'rename')).find(([, name]) => name === from)?.[0];
    return [{ path: ['measurements', i, 'rename', heading ?? from], value: to }];
  });
  return [...uncertain, ...known, ...sheets];
}

/** Renames a key. If that declares a name, every formula, list of inputs and setting that uses it follows. */
export function renameInStudy(text: string, parent: KeyPath, from: string, to: string): string {
  const document = parseDocument(text);
  const data: unknown = document.toJS();
  const taken = () => new InputError(`The name “${to}” is taken.`);
  if (document.hasIn([...parent, to])) throw taken();

  const section = String(parent.at(-1));
  // A phase's entry that has, or is given, a name of the whole study only says which one it overrides.
  const isLocal =
    parent.length === 3 &&
    parent[0] === 'phases' &&
    ['constants', 'define'].includes(section) &&
    ![from, to].some((name) => declares(data, name));
  const isDeclaration = isLocal || (parent.length === 1 && DECLARING.includes(section));
  const isName = (name: string) => identifier.safeParse(name).success;
  if (isDeclaration && !isName(to))
    throw new InputError(
      `“${to}” cannot be a name: start with a letter, and use only letters, digits and _.`,
    );
  if (isDeclaration && RESERVED.includes(to.replace(/^(null|true|false)$/i, (word) => word.toLowerCase())))
    throw new InputError(`“${to}” has a meaning of its own in a study. Choose another name.`);
  if (!isDeclaration || !isName(from)) return renameKey(text, parent, from, to);

  if ([data, ...listAt(data, 'phases')].some((scope) => declares(scope, to))) throw taken();
  const renamed = rewriteNames(text, document, from, to);
  const after = parseDocument(renamed);
  if (after.errors.length > 0) throw taken();
  if (!after.hasIn([...parent, to])) throw sharedName(from);
  return editText(renamed, fileEdits(after.toJS(), from, to));
}
