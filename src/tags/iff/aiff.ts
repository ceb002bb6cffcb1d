// AIFF and AIFF-C: https://www.mmsp.ece.mcgill.ca/Documents/AudioFormats/AIFF/AIFF.html

import { readBE } from '../binary/bytes.js';
import type { Source } from '../binary/source.js';
import { secondsOf, type Container } from '../container.js';
import { readForm } from './form.js';

export async function openAiff(source: Source, start: number): Promise<Container> {
  const form = await readForm(source, start, ['AIFF', 'AIFC']);
  const common = await source.read(form.needed('COMM').body, 18);
  const [channels, samples, bitdepth] = [readBE(common, 0, 2), readBE(common, 2, 4), readBE(common, 6, 2)];
  // The rate is an 80-bit float: an exponent, then a mantissa whose first bit is the ones.
  const exponent = readBE(common, 8, 2) - 16383;
  const samplerate = exponent < 32 ? Math.round(readBE(common, 10, 4) * 2 ** (exponent - 31)) : 0;
  const bitrate = channels * bitdepth * samplerate;
  const sound = form.needed('SSND');
  return {
    native: form.id3,
    stream: { format: 'AIFF', length: secondsOf(samples, samplerate), bitrate, samplerate, channels, bitdepth },
    audio: { start: sound.body, end: sound.body + sound.size },
    flaw: form.flaw,
    render: ({ id3v23 }) => form.render(id3v23),
  };
}
