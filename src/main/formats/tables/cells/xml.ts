import { XMLParser, XMLValidator } from 'fast-xml-parser';
import { InputError } from '../../../../shared/problems';
import { checkBytes, checkMarks, LIMITS } from './limits';
import { parseNumber } from './numbers';
import { excerpt } from './wording';
import { unescapeXml } from './xml-text';

export interface Element {
  name: string;
  attributes: Map<string, string>;
  children: Element[];
  /** The runs of text directly inside it. */
  texts: string[];
}

type ParsedNode = Record<string, unknown>;

/** The root of an XML document. Its DOCTYPE is cut out unread, so nothing is ever fetched or expanded. */
export function parseXml(source: string): Element {
  checkBytes('as XML, the file', source.length, LIMITS.xmlBytes);
  checkMarks('XML tags', source, '<', LIMITS.xmlTags);
  const text = withoutDoctype(source.trimStart());
  let nodes: ParsedNode[];
  try {
    const verdict = XMLValidator.validate(text);
    if (verdict !== true) {
      throw new InputError({
        line: verdict.err.line,
        message: `the XML is not well formed: ${excerpt(verdict.err.msg)}`,
      });
    }
    nodes = new XMLParser({
      preserveOrder: true,
      ignoreAttributes: false,
      attributeNamePrefix: '@',
      removeNSPrefix: true,
      parseTagValue: false,
      processEntities: false,
      ignorePiTags: true,
      // A comment parts two numbers as a space does.
      commentPropName: '#comment',
      maxNestedTags: LIMITS.xmlDepth,
    }).parse(text);
  } catch (error) {
    if (error instanceof InputError) throw error;
    const { message } = error as Error;
    throw new InputError(
      /nested/i.test(message)
        ? `the XML is nested more than ${LIMITS.xmlDepth} deep, which is the limit`
        : `the XML cannot be read: ${excerpt(message)}`,
    );
  }
  const [root] = toElement('', nodes, {}).children;
  if (!root) throw new InputError('the XML holds no element');
  return root;
}

/** The name of the first element, found without parsing, so that even a page of broken HTML can be named. */
export function rootNameOf(text: string): string {
  for (let at = text.indexOf('<'); at >= 0; at = text.indexOf('<', at + 1)) {
    if (text.startsWith('<!--', at)) at = Math.max(at, text.indexOf('-->', at) >>> 0);
    const name = /^<(?:\w+:)?([A-Za-z_][\w.-]*)/.exec(text.slice(at, at + 100))?.[1];
    if (name) return name;
  }
  return '';
}

function withoutDoctype(text: string): string {
  const start = text.indexOf('<!DOCTYPE');
  if (start < 0) return text;
  const declaration = /(?:"[^"]*"|'[^']*'|[^"'[>])*(?:\[[^]*?\]\s{0,200})?>/y;
  const rest = text.slice(start, start + 100_000);
  const match = declaration.exec(rest);
  if (!match) throw new InputError('the DOCTYPE of the XML does not end; remove it');
  if (match[0].includes('<!ENTITY')) {
    throw new InputError(
      'the XML declares entities, which are never expanded or fetched; write their text in place',
    );
  }
  return text.slice(0, start) + match[0].replace(/[^\n]/g, '') + text.slice(start + match[0].length);
}

function toElement(name: string, nodes: ParsedNode[], attributes: object): Element {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => [key.slice(1), unescapeXml(String(value)).trim()] as const,
  );
  const element: Element = { name, attributes: new Map(pairs), children: [], texts: [] };
  for (const node of nodes) {
    const tag = Object.keys(node).find((key) => key !== ':@') ?? '#comment';
    if (tag === '#text') element.texts.push(unescapeXml(String(node[tag])));
    else if (!/^[#?]/.test(tag))
      element.children.push(toElement(tag, node[tag] as ParsedNode[], node[':@'] ?? {}));
  }
  return element;
}

export const childrenOf = (element: Element | undefined, ...names: string[]) =>
  element?.children.filter(({ name }) => names.includes(name)) ?? [];

export const childOf = (element: Element | undefined, ...names: string[]): Element | undefined =>
  childrenOf(element, ...names)[0];

export const textIn = (element: Element | undefined) => element?.texts.join(' ').trim() ?? '';

export function descendantsOf(element: Element, name: string, found: Element[] = []): Element[] {
  for (const child of element.children) {
    if (child.name === name) found.push(child);
    else descendantsOf(child, name, found);
  }
  return found;
}

export function toNumber(text: string, where: string): number {
  const value = parseNumber(text.trim());
  if (Number.isNaN(value)) throw new InputError(`${excerpt(text)} in <${where}> is not a number`);
  return value;
}

export function numbersIn(element: Element | undefined): number[] {
  const words = textIn(element)
    .split(/[\s,]+/)
    .filter(Boolean);
  return words.map((word) => toNumber(word, element?.name ?? ''));
}

export function numberAttribute(element: Element, name: string): number | undefined {
  const text = element.attributes.get(name);
  return text ? toNumber(text, `${element.name} ${name}`) : undefined;
}
