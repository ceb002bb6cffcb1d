// WAV: https://www.mmsp.ece.mcgill.ca/Documents/AudioFormats/WAVE/WAVE.html. RF64: EBU Tech 3306.

import { hasMark, NO_BYTES, readLE } from '../binary/bytes.js';
import type { Source } from '../binary/source.js';
import { averageBitrate, secondsOf, type Container, type Piece, type Rendering } from '../container.js';
import type { Tags } from '../types.js';
import { readForm, type Chunk } from './form.js';
import { readInfo, updateInfo } from './info.js';

/** PCM, floats, A-law, µ-law and the extensible format: in these a block is one sample of each channel. */
const UNCOMPRESSED = [1, 3, 6, 7, 0xfffe];

export async function openWav(source: Source, start: number): Promise<Container> {
  const form = await readForm(source, start, ['WAVE']);
  const format = await source.read(form.needed('fmt ').body, 16);
  const [channels, samplerate, byteRate] = [readLE(format, 2, 2), readLE(format, 4, 4), readLE(format, 8, 4)];
  const [blockSize, bitdepth] = [readLE(format, 12, 2), readLE(format, 14, 2)];
  const data = form.needed('data');
  const audio = { start: data.body, end: data.body + data.size };

  const lengthInBlocks = secondsOf(data.size, blockSize * samplerate);
  let length = lengthInBlocks;
  if (!UNCOMPRESSED.includes(readLE(format, 0, 2))) {
    const fact = form.chunks.find(({ id, size }) => id === 'fact' && size >= 4);
    length = fact
      ? secondsOf(readLE(await source.read(fact.body, 4), 0, 4), samplerate)
      : secondsOf(data.size, byteRate);
  }
  const bitrate = length === lengthInBlocks ? blockSize * 8 * samplerate : averageBitrate(audio, length);

  const infoLists = new Map<Chunk, Uint8Array>();
  for (const chunk of form.chunks) {
    if (chunk.id !== 'LIST' || !hasMark(await source.upTo(chunk.body, 4), 'INFO') || chunk.size < 4) continue;
    infoLists.set(chunk, await source.read(chunk.body, chunk.size));
  }

  function render(rendering: Rendering): Piece[] {
    const updated = (list: Uint8Array): Uint8Array =>
      rendering.scrub ? NO_BYTES : form.chunk('LIST', updateInfo(list, rendering));
    return form.render(rendering.id3v23, new Map([...infoLists].map(([chunk, list]) => [chunk, updated(list)])));
  }

  return {
    native: form.id3,
    stream: { format: 'WAVE', length, bitrate, samplerate, channels, bitdepth },
    audio,
    olderTags: async () => [...infoLists.values()].reduce<Tags>((tags, list) => ({ ...readInfo(list), ...tags }), {}),
    flaw: form.flaw,
    render,
  };
}
