// DSF, whose ID3v2 tag ends the file: https://dsd-guide.com/sites/default/files/white-papers/DSFFileFormatSpec_E.pdf

import { msg } from '../../i18n/message.js';
import { concat, hasMark, littleEndian, readLE } from '../binary/bytes.js';
import type { Source } from '../binary/source.js';
import { secondsOf, type Container, type Piece, type Rendering } from '../container.js';
import { TagError } from '../errors.js';
import { readId3 } from '../id3/read.js';
import { Id3Tag } from '../id3/tag.js';

const FILE_SIZE_AT = 12;
const FORMAT_AT = 28;
const DATA_AT = 80;

export async function openDsf(source: Source, start: number): Promise<Container> {
  const header = await source.read(0, DATA_AT + 12);
  if (start > 0 || !hasMark(header, 'fmt ', FORMAT_AT) || !hasMark(header, 'data', DATA_AT)) {
    throw new TagError(msg('damaged', 'its DSF chunks are not where they should be'));
  }
  const tagAt = readLE(header, 20, 8);
  const audio = { start: DATA_AT, end: DATA_AT + readLE(header, DATA_AT + 4, 8) };
  const id3 = tagAt > 0 && tagAt + 10 <= source.size ? await readId3(source, tagAt) : new Id3Tag();
  let { flaw } = id3;
  if (Math.max(audio.end, tagAt) > source.size)
    flaw = new TagError(msg('truncated', 'the file is shorter than its header says'));
  else if (tagAt > 0 && tagAt < audio.end) flaw = new TagError(msg('damaged', 'its tag lies inside its audio'));

  function render({ id3v23 }: Rendering): Piece[] {
    const tag = id3.render(id3v23);
    const at = tagAt || source.size;
    const after = { start: at + id3.size, end: source.size };
    const sizes = [source.size - id3.size + tag.length, tag.length > 0 ? at : 0].map((size) => littleEndian(size, 8));
    return [{ start: 0, end: FILE_SIZE_AT }, concat(sizes), { start: FORMAT_AT, end: at }, tag, after];
  }

  const [channels, samplerate] = [readLE(header, 52, 4), readLE(header, 56, 4)];
  const length = secondsOf(readLE(header, 64, 8), samplerate);
  const stream = {
    format: 'DSD Stream File',
    length,
    bitrate: samplerate * channels,
    samplerate,
    channels,
    bitdepth: 1,
  };
  return { native: id3, stream, audio, flaw, render };
}
