import { msg } from '../../i18n/message.js';
import { Cursor, hasMark, NO_BYTES, readBE } from '../binary/bytes.js';
import { checkCount, sourceOf, type Source } from '../binary/source.js';
import { fromLatin1 } from '../binary/text.js';
import { TagError } from '../errors.js';
import { isTextFrame, readSyncsafe, type Frame } from './frame.js';
import { Id3Tag } from './tag.js';
import { fromVersion22, toVersion24 } from './versions.js';

const HEADER = 10;
const UNSYNCHRONISED = 0x80;
const EXTENDED = 0x40;
const FOOTER = 0x10;
const PADDING_SAMPLE = 256;
const MOST_INFLATED = 32 * 1024 * 1024;

interface Layout {
  version: number;
  unsynchronised: boolean;
  /** Early iTunes wrote ID3v2.4 with the frame sizes of 2.3. */
  plainSizes: boolean;
  inChapter?: boolean;
  /** How much more the tag's compressed frames may grow to. */
  budget: { bytes: number };
}

interface Walk {
  frames: Frame[];
  /** Whether the frames led up to padding or the end. */
  clean: boolean;
  /** The padding is not all zeros: either it was left dirty, or a size read the wrong way led into a frame. */
  junk?: boolean;
}

/** The whole size of the ID3v2 tag that these bytes begin, or 0 if they begin none. */
export function id3Size(head: Uint8Array): number {
  if (head.length < HEADER || !hasMark(head, 'ID3')) return 0;
  return HEADER + readSyncsafe(head, 6) + (head[3] === 4 && head[5]! & FOOTER ? HEADER : 0);
}

function resynchronise(bytes: Uint8Array): Uint8Array {
  const plain = new Uint8Array(bytes.length);
  let length = 0;
  for (let at = 0; at < bytes.length; at++) if (bytes[at] !== 0 || bytes[at - 1] !== 0xff) plain[length++] = bytes[at]!;
  return plain.subarray(0, length);
}

async function inflate(bytes: Uint8Array, length: number | undefined, { budget }: Layout): Promise<Uint8Array> {
  const { unzlibSync } = await import('fflate');
  budget.bytes -= length ?? Infinity;
  if (budget.bytes < 0) throw new TagError(msg('damaged', 'a compressed ID3 frame has no believable size'));
  try {
    return unzlibSync(bytes, { out: new Uint8Array(length!) });
  } catch (cause) {
    throw new TagError(msg('damaged', 'a compressed ID3 frame cannot be unpacked'), { cause });
  }
}

async function unpack(id: string, flags: number, stored: Uint8Array, layout: Layout): Promise<Frame> {
  if (layout.version === 2) return fromVersion22(id, stored);
  const modern = layout.version === 4;
  const cursor = new Cursor(modern && (flags & 0x02 || layout.unsynchronised) ? resynchronise(stored) : stored);
  const compressed = Boolean(flags & (modern ? 0x08 : 0x80));
  let group, method, length;
  if (modern) {
    if (flags & 0x40) group = cursor.be(1);
    if (flags & 0x04) method = cursor.be(1);
    if (flags & 0x01) length = readSyncsafe(cursor.take(4), 0);
  } else {
    if (compressed) length = cursor.be(4);
    if (flags & 0x40) method = cursor.be(1);
    if (flags & 0x20) group = cursor.be(1);
  }
  const frame: Frame = { id, body: cursor.rest(), status: (flags >> (modern ? 8 : 9)) & 0x70, group };
  if (method !== undefined) return { ...frame, encryption: { method, compressed, length } };
  if (compressed) frame.body = await inflate(frame.body, length, layout);
  return (id === 'CHAP' || id === 'CTOC') && !layout.inChapter ? splitChapter(frame, layout) : frame;
}

/** https://id3.org/id3v2-chapters-1.0 */
async function splitChapter(frame: Frame, layout: Layout): Promise<Frame> {
  const cursor = new Cursor(frame.body);
  cursor.untilZero();
  if (frame.id === 'CHAP') cursor.take(16);
  else for (let entries = cursor.be(2) & 0xff; entries > 0; entries--) cursor.untilZero();
  const inner = { ...layout, unsynchronised: false, inChapter: true };
  const { frames, clean } = await walkEitherWay(sourceOf(frame.body), cursor.at, frame.body.length, inner);
  return clean ? { ...frame, body: frame.body.subarray(0, cursor.at), children: frames } : frame;
}

