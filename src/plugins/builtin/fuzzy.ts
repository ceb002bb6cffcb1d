import { ChardError, msg } from '../api/index.js';
import type { PluginContext, PluginManifest } from '../api/index.js';

export const manifest: PluginManifest = {
  name: 'fuzzy',
  version: '1.0.0',
  authors: ['Chard'],
  description: 'Finds words that are spelt nearly alike: ~vareoldur finds Varðeldur.',
  category: 'queries',
};

type Characters = readonly string[];

/** How many characters the two share when order is ignored. It bounds `matchedInOrder`, and costs far less. */
function matchedInAnyOrder(counts: ReadonlyMap<string, number>, value: Characters): number {
  const left = new Map(counts);
  let matched = 0;
  for (const character of value) {
    const count = left.get(character);
    if (!count) continue;
    left.set(character, count - 1);
    matched++;
  }
  return matched;
}

/** Ratcliff and Obershelp's count: the longest common run, then the same on either side of it. */
function matchedInOrder(pattern: Characters, value: Characters): number {
  let matched = 0;
  const pending: [Characters, Characters][] = [[pattern, value]];
  for (const [a, b] of pending) {
    let [longest, endInA, endInB] = [0, 0, 0];
    let above = new Uint32Array(b.length + 1);
    let runs = new Uint32Array(b.length + 1);
    for (let i = 1; i <= a.length; i++, [above, runs] = [runs, above]) {
      for (let j = 1; j <= b.length; j++) {
        const run = (runs[j] = a[i - 1] === b[j - 1] ? above[j - 1]! + 1 : 0);
        if (run > longest) [longest, endInA, endInB] = [run, i, j];
      }
    }
    if (longest === 0) continue;
    matched += longest;
    pending.push([a.slice(0, endInA - longest), b.slice(0, endInB - longest)], [a.slice(endInA), b.slice(endInB)]);
  }
  return matched;
}

const MAX_PATTERN_LENGTH = 200;

export function setup(context: PluginContext): void {
  const { prefix, threshold } = context.options({ prefix: '~', threshold: 0.7 });
  if (!(threshold >= 0 && threshold <= 1))
    throw new ChardError(msg('bad-threshold', 'threshold must be from 0 to 1, not {threshold}.', { threshold }));

  context.add.queryPrefix(prefix, (typed) => {
    const pattern = [...typed.normalize('NFC')];
    if (pattern.length > MAX_PATTERN_LENGTH) {
      throw new ChardError(
        msg('fuzzy-too-long', 'A fuzzy search takes at most {limit} characters.', { limit: MAX_PATTERN_LENGTH }),
      );
    }
    const ignoresCase = typed === typed.toLowerCase();
    const counts = new Map<string, number>();
    for (const character of pattern) counts.set(character, (counts.get(character) ?? 0) + 1);
    return (text) => {
      const value = [...(ignoresCase ? text.toLowerCase() : text).normalize('NFC')];
      // A longer value is held only to the pattern's own length, so that a part of it can match.
      const needed = (threshold * (pattern.length + Math.min(pattern.length, value.length))) / 2 - 1e-9;
      return matchedInAnyOrder(counts, value) >= needed && matchedInOrder(pattern, value) >= needed;
    };
  });
}
