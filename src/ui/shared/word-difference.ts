export interface Span {
  text: string;
  changed: boolean;
}

/** Past this many pairs of words, as in lyrics, the whole text is marked. */
const MOST_PAIRS = 250_000;

const wordsOf = (text: string): string[] => text.match(/[\p{L}\p{N}\p{M}]+|./gsu) ?? [];

/** Both texts in spans, with the words outside their longest common subsequence marked as changed. */
export function wordDifference(before: string, after: string): { before: Span[]; after: Span[] } {
  const [old, fresh] = [wordsOf(before), wordsOf(after)];
  const kept = { old: new Set<number>(), fresh: new Set<number>() };
  if (old.length * fresh.length <= MOST_PAIRS) {
    const width = fresh.length + 1;
    const common = new Uint32Array((old.length + 1) * width);
    const at = (i: number, j: number): number => common[i * width + j] ?? 0;
    for (let i = old.length - 1; i >= 0; i--) {
      for (let j = fresh.length - 1; j >= 0; j--) {
        // Weighing by length lets one shared word win over several shared spaces.
        const matched = old[i] === fresh[j] ? at(i + 1, j + 1) + (old[i]?.length ?? 0) : 0;
        common[i * width + j] = Math.max(matched, at(i + 1, j), at(i, j + 1));
      }
    }
    for (let i = 0, j = 0; i < old.length && j < fresh.length;) {
      if (old[i] === fresh[j]) {
        kept.old.add(i++);
        kept.fresh.add(j++);
      } else if (at(i + 1, j) >= at(i, j + 1)) i++;
      else j++;
    }
  }
  return { before: spansOf(old, kept.old), after: spansOf(fresh, kept.fresh) };
}

function spansOf(words: string[], kept: Set<number>): Span[] {
  const spans: Span[] = [];
  words.forEach((text, index) => {
    const strandedSpace = text === ' ' && !kept.has(index - 1) && !kept.has(index + 1);
    const changed = !kept.has(index) || strandedSpace;
    const last = spans.at(-1);
    if (last?.changed === changed) last.text += text;
    else spans.push({ text, changed });
  });
  return spans;
}
