import { ALBUM_LEVEL_FIELDS, type Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { Item } from '../library/types.js';
import { albumNameOf, belongTogether, GROUPING_FIELDS, groupIntoAlbums, type Tagged } from './grouping.js';
import { commonValues, inferredCredit } from './values.js';

export interface StoredTrack extends Tagged {
  readonly id: number;
}

const TAGGED_FIELDS = ALBUM_LEVEL_FIELDS.filter((field) => field !== 'added');

export const storedTrack = (item: Item): StoredTrack => ({ id: item.id, path: item.path, values: item.values() });

/** Keeps the library's albums in step with the tracks that a scan adds and changes. */
export class AlbumKeeper {
  private byName: Map<string, number[]> | undefined;
  /** The tracks of the albums made here, as their files have them: their rows may hold an inferred album artist. */
  private readonly made = new Map<number, StoredTrack[]>();

  constructor(private readonly library: LibraryCore) {}

  /** Gives each track the album that its tags and folder call for, and removes the albums that this empties. */
  place(tracks: readonly StoredTrack[]): void {
    const moving = new Set(tracks.map(({ id }) => id));
    const former = new Set(tracks.map(({ values }) => values.album_id).filter((id) => typeof id === 'number'));
    const { albums, singletons } = groupIntoAlbums(tracks);
    for (const { id, values } of singletons) if (values.album_id) this.edit('item', id, { album_id: null });
    const vacant = new Set([...former].filter((id) => this.tracksOf(id).every((track) => moving.has(track.id))));
    const placed = new Set<number>();
    for (const group of albums) {
      const joined = this.albumFor(group, moving, placed);
      const reused = group.map(({ values }) => Number(values.album_id)).find((id) => vacant.has(id) && !placed.has(id));
      placed.add(joined === undefined ? this.found(group, reused) : this.join(joined, group));
    }
    for (const id of vacant) {
      if (this.library.album(id)?.items().length === 0) this.library.apply(this.library.removing('album', id));
    }
  }

  /** After these fields changed on some of its tracks. */
  refresh(albumId: number, fields: readonly string[]): void {
    const tracks = this.library.album(albumId)?.items().map(storedTrack) ?? [];
    const blank = Object.fromEntries(fields.map((field) => [field, null]));
    if (tracks.length > 0) this.edit('album', albumId, { ...blank, ...commonValues(tracks, fields) });
  }

  private albumFor(group: StoredTrack[], moving: Set<number>, placed: Set<number>): number | undefined {
    // The latest first, as a disc's siblings were read just before it.
    return this.namesakes(group).findLast((id) => {
      const staying = placed.has(id) ? [] : this.tracksOf(id).filter((track) => !moving.has(track.id));
      return staying.length > 0 && belongTogether(staying, group);
    });
  }

  /** A row that all its tracks have left is used again, so that a renamed album keeps its library data. */
  private found(group: StoredTrack[], reused: number | undefined): number {
    const values = commonValues(group, TAGGED_FIELDS);
    const credit = values.albumartist ? {} : inferredCredit(group, this.library.config.va_name);
    let id = reused;
    if (id === undefined) {
      const change = this.library.adding('album', { ...values, ...credit });
      this.library.apply([change]);
      id = change.id;
    } else {
      this.edit('album', id, {
        ...Object.fromEntries(TAGGED_FIELDS.map((field) => [field, null])),
        ...values,
        ...credit,
      });
    }
    this.made.set(id, group.map(essentials));
    this.namesakes(group).push(id);
    this.enrol(id, group, { albumartist: values.albumartist ?? null, ...credit });
    return id;
  }

  private join(id: number, group: StoredTrack[]): number {
    const earlier = this.made.get(id);
    if (earlier) {
      earlier.push(...group.map(essentials));
      if (earlier.every(({ values }) => !values.albumartist)) {
        const credit = {
          comp: earlier.some(({ values }) => values.comp),
          ...inferredCredit(earlier, this.library.config.va_name),
        };
        this.edit('album', id, credit);
        this.enrol(id, earlier, credit);
        return id;
      }
    }
    const album = this.library.album(id);
    this.enrol(id, group, {
      albumartist: album?.stored('albumartist') ?? null,
      ...(album?.stored('comp') && { comp: true }),
    });
    return id;
  }

  /** `credit` goes to the tracks that name no album artist, as in beets, so that `comp` and queries find them. */
  private enrol(albumId: number, tracks: readonly StoredTrack[], credit: Values): void {
    const changes = tracks.map(({ id, values }) =>
      this.library.editing('item', id, { album_id: albumId, ...(values.albumartist ? {} : credit) }),
    );
    this.library.apply(changes.filter((change) => change !== undefined));
  }

  private tracksOf(albumId: number): StoredTrack[] {
    const known = this.made.get(albumId);
    if (known) return known;
    return (this.library.album(albumId)?.items() ?? []).map(storedTrack);
  }

  private namesakes([first]: readonly Tagged[]): number[] {
    this.byName ??= this.indexAlbums();
    const name = first ? albumNameOf(first) : '';
    const ids = this.byName.get(name) ?? [];
    this.byName.set(name, ids);
    return ids;
  }

  private indexAlbums(): Map<string, number[]> {
    const ids = this.library.queries.ids('album', '', { sort: [] });
    const names = this.library.column('album', 'album', ids, { stored: true });
    const byName = new Map<string, number[]>();
    ids.forEach((id, n) => {
      const name = albumNameOf({ path: '', values: { album: names[n] ?? '' } });
      byName.set(name, [...(byName.get(name) ?? []), id]);
    });
    return byName;
  }

  private edit(kind: 'item' | 'album', id: number, values: Values): void {
    const change = this.library.editing(kind, id, values);
    if (change) this.library.apply([change]);
  }
}

/** Without lyrics and the like, as a first scan holds on to every track. */
function essentials({ id, path, values }: StoredTrack): StoredTrack {
  return { id, path, values: Object.fromEntries(GROUPING_FIELDS.map((field) => [field, values[field] ?? null])) };
}
