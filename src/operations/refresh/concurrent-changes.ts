import type { ModelKind, Values } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { RowChange } from '../../library/types.js';
import { sameValue } from '../../library/values.js';
import { foldPath } from '../../util/path.js';

const FILE_FIELDS = ['path', 'mtime', 'filesize'];
/** A scan keeps these true whoever set them last. */
const BOOKKEEPING = new Set([...FILE_FIELDS, 'album_id']);

/** What others have done to rows since a scan began. */
export class ConcurrentChanges {
  /** Grows with each of their commits. */
  count = 0;
  /** The paths of the tracks that they removed. */
  readonly removed = new Set<string>();
  readonly stop: () => void;
  private isOwn = false;
  private refiled = new Set<number>();
  /** By folded path, the tracks that they added or moved there. */
  private readonly arrivals = new Map<string, number[]>();
  /** What each field that they edited held at first. */
  private readonly originals: Record<ModelKind, Map<number, Values>> = { item: new Map(), album: new Map() };

  constructor(private readonly library: LibraryCore) {
    this.stop = library.onChange((changes) => {
      if (this.isOwn) return;
      this.count++;
      for (const change of changes) this.note(change);
    });
  }

  /** A transaction of the scan's own. */
  own(work: () => void): void {
    this.isOwn = true;
    try {
      this.library.transaction(work);
    } finally {
      this.isOwn = false;
    }
  }

  /** The tracks that were added, removed, moved or written since the last call. */
  takeRefiled(): number[] {
    const ids = [...this.refiled];
    this.refiled = new Set();
    return ids;
  }

  isRefiled(id: number): boolean {
    return this.refiled.has(id);
  }

  /** Whether they have put a track there. In any spelling, since a disk that ignores case answers to the old one too. */
  hasTaken(path: string): boolean {
    if (this.arrivals.size === 0) return false;
    const key = foldPath(path);
    return this.arrivals.get(key)?.some((id) => foldPath(this.library.item(id)?.path ?? '') === key) ?? false;
  }

  /** The change without the fields that they edited, and have not set back. Their edit is newer than the file. */
  sparingEdits(change: RowChange): RowChange {
    const { kind, id, before, after } = change;
    const original = this.originals[kind].get(id);
    if (!original || !before || !after) return change;
    const model = kind === 'item' ? this.library.item(id) : this.library.album(id);
    const isFree = ([field]: [string, unknown]): boolean =>
      !(field in original) || BOOKKEEPING.has(field) || sameValue(model?.stored(field), original[field]);
    const spare = (values: Values): Values => Object.fromEntries(Object.entries(values).filter(isFree));
    return { kind, id, before: spare(before), after: spare(after) };
  }

  private note({ kind, id, before, after }: RowChange): void {
    if (before && after) this.originals[kind].set(id, { ...before, ...this.originals[kind].get(id) });
    if (kind !== 'item') return;
    if (!before || !after || FILE_FIELDS.some((field) => field in after)) this.refiled.add(id);
    if (!after) this.removed.add(String(before?.path));
    else if (after.path) {
      const key = foldPath(String(after.path));
      this.arrivals.set(key, [...(this.arrivals.get(key) ?? []), id]);
    }
  }
}
