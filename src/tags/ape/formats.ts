// The three formats whose tag is APEv2, at the end of the file.

import { msg } from '../../i18n/message.js';
import { Cursor, hasMark, readLE } from '../binary/bytes.js';
import type { Source } from '../binary/source.js';
import { averageBitrate, secondsOf, type Container, type Piece, type Rendering } from '../container.js';
import { TagError } from '../errors.js';
import { readId3v1, updateId3v1 } from '../id3/version-1.js';
import type { Tags } from '../types.js';
import { locateApe } from './locate.js';
import { readApeTag } from './tag.js';

async function withApeTag(source: Source, start: number, stream: Tags & { length: number }): Promise<Container> {
  const location = await locateApe(source, start);
  const [native, flaw] = await readApeTag(source, location);
  const { id3v1 } = location;
  const audio = { start, end: location.start };
  const render = (rendering: Rendering): Piece[] =>
    rendering.scrub
      ? [audio, native.render()]
      : [{ start: 0, end: audio.end }, native.render(), ...(id3v1 ? [updateId3v1(id3v1, rendering)] : [])];
  return {
    native,
    stream: { ...stream, bitrate: averageBitrate(audio, stream.length) },
    audio,
    olderTags: async () => readId3v1(id3v1),
    flaw: location.flaw ?? flaw,
    render,
  };
}

/** https://wiki.multimedia.cx/index.php/Monkey%27s_Audio */
export async function openMonkeysAudio(source: Source, start: number): Promise<Container> {
  const header = await source.read(start, 76);
  const at = (offset: number, width: number): number => readLE(header, offset, width);
  const version = at(4, 2);
  const modern = version >= 3980;
  const oldFrameSize =
    version >= 3950 ? 294912 : version >= 3900 || (version >= 3800 && at(6, 2) === 4000) ? 73728 : 9216;
  const [frameSize, lastFrameSize, frames] = modern
    ? [at(56, 4), at(60, 4), at(64, 4)]
    : [oldFrameSize, at(28, 4), at(24, 4)];
  const [channels, samplerate] = modern ? [at(70, 2), at(72, 4)] : [at(10, 2), at(12, 4)];
  const bitdepth = modern ? at(68, 2) : at(8, 2) & 1 ? 8 : at(8, 2) & 8 ? 24 : 16;
  const length = secondsOf((frames - 1) * frameSize + lastFrameSize, samplerate);
  const container = await withApeTag(source, start, { format: 'APE', length, samplerate, channels, bitdepth });
  // The descriptor gives the size of each part of the file, from its own up to the audio's.
  const stated = modern ? [8, 12, 16, 20, 24].reduce((sum, offset) => sum + at(offset, 4), 0) : 0;
  if (start + stated > container.audio.end)
    container.flaw ??= new TagError(msg('truncated', 'the file ends inside its audio'));
  return container;
}

const WAVPACK_RATES = [
  6000, 8000, 9600, 11025, 12000, 16000, 22050, 24000, 32000, 44100, 48000, 64000, 88200, 96000, 192000,
];
const [CHANNEL_COUNT, DSD_BLOCK, CUSTOM_RATE] = [0x0d, 0x0e, 0x27];

/** The first bytes of each sub-block that begins within `block`, by id. */
function subBlocks(block: Uint8Array): Map<number, Uint8Array> {
  const found = new Map<number, Uint8Array>();
  for (let at = 32; at + 4 <= block.length;) {
    const width = block[at]! & 0x80 ? 3 : 1;
    found.set(block[at]! & 0x3f, block.subarray(at + 1 + width));
    at += 1 + width + 2 * readLE(block, at + 1, width);
  }
  return found;
}

/** https://www.wavpack.com/WavPack5FileFormat.pdf */
export async function openWavPack(source: Source, start: number): Promise<Container> {
  const header = await source.read(start, 32);
  const flags = readLE(header, 24, 4);
  const extras = subBlocks(await source.upTo(start, Math.min(8 + readLE(header, 4, 4), 32 * 1024)));
  const extra = (id: number, width: number): number | undefined => extras.get(id) && readLE(extras.get(id)!, 0, width);
  const dsd = flags >= 2 ** 31;
  const blockRate = WAVPACK_RATES[(flags >> 23) & 15] ?? extra(CUSTOM_RATE, 3) ?? 0;
  // DSD is counted in bytes, at a rate that its block multiplies.
  const rate = dsd ? blockRate * 2 ** ((extra(DSD_BLOCK, 1) ?? 0) & 7) : blockRate;
  const samples = readLE(header, 12, 4);
  const channels = extra(CHANNEL_COUNT, 1) ?? (flags & 4 ? 1 : 2);
  const container = await withApeTag(source, start, {
    format: 'WavPack',
    length: samples === 0xffffffff ? 0 : secondsOf(samples, rate),
    samplerate: dsd ? rate * 8 : rate,
    channels,
    bitdepth: dsd ? 1 : ((flags & 3) + 1) * 8,
  });
  if (start + 8 + readLE(header, 4, 4) > container.audio.end) {
    container.flaw ??= new TagError(msg('truncated', 'the file ends inside its audio'));
  }
  return container;
}

const MUSEPACK_RATES = [44100, 48000, 37800, 32000];

/** Stream versions 7 and 8: https://trac.musepack.net/musepack/wiki/SV8Specification */
export async function openMusepack(source: Source, start: number): Promise<Container> {
  const header = await source.upTo(start, 4096);
  const open = (samples: number, rateIndex: number, channels: number): Promise<Container> => {
    const samplerate = MUSEPACK_RATES[rateIndex] ?? 0;
    return withApeTag(source, start, {
      format: 'Musepack',
      length: secondsOf(samples, samplerate),
      samplerate,
      channels,
    });
  };
  if (hasMark(header, 'MP+')) return open(readLE(header, 4, 4) * 1152 - 576, readLE(header, 10, 1) & 3, 2);
  const cursor = new Cursor(header, 4);
  const number = (): number => {
    let value = 0;
    for (let byte = 0x80, count = 0; byte & 0x80 && count < 8; count++) {
      byte = cursor.be(1);
      value = value * 128 + (byte & 0x7f);
    }
    return value;
  };
  for (;;) {
    const packet = cursor.at;
    const [key, size] = [cursor.take(2), number()];
    if (hasMark(key, 'SH')) break;
    cursor.take(packet + size - cursor.at);
  }
  cursor.take(5);
  return open(number() - number(), cursor.be(1) >> 5, (cursor.be(1) >> 4) + 1);
}
