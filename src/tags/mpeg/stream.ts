// MPEG audio frames: http://www.mp3-tech.org/programmer/frame_header.html
// The Xing and LAME headers: http://gabriel.mp3-tech.org/mp3infotag.html

import { msg } from '../../i18n/message.js';
import { Cursor, hasMark, readBE } from '../binary/bytes.js';
import type { Source, Span } from '../binary/source.js';
import { fromLatin1 } from '../binary/text.js';
import { secondsOf } from '../container.js';
import { TagError } from '../errors.js';
import type { Tags } from '../types.js';

const LOW_RATES = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];
/** In kbit/s, by layer: for MPEG-1, then for MPEG-2 and 2.5. */
const BITRATES = [
  [0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384],
  [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320],
  [0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256],
  LOW_RATES,
  LOW_RATES,
];
const SAMPLE_RATES = [44100, 48000, 32000];
/** By LAME's number for its method. */
const BITRATE_MODES = ['', 'CBR', 'ABR', 'VBR', 'VBR', 'VBR', 'VBR', '', 'CBR', 'ABR'];
/** How far into the file the first frame is looked for: near the start, then past whatever junk leads. */
const SEARCHES = [8 * 1024, 1024 * 1024];
const FRAMES_IN_A_ROW = 4;

interface FrameHeader {
  bitrate: number;
  samplerate: number;
  channels: number;
  samples: number;
  size: number;
  /** Where a Xing header would be. */
  sideInfoEnd: number;
}

function frameAt(bytes: Uint8Array, at: number): FrameHeader | undefined {
  if (bytes[at] !== 0xff || at + 4 > bytes.length) return undefined;
  const word = readBE(bytes, at, 4);
  const [version, layer] = [(word >> 19) & 3, 4 - ((word >> 17) & 3)];
  if (word >>> 21 !== 0x7ff || version === 1 || layer === 4) return undefined;
  const mpeg1 = version === 3;
  const bitrate = 1000 * (BITRATES[layer - 1 + (mpeg1 ? 0 : 3)]![(word >> 12) & 15] ?? 0);
  const samplerate = (SAMPLE_RATES[(word >> 10) & 3] ?? 0) / (mpeg1 ? 1 : version === 2 ? 2 : 4);
  if (!bitrate || !samplerate) return undefined;
  const channels = ((word >> 6) & 3) === 3 ? 1 : 2;
  const samples = layer === 1 ? 384 : layer === 3 && !mpeg1 ? 576 : 1152;
  const slot = layer === 1 ? 4 : 1;
  const size = (Math.floor((samples * bitrate) / 8 / slot / samplerate) + ((word >> 9) & 1)) * slot;
  const sideInfo = mpeg1 ? (channels === 1 ? 17 : 32) : channels === 1 ? 9 : 17;
  return { bitrate, samplerate, channels, samples, size, sideInfoEnd: 4 + sideInfo };
}

const hasXing = (bytes: Uint8Array, at: number): boolean => hasMark(bytes, 'Xing', at) || hasMark(bytes, 'Info', at);

/** One frame's header proves little: any data holds something that looks like one. */
function beginsStream(bytes: Uint8Array, start: number, first: FrameHeader, endsFile: boolean): boolean {
  if (hasXing(bytes, start + first.sideInfoEnd)) return true;
  for (let at = start + first.size, count = 1; count < FRAMES_IN_A_ROW; count++) {
    const frame = frameAt(bytes, at);
    if (frame?.samplerate !== first.samplerate) {
      return endsFile && count > 1 && (at >= bytes.length || hasMark(bytes, 'TAG', at));
    }
    at += frame.size;
  }
  return true;
}

function lameSettings(lame: Uint8Array, mode: string, quality: number): string {
  const [rate, preset] = [lame[20]!, readBE(lame, 26, 2) & 0x7ff];
  if (mode === 'VBR') return `-V ${Math.floor((100 - quality) / 10)}${(lame[9]! & 15) === 3 ? ' --vbr-old' : ''}`;
  if (mode === 'ABR') return preset ? `--preset ${preset}` : `--abr ${rate}${rate === 255 ? '+' : ''}`;
  return preset === 1003 ? '--preset insane' : `-b ${preset || rate}${!preset && rate === 255 ? '+' : ''}`;
}

