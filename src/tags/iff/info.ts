// RIFF's own INFO list, which is all that many recorders and editors write to a WAV file.

import { bigEndian, concat, Cursor, hasMark, littleEndian, NO_BYTES } from '../binary/bytes.js';
import type { Source } from '../binary/source.js';
import { unpadded, fromLatin1, fromUtf8OrLatin1, toLatin1, toUtf8 } from '../binary/text.js';
import type { Rendering } from '../container.js';
import { countIn, dateParts } from '../mapping/decode.js';
import { formatDate } from '../mapping/encode.js';
import { DATE_PARTS } from '../mapping/keys.js';
import { splitTotal } from '../mapping/numbers.js';
import type { Tags } from '../types.js';
import type { Chunk } from './chunks.js';
import type { Form, OwnTexts } from './form.js';

/** A field's first entry here is the one that is added. */
const FIELDS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    INAM: 'title',
    IART: 'artist',
    IPRD: 'album',
    IGNR: 'genres',
    ICRD: 'year',
    ICMT: 'comments',
    IPRT: 'track',
    ITRK: 'track',
  }),
);

/** The fields that one entry holds. */
const partsOf = (field: string): readonly string[] =>
  field === 'track' ? ['track', 'tracktotal'] : (DATE_PARTS.get(field) ?? [field]);

interface Entry {
  field: string | undefined;
  id: string;
  text: string;
  bytes: Uint8Array;
}

/** `rest` is whatever follows the last whole entry. */
interface List {
  entries: Entry[];
  rest: Uint8Array;
}

function parseList(list: Uint8Array, big: boolean): List {
  const cursor = new Cursor(list, 4);
  const entries: Entry[] = [];
  while (cursor.left >= 8 && list[cursor.at] !== 0) {
    const start = cursor.at;
    const [id, size] = [fromLatin1(cursor.take(4)), big ? cursor.be(4) : cursor.le(4)];
    if (size > cursor.left) return { entries, rest: list.subarray(start) };
    const text = unpadded(fromUtf8OrLatin1(cursor.take(size)));
    const bytes = concat([list.subarray(start, cursor.at), new Uint8Array(size % 2)]);
    if (size % 2 && list[cursor.at] === 0) cursor.take(1);
    entries.push({ field: FIELDS.get(id), id, text, bytes });
  }
  return { entries, rest: cursor.rest() };
}

function fieldsIn(entries: readonly Entry[]): Tags {
  const tags: Tags = {};
  for (const { field, text } of entries) {
    if (!field || field in tags) continue;
    const values = field === 'year' ? dateParts(text) : field === 'track' ? splitTotal(text).map(countIn) : [text];
    partsOf(field).forEach((part, n) => {
      if (values[n]) tags[part] = field === 'genres' ? [text] : values[n];
    });
  }
  return tags;
}

const isChanged = (field: string | undefined, { changed }: Rendering): boolean =>
  field !== undefined && partsOf(field).some((part) => changed.has(part));

function renderEntry(id: string, { tags }: Rendering, big: boolean, old = ''): Uint8Array[] {
  const field = FIELDS.get(id)!;
  if (!(field in tags)) return [];
  const total = field === 'track' && splitTotal(old)[1] && tags.tracktotal ? `/${String(tags.tracktotal)}` : '';
  const text = toUtf8(`${field === 'year' ? formatDate(tags, field) : [tags[field]].flat().join('; ')}${total}\0`);
  return [toLatin1(id), (big ? bigEndian : littleEndian)(text.length, 4), text, new Uint8Array(text.length % 2)];
}

export async function readInfoLists(source: Source, { chunks, bigEndian: big }: Form): Promise<OwnTexts> {
  const lists = new Map<Chunk, List>();
  for (const chunk of chunks) {
    if (chunk.id !== 'LIST' || chunk.size < 4 || !hasMark(await source.upTo(chunk.body, 4), 'INFO')) continue;
    lists.set(chunk, parseList(await source.read(chunk.body, chunk.size), big));
  }
  const all = [...lists.values()].flatMap(({ entries }) => entries);

  function update(rendering: Rendering): Map<Chunk, Uint8Array> {
    // Players that find a list look no further, so it takes the changed fields that it lacks.
    const held = new Set(all.map(({ field }) => field));
    const added = [...FIELDS].filter(([, field]) => isChanged(field, rendering) && !held.has(field) && held.add(field));
    return new Map(
      [...lists].map(([chunk, { entries, rest }], n) => {
        const kept = entries.flatMap(({ field, id, text, bytes }) =>
          isChanged(field, rendering) ? renderEntry(id, rendering, big, text) : [bytes],
        );
        const fresh = n === 0 ? added.flatMap(([id]) => renderEntry(id, rendering, big)) : [];
        const tail = chunk.fault ? NO_BYTES : rest;
        return [chunk, rendering.scrub ? NO_BYTES : concat([toLatin1('INFO'), ...kept, ...fresh, tail])];
      }),
    );
  }
  return { fields: fieldsIn(all), update };
}
