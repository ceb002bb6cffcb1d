import { msg } from '../i18n/message.js';
import { hasMark } from './binary/bytes.js';
import { checkCount, type Source } from './binary/source.js';
import type { Container, Opener } from './container.js';
import { TagError } from './errors.js';
import { openFlac } from './flac/flac.js';
import { id3Size, readId3 } from './id3/read.js';
import { openMp3 } from './mpeg/mp3.js';

/** By signature and its offset. All but the two commonest formats load when first met. */
const FORMATS: readonly [marks: string[], at: number, load: () => Promise<Opener>][] = [
  [['fLaC'], 0, async () => openFlac],
  [['ftyp', 'moov'], 4, async () => (await import('./mp4/mp4.js')).openMp4],
  [['OggS'], 0, async () => (await import('./ogg/ogg.js')).openOgg],
  [['RIFF', 'RF64'], 0, async () => (await import('./iff/wav.js')).openWav],
  [['FORM'], 0, async () => (await import('./iff/aiff.js')).openAiff],
  [['DSD '], 0, async () => (await import('./dsf/dsf.js')).openDsf],
  [['MAC '], 0, async () => (await import('./ape/formats.js')).openMonkeysAudio],
  [['wvpk'], 0, async () => (await import('./ape/formats.js')).openWavPack],
  [['MP+', 'MPCK'], 0, async () => (await import('./ape/formats.js')).openMusepack],
  [['\x30\x26\xb2\x75\x8e\x66\xcf\x11'], 0, async () => (await import('./asf/asf.js')).openAsf],
];
const openers = new Map<unknown, Promise<Opener>>();

/** Tells the format from the content alone. */
export async function openContainer(source: Source): Promise<Container> {
  if (source.size === 0) throw new TagError(msg('not-audio', 'the file is empty'));
  let head = await source.upTo(0, 16);
  // Parsed before looking beyond it, so that the read which ends the tag also finds the audio.
  const id3 = id3Size(head) ? await readId3(source, 0) : undefined;
  let start = 0;
  for (let count = 0; id3Size(head); count++) {
    checkCount(count);
    start += id3Size(head);
    head = await source.upTo(start, 16);
  }
  const load = FORMATS.find(([marks, at]) => marks.some((mark) => hasMark(head, mark, at)))?.[2];
  if (!load) return openMp3(source, start, id3);
  if (!openers.has(load)) openers.set(load, load());
  try {
    return (await openers.get(load)!)(source, start);
  } catch (cause) {
    openers.delete(load);
    throw cause;
  }
}