const mayHoldField = (id: string): boolean => isTextFrame(id) || /^(COM|USLT|ULT|UFI|IPL|W)/.test(id);

async function walk(source: Source, start: number, end: number, layout: Layout): Promise<Walk> {
  const [idLength, headerLength] = layout.version === 2 ? [3, 6] : [4, 10];
  const frames: Frame[] = [];
  let clean = true;
  for (let at = start, count = 0; at + headerLength <= end; count++) {
    checkCount(count);
    const header = await source.read(at, headerLength);
    // MP3ext filled padding with its own name.
    if (hasMark(header, 'MP3ext')) break;
    if (hasMark(header, '\0\0\0\0')) {
      const rest = await source.read(at, source.whole ? end - at : Math.min(end - at, PADDING_SAMPLE));
      return { frames, clean, junk: rest.some((byte) => byte !== 0) };
    }
    const id = fromLatin1(header.subarray(0, idLength));
    const size = layout.plainSizes ? readBE(header, idLength, idLength) : readSyncsafe(header, 4);
    const badSize = !layout.plainSizes && readBE(header, 4, 4) & 0x80808080;
    at += headerLength;
    if (!/^[A-Z\d]{3}[A-Z\d \0]?$/.test(id) || badSize || at + size > end) return { frames, clean: false };
    if (source.whole || mayHoldField(id)) {
      try {
        frames.push(await unpack(id, readBE(header, headerLength - 2, 2), await source.read(at, size), layout));
      } catch (error) {
        if (!(error instanceof TagError && error.code === 'damaged')) throw error;
        clean = false;
      }
    } else frames.push({ id: id === 'PIC' ? 'APIC' : id, body: NO_BYTES });
    at += size;
  }
  return { frames, clean };
}

async function walkEitherWay(source: Source, start: number, end: number, layout: Layout): Promise<Walk> {
  const proper = await walk(source, start, end, layout);
  if (layout.plainSizes || (proper.clean && !proper.junk)) return proper;
  const plain = await walk(source, start, end, { ...layout, plainSizes: true });
  const isBetter = proper.clean
    ? plain.clean && !plain.junk
    : plain.clean || plain.frames.length > proper.frames.length;
  return isBetter ? plain : proper;
}

/** The ID3v2 tag at `start`, of any version, with its frames as ID3v2.4 has them. */
export async function readId3(file: Source, start: number): Promise<Id3Tag> {
  const header = await file.read(start, HEADER);
  const size = id3Size(header);
  const [version, flags] = [header[3]!, header[5]!];
  if (!size) return new Id3Tag([], 0, new TagError(msg('damaged', 'its ID3 tag has no header')));
  if (start + size > file.size) throw new TagError(msg('truncated', 'the file ends inside its ID3 tag'));
  if (version < 2 || version > 4 || (version === 2 && flags & EXTENDED)) {
    return new Id3Tag(
      [],
      size,
      new TagError(msg('unsupported', 'its ID3v2.{version} tag has an unknown layout', { version })),
    );
  }
  let [source, at, end] = [file, start + HEADER, start + HEADER + readSyncsafe(header, 6)];
  const unsynchronised = Boolean(flags & UNSYNCHRONISED);
  if (unsynchronised && version < 4) {
    source = sourceOf(resynchronise(await file.read(at, end - at)));
    [at, end] = [0, source.size];
  }
  if (flags & EXTENDED && at + 4 <= end) {
    const extended = await source.read(at, 4);
    // Some taggers set the flag and go straight on to the first frame.
    if (extended[0] === 0) at += version === 4 ? readSyncsafe(extended, 0) : 4 + readBE(extended, 0, 4);
  }
  const layout = { version, unsynchronised, plainSizes: version < 4, budget: { bytes: MOST_INFLATED } };
  const { frames, clean } = await walkEitherWay(source, at, end, layout);
  const broken = !clean || at > end;
  const flaw = broken
    ? new TagError(msg('damaged', 'its ID3 tag has a broken frame, and would lose what follows it'))
    : undefined;
  return new Id3Tag(toVersion24(frames, version), size, flaw);
}
