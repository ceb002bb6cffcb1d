import { isPlaceholder, type TextField } from '../../../filenames/placeholders.js';
import { basename, withoutExtension } from '../../../util/path.js';
import type { Search } from '../types.js';

export const ROWS_A_TURN = 2048;

/** A title that a player or a converter copied from the file's name, number and all. */
function isFileName(title: string, path: string): boolean {
  if (!/^[\d([]|_| [-–] /.test(title)) return false;
  const name = basename(path).normalize('NFC');
  const text = title.normalize('NFC');
  return text === name || text === withoutExtension(name);
}

export interface RealTags extends Record<TextField | 'albumartist', readonly string[]> {
  /** The rows whose title is their file's name. */
  readonly named: ReadonlySet<number>;
}

/** The tracks' names, blank where a tag is a placeholder. */
export async function realTags({ tracks, checkpoint }: Search): Promise<RealTags> {
  async function real(field: string, as: TextField): Promise<string[]> {
    const column = [...tracks.text(field)];
    let [last, isBlank] = ['', false];
    for (let row = 0; row < column.length; row++) {
      if (row % ROWS_A_TURN === 0) await checkpoint();
      if (column[row] !== last) isBlank = isPlaceholder(as, (last = column[row]!));
      if (isBlank) column[row] = '';
    }
    return column;
  }
  const title = await real('title', 'title');
  const named = new Set<number>();
  title.forEach((text, row) => {
    if (!text || !isFileName(text, tracks.paths[row]!)) return;
    named.add(row);
    title[row] = '';
  });
  return {
    title,
    named,
    artist: await real('artist', 'artist'),
    albumartist: await real('albumartist', 'artist'),
    album: await real('album', 'album'),
  };
}
