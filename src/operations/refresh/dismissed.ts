import { hasChanged } from '../../library/file-state.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Records } from '../../library/types.js';
import type { FileVersion } from '../../platform/file-system.js';
import { isAbsolute } from '../../util/path.js';

/** Files whose tracks were removed from the library. Scans leave them out for as long as they stay as they are. */
export class Dismissed {
  /** By path, the size and time that the row had. */
  private readonly versions: Records<string>;

  constructor(private readonly library: LibraryCore) {
    this.versions = library.records('dismissed');
  }

  /** Notes every removal from now on, an undone import's too. The next scan forgets those whose files have gone. */
  watch(): void {
    this.library.onChange((changes) => {
      const removed = changes.flatMap(({ kind, before, after }) =>
        kind === 'item' && before?.path && !after && !isAbsolute(String(before.path)) ? [before] : [],
      );
      if (removed.length === 0) return;
      this.library.transaction(() => {
        for (const { path, filesize, mtime } of removed)
          this.versions.set(String(path), `${filesize ?? 0} ${mtime ?? 0}`);
      });
    });
  }

  paths(): string[] {
    return this.versions.keys();
  }

  /** A test against the removals until now. */
  matcher(): (file: { path: string; version: FileVersion }) => boolean {
    const versions = new Map(this.versions.entries());
    return ({ path, version }) => {
      const [size, mtime] = versions.get(path)?.split(' ').map(Number) ?? [];
      return size !== undefined && !hasChanged({ size: size || 0, mtime: mtime || 0 }, version);
    };
  }

  /** Lets scans add these files again. By default, all. */
  forget(paths: Iterable<string> = this.paths()): void {
    this.library.transaction(() => {
      for (const path of paths) this.versions.delete(path);
    });
  }
}
