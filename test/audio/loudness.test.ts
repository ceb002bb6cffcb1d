import { describe, expect, test } from 'vitest';
import { loudnessListener } from '../../src/audio/loudness-meter.js';
import {
  integratedLoudness,
  loudnessRange,
  MOMENTARY,
  SHORT_TERM,
  toLufs,
  windowsOf,
  type Loudness,
} from '../../src/audio/loudness.js';
import { sine, tune, type Sound, type Wave } from '../support/waves.js';

const RATE = 48_000;

function samplesOf({ wave, seconds, rate = RATE, channels = 2 }: Sound): Float32Array {
  const samples = new Float32Array(Math.round(seconds * rate) * channels);
  for (let n = 0; n < samples.length; n++) samples[n] = wave(Math.floor(n / channels) / rate, n % channels);
  return samples;
}

async function measure(blocks: Float32Array[], { rate = RATE, channels = 2, speakers = 0 } = {}): Promise<Loudness> {
  const format = { rate, channels, speakers };
  const listener = (await loudnessListener(true))(format);
  for (const block of blocks) listener.hear(block);
  return listener.finish({ ...format, frames: 0, seconds: 0, errors: [], errorCount: 0, whole: true });
}

const measureSound = (sound: Sound, speakers = 0): Promise<Loudness> =>
  measure([samplesOf(sound)], { ...sound, speakers });

/** Stretches of a 1 kHz tone in stereo: seconds, and dBFS. */
const tones = (...parts: [number, number][]): Promise<Loudness> =>
  measure(
    parts.flatMap(([seconds, level]) => {
      const block = samplesOf({ wave: sine(1000, level), seconds: 0.02 });
      return Array<Float32Array>(Math.round(seconds * 50)).fill(block);
    }),
  );

const expectWithin = (value: number | undefined, wanted: number, tolerance: number): void =>
  expect(Math.abs(value! - wanted), `${value} for ${wanted}`).toBeLessThanOrEqual(tolerance);

describe('EBU Tech 3341', () => {
  // prettier-ignore
  test.each<[number, number, [number, number][]]>([
    [1, -23, [[20, -23]]],
    [2, -33, [[20, -33]]],
    [3, -23, [[10, -36], [60, -23], [10, -36]]],
    [4, -23, [[10, -72], [10, -36], [60, -23], [10, -36], [10, -72]]],
    [5, -23, [[20, -26], [20.1, -20], [20, -26]]],
  ])('case %i is %i LUFS', async (_, lufs, parts) => {
    expectWithin(integratedLoudness([await tones(...parts)]), lufs, 0.1);
  });

  test.each([
    ['5.0', [-28, -28, -24, -30, -30]],
    ['5.1 with a loud low-frequency channel', [-28, -28, -24, -3, -30, -30]],
  ])('case 6, in %s, is -23 LUFS', async (_, levels) => {
    const waves = levels.map((level) => sine(1000, level));
    const wave: Wave = (time, channel) => waves[channel]!(time, channel);
    expectWithin(integratedLoudness([await measureSound({ wave, seconds: 4, channels: levels.length })]), -23, 0.1);
  });

  // prettier-ignore
  test.each<[number, number, number, [number, number][]]>([
    [9, SHORT_TERM, 5, [[1.34, -20], [1.66, -30]]],
    [12, MOMENTARY, 25, [[0.18, -20], [0.22, -30]]],
  ])('case %i stays at -23 LUFS in windows of %i steps', async (_, length, times, parts) => {
    const { steps } = await tones(...Array.from({ length: times }, () => parts).flat());
    const windows = windowsOf(steps, length);
    expect(windows.length).toBeGreaterThan(90);
    for (const power of windows) expectWithin(toLufs(power), -23, 0.1);
  });

  function expectTruePeak({ truePeak }: Loudness, wanted: number): void {
    expect(20 * Math.log10(truePeak)).toBeGreaterThanOrEqual(wanted - 0.4);
    expect(20 * Math.log10(truePeak)).toBeLessThanOrEqual(wanted + 0.2);
  }
  const fade = (time: number, seconds: number): number => Math.min(1, time / 0.01, (seconds - time) / 0.01);

  test.each([
    [15, 4, 0.5, 0, -6],
    [16, 4, 0.5, 45, -6],
    [17, 6, 0.5, 60, -6],
    [18, 8, 0.5, 67.5, -6],
    [19, 4, 1.41, 45, 3],
  ])('case %i has its true peak', async (_, period, amplitude, degrees, wanted) => {
    const wave: Wave = (time) =>
      fade(time, 0.5) * amplitude * Math.sin(2 * Math.PI * ((time * RATE) / period + degrees / 360));
    expectTruePeak(await measureSound({ wave, seconds: 0.5 }), wanted);
  });

  test.each([20, 21, 22, 23])('case %i, one loud period made at four times the rate, peaks at 0 dBTP', async (n) => {
    const [length, burst] = [9600, 4800];
    const fine = (at: number): number =>
      at >= burst && at < burst + 16
        ? Math.sin((2 * Math.PI * (at - burst)) / 16)
        : 0.5 * fade(at / (4 * RATE), length / (4 * RATE)) * Math.sin((2 * Math.PI * (at < burst ? at : at - 16)) / 24);
    const wave: Wave = (time) => {
      const at = Math.round(time * RATE) * 4 + n - 20;
      let sum = fine(at) / 4;
      for (let k = 1; k < 128; k++) {
        const tap = (Math.sin((Math.PI * k) / 4) / (Math.PI * k)) * Math.cos((Math.PI * k) / 256) ** 2;
        sum += tap * (fine(at - k) + fine(at + k));
      }
      return sum;
    };
    expectTruePeak(await measureSound({ wave, seconds: length / (4 * RATE) }), 0);
  });
});

