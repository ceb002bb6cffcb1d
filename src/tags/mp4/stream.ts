// Sample descriptions: ISO/IEC 14496-12 and 14496-14, and https://github.com/macosforge/alac (ALACMagicCookieDescription.txt).

import { msg } from '../../i18n/message.js';
import { Cursor, hasMark, readBE } from '../binary/bytes.js';
import type { Source } from '../binary/source.js';
import { secondsOf } from '../container.js';
import { TagError } from '../errors.js';
import { atomsIn, atomsOf, findAtom, type Atom } from './atoms.js';

const AAC_RATES = [96000, 88200, 64000, 48000, 44100, 32000, 24000, 22050, 16000, 12000, 11025, 8000, 7350];

export interface Mp4Stream {
  format: string;
  length: number;
  bitrate: number;
  samplerate: number;
  channels: number;
  bitdepth: number;
}

function readAacConfig(esds: Uint8Array, stream: Mp4Stream): void {
  const cursor = new Cursor(esds, 4);
  const enter = (tag: number): boolean => {
    if (cursor.left < 2 || cursor.be(1) !== tag) return false;
    while (cursor.be(1) & 0x80);
    return true;
  };
  if (!enter(3)) return;
  const flags = cursor.be(3);
  if (flags & 0x80) cursor.take(2);
  if (flags & 0x40) cursor.take(cursor.be(1));
  if (flags & 0x20) cursor.take(2);
  if (!enter(4)) return;
  stream.bitrate = readBE(cursor.take(13), 9, 4);
  if (!enter(5) || cursor.left < 2) return;
  const config = cursor.be(2);
  const [rate, layout] = [AAC_RATES[(config >> 7) & 15], (config >> 3) & 15];
  // A low rate or one channel may be doubled by SBR and parametric stereo; the sample entry then knows better.
  if (rate && rate > 24000) stream.samplerate = rate;
  if (rate && layout > 1 && layout < 8) stream.channels = layout === 7 ? 8 : layout;
}

function readSampleEntry(bytes: Uint8Array, length: number): Mp4Stream {
  const [entry] = atomsIn(bytes, 8);
  if (!entry) throw new TagError(msg('damaged', 'its audio track has no description'));
  const at = entry.body;
  const stream = {
    format: entry.type === 'alac' ? 'ALAC' : 'AAC',
    length,
    bitrate: 0,
    channels: readBE(bytes, at + 16, 2),
    bitdepth: readBE(bytes, at + 18, 2),
    samplerate: readBE(bytes, at + 24, 2),
  };
  // QuickTime's later versions of the entry are longer.
  const extra = [0, 16, 36][readBE(bytes, at + 8, 2)] ?? 0;
  for (const { type, body, end } of atomsIn(bytes, at + 28 + extra, entry.end)) {
    const config = bytes.subarray(body, end);
    if (type === 'esds') readAacConfig(config, stream);
    if (type !== 'alac') continue;
    stream.bitdepth = readBE(config, 9, 1);
    stream.channels = readBE(config, 13, 1);
    stream.bitrate = readBE(config, 20, 4);
    stream.samplerate = readBE(config, 24, 4);
  }
  return stream;
}

/** Of the first audio track. */
export async function readMp4Stream(source: Source, movie: Atom): Promise<Mp4Stream> {
  const bodyOf = async (parent: Atom, ...path: string[]): Promise<Uint8Array | undefined> => {
    const atom = await findAtom(source, parent, ...path);
    return atom && source.read(atom.body, atom.end - atom.body);
  };
  for await (const track of atomsOf(source, movie)) {
    const media = track.type === 'trak' && (await findAtom(source, track, 'mdia'));
    const handler = media && (await bodyOf(media, 'hdlr'));
    if (!handler || !hasMark(handler, 'soun', 8)) continue;
    const header = await bodyOf(media, 'mdhd');
    const descriptions = await bodyOf(media, 'minf', 'stbl', 'stsd');
    if (!header || !descriptions) throw new TagError(msg('damaged', 'its audio track has no description'));
    const [scaleAt, width] = header[0] === 1 ? [20, 8] : [12, 4];
    return readSampleEntry(descriptions, secondsOf(readBE(header, scaleAt + 4, width), readBE(header, scaleAt, 4)));
  }
  throw new TagError(msg('not-audio', 'this MP4 file has no audio track'));
}
