import { isAlias, isMap, isScalar, LineCounter, parseDocument, type ParsedNode, type YAMLMap } from 'yaml';
import { msg, sentences } from '../i18n/message.js';
import { isEmpty, mapping, type Entry, type Mapping, type Node } from './tree.js';
import { ConfigError, type ConfigPlace, type ConfigWarning } from './types.js';
import { explainYamlError, isAcceptedByBeets, QUOTE_IT, TOO_DEEP } from './yaml-errors.js';

const MAX_DEPTH = 100;
/** In characters and nodes, once every alias is written out. */
const MAX_EXPANDED_SIZE = 4 * 1024 * 1024;

export function parseYaml(text: string, file: string | undefined, warnings: ConfigWarning[]): Mapping {
  const lines = new LineCounter();
  // Text pasted from a web page often has no-break spaces around its keys.
  const source = text.replace(/^[ \u00a0]*([\w-]+:[ \u00a0]+)?/gm, (start) => start.replaceAll('\u00a0', ' '));
  const document = parseDocument(source, {
    schema: 'failsafe',
    uniqueKeys: false,
    prettyErrors: false,
    lineCounter: lines,
  });
  const placeOf = (from: number, to: number): ConfigPlace => ({ file, line: lines.linePos(from).line, from, to });

  const [error] = document.errors
    .filter((found) => !isAcceptedByBeets(found, source))
    .sort((a, b) => a.pos[0] - b.pos[0]);
  if (error) {
    const { reason, from, to } = explainYamlError(error, source);
    throw new ConfigError(reason, placeOf(from, to));
  }
  if (!document.contents) return mapping();
  const root = new TreeBuilder(source, placeOf, warnings).build(document.contents, 0);
  if (root.kind === 'map') return root;
  if (isEmpty(root)) return mapping();
  throw new ConfigError(
    msg('not-settings', 'A config is made of lines such as "directory: ~/Music", with a space after the colon.'),
    {
      ...root.place,
    },
  );
}

class TreeBuilder {
  private readonly anchors = new Map<string, { node: Node; size: number; height: number }>();
  private size = 0;
  private deepest = 0;

  constructor(
    private readonly text: string,
    private readonly placeOf: (from: number, to: number) => ConfigPlace,
    private readonly warnings: ConfigWarning[],
  ) {}

  build(parsed: ParsedNode, depth: number): Node {
    const [from, end] = parsed.range;
    const place = this.placeOf(from, this.trimmed(from, end));
    if (isAlias(parsed)) {
      const target = this.anchors.get(parsed.source);
      if (!target)
        throw new ConfigError(
          sentences(
            msg('unknown-anchor', 'No anchor &{name} comes before this alias.', { name: parsed.source }),
            QUOTE_IT,
          ),
          place,
        );
      this.grow(target.size, depth + target.height, place);
      return { ...target.node, place, aliased: true, ...(target.node.kind !== 'scalar' && { block: false }) };
    }
    if (parsed.tag?.startsWith('!') || parsed.tag?.includes('python')) {
      throw new ConfigError(
        sentences(
          msg('unknown-tag', 'YAML takes {tag} for a tag, and Chard knows none.', { tag: parsed.tag }),
          QUOTE_IT,
        ),
        place,
      );
    }
    const [sizeBefore, deepestBefore] = [this.size, this.deepest];
    this.deepest = depth;
    this.grow(isScalar(parsed) ? parsed.source.length + 1 : 1, depth, place);
    const node = this.convert(parsed, place, depth);
    if (parsed.anchor) {
      this.anchors.set(parsed.anchor, { node, size: this.size - sizeBefore, height: this.deepest - depth });
    }
    this.deepest = Math.max(this.deepest, deepestBefore);
    return node;
  }

  private convert(parsed: Exclude<ParsedNode, { resolve: unknown }>, place: ConfigPlace, depth: number): Node {
    if (isScalar(parsed)) {
      const plain = parsed.type === 'PLAIN' && !parsed.tag?.endsWith(':str');
      return { kind: 'scalar', text: parsed.source, plain, place };
    }
    if (isMap(parsed)) return this.convertMap(parsed, place, depth);
    const items = parsed.items.map((item) => this.build(item, depth + 1));
    const to = parsed.flow ? place.to : items.at(-1)?.place.to;
    return { kind: 'list', items, place: { ...place, to }, block: !parsed.flow, aliased: items.some(isAliased) };
  }

  private convertMap(parsed: YAMLMap.Parsed, place: ConfigPlace, depth: number): Mapping {
    const own = new Map<string, Entry>();
    const inherited: [string, Entry][] = [];
    let { to } = place;
    let aliased = false;
    for (const pair of parsed.items) {
      const key = this.build(pair.key, depth + 1);
      if (key.kind !== 'scalar')
        throw new ConfigError(msg('needs-quotes', "A key that starts with [ or '{' needs quotes."), key.place);
      const nothing: Node = { kind: 'scalar', text: '', plain: true, place: key.place };
      const node = pair.value ? this.build(pair.value, depth + 1) : nothing;
      if (!parsed.flow) to = node.place.to;
      aliased ||= isAliased(node);
      if (key.plain && key.text === '<<') {
        const sources = node.kind === 'list' ? node.items.toReversed() : [node];
        for (const source of sources)
          if (source.kind === 'map') source.entries.forEach((e, k) => inherited.push([k, e]));
        continue;
      }
      const earlier = own.get(key.text);
      if (earlier) {
        const reason = msg('set-twice', '{key} is set again on line {line}, so this one has no effect.', {
          key: key.text,
          line: String(key.place.line),
        });
        this.warnings.push({ ...earlier.place, ...reason });
        own.delete(key.text);
      }
      own.set(key.text, { node, place: key.place });
    }
    const block = !parsed.flow && inherited.length === 0;
    return { ...mapping([...inherited, ...own], { ...place, to }), block, aliased };
  }

  private grow(size: number, depth: number, place: ConfigPlace): void {
    this.size += size;
    this.deepest = Math.max(this.deepest, depth);
    if (depth > MAX_DEPTH) throw new ConfigError(TOO_DEEP, place);
    if (this.size > MAX_EXPANDED_SIZE) {
      throw new ConfigError(
        msg('config-too-large', 'With its aliases written out, this config would be over 4 MB. Use fewer aliases.'),
        place,
      );
    }
  }

  /** A block scalar's range takes in the blank lines after it. */
  private trimmed(from: number, to: number): number {
    return from + this.text.slice(from, to).trimEnd().length;
  }
}

const isAliased = (node: Node): boolean => node.aliased === true;
