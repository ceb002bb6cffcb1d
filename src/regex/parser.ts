import { msg } from '../i18n/message.js';
import { Scanner } from './scanner.js';
import { widthOf, type Category, type CharacterSet, type Node, type Place, type Tree, type Width } from './tree.js';

const MAX_DEPTH = 100;
const MAX_LENGTH = 64 * 1024;
const MAX_REPEAT = 2 ** 32 - 2;
const NEWLINE: [number, number] = [10, 10];
const ESCAPED_PLACES: Readonly<Record<string, Place>> = {
  A: 'start',
  Z: 'end',
  z: 'end',
  b: 'boundary',
  B: 'noBoundary',
};

/** Python's syntax, as of 3.14. */
export function parse(pattern: string, ignoreCase: boolean): Tree {
  return new Parser(pattern, ignoreCase ? 'i' : '').tree();
}

class Parser extends Scanner {
  private groupCount = 0;
  private depth = 0;
  private readonly groupNames = new Map<string, number>();
  private readonly closedGroups = new Map<number, Width>();
  private readonly conditions: [index: number, position: number][] = [];

  /** @param flags The letters of those in force. */
  constructor(
    pattern: string,
    private flags: string,
  ) {
    super(pattern, 'pattern');
  }

  tree(): Tree {
    if (this.text.length > MAX_LENGTH) this.fail(msg('too-long', 'it is over 64 KB long'), 0);
    const root = this.choice();
    if (!this.atEnd) this.fail(msg('stray-bracket', 'this ) closes nothing'), this.at);
    for (const [index, at] of this.conditions)
      if (index > this.groupCount) this.fail(msg('unknown-group', 'there is no group {index}', { index }), at);
    return { root, groupCount: this.groupCount, groupNames: this.groupNames };
  }

  private choice(): Node {
    const nodes = [this.sequence()];
    while (this.skip('|')) nodes.push(this.sequence());
    return nodes.length === 1 ? nodes[0]! : { type: 'choice', nodes };
  }

