import { msg } from '../../i18n/message.js';
import type { Source } from '../binary/source.js';
import type { Container, Piece, Rendering } from '../container.js';
import { TagError } from '../errors.js';
import { Id3Tag } from '../id3/tag.js';
import { findId3v1, readId3v1, updateId3v1 } from '../id3/version-1.js';
import { writeFields } from '../mapping/encode.js';
import { tableFor } from '../mapping/table.js';
import { isCutShort, readMpegStream } from './stream.js';

/** `afterTags` is the end of the ID3v2 tags in front, of which `id3` is the first and the one that counts. */
export async function openMp3(source: Source, afterTags: number, id3 = new Id3Tag()): Promise<Container> {
  const { start, stream } = await readMpegStream(source, afterTags);
  const older = (): Promise<Uint8Array | undefined> => findId3v1(source, start);
  // Only a write needs to know what trails the audio.
  const ape = source.whole ? await (await import('../ape/locate.js')).locateApe(source, start) : undefined;
  const audio = { start, end: ape?.start ?? source.size };
  const cut = source.whole && (await isCutShort(source, audio));
  const flaw = cut ? new TagError(msg('truncated', 'the file ends inside its audio')) : id3.flaw;

  async function render(rendering: Rendering): Promise<Piece[]> {
    const v1 = await older();
    if (v1 && (id3.size === 0 || rendering.scrub)) {
      // A player that finds an ID3v2 tag looks no further, so a new one takes over what the old one said.
      writeFields(id3, tableFor(), rendering.tags, new Set(Object.keys(readId3v1(v1))));
    }
    const tag = id3.render(rendering.id3v23);
    if (rendering.scrub) return [tag, { start: afterTags, end: audio.end }];
    const rest = { start: id3.size, end: source.size - (v1?.length ?? 0) };
    return v1 ? [tag, rest, updateId3v1(v1, rendering)] : [tag, rest];
  }

  return { native: id3, stream, audio, flaw, olderTags: async () => readId3v1(await older()), render };
}
