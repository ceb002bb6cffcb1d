import type { Values } from '../library/fields.js';
import { guessFiles } from './guess-all.js';
import { isPlaceholder, type TextField } from './placeholders.js';
import { NAME_FIELDS, type NamedFile, type Reason } from './types.js';

/** No review follows, so a folder that may mean something else gives nothing. */
const LEFT_OUT: ReadonlySet<Reason> = new Set(['role', 'disagrees']);

function namedFile({ path, values }: { path: string; values: Values }): NamedFile {
  const text = (field: string, as: TextField): string => {
    const value = String(values[field] ?? '').trim();
    return isPlaceholder(as, value) ? '' : value;
  };
  return {
    path,
    tags: {
      title: text('title', 'title'),
      artist: text('artist', 'artist'),
      albumartist: text('albumartist', 'artist'),
      album: text('album', 'album'),
      track: Number(values.track) || 0,
      disc: Number(values.disc) || 0,
      year: Number(values.year) || 0,
    },
  };
}

/** For each track, the tags that it lacks and its path gives. */
export function missingTags(tracks: readonly { path: string; values: Values }[]): Values[] {
  const files = tracks.map(namedFile);
  return guessFiles(files).map((found, n) =>
    Object.fromEntries(
      NAME_FIELDS.flatMap((field) => {
        const guess = found[field];
        if (!guess || files[n]!.tags[field] || LEFT_OUT.has(guess.reason)) return [];
        // An album's own rules weigh its disc folders.
        return field === 'disc' && guess.reason === 'folder' ? [] : [[field, guess.value]];
      }),
    ),
  );
}
