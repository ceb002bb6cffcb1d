import type { Values } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Records } from '../../library/types.js';
import type { ReadTrack } from './read-tracks.js';

const versionOf = ({ filesize, mtime }: Values): string => `${filesize} ${mtime}`;

/** Files whose tracks were removed from the library. Scans leave them out for as long as they stay as they are. */
export class Dismissed {
  private readonly versions: Records<string>;

  constructor(private readonly library: LibraryCore) {
    this.versions = library.records('dismissed');
  }

  /** Notes every removal from now on. The next scan forgets those whose files have gone too. */
  watch(): void {
    this.library.onChange((changes) => {
      const removed = changes.flatMap(({ kind, before, after }) =>
        kind === 'item' && before && !after ? [before] : [],
      );
      if (removed.length === 0) return;
      this.library.transaction(() =>
        removed.forEach((values) => this.versions.set(String(values.path), versionOf(values))),
      );
    });
  }

  /** A test for the length of one scan. */
  matcher(): (file: ReadTrack) => boolean {
    const versions = new Map(this.versions.entries());
    return ({ path, values }) => versions.has(path) && versions.get(path) === versionOf(values);
  }

  keepOnly(paths: readonly string[]): void {
    const kept = new Set(paths);
    for (const path of this.versions.keys()) if (!kept.has(path)) this.versions.delete(path);
  }
}
