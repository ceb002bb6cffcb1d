import { sameName } from '../../../filenames/name-key.js';
import { isSure } from '../../../filenames/reasons.js';
import type { Guesses } from '../../../filenames/types.js';
import { basename } from '../../../util/path.js';

/**
 * The real title of a track whose title is its file's name. A file may as well be named after a right title, such as
 * `1. Allegro` or `Dawn - Again`, so it is sure only where what is cut off is plainly a number or the artist.
 */
export function titleForFileName(
  path: string,
  { title, artist, track }: Guesses,
  taggedArtist: string,
): { value: string; sure: boolean } | undefined {
  if (!title || title.reason === 'number' || title.reason === 'machine') return undefined;
  const name = basename(path).normalize('NFC');
  const cut = name.slice(0, Math.max(0, name.indexOf(title.value)));
  const isNumbered = isSure(track) && /^[([]?(?:\d-)?(?:0\d|\d\d)|\D0\d\D/.test(name);
  const isCredited =
    !!cut &&
    !!artist &&
    (taggedArtist
      ? sameName(artist.value, taggedArtist) && cut.includes(artist.value)
      : artist.reason === 'known' || artist.reason === 'shared');
  const isSquashed = !name.includes(' ') && name.split('_').length > 2;
  return { value: title.value, sure: isSure(title) && (isNumbered || isCredited || (isSquashed && !taggedArtist)) };
}
