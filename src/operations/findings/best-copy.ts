import { FIXED_FIELDS, type FieldValue, type ModelKind } from '../../library/fields.js';
import type { LibraryCore } from '../../library/library-core.js';
import type { Item, RowChange } from '../../library/types.js';

/** What describes one file, not the music in it. */
const OF_THE_FILE = /^(album_id|bitrate_mode|encoder.*|r128_.*|rg_.*)$/;

export const isBlank = (value: FieldValue | undefined): boolean =>
  value === undefined || value === null || value === '' || (Array.isArray(value) && value.length === 0);

/** Highest in `fields` first. With none, the track with most fields or the album with most tracks. */
export function bestFirst(library: LibraryCore, kind: ModelKind, ids: number[], fields: readonly string[]): number[] {
  function rankOf(id: number): NonNullable<FieldValue>[] {
    const model = library[kind](id);
    if (fields.length > 0) return fields.map((field) => model?.get(field) ?? '');
    if (model?.kind === 'album') return [model.items().length];
    return [Object.values(model?.values() ?? {}).filter((value) => !isBlank(value)).length];
  }
  return ids
    .map((id) => ({ id, rank: rankOf(id) }))
    .sort((a, b) => {
      const orders = a.rank.map((value, n) => Number(value < b.rank[n]!) - Number(value > b.rank[n]!));
      return orders.find((order) => order !== 0) ?? 0;
    })
    .map(({ id }) => id);
}

function fillTrack(library: LibraryCore, keeper: number, others: number[]): (RowChange | undefined)[] {
  const own = library.item(keeper)?.values() ?? {};
  const values: Record<string, FieldValue> = {};
  for (const [field, value] of others.flatMap((id) => Object.entries(library.item(id)?.values() ?? {}))) {
    if (!OF_THE_FILE.test(field) && isBlank(own[field]) && !isBlank(value)) values[field] ??= value;
  }
  return [library.editing('item', keeper, values)];
}

function completeAlbum(library: LibraryCore, keeper: number, others: number[]): (RowChange | undefined)[] {
  const tracksOf = (id: number): Item[] => library.album(id)?.items() ?? [];
  const identity = (item: Item): string => String(item.get('mb_trackid') || item.format('$disc $track %lower{$title}'));
  const owned = new Set(tracksOf(keeper).map(identity));
  const wanted = others.flatMap(tracksOf).filter((item) => !owned.has(identity(item)) && owned.add(identity(item)));
  return wanted.map(({ id }) => library.editing('item', id, { album_id: keeper }));
}

/** Describes giving the first of a group the fields, or the tracks, that only the others have. */
export function mergingDuplicates(
  library: LibraryCore,
  kind: ModelKind,
  [keeper, ...others]: readonly number[],
): RowChange[] {
  if (keeper === undefined) return [];
  return (kind === 'item' ? fillTrack : completeAlbum)(library, keeper, others).filter((change) => !!change);
}

const COUNT = /^(play|skip)_?count$|^(plays|skips)$/;
const LATEST = /^last_?(played|skipped)$/;

/** Counts add up, and the later date wins. Of any other value, the copy that is kept has the say. */
function joined(field: string, own: FieldValue | undefined, other: FieldValue): FieldValue {
  if (own === undefined || isBlank(own)) return other;
  const [ours, theirs] = [Number(own), Number(other)];
  if (COUNT.test(field) && Number.isFinite(ours + theirs))
    return typeof own === 'string' ? String(ours + theirs) : ours + theirs;
  if (LATEST.test(field))
    return (Number.isFinite(ours + theirs) ? theirs > ours : String(other) > String(own)) ? other : own;
  return field === 'rating' && ours === 0 ? other : own;
}

/** Describes giving a copy what no file holds of those that go in its favour: ratings, play counts and other flexible fields. */
export function inheriting(
  library: LibraryCore,
  kind: ModelKind,
  keeper: number,
  others: readonly number[],
): RowChange[] {
  const own = library[kind](keeper)?.values() ?? {};
  const values: Record<string, FieldValue> = {};
  for (const [field, value] of others.flatMap((id) => Object.entries(library[kind](id)?.values() ?? {}))) {
    if (FIXED_FIELDS[kind].has(field) || OF_THE_FILE.test(field) || isBlank(value)) continue;
    values[field] = joined(field, values[field] ?? own[field], value);
  }
  const change = library.editing(kind, keeper, values);
  return change ? [change] : [];
}
