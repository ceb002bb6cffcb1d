// RIFF's own INFO list, which is all that many recorders and editors write to a WAV file.

import { concat, Cursor, littleEndian } from '../binary/bytes.js';
import { beforeNul, fromLatin1, fromUtf8OrLatin1, toLatin1, toUtf8 } from '../binary/text.js';
import type { Rendering } from '../container.js';
import { countIn, dateParts } from '../mapping/decode.js';
import { formatDate } from '../mapping/encode.js';
import type { Tags } from '../types.js';

const FIELDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    INAM: 'title',
    IART: 'artist',
    IPRD: 'album',
    IGNR: 'genres',
    ICRD: 'year',
    ITRK: 'track',
    IPRT: 'track',
  }),
);

interface Entry {
  field: string | undefined;
  id: string;
  text: string;
  bytes: Uint8Array;
}

/** Also gives whatever follows the last whole entry. */
function entriesOf(list: Uint8Array): [Entry[], Uint8Array] {
  const cursor = new Cursor(list, 4);
  const entries: Entry[] = [];
  while (cursor.left >= 8) {
    const start = cursor.at;
    const [id, size] = [fromLatin1(cursor.take(4)), cursor.le(4)];
    if (size > cursor.left) return [entries, list.subarray(start)];
    const text = beforeNul(fromUtf8OrLatin1(cursor.take(size))).trim();
    if (size % 2 && list[cursor.at] === 0) cursor.take(1);
    entries.push({ field: FIELDS.get(id), id, text, bytes: list.subarray(start, cursor.at) });
  }
  return [entries, cursor.rest()];
}

export function readInfo(list: Uint8Array): Tags {
  const tags: Tags = {};
  for (const { field, text } of entriesOf(list)[0]) {
    const value = field === 'year' ? dateParts(text)[0] : field === 'track' ? countIn(text) : text;
    if (field && value) tags[field] ??= field === 'genres' ? [text] : value;
  }
  return tags;
}

/** Brings the entries that it has up to date, and adds none. */
export function updateInfo(list: Uint8Array, { tags, changed }: Rendering): Uint8Array {
  const [entries, rest] = entriesOf(list);
  const parts = entries.flatMap(({ field, id, bytes }) => {
    if (!field || !changed.has(field)) return [bytes];
    if (!(field in tags)) return [];
    const text = toUtf8(`${field === 'year' ? formatDate(tags, field) : [tags[field]].flat().join('; ')}\0`);
    return [toLatin1(id), littleEndian(text.length, 4), text, new Uint8Array(text.length % 2)];
  });
  return concat([list.subarray(0, 4), ...parts, rest]);
}
