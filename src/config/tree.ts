import type { ConfigPlace, ConfigValue } from './types.js';

/** A config file as it was typed. What a scalar means is left open, as `no` is a country to one option. */
export type Node = Scalar | List | Mapping;

interface Placed {
  place: ConfigPlace;
  /** Is or holds an alias. */
  aliased?: boolean;
}

export interface Scalar extends Placed {
  kind: 'scalar';
  text: string;
  /** Unquoted. */
  plain: boolean;
}

export interface List extends Placed {
  kind: 'list';
  items: Node[];
  /** Written one member a line. */
  block?: boolean;
}

export interface Mapping extends Placed {
  kind: 'map';
  entries: Map<string, Entry>;
  block?: boolean;
}

export interface Entry {
  node: Node;
  /** Of the key. */
  place: ConfigPlace;
  /** Comment lines to write above it. */
  comments?: string[];
}

/** What can be written into a config. A Map keeps its order whatever its keys are. */
export type Setting = ConfigValue | ReadonlyMap<string, Setting>;

export const mapping = (entries: Iterable<readonly [string, Entry]> = [], place: ConfigPlace = {}): Mapping => ({
  kind: 'map',
  entries: new Map(entries),
  place,
});

export const isEmpty = (node: Node): boolean => node.kind === 'scalar' && node.plain && NULL.test(node.text);

export function find(root: Node | undefined, path: readonly string[]): Node | undefined {
  return path.reduce((node, key) => (node?.kind === 'map' ? node.entries.get(key)?.node : undefined), root);
}

/** A copy of `root` with `entry` at `path`, or with nothing there. */
export function withEntry(root: Node | undefined, [key = '', ...rest]: readonly string[], entry?: Entry): Mapping {
  const copy = root?.kind === 'map' ? mapping(root.entries, root.place) : mapping([], entry?.place);
  const old = copy.entries.get(key);
  if (rest.length === 0) {
    if (entry) copy.entries.set(key, entry);
    else copy.entries.delete(key);
  } else if (entry || old?.node.kind === 'map') {
    copy.entries.set(key, { place: entry?.place ?? {}, ...old, node: withEntry(old?.node, rest, entry) });
  }
  return copy;
}

/** As beets layers files: mappings merge key by key with the upper one's keys first, and anything else hides. */
export function layered(upper: Node, lower: Node): Node {
  if (isEmpty(upper)) return lower;
  if (upper.kind !== 'map' || lower.kind !== 'map') return upper;
  const merged = mapping(upper.entries, upper.place);
  for (const [key, entry] of lower.entries) {
    const over = upper.entries.get(key);
    merged.entries.set(key, over ? { ...over, node: layered(over.node, entry.node) } : entry);
  }
  return merged;
}

const NULL = /^(|~|null|Null|NULL)$/;
const TRUE = /^(yes|Yes|YES|true|True|TRUE|on|On|ON)$/;
const FALSE = /^(no|No|NO|false|False|FALSE|off|Off|OFF)$/;
const NUMBER = /^[-+]?(0|[1-9][\d_]*|\d[\d_]*\.\d*([eE][-+]\d+)?|\.\d+|0x[\da-fA-F]+)$/;

/** By YAML 1.1, as beets reads it. Dates, octal numbers and numbers too long to hold stay text. */
export function plainValue(text: string): string | number | boolean | null {
  if (NULL.test(text)) return null;
  if (TRUE.test(text) || FALSE.test(text)) return TRUE.test(text);
  const number = NUMBER.test(text) ? Number(text.replaceAll('_', '')) : NaN;
  return Math.abs(number) <= Number.MAX_SAFE_INTEGER ? number : text;
}

export function valueOf(node: Node): ConfigValue {
  if (node.kind === 'scalar') return node.plain ? plainValue(node.text) : node.text;
  if (node.kind === 'list') return node.items.map(valueOf);
  return Object.fromEntries([...node.entries].map(([key, entry]) => [key, valueOf(entry.node)]));
}

export function nodeOf(value: Setting, place: ConfigPlace = {}): Node {
  if (typeof value === 'string') return { kind: 'scalar', text: value, plain: false, place };
  if (value === null || typeof value !== 'object') {
    const text = typeof value === 'boolean' ? (value ? 'yes' : 'no') : String(value ?? '');
    return { kind: 'scalar', text, plain: true, place };
  }
  if (Array.isArray(value)) return { kind: 'list', items: value.map((item: Setting) => nodeOf(item, place)), place };
  const pairs = (value instanceof Map ? [...value] : Object.entries(value)) as [string, Setting][];
  return mapping(
    pairs.map(([key, member]) => [key, { node: nodeOf(member, place), place }]),
    place,
  );
}
