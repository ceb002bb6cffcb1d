import { groupBy } from '../util/group-by.js';
import { ALBUM_LEVEL_FIELDS, type FieldValue, type Values } from '../library/fields.js';
import type { LibraryCore } from '../library/library-core.js';
import type { Item, RowChange } from '../library/types.js';
import { sameValue } from '../library/values.js';
import { dirname } from '../util/path.js';
import { commonValues, inferredCredit } from './values.js';
import { albumFolder } from './disc-folders.js';

type ById = ReadonlyMap<number, Values>;

/** What edits of tracks mean for their albums. */
export interface Regrouping {
  /** The values that an album takes over, because all its tracks now have them. */
  followed: Map<number, Values>;
  /** Tracks that go to the album with this id, to a new one with these values, or to none. */
  transfers: { tracks: Item[]; to: number | Values | null; name: string }[];
}

const keyOf = (...names: (FieldValue | undefined)[]): string =>
  JSON.stringify(
    names.map((name) =>
      String(name ?? '')
        .normalize()
        .toLowerCase(),
    ),
  );
const folderOf = (track: Item | undefined): string => albumFolder(dirname(track?.path ?? ''));

/**
 * Paths and album pages go by the album's own row, so it has to keep up with its tracks. An album follows a field that
 * all its tracks are given. Tracks that are given another album's name leave for it, and two albums in one folder that
 * come to share a name and an artist become one.
 */
export function regroup(library: LibraryCore, wishes: ById): Regrouping {
  const valueOf = (track: Item, field: string): FieldValue | undefined => {
    const wished = wishes.get(track.id);
    return wished && field in wished ? wished[field] : track.stored(field);
  };
  const isRenamed = ({ id }: Item): boolean =>
    ['album', 'albumartist'].some((field) => field in (wishes.get(id) ?? {}));
  const touched = [...wishes].filter(([, values]) => ALBUM_LEVEL_FIELDS.some((field) => field in values));
  const followed = new Map<number, Values>();
  const renamedWhole = new Map<number, Item[]>();
  const loose: Item[] = [];

  for (const [albumId, edited] of groupBy(
    touched.map(([id]) => library.item(id)!),
    (track) => Number(track.stored('album_id')),
  )) {
    const all = library.album(albumId)?.items() ?? [];
    const agree = (field: string): boolean =>
      all.length > 0 && all.every((track) => sameValue(valueOf(track, field), valueOf(all[0]!, field)));
    const fields = ALBUM_LEVEL_FIELDS.filter((field) => edited.some(({ id }) => field in wishes.get(id)!));
    const staysWhole =
      ['album', 'albumartist'].every((field) => !fields.includes(field) || agree(field)) &&
      Boolean(all[0] && valueOf(all[0], 'album'));
    if (!staysWhole) for (const track of edited.filter(isRenamed)) loose.push(track);
    else if (edited.some(isRenamed)) renamedWhole.set(albumId, all);
    if (all.length > 0 && (staysWhole || !edited.some(isRenamed))) {
      followed.set(
        albumId,
        Object.fromEntries(fields.filter(agree).map((field) => [field, valueOf(all[0]!, field) ?? null])),
      );
    }
  }
  const transfers: Regrouping['transfers'] = [];
  if (loose.length === 0 && renamedWhole.size === 0) return { followed, transfers };

  const ids = [...library.ids('album')];
  const [names, artists] = ['album', 'albumartist'].map((field) =>
    library
      .column('album', field, ids, { stored: true })
      .map((stored, row) => followed.get(ids[row]!)?.[field] ?? stored),
  ) as [FieldValue[], FieldValue[]];
  const rowsByKey = groupBy(ids.keys(), (row) => keyOf(names[row], artists[row]));
  const rowOf = new Map(ids.map((id, row) => [id, row]));
  const merged = new Set<number>();
  const namesakes = (name: FieldValue | undefined, artist: FieldValue | undefined): number[] =>
    (rowsByKey.get(keyOf(name, artist)) ?? []).map((row) => ids[row]!).filter((id) => !merged.has(id));
  const isBeside = (track: Item) => (id: number) => folderOf(library.album(id)?.items()[0]) === folderOf(track);

  for (const [id, tracks] of renamedWhole) {
    const row = rowOf.get(id)!;
    const to = namesakes(names[row], artists[row])
      .filter((other) => other !== id)
      .find(isBeside(tracks[0]!));
    if (to === undefined) continue;
    merged.add(id);
    followed.delete(id);
    for (const earlier of transfers) if (earlier.to === id) earlier.to = to;
    transfers.push({ tracks, to, name: String(names[row]) });
  }
  for (const tracks of groupBy(loose, (track) =>
    keyOf(valueOf(track, 'album'), valueOf(track, 'albumartist')),
  ).values()) {
    const tagged = tracks.map((track) => ({
      path: track.path,
      values: { ...track.values(), ...wishes.get(track.id) },
    }));
    const values = { ...commonValues(tagged), ...inferredCredit(tagged, library.config.va_name) };
    const name = String(values.album ?? '');
    const candidates = namesakes(name, values.albumartist);
    const existing = candidates.length === 1 ? candidates[0] : candidates.find(isBeside(tracks[0]!));
    const to = name ? (existing ?? values) : null;
    const leaving = tracks.filter((track) => (track.stored('album_id') || null) !== to);
    if (leaving.length > 0) transfers.push({ tracks: leaving, to, name });
  }
  return { followed, transfers };
}

/** Albums that come, change and go, with the edits of their tracks. */
export function rowChanges(library: LibraryCore, tracks: ById, albums: ById): RowChange[] {
  const { followed, transfers } = regroup(library, tracks);
  const added: RowChange[] = [];
  const homes = new Map<number, number | null>();
  for (const { tracks: leaving, to } of transfers) {
    const isNew = typeof to === 'object' && to !== null;
    if (isNew) added.push(library.adding('album', to));
    for (const { id } of leaving) homes.set(id, isNew ? added.at(-1)!.id : to);
  }
  const joined = new Set(homes.values());
  const emptied = library.removingItems(homes.keys()).filter(({ kind, id }) => kind === 'album' && !joined.has(id));
  const albumEdits = [...new Set([...followed.keys(), ...albums.keys()])]
    .filter((id) => !emptied.some((removal) => removal.id === id))
    .map((id) => library.editing('album', id, { ...followed.get(id), ...albums.get(id) }));
  const trackEdits = [...new Set([...tracks.keys(), ...homes.keys()])].map((id) =>
    library.editing('item', id, { ...tracks.get(id), ...(homes.has(id) && { album_id: homes.get(id) }) }),
  );
  return [...added, ...albumEdits, ...trackEdits, ...emptied].filter((change) => change !== undefined);
}
