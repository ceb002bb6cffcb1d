import { mayBeGarbled } from '../../text/garbled.js';
import { dirname } from '../../util/path.js';

/** The fields that name a track, and so its file. */
export const NAMING_FIELDS = ['title', 'artist', 'album', 'albumartist'] as const;

type Columns = Record<(typeof NAMING_FIELDS)[number], readonly string[]>;

/**
 * The rows that may have garbled text, in groups that one program is likely to have tagged: an album in a folder, or an
 * artist's loose tracks there.
 */
export function suspectGroups(
  pathOf: (row: number) => string,
  { title, artist, album, albumartist }: Columns,
  isSuspect?: (row: number) => boolean,
): number[][] {
  const groups = new Map<string, number[]>();
  for (let row = 0; row < title.length; row++) {
    const isNamed = mayBeGarbled(title[row]!) || mayBeGarbled(artist[row]!) || mayBeGarbled(album[row]!);
    if (!isNamed && !mayBeGarbled(albumartist[row]!) && !isSuspect?.(row)) continue;
    const key = `${dirname(pathOf(row))}\0${album[row] || artist[row]}`;
    const rows = groups.get(key);
    if (rows) rows.push(row);
    else groups.set(key, [row]);
  }
  return [...groups.values()];
}
