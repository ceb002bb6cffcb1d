import type { Album, FieldValue, Item, PluginLibrary, RowChange } from '../../api/index.js';
import { isBlank, type Model } from './groups.js';

/** What describes one file, not the music in it. */
const OF_THE_FILE = /^(album_id|bitrate_mode|encoder.*|r128_.*|rg_.*)$/;

function fillTrack(library: PluginLibrary, keeper: Item, others: Model[]): RowChange | undefined {
  const values: Record<string, FieldValue> = {};
  for (const other of others) {
    for (const [field, value] of Object.entries(other.values())) {
      if (!OF_THE_FILE.test(field) && isBlank(keeper.stored(field)) && !isBlank(value)) values[field] ??= value;
    }
  }
  return library.editing('item', keeper.id, values);
}

function completeAlbum(library: PluginLibrary, keeper: Album, others: Model[]): (RowChange | undefined)[] {
  const identity = (item: Item): string => String(item.get('mb_trackid') || item.format('$disc $track %lower{$title}'));
  const owned = new Set(keeper.items().map(identity));
  const tracks = others.flatMap((other) => (other.kind === 'album' ? other.items() : []));
  const wanted = tracks.filter((item) => !owned.has(identity(item)) && owned.add(identity(item)));
  return wanted.map(({ id }) => library.editing('item', id, { album_id: keeper.id }));
}

/** The first of a group takes the fields, or the tracks, that only the others have. */
export function merging(library: PluginLibrary, [keeper, ...others]: Model[]): (RowChange | undefined)[] {
  if (!keeper) return [];
  return keeper.kind === 'item' ? [fillTrack(library, keeper, others)] : completeAlbum(library, keeper, others);
}
