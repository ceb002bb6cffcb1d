import { expect, test } from 'vitest';
import { encode, hear, sine, tune, wavFile } from '../support/sound.js';

const pictureOf = async (file: Blob) => (await hear(file, { picture: {} })).results.picture!;

test('a long track has a bounded number of columns, each at its time', async () => {
  const wave = (time: number): number => (time < 200 ? sine(1000, -6)(time, 0) : 0);
  const picture = await pictureOf(wavFile({ wave, seconds: 300, rate: 8000, channels: 1 }));
  const { peaks, rms, levels, bands, seconds } = picture;
  expect(seconds).toBe(300);
  expect(peaks.length).toBeLessThanOrEqual(1024);
  expect(peaks.indexOf(0) / peaks.length).toBeCloseTo(2 / 3, 2);
  expect([peaks[9], rms[9]]).toEqual([expect.closeTo(0.501, 2), expect.closeTo(0.354, 2)]);
  const column = levels.subarray(9 * bands, 10 * bands);
  expect((column.indexOf(Math.max(...column)) / bands) * 4000).toBe(1000);
});

test('channels in opposite phase do not cancel out', async () => {
  const wave = (time: number, channel: number): number => sine(1000, -6)(time, 0) * (channel ? -1 : 1);
  expect(Math.max(...(await pictureOf(wavFile({ wave, seconds: 0.2 }))).levels)).toBeGreaterThan(230);
});

test('an encoder’s cut-off is found, also in a lossless copy, and none where there is none', async () => {
  const sound = { wave: tune(), seconds: 2 };
  const copy = await encode(await encode(sound, 'mp3', '-b:a', '192k', '-cutoff', '16000'), 'flac');
  expect(Math.abs((await pictureOf(copy)).cutOff! - 16_000)).toBeLessThan(400);
  expect((await pictureOf(wavFile(sound))).cutOff).toBeUndefined();
  expect((await pictureOf(wavFile({ wave: () => 0, seconds: 0.01 }))).cutOff).toBeUndefined();
});
