import type { LibraryCore } from '../../../library/library-core.js';
import type { Proposal } from '../../../operations/tidy/views.js';
import { parseQueryWords } from '../../../syntax/query.js';
import { scanWords } from '../../../syntax/shell-words.js';

const PATHS_A_TURN = 5000;

const folded = (text: string): string => text.normalize().toLowerCase();

/** The words of a search that is nothing but words. */
function plainWords(query: string): string[] {
  const words = parseQueryWords(scanWords(query)).map((part) =>
    part.type === 'term' && !part.field && !part.negation && !part.prefix ? folded(part.value.text) : '',
  );
  return words.includes('') ? [] : words;
}

/** A track with no tags, or garbled ones, matches no word. So words are also looked for in what its rows show. */
export class ShownWords {
  private readonly ids: number[] = [];
  private readonly texts: string[] = [];

  /** A track's proposals come one after another. */
  add(proposals: readonly Proposal[]): void {
    for (let n = 0; n < proposals.length;) {
      const { items, path } = proposals[n]!;
      const parts = [path];
      for (; proposals[n]?.path === path; n++) {
        const { field, after } = proposals[n]!;
        if (field !== undefined && typeof after === 'string') parts.push(after);
      }
      this.ids.push(items[0]!);
      this.texts.push(folded(parts.join('\n')));
    }
  }

  /** After the proposals. A track that has none may still need a pattern, or have rejections to bring back. */
  async addOtherPaths(library: LibraryCore, checkpoint: () => Promise<void>): Promise<void> {
    const known = new Set(this.ids);
    const others = library.queries.ids('item', '', { sort: [] }).filter((id) => !known.has(id));
    for (let from = 0; from < others.length; from += PATHS_A_TURN) {
      await checkpoint();
      const ids = others.subarray(from, from + PATHS_A_TURN);
      library.column('item', 'path', ids, { stored: true }).forEach((path, n) => {
        this.ids.push(ids[n]!);
        this.texts.push(folded(String(path ?? '')));
      });
    }
  }

  tracksWith(query: string): number[] {
    const words = plainWords(query);
    const hasAll = (text: string): boolean => words.every((word) => text.includes(word));
    return words.length > 0 ? this.ids.filter((_, n) => hasAll(this.texts[n]!)) : [];
  }
}
