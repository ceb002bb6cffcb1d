// ID3v1.1, the last 128 bytes of a file: https://id3.org/ID3v1

import { hasMark } from '../binary/bytes.js';
import type { Source } from '../binary/source.js';
import { beforeNul, fromLatin1, toLatin1 } from '../binary/text.js';
import type { Rendering } from '../container.js';
import { countIn } from '../mapping/decode.js';
import type { Tags } from '../types.js';
import { genreName, genreNumber } from './genres.js';

const SIZE = 128;
const TEXTS = [
  ['title', 3, 30],
  ['artist', 33, 30],
  ['album', 63, 30],
  ['year', 93, 4],
] as const;
const COMMENT = 97;
const TRACK = 126;
const GENRE = 127;

export async function findId3v1(source: Source, notBefore: number): Promise<Uint8Array | undefined> {
  if (source.size - SIZE < notBefore) return undefined;
  const tail = await source.tail(SIZE + 3);
  const tag = tail.subarray(-SIZE);
  return hasMark(tag, 'TAG') && !hasMark(tail, 'APETAGEX') ? tag : undefined;
}

export function readId3v1(tag: Uint8Array | undefined): Tags {
  const tags: Tags = {};
  if (!tag) return tags;
  for (const [field, at, length] of TEXTS) {
    const text = beforeNul(fromLatin1(tag.subarray(at, at + length))).trim();
    const value = field === 'year' ? countIn(text) : text;
    if (value) tags[field] = value;
  }
  if (tag[TRACK - 1] === 0 && tag[TRACK]) tags.track = tag[TRACK];
  const genre = genreName(tag[GENRE]!);
  if (genre) tags.genres = [genre];
  return tags;
}

/** Brings the changed fields up to date as far as the tag can hold them, so that no player shows the old ones. */
export function updateId3v1(present: Uint8Array, { tags, changed }: Rendering): Uint8Array {
  const tag = present.slice();
  for (const [field, at, length] of TEXTS) {
    if (changed.has(field)) tag.fill(0, at, at + length).set(toLatin1(String(tags[field] ?? '').slice(0, length)), at);
  }
  if (changed.has('comments') && !tags.comments) tag.fill(0, COMMENT, tag[TRACK - 1] === 0 ? TRACK : GENRE);
  if (changed.has('track') && tag[TRACK - 1] === 0) tag[TRACK] = Number(tags.track) < 256 ? Number(tags.track) : 0;
  if (changed.has('genres')) tag[GENRE] = genreNumber((tags.genres as readonly string[] | undefined)?.[0] ?? '');
  return tag;
}
