import { msg } from '../i18n/message.js';
import { Backtracker, splitsPair, type Attempt } from './backtracker.js';
import { nativeForm, type NativeForm } from './native.js';
import { parse } from './parser.js';
import { assemble, type Program } from './program.js';
import { parseReplacement, type Replacement } from './replacement.js';
import { excerpt } from './scanner.js';
import { requiredText, widthOf, type Tree } from './tree.js';
import { RegexError, type Match, type Regex, type RegexOptions } from './types.js';
import { Watchdog } from './watchdog.js';

const MAX_STACK = 4_000_000;
const KEPT_PATTERNS = 256;

const compiled = new Map<string, Regex>();

/** Throws a RegexError for a pattern that Python would refuse. */
export function compileRegex(pattern: string, { ignoreCase = false }: RegexOptions = {}): Regex {
  const key = (ignoreCase ? 'i' : ' ') + pattern;
  let regex = compiled.get(key);
  if (!regex) {
    regex = new PythonRegex(pattern, parse(pattern, ignoreCase));
    if (compiled.size >= KEPT_PATTERNS) compiled.clear();
    compiled.set(key, regex);
  }
  return regex;
}

/** As `re.escape`. */
export function escapeRegex(text: string): string {
  return text.replace(/[()[\]{}?*+\-|^$\\.&~# \t-\r]/g, '\\$&');
}

type Finder = (attempt: Attempt) => Match | undefined;

class PythonRegex implements Regex {
  readonly requiredText: string;
  private readonly native: NativeForm | undefined;
  private readonly safeLength: number;
  private readonly mayBeEmpty: boolean;
  private readonly expressions: Partial<Record<'search' | 'match' | 'whole', RegExp>> = {};
  private program: Program | undefined;
  private lastReplacement: [string, Replacement] | undefined;
  private readonly watchdog = new Watchdog();

  constructor(
    readonly pattern: string,
    private readonly tree: Tree,
  ) {
    this.requiredText = requiredText(tree.root);
    this.native = nativeForm(tree.root);
    this.safeLength = this.native?.safeLength ?? -1;
    this.mayBeEmpty = widthOf(tree.root)[0] === 0;
  }

  test(text: string): boolean {
    if (text.length > this.safeLength) return this.search(text) !== undefined;
    const expression = this.expression('search');
    expression.lastIndex = 0;
    if (!expression.test(text)) return false;
    return !this.mayBeEmpty || !splitsPair(text, expression.lastIndex) || this.search(text) !== undefined;
  }

  search(text: string): Match | undefined {
    return this.finder(text)({ from: 0 });
  }

  match(text: string): Match | undefined {
    return this.finder(text)({ from: 0, anchored: true });
  }

  fullMatch(text: string): Match | undefined {
    return this.finder(text)({ from: 0, anchored: true, whole: true });
  }

  sub(replacement: string | ((match: Match) => string), text: string, count = 0): string {
    const pieces = typeof replacement === 'string' ? this.replacement(replacement) : [];
    if (text.length <= this.safeLength && !this.test(text)) return text;
    const find = this.finder(text);
    let [result, from, mustAdvance] = ['', 0, false];
    for (let done = 0; count === 0 || done < count; done++) {
      const match = find({ from, mustAdvance });
      if (!match) break;
      result += text.slice(from, match.start);
      if (typeof replacement !== 'string') result += replacement(match);
      for (const piece of pieces) result += typeof piece === 'string' ? piece : (match.groups[piece] ?? '');
      [from, mustAdvance] = [match.end, match.start === match.end];
    }
    return result + text.slice(from);
  }

  checkReplacement(replacement: string): void {
    this.replacement(replacement);
  }

  private replacement(text: string): Replacement {
    if (this.lastReplacement?.[0] !== text) this.lastReplacement = [text, parseReplacement(text, this.tree)];
    return this.lastReplacement[1];
  }

  private expression(use: 'search' | 'match' | 'whole'): RegExp {
    const { source, flags } = this.native!;
    return (this.expressions[use] ??= new RegExp(
      use === 'whole' ? `(?:${source})$` : source,
      flags + (use === 'search' ? 'g' : 'y'),
    ));
  }

  private finder(text: string): Finder {
    let backtracker: Backtracker | undefined;
    return (attempt) => {
      if (text.length <= this.safeLength && !attempt.mustAdvance) {
        const expression = this.expression(attempt.whole ? 'whole' : attempt.anchored ? 'match' : 'search');
        expression.lastIndex = attempt.from;
        const found = expression.exec(text);
        if (!found) return undefined;
        // V8 can find an empty match between the halves of a character.
        if (!splitsPair(text, found.index)) return this.matchOf(found.index, [...found]);
      }
      backtracker ??= this.backtracker(text);
      const places = backtracker.find(attempt);
      if (!places) return undefined;
      const groups = Array.from({ length: this.tree.groupCount + 1 }, (_, n) =>
        places[2 * n]! < 0 ? undefined : text.slice(places[2 * n], places[2 * n + 1]),
      );
      return this.matchOf(places[0]!, groups);
    };
  }

  private matchOf(start: number, groups: (string | undefined)[]): Match {
    const named = Object.fromEntries(Array.from(this.tree.groupNames, ([name, index]) => [name, groups[index]]));
    return { start, end: start + groups[0]!.length, groups, named };
  }

  /** It checks the clock only after many thousand steps, so a quick match is never refused. */
  private backtracker(text: string): Backtracker {
    const program = (this.program ??= assemble(this.tree));
    const start = performance.now();
    return new Backtracker(program, text, (stackSize) => {
      if (!this.watchdog.isOverdue(start) && stackSize < MAX_STACK) return;
      throw new RegexError(
        msg(
          'regex-too-slow',
          'The regular expression {pattern} was stopped because it ran too long. A repeat inside a repeat, such as (a+)+, is the usual cause.',
          { pattern: excerpt(this.pattern) },
        ),
      );
    });
  }
}
