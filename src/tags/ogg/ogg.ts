// Vorbis: https://xiph.org/vorbis/doc/Vorbis_I_spec.html, section 4.2 and appendix A. Opus: RFC 7845.

import { msg } from '../../i18n/message.js';
import { concat, hasMark, readLE } from '../binary/bytes.js';
import { checkCount, type Source, type Span } from '../binary/source.js';
import { toLatin1 } from '../binary/text.js';
import { averageBitrate, secondsOf, type Container, type Piece } from '../container.js';
import { TagError } from '../errors.js';
import { readComments } from '../vorbis/comments.js';
import { LARGEST_PAGE, paginate, parsePage, readPage, type Page } from './pages.js';

const OPUS_RATE = 48000;

/** The packets that follow the first page, found a page at a time and only as far as they are asked for. */
class HeaderPackets {
  readonly pages: Page[] = [];
  /** Whether another stream's pages lie among them. */
  interleaved = false;
  private readonly packets: Span[][] = [[]];
  private next: number;

  constructor(
    private readonly source: Source,
    private readonly first: Page,
  ) {
    this.next = first.end;
  }

  /** Whether exactly so many packets fill the pages read so far. */
  endAfter(count: number): boolean {
    return this.packets.length === count + 1 && this.packets[count]!.length === 0;
  }

  private async advance(): Promise<void> {
    const page = await readPage(this.source, this.next);
    this.next = page.end;
    if (page.serial !== this.first.serial) return void (this.interleaved = true);
    checkCount(this.pages.push(page));
    let at = page.body;
    for (const size of page.segments) {
      const packet = this.packets.at(-1)!;
      const run = packet.at(-1);
      if (run?.end === at) run.end += size;
      else packet.push({ start: at, end: at + size });
      at += size;
      if (size < 255) this.packets.push([]);
    }
  }

  /** With no length, to the packet's end. */
  async read(packet: number, from = 0, length = Infinity): Promise<Uint8Array> {
    const parts: Uint8Array[] = [];
    let [skip, left] = [from, length];
    for (let n = 0; left > 0; n++) {
      while (!this.packets[packet]?.[n] && this.packets.length <= packet + 1) await this.advance();
      const run = this.packets[packet]![n];
      if (!run && length === Infinity) break;
      if (!run) throw new TagError(msg('damaged', 'its comments overrun their packet'));
      const taken = Math.min(left, run.end - run.start - skip);
      if (taken > 0) parts.push(await this.source.read(run.start + skip, taken));
      left -= Math.max(0, taken);
      skip = Math.max(0, skip - (run.end - run.start));
    }
    return parts.length === 1 ? parts[0]! : concat(parts);
  }
}

/** The stream's last page that counts samples, and whether the file's last page is cut short. */
async function readEnd(source: Source, serial: number): Promise<{ samples: number; cut: boolean }> {
  let cut: boolean | undefined;
  for (const reach of [LARGEST_PAGE, 16 * LARGEST_PAGE]) {
    const tail = await source.tail(reach);
    for (let at = tail.lastIndexOf(0x4f); at >= 0; at = at > 0 ? tail.lastIndexOf(0x4f, at - 1) : -1) {
      const page = parsePage(tail.subarray(at), at);
      if (!page) continue;
      cut ??= page.end > tail.length || (page.end < tail.length && !page.endsStream);
      if (page.serial === serial && page.granule !== undefined) return { samples: page.granule, cut };
    }
  }
  return { samples: 0, cut: cut ?? true };
}

export async function openOgg(source: Source, start: number): Promise<Container> {
  const first = await readPage(source, start);
  const identity = await source.read(first.body, first.end - first.body);
  const opus = hasMark(identity, 'OpusHead');
  if (!opus && !hasMark(identity, '\x01vorbis')) {
    throw new TagError(msg('unsupported', 'this Ogg file holds neither Vorbis nor Opus audio'));
  }
  const mark = opus ? 'OpusTags' : '\x03vorbis';
  const headers = new HeaderPackets(source, first);
  if (!hasMark(await headers.read(0, 0, mark.length), mark))
    throw new TagError(msg('damaged', 'its comments are missing'));
  const [native, commentsEnd] = await readComments(
    (at, length) => headers.read(0, at, length),
    mark.length,
    source.whole,
  );
  // After the comments come Vorbis' framing bit and setup packet, or Opus' padding or private data.
  const trailer = source.whole ? [await headers.read(0, commentsEnd)] : [];
  const setup = source.whole && !opus ? [await headers.read(1)] : [];
  const audio = { start: source.whole ? headers.pages.at(-1)!.end : first.end + commentsEnd, end: source.size };
  const { samples, cut } = await readEnd(source, first.serial);

  let flaw: TagError | undefined;
  if (cut || audio.start >= audio.end) flaw = new TagError(msg('truncated', 'the file ends inside its audio'));
  else if (headers.interleaved) flaw = new TagError(msg('unsupported', 'it holds several streams side by side'));
  else if (!headers.endAfter(1 + setup.length) || first.sequence !== 0) {
    flaw = new TagError(msg('unsupported', 'its headers do not have Ogg pages of their own'));
  }

  function render(): Piece[] {
    const comments = concat([toLatin1(mark), native.render(), ...trailer]);
    const pages = paginate([comments, ...setup], first.serial, headers.pages.length);
    const by = pages.length - headers.pages.length;
    const renumber = by ? { serial: first.serial, by } : undefined;
    return [{ start: 0, end: first.end }, concat(pages), { ...audio, renumber }];
  }

  const samplerate = opus ? OPUS_RATE : readLE(identity, 12, 4);
  const length = secondsOf(samples - (opus ? readLE(identity, 10, 2) : 0), samplerate);
  const nominal = opus ? 0 : readLE(identity, 20, 4) | 0;
  const bitrate = nominal > 0 ? nominal : Math.max(0, averageBitrate(audio, length));
  const channels = readLE(identity, opus ? 9 : 11, 1);
  return {
    native,
    stream: { format: opus ? 'Opus' : 'OGG', length, bitrate, samplerate, channels },
    audio,
    flaw,
    render,
  };
}
