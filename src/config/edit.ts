// Edits rewrite only the lines whose values change, so that comments and layout stay as the user left them.
import { msg } from '../i18n/message.js';
import { NAMES } from './options.js';
import { configText, parseSource } from './source.js';
import {
  find,
  nodeOf,
  valueOf,
  withEntry,
  type Entry,
  type List,
  type Mapping,
  type Node,
  type Setting,
} from './tree.js';
import { ConfigError, type PathFormat } from './types.js';
import { writeDocument, writeEntry, writeItem, writeValue } from './write-yaml.js';

/** Sets the option at `path`, such as `['import', 'move']`, or removes it for `undefined`. */
export function setOption(source: string, path: readonly string[], value: Setting | undefined): string {
  const text = configText(source);
  const old = parseSource(text);
  const wanted = withEntry(old, path, value === undefined ? undefined : { node: nodeOf(value), place: {} });
  // An alias or a repeated key can make a kept line mean something else, so each result is read back.
  for (const cautious of [false, true]) {
    const edited = new Rewriter(text, cautious).document(old, wanted);
    if (readsAs(edited, wanted)) return edited;
  }
  throw new ConfigError(
    msg('option-not-editable', "{key} is written in a way that Chard cannot change. Edit it in the config's text.", {
      key: path.join('.'),
    }),
  );
}

export const setPathFormats = (text: string, formats: readonly PathFormat[]): string =>
  setOption(text, ['paths'], new Map(formats.map(({ query, template }) => [query, template])));

/** Keeps the form of the list: words or members. */
export function setPlugins(text: string, names: readonly string[]): string {
  const root = parseSource(text);
  const inWords = find(root, ['plugins'])?.kind !== 'list' && names.length > 0;
  const edited = setOption(text, ['plugins'], inWords ? names.join(' ') : names);
  const node = find(root, ['disabled_plugins']);
  const disabled = ((node && NAMES.read(node)) ?? []) as string[];
  const remaining = disabled.filter((name) => !names.includes(name));
  return remaining.length < disabled.length ? setOption(edited, ['disabled_plugins'], remaining) : edited;
}

function meaning(node: Node): unknown {
  if (node.kind === 'scalar') return valueOf(node);
  if (node.kind === 'list') return node.items.map(meaning);
  return { entries: [...node.entries].map(([key, entry]) => [key, meaning(entry.node)]) };
}

const same = (a: Node, b: Node): boolean => a === b || JSON.stringify(meaning(a)) === JSON.stringify(meaning(b));

function readsAs(text: string, wanted: Node): boolean {
  try {
    return same(parseSource(text), wanted);
  } catch {
    return false;
  }
}

/** A member of a block, as whole lines, and the lines between it and the member before. */
interface Chunk {
  above: string;
  from: number;
  to: number;
}

class Rewriter {
  /** `cautious` writes aliases out, and keeps nothing but comments between members. */
  constructor(
    private readonly text: string,
    private readonly cautious: boolean,
  ) {}

  document(old: Mapping, wanted: Mapping): string {
    const { text } = this;
    if (!old.block) return commentsIn(text, '') + writeDocument(wanted);
    const start = this.lineStart(
      Math.min(...[...old.entries.values()].map(({ place }) => place.from!), old.place.from!),
    );
    const rest = text.slice(this.lineEnd(old.place.to!) + 1);
    return text.slice(0, start) + this.entries(old, wanted, start) + rest;
  }

  private entries(old: Mapping, wanted: Mapping, start: number): string {
    const spans = [...old.entries.values()].map(({ place, node }) => [place.from!, node.place.to!] as const);
    const chunks = this.chunks(spans, start);
    const unused = new Map([...old.entries].map(([key, entry], n) => [key, { entry, chunk: chunks[n]! }]));
    const indent = this.indentOf(chunks[0]!);
    const lines = [...wanted.entries].map(([key, { node }]) => {
      const kept = unused.get(key);
      unused.delete(key);
      return `${kept ? kept.chunk.above + this.entry(kept.entry, kept.chunk, node) : writeEntry(key, node, indent)}\n`;
    });
    return lines.join('') + [...unused.values()].map(({ chunk }) => commentsIn(chunk.above, indent)).join('');
  }

  private items(old: List, wanted: List, start: number): string {
    const spans = old.items.map(({ place }) => [place.from!, place.to!] as const);
    const unused = this.chunks(spans, start).map((chunk, n) => ({ chunk, node: old.items[n]! }));
    const indent = this.indentOf(unused[0]!.chunk);
    const lines = wanted.items.map((node) => {
      const at = unused.findIndex((item) => this.canKeep(item.node, node));
      const chunk = at < 0 ? undefined : unused.splice(at, 1)[0]!.chunk;
      return `${chunk ? chunk.above + this.text.slice(chunk.from, chunk.to) : writeItem(node, indent)}\n`;
    });
    return lines.join('') + unused.map(({ chunk }) => commentsIn(chunk.above, indent)).join('');
  }

  private entry({ node: old, place }: Entry, chunk: Chunk, wanted: Node): string {
    const { text } = this;
    if (this.canKeep(old, wanted)) return text.slice(chunk.from, chunk.to);
    const below = this.lineEnd(place.to!) + 1;
    if (old.kind === 'map' && old.block && wanted.kind === 'map' && wanted.entries.size > 0) {
      return text.slice(chunk.from, below) + this.entries(old, wanted, below).slice(0, -1);
    }
    if (old.kind === 'list' && old.block && wanted.kind === 'list' && wanted.items.length > 0) {
      return text.slice(chunk.from, below) + this.items(old, wanted, below).slice(0, -1);
    }
    const indent = this.indentOf(chunk);
    const inside = old.kind === 'scalar' ? text.slice(place.to, old.place.from) : text.slice(place.to, old.place.to);
    const after = /#.*/.exec(text.slice(old.place.to, chunk.to))?.[0];
    const gap = / +$/.exec(text.slice(old.place.to, chunk.to).split('#')[0]!)?.[0] ?? ' ';
    const value = writeValue(wanted, indent).replace(/$/m, () => (after ? gap + after : ''));
    return `${commentsIn(inside, indent)}${text.slice(chunk.from, place.to)}:${value}`;
  }

  private canKeep(old: Node, wanted: Node): boolean {
    return !(this.cautious && old.aliased) && same(old, wanted);
  }

  private chunks(spans: (readonly [number, number])[], start: number): Chunk[] {
    return spans.map(([first, last]) => {
      const [from, to] = [this.lineStart(first), this.lineEnd(last)];
      const between = this.text.slice(start, from);
      start = to + 1;
      return { above: this.cautious ? between.replace(/^ *[^\s#].*\n/gm, '') : between, from, to };
    });
  }

  private indentOf({ from, to }: Chunk): string {
    return /^[ \u00a0]*/.exec(this.text.slice(from, to))![0].replace(/./g, ' ');
  }

  private lineStart(offset: number): number {
    return offset === 0 ? 0 : this.text.lastIndexOf('\n', offset - 1) + 1;
  }

  private lineEnd(offset: number): number {
    const end = this.text.indexOf('\n', offset);
    return end < 0 ? this.text.length : end;
  }
}

/** Each on a line of its own. */
const commentsIn = (text: string, indent: string): string =>
  [...text.matchAll(/'[^'\n]*'|"[^"\n]*"|(?<=^|\s)(#.*)/g)]
    .map(([, comment]) => (comment ? `${indent}${comment}\n` : ''))
    .join('');
