// Spells out tags byte by byte, sharing no code with the writer, for layouts that the writer never makes.
import { audioBytes } from '../support/audio.js';

type Part = string | number[] | Uint8Array;

/** Text is taken as Latin-1. */
export const bytes = (...parts: Part[]): Buffer =>
  Buffer.concat(parts.map((part) => (typeof part === 'string' ? Buffer.from(part, 'latin1') : Buffer.from(part))));

export const be = (value: number, width: number): Buffer =>
  Buffer.from(value.toString(16).padStart(2 * width, '0'), 'hex');
export const le = (value: number, width: number): Buffer => be(value, width).reverse();
export const syncsafe = (value: number): number[] => [21, 14, 7, 0].map((shift) => (value >> shift) & 0x7f);
export const utf16 = (text: string): Buffer => Buffer.from(text, 'utf16le');
export const unsynchronise = (data: Buffer): Buffer =>
  bytes([...data].flatMap((byte) => (byte === 0xff ? [byte, 0] : byte)));

export function frame(version: number, id: string, body: Part, flags = 0): Buffer {
  const size = bytes(body).length;
  return version === 2
    ? bytes(id, be(size, 3), body)
    : bytes(id, version === 3 ? be(size, 4) : syncsafe(size), be(flags, 2), body);
}

export const id3 = (version: number, body: Buffer, flags = 0): Buffer =>
  bytes('ID3', [version, 0, flags], syncsafe(body.length), body);

export const id3v1 = (title: string, artist: string, album: string): Buffer =>
  bytes('TAG', ...[title, artist, album].map((text) => text.padEnd(30, '\0')), '1987', '\0'.repeat(29), [5, 8]);

export const mp3With = async (tag: Buffer, tail: Part = ''): Promise<Blob> =>
  new Blob([bytes(tag, await audioBytes('mp3'), tail)]);

/** The FLAC fixture with these blocks after its stream information, in place of its own. */
export async function flacWith(...blocks: [type: number, body: Buffer][]): Promise<Buffer> {
  const bare = bytes(await audioBytes('flac'));
  const stored = blocks.map(([type, body], n) =>
    bytes([n === blocks.length - 1 ? type | 0x80 : type], be(body.length, 3), body),
  );
  return bytes(bare.subarray(0, 42), ...stored, bare.subarray(bare.indexOf(bytes([0xff, 0xf8]), 42)));
}

export const comments = (...entries: string[]): Buffer =>
  bytes(le(1, 4), 'v', le(entries.length, 4), ...entries.map((entry) => bytes(le(entry.length, 4), entry)));
