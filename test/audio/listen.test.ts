import { beforeEach, describe, expect, it } from 'vitest';
import { listen } from '../../src/audio/listen.js';
import { AUDIO_FORMATS, audioFile } from '../support/audio.js';
import { audioContext, encode, hear, tune, useEngine, wavBytes } from '../support/sound.js';

describe.each(['wasm', 'native'] as const)('decoding with the %s engine', (engine) => {
  beforeEach(() => void useEngine(engine));
  const sound = { wave: tune(), seconds: 2 };

  it.each(AUDIO_FORMATS)('decodes %s without complaint', async (format) => {
    const { decoded } = await hear(await audioFile(format, { title: 'A' }), {});
    expect(decoded.errors).toEqual([]);
    expect(decoded.frames).toBeGreaterThan(0);
    expect(decoded.rate).toBeLessThanOrEqual(88_200);
  });

  it('gives the exact samples of a lossless file, also from an offset', async () => {
    const file = await encode(sound, 'flac');
    const expected = Float32Array.from(new Int16Array(wavBytes(sound).buffer, 44), (sample) => sample / 32_768);
    const same = (a: Float32Array, b: Float32Array) => a.length === b.length && a.every((x, i) => x === b[i]);
    expect(same((await hear(file, { samples: {} })).results.samples!, expected)).toBe(true);
    const part = await hear(file, { samples: {} }, { from: 1, seconds: 0.5 });
    expect(same(part.results.samples!, expected.subarray(88_200, 132_300))).toBe(true);
    expect((await hear(file, { samples: {} }, { from: 5, seconds: 1 })).results.samples).toHaveLength(0);
  });

  it('names a file that is no audio', async () => {
    const { problem } = await listen(audioContext, new File(['not audio'], 'a.flac'), {});
    expect(problem?.code).toBe('audio-undecodable');
  });
});
