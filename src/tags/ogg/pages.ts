// Ogg pages: RFC 3533, section 6.

import { msg } from '../../i18n/message.js';
import { concat, hasMark, littleEndian, readLE } from '../binary/bytes.js';
import { crc } from '../binary/crc.js';
import type { Source } from '../binary/source.js';
import { toLatin1 } from '../binary/text.js';
import { TagError } from '../errors.js';

const HEADER = 27;
export const SEQUENCE_AT = 18;
export const CHECKSUM_AT = 22;
export const LARGEST_PAGE = HEADER + 255 + 255 * 255;
const CONTINUED = 1;
const ENDS_STREAM = 4;

export interface Page {
  start: number;
  body: number;
  end: number;
  serial: number;
  sequence: number;
  endsStream: boolean;
  /** The samples up to here, or `undefined` where no packet ends. */
  granule: number | undefined;
  /** A packet ends with a segment of under 255 bytes. */
  segments: Uint8Array;
}

/** The page whose header begins `bytes`, which lie at `start` in the file. */
export function parsePage(bytes: Uint8Array, start: number): Page | undefined {
  const count = bytes[HEADER - 1];
  if (!hasMark(bytes, 'OggS\0') || count === undefined || bytes.length < HEADER + count) return undefined;
  const segments = bytes.subarray(HEADER, HEADER + count);
  const body = start + HEADER + count;
  return {
    start,
    body,
    end: segments.reduce((end, size) => end + size, body),
    serial: readLE(bytes, 14, 4),
    sequence: readLE(bytes, SEQUENCE_AT, 4),
    endsStream: Boolean(bytes[5]! & ENDS_STREAM),
    granule: bytes[13]! & 0x80 ? undefined : readLE(bytes, 6, 8),
    segments,
  };
}

export async function readPage(source: Source, at: number): Promise<Page> {
  const bytes = await source.upTo(at, HEADER + 255);
  const page = parsePage(bytes, at);
  if (page && page.end <= source.size) return page;
  if (page || bytes.length < HEADER + 255) throw new TagError(msg('truncated', 'the file ends inside an Ogg page'));
  throw new TagError(msg('damaged', 'no Ogg page begins at byte {at}', { at }));
}

/** Lays header packets out from page 1 on: on `wanted` pages if they can be, so that the audio keeps its numbers. */
export function paginate(packets: readonly Uint8Array[], serial: number, wanted: number): Uint8Array[] {
  const segments = packets.flatMap(({ length }) => [
    ...Array<number>(Math.floor(length / 255)).fill(255),
    length % 255,
  ]);
  const fewest = Math.ceil(segments.length / 255);
  const count = wanted >= fewest && wanted <= segments.length ? wanted : fewest;
  const data = concat(packets);
  let at = 0;
  return Array.from({ length: count }, (_, n) => {
    const [from, to] = [n, n + 1].map((page) => Math.floor((page * segments.length) / count)) as [number, number];
    const own = segments.slice(from, to);
    const size = own.reduce((sum, segment) => sum + segment, 0);
    const page = concat([
      toLatin1('OggS\0'),
      Uint8Array.of(segments[from - 1] === 255 ? CONTINUED : 0),
      new Uint8Array(8).fill(own.some((segment) => segment < 255) ? 0 : 0xff),
      ...[serial, n + 1, 0].map((number) => littleEndian(number, 4)),
      Uint8Array.of(own.length, ...own),
      data.subarray(at, (at += size)),
    ]);
    page.set(littleEndian(crc(page), 4), CHECKSUM_AT);
    return page;
  });
}
