import type { Message } from '../i18n/message.js';
import { fromLatin1 } from '../tags/binary/text.js';
import { Source, type Span } from '../tags/binary/source.js';
import { openContainer } from '../tags/detect.js';
import { readStreamInfo } from '../tags/flac/blocks.js';
import { id3Size } from '../tags/id3/read.js';
import { endOfAudio } from '../tags/misplaced.js';
import { findMpegStream } from '../tags/mpeg/frames.js';
import { INDEX_REACH, readIndex } from '../tags/mpeg/index-frame.js';
import type { ByteSource } from './types.js';

/** What a file says of its own audio, by Chard's tag layer. */
export interface Layout {
  format?: string;
  /** The bytes for FFmpeg. It takes tags that are out of place for damaged audio. */
  span: Span;
  /** Absent where the length is only an estimate. */
  seconds?: number;
  warnings: Message[];
  /** A FLAC stream's STREAMINFO. `start` is where its frames begin, unless it is in Ogg or its blocks are flawed. */
  flac?: { rate: number; channels: number; bits: number; frames: number; md5: Uint8Array; start?: number };
  /** An MP3's frames. */
  mpeg?: Span & { freeFormat: boolean };
}

const HEAD = 8192;
/** These have no size of their own, so their audio runs on into any tag that follows. */
const UNBOUNDED = new Set(['FLAC', 'WavPack', 'MP3', 'OGG', 'Opus', 'Speex']);

function asBlob(file: ByteSource): Blob {
  const slice = (start: number, end: number) => ({
    async arrayBuffer() {
      const bytes = new Uint8Array(end - start);
      const count = file.read(bytes, start);
      return count === bytes.length ? bytes.buffer : bytes.buffer.slice(0, count);
    },
  });
  return { size: file.size, slice } as unknown as Blob;
}

async function describe(source: Source): Promise<Layout> {
  const { stream, audio, warnings = [], flaw } = await openContainer(source);
  let afterTags = 0;
  for (let size; (size = id3Size(await source.upTo(afterTags, 16)));) afterTags += size;
  const head = await source.upTo(afterTags, HEAD);
  const text = fromLatin1(head);
  const format = String(stream.format);
  const [isMp4, isWrapped] = [text.startsWith('ftyp', 4), /^(.{4}ftyp|RIFF|.E\xdf\xa3)/s.test(text)];
  const end = UNBOUNDED.has(format) && !isWrapped ? await endOfAudio(source, audio.start) : source.size;
  const layout: Layout = {
    format,
    span: { start: isMp4 ? afterTags : 0, end },
    seconds: Number(stream.length),
    warnings,
  };

  const info = format === 'FLAC' && !isWrapped ? text.search(/fLaC[\0\x80]\0\0"/) + 8 : 0;
  if (info >= 8) {
    const { sound, samples } = readStreamInfo(head.subarray(info));
    layout.flac = {
      rate: sound.samplerate,
      channels: sound.channels,
      bits: sound.bitdepth,
      frames: samples,
      md5: head.slice(info + 18, info + 34),
      start: flaw || text.startsWith('OggS') ? undefined : audio.start,
    };
  }
  if (format === 'MP3' && !isWrapped) {
    const bytes = await source.upTo(audio.start, HEAD);
    const [at, frame] = findMpegStream(bytes, 0, audio.start + HEAD >= source.size) ?? [0];
    const index = frame && readIndex(bytes.subarray(at, at + INDEX_REACH), frame);
    if (index?.stream.length === undefined) layout.seconds = undefined;
    if (frame) layout.mpeg = { start: audio.start + at, end, freeFormat: Boolean(frame.freeSize) };
  }
  // The length of bare AAC frames, too, comes from samples of them.
  if (format === 'AAC' && !isWrapped) layout.seconds = undefined;
  return layout;
}

const known = new WeakMap<ByteSource, Promise<Layout>>();

/** Never throws: FFmpeg may still read a file whose headers the tag layer refuses. */
export function layoutOf(file: ByteSource): Promise<Layout> {
  const plain = (): Layout => ({ span: { start: 0, end: file.size }, warnings: [] });
  const layout = known.get(file) ?? describe(new Source(asBlob(file), false)).catch(plain);
  known.set(file, layout);
  return layout;
}