function readXing(bytes: Uint8Array, frame: FrameHeader): Tags {
  const cursor = new Cursor(bytes, 4);
  const flags = cursor.be(4);
  const [frames, size] = [flags & 1 && cursor.be(4), flags & 2 && cursor.be(4)];
  if (flags & 4) cursor.take(100);
  const quality = flags & 8 && cursor.be(4);
  const lame = cursor.rest();
  const stream: Tags = { bitrate_mode: hasMark(bytes, 'Info') ? 'CBR' : 'VBR' };
  let samples = frames * frame.samples;
  if (samples && size > frame.size) stream.bitrate = Math.round(((size - frame.size) * 8 * frame.samplerate) / samples);
  const version = /^LAME(\d\.\d+)(.?)/.exec(fromLatin1(lame.subarray(0, 9)));
  if (version && lame.length >= 36) {
    const suffix = { a: ' (alpha)', b: ' (beta)', r: '.1+', ' ': '.0' }[version[2]!] ?? '.0+';
    const mode = BITRATE_MODES[lame[9]! & 15];
    stream.encoder_info = `LAME ${version[1]}${suffix}`;
    if (mode) Object.assign(stream, { bitrate_mode: mode, encoder_settings: lameSettings(lame, mode, quality) });
    const delays = readBE(lame, 21, 3);
    samples -= (delays >> 12) + (delays & 0xfff);
  }
  if (frames) stream.length = secondsOf(samples, frame.samplerate);
  return stream;
}

function readVbri(bytes: Uint8Array, frame: FrameHeader): Tags {
  const length = secondsOf(readBE(bytes, 14, 4) * frame.samples, frame.samplerate);
  const bitrate = length ? Math.floor((readBE(bytes, 10, 4) * 8) / length) : frame.bitrate;
  return { length, bitrate, bitrate_mode: 'VBR', encoder_info: 'FhG' };
}

/** Finds the first frame at or after `from`. With no index in it, the length follows from the file's size. */
export async function readMpegStream(source: Source, from: number): Promise<{ start: number; stream: Tags }> {
  for (const reach of SEARCHES) {
    const bytes = await source.upTo(from, reach);
    for (let at = bytes.indexOf(0xff); at >= 0; at = bytes.indexOf(0xff, at + 1)) {
      const frame = frameAt(bytes, at);
      if (!frame || !beginsStream(bytes, at, frame, from + bytes.length === source.size)) continue;
      const start = from + at;
      const { bitrate, samplerate, channels } = frame;
      const [xing, vbri] = [await source.upTo(start + frame.sideInfoEnd, 160), await source.upTo(start + 36, 18)];
      const indexed = hasXing(xing, 0) ? readXing(xing, frame) : hasMark(vbri, 'VBRI') ? readVbri(vbri, frame) : {};
      const length = ((source.size - start) * 8) / bitrate;
      return { start, stream: { format: 'MP3', length, bitrate, samplerate, channels, ...indexed } };
    }
  }
  throw new TagError(msg('not-audio', 'it holds no audio in a format that Chard knows'));
}

/**
 * Whether the stream's own index counts more bytes than there are, and its last frame is cut as well. Neither alone
 * proves it: some encoders count a tag in, and some leave a last frame unfinished.
 */
export async function isCutShort(source: Source, { start, end }: Span): Promise<boolean> {
  const head = await source.upTo(start, 64);
  const xing = frameAt(head, 0)!.sideInfoEnd;
  if (!hasXing(head, xing) || head.length < xing + 16 || (readBE(head, xing + 4, 4) & 3) !== 3) return false;
  if (readBE(head, xing + 12, 4) <= end - start) return false;
  const from = Math.max(start, end - 2 * SEARCHES[0]!);
  const tail = await source.read(from, end - from);
  let at = tail.findIndex((_, place) => {
    const frame = frameAt(tail, place);
    return frame !== undefined && beginsStream(tail, place, frame, true);
  });
  for (let frame = frameAt(tail, at); frame; frame = frameAt(tail, at)) at += frame.size;
  return at > tail.length;
}
