import { beforeEach, describe, expect, test } from 'vitest';
import { gainsOf } from '../../src/audio/playback/gain.js';
import { decodePiece } from '../../src/audio/playback/piece.js';
import type { PieceRequest } from '../../src/audio/playback/types.js';
import type { Values } from '../../src/library/fields.js';
import { readTags } from '../../src/tags/index.js';
import { AUDIO_FORMATS, audioFile } from '../support/audio.js';
import { audioContext, encode, hear, tune, useEngine } from '../support/sound.js';

// As in the app.
beforeEach(() => void useEngine('wasm'));

async function piecesOf(file: File, seconds: number): Promise<{ data: Uint8Array<ArrayBuffer>; seconds: number }[]> {
  const { samplerate, channels } = await readTags(file);
  const native = { rate: Number(samplerate), channels: Number(channels) };
  const pieces = [];
  for (let request: PieceRequest = { from: 0, seconds }; ;) {
    const piece = await decodePiece(audioContext, file, native, request);
    if (piece.seconds === 0) return pieces;
    pieces.push(piece);
    request = { from: request.from + piece.seconds, seconds, tail: piece.tail };
  }
}

const samplesOf = async (file: Blob, rate?: number): Promise<Float32Array> =>
  (await hear(file, { samples: {} }, { rate })).results.samples!;

describe('decoding for the player', () => {
  test.each(AUDIO_FORMATS)('%s is decoded to its end', async (format) => {
    const file = await audioFile(format);
    const played = (await piecesOf(file, 8)).reduce((sum, { seconds }) => sum + seconds, 0);
    expect(played).toBeGreaterThan(0);
    expect(Math.abs(played - Number((await readTags(file)).length))).toBeLessThan(0.1);
  });

  test.each([
    ['wma', 44_100, [], 0.02],
    ['m4a', 96_000, ['-c:a', 'alac'], 1e-5],
  ])('the pieces of %s at %i Hz join without a click', async (extension, rate, words, tolerance) => {
    const file = await encode({ wave: tune(), seconds: 7, rate }, extension, ...words);
    const whole = await samplesOf(file, rate === 96_000 ? 48_000 : rate);
    let [at, worst] = [0, 0];
    for (const { data } of await piecesOf(file, 2.5)) {
      for (const sample of await samplesOf(new File([data], 'piece.mp4')))
        worst = Math.max(worst, Math.abs(sample - whole[at++]!));
    }
    expect(at).toBe(whole.length);
    expect(worst).toBeLessThan(tolerance);
  });

  test('a file that is no audio says so', async () => {
    const decoding = decodePiece(audioContext, new Blob(['words']), { rate: 0, channels: 0 }, { from: 0, seconds: 3 });
    await expect(decoding).rejects.toThrow(/decode/);
  });
});

test.each<[string, Values, [number, number] | undefined]>([
  ['none', { rg_track_gain: null }, undefined],
  ['both', { rg_track_gain: -6, rg_album_gain: -3 }, [-6, -3]],
  ['the track’s for the album’s', { rg_track_gain: -6 }, [-6, -6]],
  ['the album’s for the track’s', { rg_album_gain: -3 }, [-3, -3]],
  ['R128 at the level of ReplayGain', { r128_track_gain: -11, r128_album_gain: -8 }, [-6, -3]],
  ['up to the peak', { rg_track_gain: 9, rg_track_peak: 0.5, rg_album_gain: 9, rg_album_peak: 1 }, [6, 0]],
  ['down to a peak over full scale', { rg_track_gain: 0, rg_track_peak: 2 }, [-6, -6]],
  ['no lift without a peak', { r128_track_gain: 4 }, [0, 0]],
  ['another program’s gain for silence', { rg_track_gain: 52, rg_track_peak: 0.0001 }, [24, 24]],
])('the player’s gain: %s', (_, values, decibels) => {
  const gains = gainsOf((field) => values[field]);
  expect(gains && [gains.track, gains.album].map((gain) => Math.round(20 * Math.log10(gain)))).toEqual(decibels);
});