  private sequence(): Node {
    const nodes: Node[] = [];
    let canRepeat = false;
    while (!this.atEnd && !this.sees('|') && !this.sees(')')) {
      const start = this.at;
      if (this.flags.includes('x') && this.take(/[ \t-\r]+|#[^\n]*/y)) continue;
      if (this.take(/\(\?#(?:\\[^]|[^\\)])*\)/y)) continue;
      const counts = this.counts();
      if (counts) {
        if (!canRepeat)
          this.fail(msg('nothing-to-repeat', 'this {sign} has nothing to repeat', { sign: this.text[start]! }), start);
        nodes.push(this.repeated(nodes.pop()!, counts));
        canRepeat = false;
        continue;
      }
      const flags = this.take(/\(\?([aimsux]+)\)/y)?.[1];
      if (flags) {
        if (nodes.length > 0 || this.depth > 0 || this.text.slice(0, start).endsWith('|')) {
          this.fail(msg('late-flags', '(?{flags}) must stand at the start', { flags }), start);
        }
        this.setFlags(flags, '', start);
        continue;
      }
      const node = this.atom();
      nodes.push(node);
      canRepeat = node.type !== 'place';
    }
    return { type: 'sequence', nodes };
  }

  private counts(): Width | undefined {
    const start = this.at;
    const [sign, exact, from, to] = this.take(/[*+?]|\{(?:(\d+)|(\d*),(\d*))\}/y) ?? [];
    if (!sign) return undefined;
    if (sign.length === 1) return [Number(sign === '+'), sign === '?' ? 1 : Infinity];
    const [min, max] = [Number(exact ?? from), Number(exact ?? (to || Infinity))];
    if (min > MAX_REPEAT || (to && max > MAX_REPEAT)) this.fail(msg('large-count', 'the count is too large'), start);
    if (min > max) this.fail(msg('backward-count', '{sign} counts down', { sign }), start);
    return [min, max];
  }

  private repeated(body: Node, [min, max]: Width): Node {
    const greedy = !this.skip('?');
    const repeat: Node = { type: 'repeat', min, max, greedy, body };
    return greedy && this.skip('+') ? { type: 'atomic', body: repeat } : repeat;
  }

  private atom(): Node {
    const start = this.at;
    const character = this.character();
    const multiline = this.flags.includes('m');
    switch (character) {
      case '.':
        return this.set(this.flags.includes('s') ? [] : [NEWLINE], [], true);
      case '^':
        return this.place(multiline ? 'lineStart' : 'start');
      case '$':
        return this.place(multiline ? 'lineEnd' : 'endOrLastNewline');
      case '[':
        return this.bracketed(start);
      case '\\':
        return this.escape(start);
      case '(':
        return this.parenthesised(start);
      default:
        return this.literal(character.codePointAt(0)!);
    }
  }

  private escape(start: number): Node {
    const letter = this.take(/[AZzbBdDsSwW]/y)?.[0];
    if (letter)
      return letter in ESCAPED_PLACES ? this.place(ESCAPED_PLACES[letter]!) : this.set([], [letter as Category]);
    const group = this.take(/(?![0-7]{3})[1-9]\d?/y)?.[0];
    return group ? this.reference(Number(group), start) : this.literal(this.escaped(/0[0-7]{0,2}|[0-7]{3}/y));
  }

  private bracketed(start: number): Node {
    const set = this.set([], [], this.skip('^'));
    const member = (): number | Category => {
      if (this.atEnd) this.fail(msg('unclosed-set', 'this [ is never closed'), start);
      if (!this.skip('\\')) return this.character().codePointAt(0)!;
      return (this.take(/[dDsSwW]/y)?.[0] as Category | undefined) ?? this.escaped(/[0-7]{1,3}/y);
    };
    do {
      const from = this.at;
      const first = member();
      if (this.take(/-(?!\])/y)) {
        const last = member();
        if (typeof first === 'string' || typeof last === 'string' || last < first) {
          this.fail(
            msg('bad-range', '{range} is no range of characters', { range: this.text.slice(from, this.at) }),
            from,
          );
        }
        set.ranges.push([first, last]);
      } else if (typeof first === 'string') {
        if (!set.categories.includes(first)) set.categories.push(first);
      } else {
        set.ranges.push([first, first]);
      }
    } while (!this.skip(']'));
    return set;
  }

  private parenthesised(start: number): Node {
    if (++this.depth > MAX_DEPTH)
      this.fail(msg('too-deep', 'it nests more than {most} deep', { most: MAX_DEPTH }), start);
    const outerFlags = this.flags;
    const node = this.skip('?') ? this.extension(start) : this.group();
    if (!this.skip(')')) this.fail(msg('unclosed-group', 'this ( is never closed'), start);
    this.flags = outerFlags;
    this.depth--;
    return node;
  }

  private group(): Node {
    const index = ++this.groupCount;
    const body = this.choice();
    this.closedGroups.set(index, widthOf(body));
    return { type: 'group', index, body };
  }

  /** What follows `(?`. */
  private extension(start: number): Node {
    if (this.skip('P<')) {
      const name = this.name(start);
      if (this.groupNames.has(name)) this.fail(msg('same-name', 'two groups are named {name}', { name }), start);
      if (!this.skip('>')) this.fail(msg('unclosed-name', "a group's name must end with >"), start);
      this.groupNames.set(name, this.groupCount + 1);
      return this.group();
    }
    if (this.skip('P=')) return this.reference(this.namedGroup(start), start);
    if (this.skip('>')) return { type: 'atomic', body: this.choice() };
    if (this.skip('(')) return this.condition(start);
    const [, behind, sign] = this.take(/(<?)([=!])/y) ?? [];
    if (sign) {
      const body = this.choice();
      const [least, most] = widthOf(body);
      if (behind && least !== most)
        this.fail(msg('variable-look-behind', 'a look-behind must have one fixed length'), start);
      return { type: 'look', negated: sign === '!', behind: behind ? least : undefined, body };
    }
    const [, on, off = ''] = this.take(/([aimsux]*)(?:-([imsx]+))?:/y) ?? [];
    if (on === undefined) {
      const text = this.text.slice(start, this.at + 1);
      this.fail(
        this.sees('<')
          ? msg('bad-group', '{text} starts no kind of group; a named group is written (?P<name>...)', { text })
          : msg('bad-group', '{text} starts no kind of group', { text }),
        start,
      );
    }
    this.setFlags(on, off, start);
    return this.choice();
  }

  private condition(start: number): Node {
    const index = Number(this.take(/0*[1-9]\d*/y)?.[0] ?? this.namedGroup(start));
    if (!this.skip(')')) this.fail(msg('unclosed-condition', 'a condition must end with )'), start);
    this.conditions.push([index, start]);
    const yes = this.sequence();
    const no: Node = this.skip('|') ? this.sequence() : { type: 'sequence', nodes: [] };
    if (this.sees('|')) this.fail(msg('extra-branch', 'a condition takes at most two branches'), this.at);
    return { type: 'condition', index, nodes: [yes, no] };
  }

  private setFlags(on: string, off: string, start: number): void {
    const clash = [...off].some((flag) => on.includes(flag)) || (on.includes('a') && on.includes('u'));
    if (clash) this.fail(msg('clashing-flags', 'these flags contradict each other'), start);
    const dropped = on.includes('u') ? `${off}a` : off;
    this.flags = [...new Set(this.flags + on)].filter((flag) => !dropped.includes(flag)).join('');
  }

  private name(start: number): string {
    return (
      this.take(/[\p{XID_Start}_]\p{XID_Continue}*/uy)?.[0] ??
      this.fail(msg('missing-name', "a group's name is missing"), start)
    );
  }

  private namedGroup(start: number): number {
    const name = this.name(start);
    return (
      this.groupNames.get(name) ??
      this.fail(msg('unknown-group', 'no group before this is named {name}', { name }), start)
    );
  }

  private reference(index: number, start: number): Node {
    const width =
      this.closedGroups.get(index) ??
      this.fail(msg('open-group', 'no group {index} is closed before this', { index }), start);
    return { type: 'reference', index, width, ignoreCase: this.flags.includes('i') };
  }

  private place(place: Place): Node {
    return { type: 'place', place, ascii: this.flags.includes('a') };
  }

  private literal(code: number): Node {
    return this.set([[code, code]], []);
  }

  private set(ranges: [number, number][], categories: Category[], negated = false): CharacterSet {
    const { flags } = this;
    return { type: 'set', negated, ranges, categories, ignoreCase: flags.includes('i'), ascii: flags.includes('a') };
  }
}
