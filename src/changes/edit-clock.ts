import type { LibraryCore } from '../library/library-core.js';
import { sameValue } from '../library/values.js';

/** Knows the revision at which each row, and each field of a track, was last edited, while the library is open. */
export class EditClock {
  private readonly rows = { item: new Map<number, number>(), album: new Map<number, number>() };
  /** By field, then track. */
  private readonly fields = new Map<string, Map<number, number>>();
  /** The track that last took each path, and when. */
  private readonly paths = new Map<string, { id: number; revision: number }>();

  constructor(private readonly library: LibraryCore) {
    library.onChange((changes) => {
      const { revision } = library;
      for (const { kind, id, before, after } of changes) {
        if (before) this.rows[kind].set(id, revision);
        if (kind === 'item' && typeof after?.path === 'string') this.paths.set(after.path, { id, revision });
        if (kind !== 'item' || !before || !after) continue;
        for (const field in after) {
          if (sameValue(before[field], after[field])) continue;
          this.fields.set(field, (this.fields.get(field) ?? new Map<number, number>()).set(id, revision));
        }
      }
    });
  }

  /** Whether the track or its album has been. */
  editedSince(id: number, revision: number): boolean {
    if (this.library.revision === revision) return false;
    const album = Number(this.library.item(id)?.stored('album_id'));
    return Math.max(this.rows.item.get(id) ?? 0, this.rows.album.get(album) ?? 0) > revision;
  }

  /** The track that has come to have this path since, and still has it. */
  tookSince(path: string, revision = -1): number | undefined {
    const taken = this.paths.get(path);
    return taken && taken.revision > revision && this.library.item(taken.id)?.path === path ? taken.id : undefined;
  }

  fieldsEditedSince(id: number, revision: number): string[] {
    if ((this.rows.item.get(id) ?? 0) <= revision) return [];
    return [...this.fields].flatMap(([field, tracks]) => ((tracks.get(id) ?? 0) > revision ? [field] : []));
  }
}
