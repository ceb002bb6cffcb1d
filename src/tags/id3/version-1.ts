// ID3v1.1, the last 128 bytes of a file: https://id3.org/ID3v1

import { hasMark } from '../binary/bytes.js';
import { unpadded, fromLatin1, toLatin1 } from '../binary/text.js';
import type { Rendering } from '../container.js';
import { countIn } from '../mapping/numbers.js';
import type { Tags } from '../types.js';
import { genreName, genreNumber } from './genres.js';

export const ID3V1_SIZE = 128;
/** The `TAG+` block that may stand before it, with the next 60 letters of each name. */
export const EXTENSION_SIZE = 227;

const [COMMENT, TRACK, GENRE] = [97, 126, 127];
const EXTENDED_GENRE = 185;

type Slot = readonly [at: number, length: number];

/** Where each field's text lies, in a tag with or without its extension in front. */
function slotsIn(tag: Uint8Array): [field: string, slots: Slot[]][] {
  const base = tag.length - ID3V1_SIZE;
  const name = (n: number): Slot[] => [[base + 3 + 30 * n, 30], ...(base ? [[4 + 60 * n, 60] as const] : [])];
  return [
    ['title', name(0)],
    ['artist', name(1)],
    ['album', name(2)],
    ['year', [[base + 93, 4]]],
    ['comments', [[base + COMMENT, tag[base + TRACK - 1] === 0 ? 28 : 30]]],
  ];
}

export function readId3v1(whole: Uint8Array | undefined): Tags {
  const tags: Tags = {};
  if (!whole) return tags;
  for (const [field, slots] of slotsIn(whole)) {
    const text = unpadded(slots.map(([at, length]) => fromLatin1(whole.subarray(at, at + length))).join(''));
    const value = field === 'year' ? countIn(text) : text;
    if (value) tags[field] = value;
  }
  const tag = whole.subarray(-ID3V1_SIZE);
  if (tag[TRACK - 1] === 0 && tag[TRACK]) tags.track = tag[TRACK];
  const genre = genreName(tag[GENRE]!);
  if (genre) tags.genres = [genre];
  return tags;
}

/** Brings the changed fields up to date as far as the tag can hold them, so that no player shows the old ones. */
export function updateId3v1(present: Uint8Array, { tags, changed }: Rendering): Uint8Array {
  const whole = present.slice();
  const old = readId3v1(present);
  for (const [field, slots] of slotsIn(whole)) {
    // Readers show this comment beside the main tag's, so none is added.
    if (!changed.has(field) || (field === 'comments' && !old.comments)) continue;
    let text = String(tags[field] ?? '');
    for (const [at, length] of slots) {
      whole.fill(0, at, at + length).set(toLatin1(text.slice(0, length)), at);
      text = text.slice(length);
    }
  }
  const tag = whole.subarray(-ID3V1_SIZE);
  if (changed.has('track') && tag[TRACK - 1] === 0) tag[TRACK] = Number(tags.track) < 256 ? Number(tags.track) : 0;
  if (changed.has('genres')) {
    tag[GENRE] = genreNumber((tags.genres as readonly string[] | undefined)?.[0] ?? '');
    if (hasMark(whole, 'TAG+') && whole.length > ID3V1_SIZE) whole.fill(0, EXTENDED_GENRE, EXTENDED_GENRE + 30);
  }
  return whole;
}