// prettier-ignore
test.each<[number, number[]]>([[10, [-20, -30]], [5, [-20, -15]], [20, [-40, -20]], [15, [-50, -35, -20, -35, -50]]])(
  'EBU Tech 3342: a range of %i LU',
  async (range, levels) => {
    const { steps } = await tones(...levels.map((level): [number, number] => [20, level]));
    expectWithin(loudnessRange(steps), range, 1);
  },
);

test.each([8000, 11_025, 44_100, 96_000, 192_000])('a tone is as loud at %i Hz', async (rate) => {
  const heard = await measureSound({ wave: sine(1000, -23), seconds: 1, rate });
  expectWithin(integratedLoudness([heard]), -23, rate < 44_100 ? 0.25 : 0.05);
});

test('mono counts as one speaker, and each speaker by its place', async () => {
  const only = async (channel: number, channels: number, speakers: number): Promise<number | undefined> => {
    const wave: Wave = (time, at) => (at === channel ? sine(1000, -20)(time, at) : 0);
    return integratedLoudness([await measureSound({ wave, seconds: 0.5, channels }, speakers)]);
  };
  expectWithin(await only(0, 1, 0x4), -23, 0.05);
  expect(await only(2, 3, 0xb)).toBeUndefined();
  expectWithin(await only(2, 3, 0x7), -23, 0.05);
  expectWithin(await only(4, 6, 0x3f), -21.5, 0.05);
  expectWithin(await only(4, 8, 0x63f), -23, 0.05);
  expectWithin(await only(7, 8, 0x63f), -21.5, 0.05);
});

test('an album has one gate, so a quiet track does not pull it down', async () => {
  const [loud, quiet] = [await tones([5, -15]), await tones([20, -45])];
  expectWithin(integratedLoudness([loud, quiet]), -15, 0.05);
});

test('silence and a clip under 400 ms have no loudness, but the clip has its peak', async () => {
  const clip = await measureSound({ wave: sine(1000, -6), seconds: 0.05 });
  expect(integratedLoudness([clip])).toBeUndefined();
  expect(clip.samplePeak).toBeCloseTo(0.501, 3);
  expect(integratedLoudness([await tones([2, -Infinity])])).toBeUndefined();
});

test('the size of the blocks that it is fed changes nothing', async () => {
  const samples = samplesOf({ wave: tune(), seconds: 0.73, channels: 3 });
  const blocks = Array.from({ length: samples.length / 21 + 1 }, (_, n) => samples.subarray(21 * n, 21 * n + 21));
  expect(await measure(blocks, { channels: 3 })).toEqual(await measure([samples], { channels: 3 }));
});
