import type { FieldValue } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import { foldName, GROUPING_FIELDS, type StoredTrack } from './grouping.js';

/** Albums by name, with as much of their tracks as grouping needs. Both are read when first asked for. */
export class AlbumIndex {
  private byName: Map<string, Set<number>> | undefined;
  private readonly names = new Map<number, string>();
  private readonly outlines = new Map<number, StoredTrack[]>();

  constructor(private readonly library: LibraryCore) {}

  /** The latest first, as a disc's siblings were read just before it. */
  named(name: FieldValue | undefined): number[] {
    return [...(this.loaded().get(foldName(name)) ?? [])].reverse();
  }

  setName(id: number, name: FieldValue | undefined): void {
    const [byName, key] = [this.loaded(), foldName(name)];
    byName.get(this.names.get(id) ?? '')?.delete(id);
    byName.set(key, (byName.get(key) ?? new Set()).add(id));
    this.names.set(id, key);
  }

  outline(id: number, read: () => readonly StoredTrack[]): StoredTrack[] {
    const tracks = this.outlines.get(id) ?? read().map(essentials);
    this.outlines.set(id, tracks);
    return tracks;
  }

  /** After a change to its tracks. */
  forgetOutline(id: number): void {
    this.outlines.delete(id);
  }

  private loaded(): Map<string, Set<number>> {
    if (this.byName) return this.byName;
    this.byName = new Map();
    const ids = this.library.queries.ids('album', '', { sort: [] });
    this.library.column('album', 'album', ids, { stored: true }).forEach((name, n) => this.setName(ids[n]!, name));
    return this.byName;
  }
}

/** Without lyrics and the like, as a first scan holds on to every track. */
function essentials({ id, path, values }: StoredTrack): StoredTrack {
  return { id, path, values: Object.fromEntries(GROUPING_FIELDS.map((field) => [field, values[field] ?? null])) };
}
