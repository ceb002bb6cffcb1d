// FLAC's metadata blocks: RFC 9639, section 8.

import { msg } from '../../i18n/message.js';
import { bigEndian, concat, NO_BYTES, readBE, totalLength } from '../binary/bytes.js';
import { checkCount, type Source } from '../binary/source.js';
import {
  averageBitrate,
  paddingFor,
  secondsOf,
  type Container,
  type NativeTags,
  type Piece,
  type Rendering,
} from '../container.js';
import { TagError } from '../errors.js';
import { readComments, VorbisComments } from '../vorbis/comments.js';
import { pictureBlock, readPictureBlock } from '../vorbis/picture.js';
import { isCutShort } from './frames.js';

const STREAM_INFO = 0;
const PADDING = 1;
const COMMENTS = 4;
const PICTURE = 6;
const LAST = 0x80;
const BLOCK_LIMIT = 2 ** 24;

interface Block {
  type: number;
  body: Uint8Array;
}

function renderBlocks(blocks: readonly Block[]): Uint8Array[] {
  return blocks.flatMap(({ type, body }, n) => {
    if (body.length >= BLOCK_LIMIT) {
      throw new TagError(
        type === PICTURE
          ? msg('too-large', 'FLAC cannot hold a picture of 16 MiB or more')
          : msg('too-large', 'FLAC cannot hold tags of 16 MiB or more'),
      );
    }
    return [Uint8Array.of(n === blocks.length - 1 ? type | LAST : type), bigEndian(body.length, 3), body];
  });
}

export async function openFlac(source: Source, start: number): Promise<Container> {
  let blocks: Block[] = [];
  let found: VorbisComments | undefined;
  let flaw: TagError | undefined;
  let at = start + 4;
  for (let last = false, count = 0; !last; count++) {
    checkCount(count);
    const header = await source.read(at, 4);
    const [type, size, body] = [header[0]! & ~LAST, readBE(header, 1, 3), at + 4];
    last = header[0]! >= LAST;
    at = body + size;
    if (at > source.size) throw new TagError(msg('truncated', 'the file ends inside its FLAC metadata'));
    if (type === COMMENTS && found) flaw = new TagError(msg('unsupported', 'it has two blocks of comments'));
    else if (type === COMMENTS) {
      const read = async (offset: number, length: number): Promise<Uint8Array> => {
        if (offset + length > size) throw new TagError(msg('damaged', 'its comments overrun their block'));
        return source.read(body + offset, length);
      };
      [found] = await readComments(read, 0, source.whole);
    }
    if (type === PADDING) continue;
    blocks.push({ type, body: source.whole || type === STREAM_INFO ? await source.read(body, size) : NO_BYTES });
  }
  const info = blocks.find(({ type }) => type === STREAM_INFO)?.body;
  if (!info) throw new TagError(msg('damaged', 'it has no FLAC stream information'));
  const audio = { start: at, end: source.size };
  const samples = readBE(info, 13, 5) % 2 ** 36;
  if (source.whole) {
    const sync = await source.upTo(at, 2);
    if (sync.length < 2) flaw = new TagError(msg('truncated', 'the file ends before its audio begins'));
    else if (readBE(sync, 0, 2) >> 1 !== 0x7ffc)
      flaw = new TagError(msg('damaged', 'no audio follows its FLAC metadata'));
    else if (await isCutShort(source, at, readBE(info, 2, 2), samples)) {
      flaw = new TagError(msg('truncated', 'the file ends inside its audio'));
    }
  }

  const comments = found ?? new VorbisComments();
  const native: NativeTags = {
    system: 'vorbis',
    get: (key) => comments.get(key),
    set: (key, values) => comments.set(key, values),
    keepOnly: (keys) => comments.keepOnly(keys),
    pictures: () => [
      ...blocks
        .filter(({ type }) => type === PICTURE)
        .map((block) => ({
          load: () => readPictureBlock(block.body),
          remove: () => void (blocks = blocks.filter((other) => other !== block)),
        })),
      ...comments.pictures(),
    ],
    addPicture: (picture) => void blocks.push({ type: PICTURE, body: pictureBlock(picture) }),
  };

  function render({ scrub }: Rendering): Piece[] {
    const fresh = { type: COMMENTS, body: comments.render() };
    const content = found
      ? blocks.map((block) => (block.type === COMMENTS ? fresh : block))
      : blocks.toSpliced(1, 0, fresh);
    const padding = paddingFor(totalLength(renderBlocks(content)) + 4, audio.start - start - 4);
    const metadata = concat(renderBlocks([...content, { type: PADDING, body: new Uint8Array(padding) }]));
    return [{ start: scrub ? start : 0, end: start + 4 }, metadata, audio];
  }

  const samplerate = readBE(info, 10, 3) >> 4;
  const length = secondsOf(samples, samplerate);
  const channels = ((info[12]! >> 1) & 7) + 1;
  const bitdepth = ((readBE(info, 12, 2) >> 4) & 31) + 1;
  const stream = { format: 'FLAC', length, bitrate: averageBitrate(audio, length), samplerate, channels, bitdepth };
  return { native, stream, audio, flaw, render };
}
