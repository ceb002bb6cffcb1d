import { parseBlob, type IAudioMetadata } from 'music-metadata';
import { messageOf } from '../../platform/errors.js';
import { Source } from '../binary/source.js';
import type { Container } from '../container.js';
import type { Tags, TagSystem } from '../types.js';
import { unverified } from './verify.js';

/** Fields that music-metadata hands on as they are in every format. It splits or rewrites many of the others. */
const COMPARED = ['title', 'album'];

const TAG_TYPES: Record<TagSystem, string> = {
  id3: 'ID3v2',
  vorbis: 'vorbis',
  mp4: 'iTunes',
  ape: 'APEv2',
  asf: 'asf',
};

/** music-metadata makes a hundred small reads of a file. This is as much of a Blob as it uses, behind a cache. */
function cached(file: Blob): Blob {
  const source = new Source(file, true);
  const slice = (start: number, end: number): Pick<Blob, 'arrayBuffer'> => ({
    arrayBuffer: async () => (await source.upTo(start, end - start)).slice().buffer,
  });
  return { size: file.size, type: '', slice } as unknown as Blob;
}

const parse = (file: Blob): Promise<IAudioMetadata | Error> =>
  parseBlob(cached(file), { skipCovers: true, duration: false }).catch((cause: unknown) => new Error(messageOf(cause)));

const letters = (value: unknown): string => (typeof value === 'string' ? value.replace(/[^\p{L}\p{N}]/gu, '') : '');

/** Has a reader that shares no code with ours look at the new content. What it got wrong before does not count. */
export async function askSecondOpinion(
  file: Blob,
  data: Blob,
  { stream, native }: Container,
  written: Tags,
): Promise<void> {
  const after = await parse(data);
  if (after instanceof Error) {
    if ((await parse(file)) instanceof Error) return;
    throw unverified(`a second reader could not read the result: ${after.message}`);
  }
  const texts = Object.values(after.native).flatMap((tags) => tags.map(({ value }) => letters(value)));
  const lost = COMPARED.find((field) => letters(written[field]) && !texts.includes(letters(written[field])));
  const { sampleRate, numberOfChannels } = after.format;
  if (!lost && sampleRate === stream.samplerate && numberOfChannels === stream.channels) return;
  const before = await parse(file);
  if (before instanceof Error) return;
  if (sampleRate !== before.format.sampleRate || numberOfChannels !== before.format.numberOfChannels) {
    throw unverified('a second reader found other audio in the result');
  }
  // In some layouts it finds no tag at all, whoever wrote it.
  const findsTag = [before, after].some((found) =>
    Object.keys(found.native).some((type) => type.startsWith(TAG_TYPES[native.system])),
  );
  if (lost && findsTag) throw unverified(`a second reader did not find the new ${lost} in the result`);
}
