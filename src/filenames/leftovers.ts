import type { FileName } from './file-name.js';
import { isSure } from './reasons.js';
import type { Names } from './survey.js';
import type { Guesses } from './types.js';

/** Signs of a name's layout, a site or an id, which a title or an artist seldom has. */
const LEFTOVER =
  /_| [~=|:] |\d{5,}|^0\d\b| 0\d[ .-]|www|mp3|\b(?:com|https?|kbps|official|lyrics?|video ?clip|h[dq]|m\/?v|download)\b|^[[【]|[-–,]$/i;
/** A loose file's square brackets are mostly an uploader's. */
const LOOSE_LEFTOVER = /[[【]|^\d+[.)]|[a-z]-[a-z]+-[a-z]+-[a-z]/;
/** `Dawn (Club Mix) - Ann` is the other way round. */
const NO_ARTIST =
  /[([（].*[)\]）]$|^\d+[.)] |^.{60}|\b0\d+\b|\d{3}-\d|^(?:19|20)\d\d |: |VEVO$|^(?:theme|soundtrack|ost)$/i;

/** The words that all the titles begin with, which may be the album's name or the artist's. */
function shareStart(all: readonly Guesses[]): boolean {
  const start = all.length > 2 && /^.{3,}?[ .-]/.exec(all[0]!.title?.value ?? '')?.[0];
  return !!start && !/^the /i.test(start) && all.every(({ title }) => title?.value.startsWith(start));
}

/** A value is sure only if nothing in it is left unexplained. This takes the others down to unsure. */
export function doubtLeftovers(
  all: readonly Guesses[],
  names: readonly FileName[],
  { isKnown, isInPath }: Names,
): void {
  const isAlike = shareStart(all);
  all.forEach((found, n) => {
    const { title, artist, track } = found;
    const { isSquashed, isOrderOpen } = names[n]!;
    if (artist && isSure(artist) && (isOrderOpen || LEFTOVER.test(artist.value) || NO_ARTIST.test(artist.value))) {
      if (!isKnown(artist.value) && !isInPath(artist.value)) {
        found.artist = { ...artist, reason: 'parts' };
        if (title && !track) found.title = { ...title, reason: 'parts' };
      }
    }
    if (!title || !isSure(found.title)) return;
    const { value } = title;
    const endsWithGroup = isSquashed && /-[a-z\d]+$/.test(value) && value === value.toLowerCase();
    if (isAlike || endsWithGroup || LEFTOVER.test(value) || (!track && LOOSE_LEFTOVER.test(value))) {
      found.title = { value, reason: 'leftover' };
    }
  });
}
