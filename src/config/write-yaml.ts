import { nodeOf, plainValue, type Mapping, type Node, type Scalar, type Setting } from './tree.js';

const STEP = '    ';

export const toYaml = (value: Setting): string => writeDocument(nodeOf(value) as Mapping);

export const writeDocument = (root: Mapping): string => (root.entries.size > 0 ? `${writeMembers(root, '')}\n` : '');

/** `key: value`, on as many lines as it takes. */
export const writeEntry = (key: string, node: Node, indent: string): string =>
  `${indent}${writeKey(key)}:${writeValue(node, indent)}`;

export function writeItem(node: Node, indent: string): string {
  const nested = `${indent}  `;
  return isBlock(node)
    ? `${indent}- ${writeMembers(node, nested).trimStart()}`
    : `${indent}-${writeValue(node, indent)}`;
}

/** What follows the colon of a key that stands at `indent`. */
export function writeValue(node: Node, indent: string): string {
  if (isBlock(node)) return `\n${writeMembers(node, indent + STEP)}`;
  if (node.kind === 'map') return ' {}';
  if (node.kind === 'list') return ` [${node.items.map((item) => writeScalar(item as Scalar, true)).join(', ')}]`;
  if (/^\S.*\n[^]*[^\n]\n?$/.test(node.text) && !UNPRINTABLE.test(node.text.replaceAll('\n', ''))) {
    const lines = node.text.replace(/\n$/, '').replace(/^(?=.)/gm, indent + STEP);
    return ` ${node.text.endsWith('\n') ? '|' : '|-'}\n${lines}`;
  }
  return node.plain && !node.text ? '' : ` ${writeScalar(node, false)}`;
}

function writeMembers(node: Node, indent: string): string {
  if (node.kind === 'list') return node.items.map((item) => writeItem(item, indent)).join('\n');
  return [...(node as Mapping).entries]
    .flatMap(([key, entry]) => [
      ...(entry.comments ?? []).map((comment) => indent + comment),
      writeEntry(key, entry.node, indent),
    ])
    .join('\n');
}

const isBlock = (node: Node): boolean =>
  node.kind === 'map'
    ? node.entries.size > 0
    : node.kind === 'list' && node.items.some(({ kind }) => kind !== 'scalar');

const writeKey = (text: string): string => writeScalar({ kind: 'scalar', text, plain: false, place: {} }, false);

const UNPRINTABLE = /[\p{Cc}\p{Cs}\u00a0\u2028\u2029\ufeff\ufffe\uffff]/u;

function writeScalar({ text, plain }: Scalar, inBrackets: boolean): string {
  const value = plainValue(text);
  if (plain && typeof value !== 'string') return text || 'null';
  if (UNPRINTABLE.test(text)) {
    const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
    return JSON.stringify(text).replace(new RegExp(UNPRINTABLE, 'gu'), escape);
  }
  const safe = typeof value === 'string' && /^[\p{L}$_/~]/u.test(text) && !/:(\s|$)|\s#|\s$/.test(text);
  return safe && !(inBrackets && /[,[\]{}:?]/.test(text)) ? text : `'${text.replaceAll("'", "''")}'`;
}
